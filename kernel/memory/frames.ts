/** Physical memory, in frames of one page. A frame is free when nothing counts on it. */
import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import { assert } from '../errors';
import { FramesDelay } from './delay';
import { FIRST_FREE_FRAME } from './layout';

const ZEROS = new Uint8Array(PAGE_SIZE);

export class FrameAllocator {
  readonly total: number;
  /** Only init and the shell's programs may take these last frames, so they outlive a memory hog. */
  private readonly reserve: number;
  /** The swapper is woken when fewer frames than the low mark are free, and works until the high mark. */
  readonly lowMark: number;
  readonly highMark: number;
  /** Tasks are waiting for frames, and those that come later must not take them first. */
  isRationed = false;
  private readonly users: Int32Array;
  private readonly freed: number[] = [];
  private firstUntouched = FIRST_FREE_FRAME;

  constructor(
    private readonly bus: Bus,
    /** Whether the reserve is open to whoever is asking, whatever its rights. */
    private readonly isEmergency: () => boolean,
  ) {
    this.users = new Int32Array(bus.size / PAGE_SIZE);
    this.total = this.users.length - FIRST_FREE_FRAME;
    this.reserve = Math.min(256, this.total >> 3);
    const step = Math.min(256, Math.max(32, this.total >> 6));
    this.lowMark = this.reserve + step;
    this.highMark = this.reserve + 2 * step;
  }

  get free(): number {
    return this.freed.length + this.users.length - this.firstUntouched;
  }

  /** How many are free beyond the reserve. */
  get spare(): number {
    return this.free - this.reserve;
  }

  /** Throws a Delay unless so many can be allocated now. */
  ensure(count: number, mayUseReserve: boolean): void {
    if (!this.isRationed && this.spare >= count) return;
    const isPrivileged = mayUseReserve || this.isEmergency();
    if (!isPrivileged || this.free < count) throw new FramesDelay(count, isPrivileged);
  }

  /** A frame with one user, holding `contents` and then zeros. Throws a Delay if there is none. */
  allocate(mayUseReserve: boolean, contents?: Uint8Array): number {
    this.ensure(1, mayUseReserve);
    const frame = this.freed.pop() ?? this.firstUntouched++;
    this.users[frame] = 1;
    if (contents?.length !== PAGE_SIZE) this.bus.writeBlock(frame * PAGE_SIZE, ZEROS);
    if (contents) this.bus.writeBlock(frame * PAGE_SIZE, contents);
    return frame;
  }

  bytesOf(frame: number): Uint8Array {
    return this.bus.ram.subarray(frame * PAGE_SIZE, (frame + 1) * PAGE_SIZE);
  }

  usersOf(frame: number): number {
    return this.users[frame];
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
