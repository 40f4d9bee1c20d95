/**
 * Pages that belong to no one address space: those of a MAP_SHARED mapping, or a program's text.
 * Every address space that maps them uses the very same frames.
 */
import { PAGE_SIZE } from '../../cpu/bus';
import type { HiddenPages, MemoryManager } from './manager';

/** A file whose contents the pages hold while they are mapped. */
export interface Backing {
  readonly size: number;
  readAt(position: number, length: number): Uint8Array;
  /** A page is about to lose its frame. A file that can change takes its contents back. */
  writeBack?(position: number, page: Uint8Array): void;
  /** The last mapping is going, and the frames with it. */
  unmapped(): void;
}

export class SharedMemory implements HiddenPages {
  /** How many address spaces map it. */
  private users = 0;
  /** By offset. A page has a frame, or a slot, or is still as it began. */
  readonly frames = new Map<number, number>();
  readonly slots = new Map<number, number>();

  constructor(
    readonly id: number,
    private readonly manager: MemoryManager,
    readonly backing?: Backing,
  ) {}

  /** Counts one more user of the frame at an offset. Throws a Delay if getting one takes time. */
  frameAt(offset: number, direction: number, mayUseReserve: boolean): number {
    const { manager } = this;
    manager.beforeHiddenChange?.(this, offset);
    const slot = this.slots.get(offset);
    const frame =
      slot === undefined
        ? (this.frames.get(offset) ??
          manager.newFrame(mayUseReserve, this.backing?.readAt(offset, PAGE_SIZE)))
        : manager.swap.take(slot, direction, mayUseReserve);
    this.slots.delete(offset);
    this.frames.set(offset, frame);
    return manager.frames.share(frame);
  }

  /** Gives up a frame that nobody maps: to the file if there is one, else to swap. Returns whether it did. */
  evict(offset: number): boolean {
    const { frames, swap } = this.manager;
    const frame = this.frames.get(offset);
    if (frame === undefined || frames.isShared(frame)) return false;
    if (this.backing) {
      this.backing.writeBack?.(offset, frames.bytesOf(frame));
      frames.drop(frame);
    } else {
      const slot = swap.store(frame);
      if (slot === undefined) return false;
      this.slots.set(offset, slot);
    }
    return this.frames.delete(offset);
  }

  evictUnmapped(): number {
    return [...this.frames.keys()].filter((offset) => this.evict(offset)).length;
  }

  peek(offset: number): Uint8Array {
    const [frame, slot] = [this.frames.get(offset), this.slots.get(offset)];
    if (frame !== undefined) return this.manager.frames.bytesOf(frame);
    if (slot !== undefined) return this.manager.swap.peek(slot);
    return this.backing?.readAt(offset, PAGE_SIZE) ?? new Uint8Array(0);
  }

  /** Brings a copy of part of the file up to date with the pages. */
  copyOut(position: number, bytes: Uint8Array): void {
    const { ram } = this.manager.bus;
    this.forEachPiece(position, bytes, (address, piece) =>
      piece.set(ram.subarray(address, address + piece.length)),
    );
  }

  /** Brings the pages up to date with a write to the file. */
  copyIn(position: number, bytes: Uint8Array): void {
    this.forEachPiece(position, bytes, (address, piece) => this.manager.bus.writeBlock(address, piece));
  }

  hold(): void {
    if (this.users++ === 0) this.manager.sharedMemories.add(this);
  }

  drop(): void {
    if (--this.users > 0) return;
    const { manager } = this;
    for (const offset of [...this.frames.keys(), ...this.slots.keys()])
      manager.beforeHiddenChange?.(this, offset);
    this.backing?.unmapped();
    for (const frame of this.frames.values()) manager.frames.drop(frame);
    for (const slot of this.slots.values()) manager.swap.drop(slot);
    this.frames.clear();
    this.slots.clear();
    manager.sharedMemories.delete(this);
  }

  private forEachPiece(
    position: number,
    bytes: Uint8Array,
    visit: (address: number, piece: Uint8Array) => void,
  ): void {
    for (let done = 0; done < bytes.length; ) {
      const within = (position + done) % PAGE_SIZE;
      const piece = bytes.subarray(done, done + PAGE_SIZE - within);
      const frame = this.frames.get(position + done - within);
      if (frame !== undefined) visit(frame * PAGE_SIZE + within, piece);
      done += piece.length;
    }
  }
}
