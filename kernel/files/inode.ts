/** The kinds of thing that a path can name, and who may use them. */
import { FileType, Permission } from '../abi/flags';
import { fail } from '../errors';
import type { Caller } from '../kernel';
import { type Credentials, isRoot } from '../tasks/credentials';
import type { OpenFile } from './open-file';
import type { Location } from './path';

export const SET_USER_ID = 0o4000;
/** In a directory with this bit, only a file's owner may remove it. */
export const STICKY = 0o1000;

export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

const ROOT_OWNER: Owner = { uid: 0, gid: 0 };

export class Inode {
  readonly uid: number;
  readonly gid: number;
  /** For statx. A file without one is numbered from its path. */
  number: number | undefined;
  /** How many names it has. */
  links = 1;
  /** In cycles since boot. */
  modifiedAt = 0;
  /** Not even root may change it. */
  readOnly = false;
  /** A directory that can be renamed has one for all its users, so that those who are inside it move with it. */
  location: Location | undefined;

  /** `mode` is a FileType and the permission bits. */
  constructor(
    readonly mode: number,
    { uid, gid }: Owner = ROOT_OWNER,
  ) {
    this.uid = uid;
    this.gid = gid;
  }

  get size(): number {
    return 0;
  }

  /** A file lives on after it is removed, for as long as it is open. */
  hold(): void {}
  drop(): void {}
}

export abstract class RegularFile extends Inode {
  constructor(permissions: number, owner?: Owner) {
    super(FileType.S_IFREG | permissions, owner);
  }

  /** Later writes do not change the result. */
  abstract readAt(position: number, length: number): Uint8Array;

  /** Returns how many bytes there was room for. */
  writeAt(_position: number, _bytes: Uint8Array): number {
    return fail('EROFS');
  }

  resize(_size: number): void {
    fail('EROFS');
  }
}

export abstract class Directory extends Inode {
  constructor(permissions: number, owner?: Owner) {
    super(FileType.S_IFDIR | permissions, owner);
  }

  abstract lookup(name: string): Inode | undefined;
  abstract names(): string[];
}

export class SymbolicLink extends Inode {
  /** The target of /proc/self depends on who is asking. */
  constructor(
    readonly targetFor: (caller: Caller) => string,
    owner?: Owner,
  ) {
    super(FileType.S_IFLNK | 0o777, owner);
  }
}

/** A device, or a file of /proc: opening it runs code. */
export class SpecialFile extends Inode {
  constructor(
    mode: number,
    readonly open: (caller: Caller, inode: Inode, flags: number) => OpenFile,
    readonly device: readonly [major: number, minor: number] = [0, 0],
    owner?: Owner,
  ) {
    super(mode, owner);
  }
}

/** `wanted` is a sum of R_OK, W_OK and X_OK. */
export function mayAccess(credentials: Credentials, inode: Inode, wanted: number): boolean {
  const { mode, uid, gid } = inode;
  if (isRoot(credentials))
    return !(wanted & Permission.X_OK) || inode instanceof Directory || (mode & 0o111) !== 0;
  const shift = uid === credentials.user.effective ? 6 : gid === credentials.group.effective ? 3 : 0;
  return ((mode >> shift) & wanted) === wanted;
}

export function checkAccess(credentials: Credentials, inode: Inode, wanted: number): void {
  if (wanted & Permission.W_OK && inode.readOnly) fail('EROFS');
  if (!mayAccess(credentials, inode, wanted)) fail('EACCES');
}
