/** read, write and their variants. All come down to moving bytes between a file and a list of buffers. */
import { Access } from '../../cpu/mmu';
import { Open } from '../abi/flags';
import { fail, SyscallError } from '../errors';
import { eventually, type OpenFile } from '../files/open-file';
import { Buffers, readVectors, type Span } from '../memory/buffers';
import { join64 } from '../memory/user';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import { longWork } from '../traps/return';
import type { Call, SomeHandlers } from './handler';

const BYTES_PER_CYCLE = 4;

export const READ_WRITE_CALLS = {
  read: (call, fd, address, length) => read(call, fileFor(call, fd, 'read'), [{ address, length }]),
  write: (call, fd, address, length) => write(call, fileFor(call, fd, 'write'), [{ address, length }]),
  readv: (call, fd, vectors, count) =>
    read(call, fileFor(call, fd, 'read'), readVectors(call, vectors, count)),
  writev: (call, fd, vectors, count) =>
    write(call, fileFor(call, fd, 'write'), readVectors(call, vectors, count)),
  pread64: (call, fd, address, length, low, high) => {
    const position = join64(low, high);
    return read(call, fileFor(call, fd, 'read', position), [{ address, length }], { position });
  },
  pwrite64: (call, fd, address, length, low, high) => {
    const position = join64(low, high);
    return write(call, fileFor(call, fd, 'write', position), [{ address, length }], { position });
  },
} satisfies SomeHandlers;

function fileFor({ task }: Call, fd: number, use: 'read' | 'write', position?: number): OpenFile {
  if (position !== undefined && position < 0) fail('EINVAL');
  const { file } = task.files.get(fd);
  if (position !== undefined && file.isStream) fail('ESPIPE');
  return (use === 'read' ? file.readable : file.writable) ? file : fail('EBADF');
}

/** The open file's own position, unless the call has brought another. */
interface Cursor {
  position: number;
}

function* read(call: Call, file: OpenFile, spans: Span[], cursor: Cursor = file): KernelCode<number> {
  const buffers = new Buffers(call, spans, Access.STORE);
  let done = 0;
  let undelivered: Uint8Array | undefined;
  // Another thread may close the descriptor while this one sleeps, so the call holds the file itself.
  file.hold();
  try {
    while (done < buffers.length) {
      const count = Math.min(file.largestTransfer, buffers.length - done);
      const bytes = yield* eventually(file.read(call, count, cursor.position));
      cursor.position += bytes.length;
      undelivered = bytes;
      yield* buffers.copy(done, bytes);
      undelivered = undefined;
      done += bytes.length;
      yield* longWork(call.kernel, bytes.length / BYTES_PER_CYCLE);
      if (file.isStream || bytes.length < count || call.task.doom) break;
    }
  } catch (thrown) {
    if (undelivered) {
      cursor.position = Math.max(0, cursor.position - undelivered.length);
      yield* file.unread(call.kernel, undelivered);
    }
    if (!endsAsShortCount(thrown, done)) throw thrown;
  } finally {
    yield* file.drop(call.kernel);
  }
  return done;
}

function* write(call: Call, file: OpenFile, spans: Span[], cursor: Cursor = file): KernelCode<number> {
  const buffers = new Buffers(call, spans, Access.LOAD);
  let done = 0;
  file.hold();
  try {
    while (done < buffers.length) {
      const bytes = new Uint8Array(Math.min(file.largestTransfer, buffers.length - done));
      yield* buffers.copy(done, bytes);
      if (file.flags & Open.O_APPEND) cursor.position = file.size;
      const taken = yield* eventually(file.write(call, bytes, cursor.position));
      cursor.position += taken;
      done += taken;
      yield* longWork(call.kernel, taken / BYTES_PER_CYCLE);
      if ((!file.isStream && taken < bytes.length) || call.task.doom) break;
    }
  } catch (thrown) {
    if (!endsAsShortCount(thrown, done)) throw thrown;
  } finally {
    yield* file.drop(call.kernel);
  }
  return done;
}

/** Bytes that have moved cannot be taken back, so they are reported instead of an error. */
function endsAsShortCount(thrown: unknown, done: number): boolean {
  return done > 0 && (thrown instanceof SyscallError || thrown instanceof Interrupted);
}
