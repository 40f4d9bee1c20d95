/** GNU's assembler, linker and compiler for rv32, run in a scratch folder. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const TARGET = ['-march=rv32ima_zicsr_zifencei', '-mabi=ilp32'];

/** Runs `action` in a new folder that holds `files`, and removes the folder. */
export function inScratchFolder<Result>(
  files: Record<string, string | Uint8Array>,
  action: (folder: string) => Result,
) {
  const folder = mkdtempSync(join(tmpdir(), 'orrery-gnu-'));
  try {
    for (const [name, content] of Object.entries(files))
      writeFileSync(join(folder, name), content, { mode: 0o755 });
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function gnu(tool: string, parameters: string[], folder: string) {
  return execFileSync(`riscv64-unknown-elf-${tool}`, parameters, {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

/** Assembles and links without relaxation, with each section at the given address if it has one. */
export function gnuAssemble(sources: string[], addresses: Record<string, number> = {}) {
  const files = Object.fromEntries(sources.map((source, index) => [`${index}.s`, `${source}\n`]));
  const starts = Object.entries(addresses).map(
    ([name, address]) => `--section-start=${name}=${address.toString(16)}`,
  );
  return inScratchFolder(files, (folder) => {
    for (const name of Object.keys(files))
      gnu('as', [...TARGET, '-mno-relax', name, '-o', `${name}.o`], folder);
    const objects = Object.keys(files).map((name) => `${name}.o`);
    gnu('ld', ['-m', 'elf32lriscv', '--no-relax', ...starts, ...objects, '-o', 'program'], folder);
    return readFileSync(join(folder, 'program'));
  });
}

/** Compiles `source` as program.c, and returns what GCC wrote: assembly with -S, otherwise an executable. */
export function gnuCompile(source: string, flags: string[]) {
  return inScratchFolder({ 'program.c': source }, (folder) => {
    gnu('gcc', [...TARGET, '-nostdlib', '-static', ...flags, 'program.c', '-o', 'output'], folder);
    return readFileSync(join(folder, 'output'));
  });
}

export function runOnQemu(elf: Uint8Array, parameters: string[] = []) {
  return inScratchFolder({ program: elf }, (folder) => {
    const { status, signal, stdout } = spawnSync('qemu-riscv32', ['./program', ...parameters], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 20_000,
    });
    return { status, signal, stdout };
  });
}
