/** The one folder of the host that programs can see. They can only read it. */
import { fail } from '../errors';
import { Directory, type Inode, type Owner, RegularFile } from './inode';

export interface HostEntry {
  readonly kind: 'file' | 'directory';
  readonly size: number;
  readonly executable: boolean;
}

/** Paths are lists of plain names, never `.` or `..`. Each answer is undefined if the host refuses. */
export interface HostFolder {
  /** Must not follow a link out of the folder. */
  stat(path: readonly string[]): HostEntry | undefined;
  list(path: readonly string[]): string[] | undefined;
  read(path: readonly string[], position: number, length: number): Uint8Array | undefined;
}

export class HostDirectory extends Directory {
  override readOnly = true;

  constructor(
    private readonly folder: HostFolder,
    private readonly path: readonly string[],
    owner: Owner,
  ) {
    super(0o755, owner);
  }

  /** Nothing is cached, so a file that the user has just saved is seen at once. */
  lookup(name: string): Inode | undefined {
    const path = [...this.path, name];
    const entry = this.folder.stat(path);
    if (!entry) return undefined;
    return entry.kind === 'file'
      ? new HostFile(this.folder, path, entry, this)
      : new HostDirectory(this.folder, path, this);
  }

  names(): string[] {
    return this.folder.list(this.path) ?? fail('EACCES');
  }
}

class HostFile extends RegularFile {
  override readOnly = true;

  constructor(
    private readonly folder: HostFolder,
    private readonly path: readonly string[],
    private readonly entry: HostEntry,
    owner: Owner,
  ) {
    super(entry.executable ? 0o755 : 0o644, owner);
  }

  override get size(): number {
    return this.entry.size;
  }

  readAt(position: number, length: number): Uint8Array {
    return this.folder.read(this.path, position, length) ?? fail('EIO');
  }
}
