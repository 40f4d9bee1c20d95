/** Reads and writes the toolchain's files on the host, with failures in plain words. */
import {
  chmodSync,
  closeSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { getSystemErrorMap } from 'node:util';

const MEBIBYTE = 1024 * 1024;
const LARGEST_FILE = 128 * MEBIBYTE;
const STANDARD_INPUT = 0;

/** The message names the file and the cause. */
export class FileError extends Error {}

function explained<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    if (cause === undefined) throw error;
    throw new FileError(`${path}: ${cause.replace('illegal operation on', 'is')}`);
  }
}

/** The path '-' is standard input. Reading stops at a limit, because a device may never end. */
export function readHostFile(path: string): Uint8Array {
  return explained(path, () => {
    const descriptor = path === '-' ? STANDARD_INPUT : openSync(path, 'r');
    try {
      const chunks: Buffer[] = [];
      const buffer = Buffer.allocUnsafe(MEBIBYTE / 16);
      let size = 0;
      for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
        size += count;
        if (size > LARGEST_FILE) throw new FileError(`${path}: larger than ${LARGEST_FILE / MEBIBYTE} MiB`);
        chunks.push(Buffer.from(buffer.subarray(0, count)));
      }
      return Buffer.concat(chunks);
    } finally {
      if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
    }
  });
}

export function writeExecutable(path: string, bytes: Uint8Array): void {
  writeHostFile(path, bytes, 0o755);
}

/**
 * Replaces a file in one step, so that a failure leaves the old one whole. A device is written in place.
 * With no `mode`, an old file keeps its permissions and a new one follows the umask.
 */
export function writeHostFile(path: string, bytes: Uint8Array | string, mode?: number): void {
  explained(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      writeFileSync(path, bytes);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    const temporary = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(temporary, bytes);
      const permissions = mode ?? existing?.mode;
      if (permissions !== undefined) chmodSync(temporary, permissions);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

export function isSameFile(first: string, second: string): boolean {
  const identify = (path: string): string | undefined => {
    const status = explained(path, () => statSync(path, { throwIfNoEntry: false }));
    return status?.isFile() ? `${status.dev}:${status.ino}` : undefined;
  };
  const identity = identify(first);
  return identity !== undefined && identity === identify(second);
}
