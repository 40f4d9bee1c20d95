/** Physical memory, in frames of one page. A frame is free when nothing counts on it. */
import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import { assert, fail } from '../errors';
import { FIRST_FREE_FRAME } from './layout';

const ZEROS = new Uint8Array(PAGE_SIZE);

export class FrameAllocator {
  readonly total: number;
  /** Only init and the shell's programs may take these last frames, so they outlive a memory hog. */
  private readonly reserve: number;
  private readonly users: Int32Array;
  private readonly freed: number[] = [];
  private firstUntouched = FIRST_FREE_FRAME;

  constructor(private readonly bus: Bus) {
    this.users = new Int32Array(bus.size / PAGE_SIZE);
    this.total = this.users.length - FIRST_FREE_FRAME;
    this.reserve = Math.min(256, this.total >> 3);
  }

  get free(): number {
    return this.freed.length + this.users.length - this.firstUntouched;
  }

  /** A frame with one user, holding `contents` and then zeros. */
  allocate(mayUseReserve: boolean, contents?: Uint8Array): number {
    if (this.free <= (mayUseReserve ? 0 : this.reserve)) fail('ENOMEM');
    const frame = this.freed.pop() ?? this.firstUntouched++;
    this.users[frame] = 1;
    if (contents?.length !== PAGE_SIZE) this.bus.writeBlock(frame * PAGE_SIZE, ZEROS);
    if (contents) this.bus.writeBlock(frame * PAGE_SIZE, contents);
    return frame;
  }

  bytesOf(frame: number): Uint8Array {
    return this.bus.ram.subarray(frame * PAGE_SIZE, (frame + 1) * PAGE_SIZE);
  }

  isShared(frame: number): boolean {
    return this.users[frame] > 1;
  }

  share(frame: number): number {
    this.users[frame]++;
    return frame;
  }

  drop(frame: number): void {
    assert(this.users[frame] > 0, 'a frame is not freed twice');
    if (--this.users[frame] === 0) this.freed.push(frame);
  }
}
