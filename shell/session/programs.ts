/** The programs that come with the machine, and the assembling of a user's own. */
import { basename } from 'node:path';
import { formatDiagnostic, type SourceFile } from '../../asm';
import type { InstalledProgram } from '../../kernel/files/root';
import { KERNEL_BASE } from '../../kernel/memory/layout';
import { INIT_PATH } from '../../kernel/tasks/init';
import { type Command, createCommands } from '../commands/index';
import { assembleProgram, listBundled, type ProgramOptions, readBundled } from '../toolchain';
import { type Built, readPrebuilt } from '../toolchain/prebuilt';
import { rememberSources } from './symbols';

/** Gives `report` each error and warning. The result is undefined if there were errors. */
export function assembleSource(
  file: SourceFile,
  report: (text: string) => void,
  options?: ProgramOptions,
): Uint8Array | undefined {
  const result = assembleProgram([file], options);
  for (const diagnostic of result.diagnostics) report(formatDiagnostic(diagnostic));
  if (!result.ok) return undefined;
  rememberSources(result.elf, result.sources);
  return result.elf;
}

export const TRAP_STUB = 'programs/boot/trap.s';

const built = new Map<string, Uint8Array>();

/** The ELF of a file under programs/. */
export function bundledElf(path: string): Uint8Array {
  const known = built.get(path);
  if (known) return known;
  const { elf, sources } = readPrebuilt(path) ?? assembleBundled(path);
  rememberSources(elf, sources);
  built.set(path, elf);
  return elf;
}

export function assembleBundled(path: string): Built {
  const base = path === TRAP_STUB ? KERNEL_BASE : undefined;
  // Without the note a program has Linux's calls only, which is what the shell's commands ask for.
  const options = path.startsWith('programs/boot/') ? { base, note: undefined } : {};
  const result = assembleProgram([readBundled(path)], options);
  if (result.ok) return result;
  throw new BrokenProgramError(result.diagnostics.map((each) => formatDiagnostic(each)).join('\n'));
}

/** Somebody has edited a file under programs/, and it no longer assembles. The message is the diagnostics. */
export class BrokenProgramError extends Error {}

export interface Example {
  readonly name: string;
  readonly summary: string;
  readonly path: string;
}

export function listExamples(): Example[] {
  return listBundled('programs/examples').map((path) => ({
    name: basename(path, '.s'),
    path,
    get summary(): string {
      return /^#\s*(.*)/.exec(String(readBundled(path).content))?.[1] ?? '';
    },
  }));
}

export function installedPrograms(extraCommands: readonly Command[] = []): InstalledProgram[] {
  const examples = listExamples();
  return [
    { path: INIT_PATH, program: { contents: () => bundledElf('programs/boot/init.s') } },
    ...examples.map(({ name, path }) => ({
      path: `/bin/${name}`,
      program: { contents: () => bundledElf(path) },
    })),
    ...createCommands({ examples, extra: extraCommands }).map(({ name, main, setuidRoot }) => ({
      path: `/bin/${name}`,
      program: { hosted: main },
      setuidRoot,
    })),
  ];
}
