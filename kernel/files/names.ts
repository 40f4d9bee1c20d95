/** Making, removing and renaming the entries of a directory. */
import { Permission } from '../abi/flags';
import { fail } from '../errors';
import type { Caller } from '../kernel';
import { isRoot } from '../tasks/credentials';
import { checkAccess, Directory, type Inode, type Owner, STICKY } from './inode';
import { MemoryDirectory, type Quota } from './memory-fs';
import { type Entry, existing, type Location } from './path';

export function createEntry(
  caller: Caller,
  entry: Entry,
  make: (quota: Quota, owner: Owner) => Inode,
): Location {
  if (entry.found) fail('EEXIST');
  const { directory, quota } = writableParent(caller, entry);
  const { user, group } = caller.task.credentials;
  const inode = make(quota, { uid: user.effective, gid: group.effective });
  if (entry.endsInSlash && !(inode instanceof Directory)) fail('ENOENT');
  inode.number = quota.addFile();
  inode.modifiedAt = caller.kernel.processors.now;
  directory.entries.set(entry.name, inode);
  const location = { inode, name: entry.name, parent: entry.parent };
  if (inode instanceof Directory) inode.location = location;
  return location;
}

export function removeEntry(caller: Caller, entry: Entry, asDirectory: boolean): void {
  const { directory, quota, inode } = removable(caller, entry);
  if (inode instanceof Directory !== asDirectory) fail(asDirectory ? 'ENOTDIR' : 'EISDIR');
  if (inode instanceof MemoryDirectory) {
    if (inode.entries.size > 0) fail('ENOTEMPTY');
    inode.removed = true;
  }
  directory.entries.delete(entry.name);
  quota.freeFiles++;
  inode.links--;
  inode.drop();
}

/** A hard link: one more name for the same file. */
export function linkEntry(caller: Caller, inode: Inode, entry: Entry): void {
  if (entry.found) fail('EEXIST');
  if (entry.endsInSlash) fail('ENOENT');
  const { directory, quota } = writableParent(caller, entry);
  if (inode instanceof Directory) fail('EPERM');
  if (inode.number === undefined) fail('EXDEV');
  quota.addFile();
  inode.links++;
  inode.hold();
  directory.entries.set(entry.name, inode);
}

export function renameEntry(caller: Caller, from: Entry, to: Entry): void {
  const { directory: source, inode } = removable(caller, from);
  const { directory: target } = writableParent(caller, to);
  if (to.endsInSlash && !(inode instanceof Directory)) fail('ENOTDIR');
  if (to.found?.inode === inode) return;
  for (let at = to.parent; at.parent; at = at.parent) if (at.inode === inode) fail('EINVAL');
  if (to.found) removeEntry(caller, to, inode instanceof Directory);
  source.entries.delete(from.name);
  target.entries.set(to.name, inode);
  if (inode.location) Object.assign(inode.location, { name: to.name, parent: to.parent });
}

interface Writable {
  readonly directory: MemoryDirectory;
  readonly quota: Quota;
}

function writableParent({ task }: Caller, { parent: { inode: directory } }: Entry): Writable {
  checkAccess(task.credentials, directory, Permission.W_OK);
  if (!(directory instanceof MemoryDirectory) || !directory.quota) fail('EROFS');
  if (directory.removed) fail('ENOENT');
  return { directory, quota: directory.quota };
}

function removable(caller: Caller, entry: Entry): Writable & { readonly inode: Inode } {
  const { credentials } = caller.task;
  const { inode } = existing(entry);
  if (entry.name === '.' || entry.name === '..') fail('EINVAL');
  const { directory, quota } = writableParent(caller, entry);
  const owns = isRoot(credentials) || [inode.uid, directory.uid].includes(credentials.user.effective);
  if (directory.mode & STICKY && !owns) fail('EPERM');
  return { directory, quota, inode };
}
