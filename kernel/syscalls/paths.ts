/** System calls that take a path. */
import { At, Open, Permission } from '../abi/flags';
import { fail } from '../errors';
import { freeDescriptor } from '../files/descriptors';
import { checkAccess, Directory, SymbolicLink } from '../files/inode';
import { MemoryDirectory } from '../files/memory-fs';
import { createEntry, linkEntry, removeEntry, renameEntry } from '../files/names';
import { openPath } from '../files/open';
import { type Entry, type Location, pathOf, resolve, resolveEntry } from '../files/path';
import { statxWords } from '../files/records';
import { sameIds } from '../tasks/credentials';
import { encodeText } from '../text';
import type { Call, SomeHandlers } from './handler';

const FOLLOW_LINK = 0x400;
const RENAME_NO_REPLACE = 1;
/** AT_NO_AUTOMOUNT and the two AT_STATX_ flags, which mean nothing here. */
const IGNORED_FLAGS = 0x6800;
const STATX_FLAGS = At.AT_SYMLINK_NOFOLLOW | At.AT_EMPTY_PATH | IGNORED_FLAGS;

export const PATH_CALLS = {
  openat: (call, directory, address, flags, mode) => {
    const path = call.user.readPath(address);
    const fd = freeDescriptor(call);
    const file = openPath(call, startOf(call, directory, path), path, flags, mode);
    return call.task.files.install(fd, file, (flags & Open.O_CLOEXEC) !== 0);
  },
  mkdirat: (call, directory, path, mode) => {
    const permissions = mode & 0o1777 & ~call.task.fs.umask;
    createEntry(
      call,
      entryAt(call, directory, path),
      (quota, owner) => new MemoryDirectory(permissions, quota, owner),
    );
    return 0;
  },
  symlinkat: (call, address, directory, path) => {
    const target = call.user.readPath(address) || fail('ENOENT');
    createEntry(call, entryAt(call, directory, path), (_, owner) => new SymbolicLink(() => target, owner));
    return 0;
  },
  linkat: (call, fromDirectory, from, toDirectory, to, flags) => {
    if (flags & ~FOLLOW_LINK) fail('EINVAL');
    linkEntry(call, locate(call, fromDirectory, from, flags !== 0).inode, entryAt(call, toDirectory, to));
    return 0;
  },
  unlinkat: (call, directory, path, flags) => {
    if (flags & ~At.AT_REMOVEDIR) fail('EINVAL');
    removeEntry(call, entryAt(call, directory, path), flags !== 0);
    return 0;
  },
  renameat2: (call, fromDirectory, from, toDirectory, to, flags) => {
    if (flags & ~RENAME_NO_REPLACE) fail('EINVAL');
    const [source, target] = [entryAt(call, fromDirectory, from), entryAt(call, toDirectory, to)];
    if (flags !== 0 && source.found && target.found) fail('EEXIST');
    renameEntry(call, source, target);
    return 0;
  },
  readlinkat: (call, directory, path, buffer, size) => {
    if (size <= 0) fail('EINVAL');
    const { inode } = locate(call, directory, path, false);
    const target =
      inode instanceof SymbolicLink ? encodeText(inode.targetFor(call)).subarray(0, size) : fail('EINVAL');
    call.user.write(buffer, target);
    return target.length;
  },
  // It answers for the real user, so that a set-user-id program can ask on its caller's behalf.
  faccessat: (call, directory, path, mode) => {
    if (mode & ~(Permission.R_OK | Permission.W_OK | Permission.X_OK)) fail('EINVAL');
    const { user, group } = call.task.credentials;
    checkAccess(
      { user: sameIds(user.real), group: sameIds(group.real) },
      locate(call, directory, path).inode,
      mode,
    );
    return 0;
  },
  statx,
  chdir: (call, path) => changeDirectory(call, locate(call, At.AT_FDCWD, path)),
  fchdir: (call, fd) => changeDirectory(call, call.task.files.get(fd).file.location ?? fail('ENOTDIR')),
  getcwd: ({ task, user }, buffer, size) => {
    const path = encodeText(`${pathOf(task.fs.directory)}\0`);
    if (path.length > size >>> 0) fail('ERANGE');
    user.write(buffer, path);
    return path.length;
  },
  umask: ({ task: { fs } }, mask) => {
    const old = fs.umask;
    fs.umask = mask & 0o777;
    return old;
  },
} satisfies SomeHandlers;

/** Where a relative path starts from. */
function startOf({ task }: Call, directory: number, path: string): Location {
  if (path === '') fail('ENOENT');
  if (directory === At.AT_FDCWD || path.startsWith('/')) return task.fs.directory;
  return task.files.get(directory).file.location ?? fail('ENOTDIR');
}

function locate(call: Call, directory: number, address: number, followLast = true): Location {
  const path = call.user.readPath(address);
  return resolve(call, startOf(call, directory, path), path, followLast);
}

function entryAt(call: Call, directory: number, address: number): Entry {
  const path = call.user.readPath(address);
  return resolveEntry(call, startOf(call, directory, path), path, false);
}

function changeDirectory({ task }: Call, location: Location): number {
  if (!(location.inode instanceof Directory)) fail('ENOTDIR');
  checkAccess(task.credentials, location.inode, Permission.X_OK);
  task.fs.directory = location;
  return 0;
}

function statx(
  call: Call,
  directory: number,
  path: number,
  flags: number,
  mask: number,
  buffer: number,
): number {
  const { task, user } = call;
  if (mask < 0 || flags & ~STATX_FLAGS) fail('EINVAL');
  const hasPath = !(flags & At.AT_EMPTY_PATH) || user.readPath(path) !== '';
  if (hasPath || directory === At.AT_FDCWD) {
    const follows = !(flags & At.AT_SYMLINK_NOFOLLOW);
    const location = hasPath ? locate(call, directory, path, follows) : task.fs.directory;
    user.writeWords(buffer, statxWords(call, location.inode, location));
  } else {
    const { inode, location } = task.files.get(directory).file;
    user.writeWords(buffer, statxWords(call, inode, location));
  }
  return 0;
}
