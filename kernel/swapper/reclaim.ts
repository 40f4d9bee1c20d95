/**
 * Keeping frames free. Below the low mark the swapper takes pages away until the high mark is reached, so that
 * a fault seldom has to wait for one. If tasks are waiting and no page can be taken, memory has run out.
 */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import type { AddressSpace } from '../memory/address-space';
import type { FramesDelay } from '../memory/delay';
import type { MemoryManager } from '../memory/manager';
import { PageClock, type Sweep, sweep, wholeSpace } from '../memory/page-out';
import { sleep, wakeAll, wakeUp } from '../sched/sleep';
import { type SleepKind, WaitQueue } from '../sched/wait-queue';
import type { KernelCode } from '../steps';
import type { Task } from '../tasks/task';
import { killForMemory } from './out-of-memory';

/** How many frames are looked for between two waits for the disk. */
const BATCH = 32;
/** With fewer frames than this to share, programs would only take them from one another for ever. */
const FEWEST_USEFUL = 16;
/** How long a page that was read ahead is left in the cache. Also the rest after a search that found nothing. */
const GRACE = 250 * CYCLES_PER_MS;
const MOST_FAILED_WRITES = 8;

interface Request {
  readonly delay: FramesDelay;
  readonly mayKill: boolean;
  isRefused: boolean;
}

export class Reclaimer {
  /** When a frame last had to be taken from somebody. */
  lastShortAt = -Infinity;
  private isReclaiming = false;
  private restsUntil = 0;
  private failedWrites = 0;
  private readonly clock: PageClock;
  /** The address spaces of suspended processes, until all their pages have gone. */
  private readonly leaving = new Map<AddressSpace, Sweep>();
  private readonly requests = new Map<Task, Request>();
  private readonly framesFreed = new WaitQueue('alloc_pages', 'a free frame');

  constructor(private readonly memory: MemoryManager) {
    this.clock = new PageClock(memory);
  }

  get hasWork(): boolean {
    return this.isReclaiming || this.leaving.size > 0;
  }

  get hasWaiters(): boolean {
    return this.framesFreed.waiters.size > 0;
  }

  begin({ processors }: Kernel): void {
    this.isReclaiming = true;
    this.lastShortAt = processors.now;
  }

  /** After a fault that has left fewer frames than the low mark. */
  *runningLow(kernel: Kernel): KernelCode {
    if (this.isReclaiming || kernel.processors.now < this.restsUntil) return;
    this.begin(kernel);
    yield* kernel.swapper.wake(kernel, 'free memory is below the low mark');
  }

  /** Fails with ENOMEM if the frames cannot be had without killing a process, and that is not allowed. */
  *waitForFrames(
    { kernel, task }: Caller,
    delay: FramesDelay,
    kind: SleepKind,
    mayKill: boolean,
  ): KernelCode {
    const request = { delay, mayKill, isRefused: false };
    this.requests.set(task, request);
    this.memory.frames.isRationed = true;
    this.begin(kernel);
    yield* kernel.swapper.wake(kernel, `pid ${task.tid} needs a frame`);
    yield* sleep(kernel, [this.framesFreed], kind);
    this.requests.delete(task);
    if (!this.hasWaiters) this.memory.frames.isRationed = false;
    if (request.isRefused) fail('ENOMEM');
  }

  swapOut(space: AddressSpace): void {
    if (!space.isLocked) this.leaving.set(space, wholeSpace(false));
  }

  keep(space: AddressSpace): void {
    this.leaving.delete(space);
  }

  /** One round: take a batch of pages, wait for the disk, and see who can go on. */
  *work(kernel: Kernel): KernelCode {
    const { frames, swap } = this.memory;
    if (this.isReclaiming) this.lastShortAt = kernel.processors.now;
    const isShort = this.isReclaiming && (frames.free < frames.highMark || !this.canServeAll());
    const found = this.takeFromLeaving() || (isShort ? this.takeFromAnybody(kernel) : 0);
    const writing = yield* swap.writeOut(kernel);
    if (writing !== 'nothing') this.failedWrites = writing === 'failed' ? this.failedWrites + 1 : 0;
    const isStuck = writing === 'nothing' ? found === 0 : this.failedWrites >= MOST_FAILED_WRITES;

    if (isShort && isStuck) {
      this.isReclaiming = false;
      this.restsUntil = kernel.processors.now + GRACE;
      if (swap.transfersUnderWay === 0 && !this.canServeAll()) yield* this.giveUp(kernel);
    }
    if (!this.canServeAll()) return;
    if (frames.free >= frames.highMark) this.isReclaiming = false;
    frames.isRationed = false;
    yield* wakeAll(kernel, this.framesFreed, 'frames are free');
  }

  private takeFromLeaving(): number {
    let found = 0;
    for (const [space, hand] of this.leaving) {
      if (space.users > 0) found += sweep(space, hand, BATCH - found);
      if (found >= BATCH) break;
      this.leaving.delete(space);
    }
    return found;
  }

  /** The cheapest first: a cached page that is on the disk already costs nothing to give up. */
  private takeFromAnybody({ processors }: Kernel): number {
    const { swap } = this.memory;
    return (
      swap.shrinkCache(processors.now - GRACE) || this.clock.findFrames(BATCH) || swap.shrinkCache(Infinity)
    );
  }

  private canServe({ delay: { count, mayUseReserve } }: Request): boolean {
    const { free, spare } = this.memory.frames;
    return mayUseReserve ? free >= count : spare >= Math.max(count, FEWEST_USEFUL);
  }

  private canServeAll(): boolean {
    return this.waiting().every(([, request]) => this.canServe(request));
  }

  private waiting(): [Task, Request][] {
    return [...this.requests].filter(([task]) => this.framesFreed.waiters.has(task));
  }

  /** Those that can do without are told so. For the others, a process must die. */
  private *giveUp(kernel: Kernel): KernelCode {
    for (const [task, request] of this.waiting()) {
      const canServe = this.canServe(request);
      request.isRefused = !canServe && !request.mayKill;
      if (request.isRefused) yield* wakeUp(kernel, task, 'there is no memory for it');
      else if (canServe && request.delay.mayUseReserve) yield* wakeUp(kernel, task, 'frames are free');
    }
    if (!this.canServeAll()) yield* killForMemory(kernel);
  }
}
