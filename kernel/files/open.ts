/** Opening a path, and the two ordinary kinds of open file. */

import { AccessMode, Open, Permission } from '../abi/flags';
import { Signal } from '../abi/signals';
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import type { Caller } from '../kernel';
import { kernelSignal } from '../signals/info';
import { signalThread } from '../signals/send';
import type { KernelCode } from '../steps';
import { checkAccess, Directory, RegularFile, SpecialFile } from './inode';
import { MemoryFile } from './memory-fs';
import { createEntry } from './names';
import { ACCESS_MODE_MASK, OpenFile } from './open-file';
import { existing, type Location, resolveEntry } from './path';

/** These say how to open, and are not remembered afterwards. */
const OPENING_FLAGS = Open.O_CREAT | Open.O_EXCL | Open.O_NOCTTY | Open.O_TRUNC | Open.O_CLOEXEC;

export function openPath(caller: Caller, start: Location, path: string, flags: number, mode = 0): OpenFile {
  const exclusive = flags & Open.O_CREAT && flags & Open.O_EXCL;
  const follows = path.endsWith('/') || (!exclusive && !(flags & Open.O_NOFOLLOW));
  const entry = resolveEntry(caller, start, path, follows);
  if (entry.found && !exclusive) {
    prepareExisting(caller, existing(entry), flags);
    return openLocation(caller, entry.found, flags);
  }
  if (!(flags & Open.O_CREAT)) fail('ENOENT');
  if (entry.endsInSlash) fail('EISDIR');
  const permissions = mode & 0o7777 & ~caller.task.fs.umask;
  const created = createEntry(caller, entry, (quota, owner) => new MemoryFile(permissions, quota, owner));
  return openLocation(caller, created, flags);
}

function prepareExisting({ task }: Caller, { inode }: Location, flags: number): void {
  const access = flags & ACCESS_MODE_MASK;
  const writes = access !== AccessMode.O_RDONLY || (flags & Open.O_TRUNC) !== 0;
  if (inode instanceof Directory && (writes || flags & Open.O_CREAT)) fail('EISDIR');
  if (!(inode instanceof Directory) && flags & Open.O_DIRECTORY) fail('ENOTDIR');
  const wanted = (access === AccessMode.O_WRONLY ? 0 : Permission.R_OK) | (writes ? Permission.W_OK : 0);
  checkAccess(task.credentials, inode, wanted);
  if (inode instanceof RegularFile && flags & Open.O_TRUNC) inode.resize(0);
}

function openLocation(caller: Caller, location: Location, allFlags: number): OpenFile {
  const { inode } = location;
  const flags = allFlags & ~OPENING_FLAGS;
  let file: OpenFile;
  if (inode instanceof RegularFile) file = new OpenRegularFile(inode, flags);
  else if (inode instanceof Directory) file = new OpenDirectory(inode, flags);
  else if (inode instanceof SpecialFile) file = inode.open(caller, inode, flags);
  else fail('ELOOP');
  file.location ??= location;
  return file;
}

class OpenRegularFile extends OpenFile {
  declare readonly inode: RegularFile;

  override read(_: Caller, count: number, position: number): Uint8Array {
    return this.inode.readAt(position, count);
  }

  override *write(caller: Caller, bytes: Uint8Array, position: number): KernelCode<number> {
    const limit = yield* checkSizeLimit(caller, position + 1);
    this.inode.modifiedAt = caller.kernel.processors.now;
    const hole = position - this.size;
    const count = this.inode.writeAt(position, bytes.subarray(0, limit - position));
    chargeFor(caller.kernel, hole, 'bytes');
    return count;
  }
}

/** Fails, with a signal, if a file may not be this large. Returns the limit. */
export function* checkSizeLimit({ kernel, task }: Caller, size: number): KernelCode<number> {
  const limit = task.process.limits.soft('RLIMIT_FSIZE');
  if (size <= limit) return limit;
  yield* signalThread(kernel, task, kernelSignal(Signal.SIGXFSZ, 'I/O failure'));
  return fail('EFBIG');
}

export class OpenDirectory extends OpenFile {
  declare readonly inode: Directory;
  declare location: Location;
  private listing: readonly string[] = [];

  /** The names as they were when reading began, so that none is missed or repeated. */
  names(): readonly string[] {
    if (this.position === 0) this.listing = ['.', '..', ...this.inode.names()];
    return this.listing;
  }

  override read(): never {
    return fail('EISDIR');
  }
}
