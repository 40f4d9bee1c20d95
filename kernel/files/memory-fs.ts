/** Files that live in memory: the fixed tree of /bin, /dev and /etc, and whatever programs put in /tmp. */
import { fail } from '../errors';
import type { HostedProgram } from '../hosted/program';
import type { MemoryManager } from '../memory/manager';
import type { Backing, SharedMemory } from '../memory/shared';
import { Directory, type Inode, type Owner, RegularFile } from './inode';

/** The room in /tmp. */
export class Quota {
  freeBytes = 16 * 1024 * 1024;
  freeFiles = 4096;
  private nextNumber = 1;

  /** Counts a new file, and returns its inode number. */
  addFile(): number {
    if (this.freeFiles === 0) fail('ENOSPC');
    this.freeFiles--;
    return this.nextNumber++;
  }
}

export class MemoryDirectory extends Directory {
  readonly entries = new Map<string, Inode>();
  /** It has been removed, and is only somebody's working directory now. */
  removed = false;

  /** Programs can add entries only where there is a quota. */
  constructor(
    permissions: number,
    readonly quota?: Quota,
    owner?: Owner,
  ) {
    super(permissions, owner);
  }

  lookup(name: string): Inode | undefined {
    return this.entries.get(name);
  }

  names(): string[] {
    return [...this.entries.keys()];
  }
}

export class MemoryFile extends RegularFile implements Backing {
  private bytes = new Uint8Array(0);
  private length = 0;
  /** Its names, each time that it is open, and its shared mapping. */
  private users = 1;
  /** While there is one, the pages that it has are newer than `bytes`. */
  private mapping: SharedMemory | undefined;

  constructor(
    permissions: number,
    private readonly quota: Quota,
    owner: Owner,
  ) {
    super(permissions, owner);
  }

  override get size(): number {
    return this.length;
  }

  readAt(position: number, length: number): Uint8Array {
    const bytes = this.bytes.slice(Math.min(position, this.length), Math.min(position + length, this.length));
    this.mapping?.copyOut(position, bytes);
    return bytes;
  }

  override writeAt(position: number, bytes: Uint8Array): number {
    const count = Math.min(bytes.length, this.length + this.quota.freeBytes - position);
    if (count <= 0) fail('ENOSPC');
    if (position + count > this.length) this.resize(position + count);
    this.bytes.set(bytes.subarray(0, count), position);
    this.mapping?.copyIn(position, bytes.subarray(0, count));
    return count;
  }

  override resize(size: number): void {
    if (size - this.length > this.quota.freeBytes) fail('ENOSPC');
    this.quota.freeBytes -= size - this.length;
    this.mapping?.copyIn(Math.min(size, this.length), new Uint8Array(Math.abs(size - this.length)));
    if (size < this.length) {
      this.bytes = this.bytes.slice(0, size);
    } else if (size > this.bytes.length) {
      const larger = new Uint8Array(Math.max(size, 2 * this.bytes.length));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.length = size;
  }

  /** All shared mappings of a file use the same pages. */
  map(memory: MemoryManager): SharedMemory {
    if (!this.mapping) this.hold();
    this.mapping ??= memory.createSharedMemory(this);
    return this.mapping;
  }

  writeBack(position: number, page: Uint8Array): void {
    if (position < this.length) this.bytes.set(page.subarray(0, this.length - position), position);
  }

  unmapped(): void {
    this.mapping?.copyOut(0, this.bytes.subarray(0, this.length));
    this.mapping = undefined;
    this.drop();
  }

  override hold(): void {
    this.users++;
  }

  override drop(): void {
    if (--this.users === 0) this.resize(0);
  }
}

/** A file that comes with the machine. Its contents are made when they are first needed. */
export class ProgramFile extends RegularFile {
  override readOnly = true;
  private bytes: Uint8Array | undefined;

  constructor(
    permissions: number,
    private readonly load: () => Uint8Array,
    readonly hosted?: HostedProgram,
  ) {
    super(permissions);
  }

  override get size(): number {
    return this.contents.length;
  }

  readAt(position: number, length: number): Uint8Array {
    return this.contents.subarray(position, position + length);
  }

  private get contents(): Uint8Array {
    this.bytes ??= this.load();
    return this.bytes;
  }
}
