/** Reading and writing: whole writes, whole files, and lines. */
import { Errno } from '../../kernel/abi/errno';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { concatenate, decode, encode, NEWLINE } from './bytes';
import { call, explain, optional, SystemError } from './errors';
import { close, open } from './files';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** The most that one read or write moves. */
export const CHUNK_SIZE = 8192;

/** One read. An empty result is the end of the file. */
export function* read(fd: number, size = CHUNK_SIZE): Hosted<Uint8Array> {
  const buffer = new Uint8Array(size);
  return buffer.subarray(0, yield* call('read', fd, buffer, size));
}

/** Writes all of `data`, in as many calls as that takes. */
export function* write(fd: number, data: string | Uint8Array): Hosted<void> {
  const bytes = typeof data === 'string' ? encode(data) : data;
  for (let offset = 0; offset < bytes.length; ) {
    const chunk = bytes.subarray(offset, offset + CHUNK_SIZE);
    const result = yield syscall('write', fd, chunk, chunk.length);
    if (result >= 0) offset += result;
    else if (result !== -Errno.EINTR) throw new SystemError(-result);
  }
}

export function print(data: string | Uint8Array): Hosted<void> {
  return explain('write error', write(STDOUT, data));
}

export function printLines(lines: readonly string[]): Hosted<void> {
  return print(joinLines(lines));
}

/** Never fails: there would be nowhere left to say so. */
export function* printError(text: string): Hosted<void> {
  yield* optional(write(STDERR, text));
}

function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

/** Input is gathered outside the guest's memory, so `$(yes)` and `sort /dev/zero` need a limit of their own. */
const MOST_GATHERED = 16 * 1024 * 1024;

export function* readAll(fd: number): Hosted<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= MOST_GATHERED; ) {
    const chunk = yield* read(fd);
    if (chunk.length === 0) return concatenate(chunks);
    chunks.push(chunk.slice());
    size += chunk.length;
  }
  throw new SystemError(Errno.ENOMEM);
}

export function* readFile(path: string): Hosted<string> {
  const fd = yield* open(path);
  try {
    return decode(yield* readAll(fd));
  } finally {
    yield* close(fd);
  }
}

/** What one read gives of a file's start. */
export function* readStart(path: string, size: number): Hosted<string> {
  const fd = yield* open(path);
  try {
    return decode(yield* read(fd, size));
  } finally {
    yield* close(fd);
  }
}

/** Hands out lines as soon as they arrive, so that a filter keeps up with a slow writer. */
export class LineReader {
  private unfinished: Uint8Array[] = [];
  private unfinishedSize = 0;
  private hasEnded = false;

  constructor(private readonly fd: number) {}

  /** The next one or more lines, each with its newline if it had one; none at the end of the file. */
  *next(): Hosted<string[]> {
    while (!this.hasEnded) {
      const chunk = yield* read(this.fd);
      this.hasEnded = chunk.length === 0;
      const end = chunk.lastIndexOf(NEWLINE) + 1;
      if (end > 0 || this.hasEnded) {
        const text = decode(concatenate([...this.unfinished, chunk.subarray(0, end)]));
        this.unfinished = [chunk.subarray(end)];
        this.unfinishedSize = chunk.length - end;
        return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
      }
      this.unfinished.push(chunk.slice());
      this.unfinishedSize += chunk.length;
      if (this.unfinishedSize > MOST_GATHERED) throw new SystemError(Errno.ENOMEM);
    }
    return [];
  }
}
