/** The pages behind a MAP_SHARED mapping. Every address space that maps them uses the very same frames. */
import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import type { FrameAllocator } from './frames';

/** A file whose contents the pages hold while they are mapped. */
export interface Backing {
  readonly size: number;
  readAt(position: number, length: number): Uint8Array;
  /** The last mapping is going, and the frames with it. */
  unmapped(): void;
}

export class SharedMemory {
  /** How many address spaces map it. */
  private users = 0;
  /** By offset. */
  private readonly pages = new Map<number, number>();

  constructor(
    readonly id: number,
    private readonly bus: Bus,
    private readonly frames: FrameAllocator,
    readonly backing?: Backing,
  ) {}

  /** Counts one more user of the frame at an offset. `allocate` makes it, if this is its first. */
  frameAt(offset: number, allocate: (contents?: Uint8Array) => number): number {
    const frame = this.pages.get(offset) ?? allocate(this.backing?.readAt(offset, PAGE_SIZE));
    this.pages.set(offset, frame);
    return this.frames.share(frame);
  }

  /** Brings a copy of part of the file up to date with the pages. */
  copyOut(position: number, bytes: Uint8Array): void {
    this.forEachPiece(position, bytes, (address, piece) =>
      piece.set(this.bus.ram.subarray(address, address + piece.length)),
    );
  }

  /** Brings the pages up to date with a write to the file. */
  copyIn(position: number, bytes: Uint8Array): void {
    this.forEachPiece(position, bytes, (address, piece) => this.bus.writeBlock(address, piece));
  }

  hold(): void {
    this.users++;
  }

  drop(): void {
    if (--this.users > 0) return;
    this.backing?.unmapped();
    for (const frame of this.pages.values()) this.frames.drop(frame);
  }

  private forEachPiece(
    position: number,
    bytes: Uint8Array,
    visit: (address: number, piece: Uint8Array) => void,
  ): void {
    for (let done = 0; done < bytes.length; ) {
      const within = (position + done) % PAGE_SIZE;
      const piece = bytes.subarray(done, done + PAGE_SIZE - within);
      const frame = this.pages.get(position + done - within);
      if (frame !== undefined) visit(frame * PAGE_SIZE + within, piece);
      done += piece.length;
    }
  }
}
