/** read, write and their variants. All come down to moving bytes between a file and a list of buffers. */
import { Access } from '../../cpu/mmu';
import { Open } from '../abi/flags';
import { fail, SyscallError } from '../errors';
import { eventually, type OpenFile } from '../files/open-file';
import { withPaging } from '../memory/paging';
import { type Copy, join64, partOf } from '../memory/user';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import { longWork } from '../traps/return';
import type { Call, SomeHandlers } from './handler';

const MOST_VECTORS = 1024;
const BYTES_PER_CYCLE = 4;

export const READ_WRITE_CALLS = {
  read: (call, fd, address, length) => transfer(call, fd, 'read', () => [{ address, length }]),
  write: (call, fd, address, length) => transfer(call, fd, 'write', () => [{ address, length }]),
  readv: (call, fd, vectors, count) => transfer(call, fd, 'read', () => readVectors(call, vectors, count)),
  writev: (call, fd, vectors, count) => transfer(call, fd, 'write', () => readVectors(call, vectors, count)),
  pread64: (call, fd, address, length, low, high) =>
    transfer(call, fd, 'read', () => [{ address, length }], join64(low, high)),
  pwrite64: (call, fd, address, length, low, high) =>
    transfer(call, fd, 'write', () => [{ address, length }], join64(low, high)),
} satisfies SomeHandlers;

interface Span {
  readonly address: number;
  readonly length: number;
}

function readVectors({ user }: Call, address: number, count: number): Span[] {
  if (count >>> 0 > MOST_VECTORS) fail('EINVAL');
  const words = user.readWords(address, 2 * count);
  return Array.from({ length: count }, (_, index) => ({
    address: words[2 * index],
    length: words[2 * index + 1] < 0 ? fail('EINVAL') : words[2 * index + 1],
  }));
}

/** A program's buffers as one run of bytes, cut off at the first that it may not use. */
class Buffers {
  readonly length: number = 0;
  private readonly spans: Span[] = [];

  constructor(
    private readonly call: Call,
    wanted: readonly Span[],
    private readonly access: Copy['access'],
  ) {
    for (const { address, length } of wanted) {
      const usable = length < 0 ? 0 : call.user.usableLength(address, length, access);
      this.spans.push({ address, length: usable });
      this.length += usable;
      if (usable === length) continue;
      if (this.length === 0) fail('EFAULT');
      break;
    }
  }

  /** Between `bytes` and the buffers from `offset` on. It sleeps for each page that is absent, and goes on from there. */
  *copy(offset: number, bytes: Uint8Array): KernelCode {
    const { call, access } = this;
    let start = 0;
    for (const { address, length } of this.spans) {
      const [from, to] = [Math.max(offset, start), Math.min(offset + bytes.length, start + length)];
      if (from < to) {
        const copy = {
          address: address + from - start,
          bytes: partOf(bytes, from - offset, to - from),
          access,
          done: 0,
        };
        yield* withPaging(call, () => call.user.proceed(copy));
      }
      start += length;
    }
  }
}

/** With `position`, the file's own position is neither used nor moved. */
function* transfer(
  call: Call,
  fd: number,
  direction: 'read' | 'write',
  spans: () => Span[],
  position?: number,
): KernelCode<number> {
  if (position !== undefined && position < 0) fail('EINVAL');
  const { file } = call.task.files.get(fd);
  if (position !== undefined && file.isStream) fail('ESPIPE');
  if (!(direction === 'read' ? file.readable : file.writable)) fail('EBADF');
  const buffers = new Buffers(call, spans(), direction === 'read' ? Access.STORE : Access.LOAD);
  const progress: Progress = {
    call,
    file,
    buffers,
    done: 0,
    cursor: position === undefined ? file : { position },
  };

  // Another thread may close the descriptor while this one sleeps, so the call holds the file itself.
  file.hold();
  try {
    yield* (direction === 'read' ? readAll : writeAll)(progress);
  } catch (thrown) {
    // Bytes that have moved cannot be taken back, so they are reported instead of the error.
    if (progress.done === 0 || !(thrown instanceof SyscallError || thrown instanceof Interrupted))
      throw thrown;
  } finally {
    yield* file.drop(call.kernel);
  }
  return progress.done;
}

interface Progress {
  readonly call: Call;
  readonly file: OpenFile;
  readonly buffers: Buffers;
  readonly cursor: { position: number };
  done: number;
}

function* readAll(progress: Progress): KernelCode {
  const { call, file, buffers, cursor } = progress;
  while (progress.done < buffers.length) {
    const count = Math.min(file.largestTransfer, buffers.length - progress.done);
    const bytes = yield* eventually(file.read(call, count, cursor.position));
    cursor.position += bytes.length;
    yield* buffers.copy(progress.done, bytes);
    yield* advance(progress, bytes.length);
    if (file.isStream || bytes.length < count || call.task.doom) return;
  }
}

function* writeAll(progress: Progress): KernelCode {
  const { call, file, buffers, cursor } = progress;
  while (progress.done < buffers.length) {
    const bytes = new Uint8Array(Math.min(file.largestTransfer, buffers.length - progress.done));
    yield* buffers.copy(progress.done, bytes);
    if (file.flags & Open.O_APPEND) cursor.position = file.size;
    const taken = yield* eventually(file.write(call, bytes, cursor.position));
    cursor.position += taken;
    yield* advance(progress, taken);
    if ((!file.isStream && taken < bytes.length) || call.task.doom) return;
  }
}

function advance(progress: Progress, count: number): KernelCode {
  progress.done += count;
  return longWork(progress.call.kernel, count / BYTES_PER_CYCLE);
}
