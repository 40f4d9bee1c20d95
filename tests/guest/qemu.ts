/** Runs a guest program on the host's Linux, through qemu-riscv32. Only the oracle suite uses this. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Outcome } from './cases';

const PATIENCE_MS = 30_000;

/** The program gets a session of its own, so its signals stay among its own processes. */
export async function runUnderQemu(elf: Uint8Array, input = ''): Promise<Outcome> {
  const folder = mkdtempSync(join(tmpdir(), 'orrery-qemu-'));
  writeFileSync(join(folder, 'program'), elf, { mode: 0o755 });
  writeFileSync(join(folder, 'input'), input);
  const child = spawn('sh', ['-c', 'ulimit -c 0; exec qemu-riscv32 ./program <input'], {
    cwd: folder,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let stdout = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    stdout += text;
  });
  try {
    await once(child, 'close', { signal: AbortSignal.timeout(PATIENCE_MS) });
    return {
      stdout,
      status: child.signalCode ? 128 + constants.signals[child.signalCode] : (child.exitCode ?? 0),
    };
  } catch (cause) {
    if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
    throw new Error(`the program did not end; it printed:\n${stdout}`, { cause });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
