/** From a path to the file that it names. */
import { Permission } from '../abi/flags';
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import type { Caller } from '../kernel';
import { encodeText } from '../text';
import { checkAccess, Directory, type Inode, SymbolicLink } from './inode';

/** A file, with the way to it. `..` goes back along this chain, so no path can climb out of the tree. */
export interface Location {
  readonly inode: Inode;
  readonly name: string;
  readonly parent?: Location;
}

/** Linux's fs_struct: what CLONE_FS shares. */
export class FileSystemContext {
  users = 1;

  constructor(
    public directory: Location,
    public umask = 0o022,
  ) {}

  share(): FileSystemContext {
    this.users++;
    return this;
  }

  copy(): FileSystemContext {
    return new FileSystemContext(this.directory, this.umask);
  }

  drop(): void {
    this.users--;
  }
}

/** The last part of a path, which need not exist. */
export interface Entry {
  readonly parent: Location;
  readonly name: string;
  readonly found: Location | undefined;
  /** Such a path can name only a directory. */
  readonly endsInSlash: boolean;
}

const MAX_LINKS = 40;
const NAME_MAX = 255;

export function pathOf(location: Location): string {
  const names: string[] = [];
  for (let at = location; at.parent; at = at.parent) names.push(at.name);
  return `/${names.reverse().join('/')}`;
}

export function resolve(caller: Caller, start: Location, path: string, followLast = true): Location {
  return existing(resolveEntry(caller, start, path, followLast || path.endsWith('/')));
}

export function existing({ found, endsInSlash }: Entry): Location {
  if (!found) fail('ENOENT');
  return endsInSlash && !(found.inode instanceof Directory) ? fail('ENOTDIR') : found;
}

export function resolveEntry(caller: Caller, start: Location, path: string, followLast: boolean): Entry {
  if (path === '') fail('ENOENT');
  let parent = path.startsWith('/') ? caller.kernel.root : start;
  let rest = split(path);
  for (let links = 0; ; ) {
    const name = rest.shift() ?? '.';
    const found = step(caller, parent, name);
    if (found?.inode instanceof SymbolicLink && (rest.length > 0 || followLast)) {
      if (++links > MAX_LINKS) fail('ELOOP');
      const target = found.inode.targetFor(caller);
      if (target.startsWith('/')) parent = caller.kernel.root;
      rest = [...split(target), ...rest];
      chargeFor(caller.kernel, rest.length, 'entries');
    } else if (rest.length > 0) {
      parent = found ?? fail('ENOENT');
    } else {
      return { parent, name, found, endsInSlash: path.endsWith('/') };
    }
  }
}

function split(path: string): string[] {
  return path.split('/').filter((name) => name !== '');
}

function step({ task }: Caller, parent: Location, name: string): Location | undefined {
  if (!(parent.inode instanceof Directory)) fail('ENOTDIR');
  checkAccess(task.credentials, parent.inode, Permission.X_OK);
  // The limit is in bytes, and a UTF-16 unit takes three at most.
  if (3 * name.length > NAME_MAX && encodeText(name).length > NAME_MAX) fail('ENAMETOOLONG');
  return lookUp(parent.inode, parent, name);
}

/** One name in a directory, which is at `parent`. It checks no permission. */
export function lookUp(directory: Directory, parent: Location, name: string): Location | undefined {
  if (name === '.') return parent;
  if (name === '..') return parent.parent ?? parent;
  const inode = directory.lookup(name);
  return inode && (inode.location ?? { inode, name, parent });
}
