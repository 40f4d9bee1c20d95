/**
 * The swap area: a part of the disk, in slots of one page. A slot that also has a frame is in the swap cache.
 * A page waits there to be written, and waits there again after it has been read. The cache counts as a user
 * of the frame, so nobody can write to it in place, and slot and frame never disagree.
 */

import { PAGE_SIZE } from '../../cpu/bus';
import { SWAP_START } from '../drivers/disk';
import type { DiskRequest } from '../drivers/disk-queue';
import { assert, fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { sleep, wakeAll } from '../sched/sleep';
import { type SleepKind, WaitQueue } from '../sched/wait-queue';
import { type KernelCode, SWAP_IN, SWAP_OUT, step } from '../steps';
import { SwapDelay } from './delay';
import { DISK_BUFFER_FRAMES } from './layout';
import type { HiddenPages, MemoryManager } from './manager';

/** The most pages in one request. It costs little more than one page does: the time goes on getting there. */
const CLUSTER = DISK_BUFFER_FRAMES;

interface Slot {
  readonly number: number;
  /** How many page-table entries and shared memories name it. */
  users: number;
  frame: number | undefined;
  isOnDisk: boolean;
  transfer: Transfer | undefined;
  /** When it was last read from the disk. */
  readAt: number;
}

interface Transfer extends DiskRequest {
  readonly done: WaitQueue;
  outcome: 'under way' | 'done' | 'failed';
}

export class SwapArea implements HiddenPages {
  transfersUnderWay = 0;
  /** Those in use. */
  readonly slots = new Map<number, Slot>();
  /** The swap cache, by frame. */
  private readonly cache = new Map<number, Slot>();
  private nextSlot = 0;

  constructor(
    private readonly manager: MemoryManager,
    readonly total: number,
  ) {}

  get free(): number {
    return this.total - this.slots.size;
  }

  get cached(): number {
    return this.cache.size;
  }

  /** Trades a use of a frame for a use of a slot. Undefined, with nothing changed, if the area is full. */
  store(frame: number): number | undefined {
    const known = this.cache.get(frame);
    if (known) {
      known.users++;
      this.manager.frames.drop(frame);
      this.dropFrameIfIdle(known);
      return known.number;
    }
    if (this.free === 0) return undefined;
    // Pages that leave together get neighbouring slots, so that they can come back together.
    while (this.slots.has(this.nextSlot)) this.nextSlot = (this.nextSlot + 1) % this.total;
    const slot = { number: this.nextSlot, users: 1, frame, isOnDisk: false, transfer: undefined, readAt: 0 };
    this.slots.set(slot.number, slot);
    this.cache.set(frame, slot);
    return slot.number;
  }

  /** Trades a use of a slot for a use of its frame. Throws a Delay unless the page is in the cache. */
  take(number: number, direction: number, mayUseReserve: boolean): number {
    const { manager } = this;
    const { frame: cached, transfer } = this.slot(number);
    const isThere = cached !== undefined && !transfer;
    if (!isThere && !manager.isForOnlooker) throw new SwapDelay(number, direction, mayUseReserve);
    const frame = isThere ? manager.frames.share(cached) : manager.newFrame(true, this.peek(number));
    this.drop(number);
    return frame;
  }

  share(number: number): number {
    this.slot(number).users++;
    return number;
  }

  drop(number: number): void {
    const slot = this.slot(number);
    slot.users--;
    this.releaseIfUnused(slot);
  }

  peek(number: number): Uint8Array {
    const { frame, isOnDisk } = this.slot(number);
    if (!isOnDisk && frame !== undefined) return this.manager.frames.bytesOf(frame);
    return this.manager.machine.disk.peek(SWAP_START + number * PAGE_SIZE, PAGE_SIZE);
  }

  /** Frees cached frames that nobody maps and that were read before a time. Returns how many. */
  shrinkCache(readBefore: number): number {
    const before = this.cache.size;
    for (const slot of this.cache.values()) if (slot.readAt < readBefore) this.dropFrameIfIdle(slot);
    return before - this.cache.size;
  }

  /** A major fault: sleeps until the page is in the cache. Throws a Delay if it has no frame to read into. */
  *readIn({ kernel, task }: Caller, delay: SwapDelay, kind: SleepKind): KernelCode {
    const slot = this.slot(delay.slot);
    let { transfer } = slot;
    if (!transfer) {
      transfer = this.beginTransfer(kernel, this.allocateCluster(slot, delay), false);
      if (step(kernel, SWAP_IN)) yield;
      yield* kernel.disk.submit(kernel, transfer);
    }
    if (!transfer.isWrite) {
      task.usage.majorFaults++;
      task.process.usage.majorFaults++;
      this.manager.counters.majorFaults++;
      kernel.swapper.loadControl.faulted(task.process);
    }
    yield* sleep(kernel, [transfer.done], kind);
    if (transfer.outcome === 'failed' && !transfer.isWrite) fail('EIO');
  }

  /** Writes the cached pages that nobody maps, and frees their frames. It sleeps unless there are none. */
  *writeOut(kernel: Kernel): KernelCode<'nothing' | 'done' | 'failed'> {
    const waiting = [...this.cache]
      .filter(([frame, slot]) => !slot.isOnDisk && !slot.transfer && !this.manager.frames.isShared(frame))
      .map(([, slot]) => slot)
      .sort((left, right) => left.number - right.number)
      .slice(0, 4 * CLUSTER);
    if (waiting.length === 0) return 'nothing';
    const transfers = clustersOf(waiting).map((cluster) => this.beginTransfer(kernel, cluster, true));
    if (step(kernel, SWAP_OUT)) yield;
    for (const transfer of transfers) yield* kernel.disk.submit(kernel, transfer);
    for (const transfer of transfers) {
      if (transfer.outcome === 'under way') yield* sleep(kernel, [transfer.done], 'uninterruptible');
    }
    return transfers.some(({ outcome }) => outcome === 'done') ? 'done' : 'failed';
  }

  /**
   * Gives the slot a frame, and its neighbours too if they seem worth reading. With frames to spare they all do,
   * so a process that is resumed comes back in few requests. Otherwise only those that a sweep is about to reach do.
   */
  private allocateCluster(first: Slot, { direction, mayUseReserve }: SwapDelay): Slot[] {
    const { frames } = this.manager;
    const cluster: Slot[] = [];
    const add = (slot: Slot): void => {
      slot.frame = frames.allocate(mayUseReserve);
      this.cache.set(slot.frame, slot);
      cluster.push(slot);
    };
    add(first);
    for (const step of frames.free > frames.highMark + CLUSTER
      ? [direction || 1, -direction || -1]
      : [direction]) {
      let next = this.slots.get(first.number + step);
      while (next && next.frame === undefined && cluster.length < CLUSTER && frames.spare > 0) {
        add(next);
        next = this.slots.get(next.number + step);
      }
    }
    return cluster.sort((left, right) => left.number - right.number);
  }

  /** The slots are neighbours, in order. From now until the disk has answered, nobody can have their frames. */
  private beginTransfer(kernel: Kernel, cluster: readonly Slot[], isWrite: boolean): Transfer {
    const transfer: Transfer = {
      isWrite,
      position: SWAP_START + cluster[0].number * PAGE_SIZE,
      data: new Uint8Array(cluster.length * PAGE_SIZE),
      done: new WaitQueue('swap_page', `a page to be ${isWrite ? 'written to' : 'read from'} swap`),
      outcome: 'under way',
      finish: (succeeded) => {
        transfer.outcome = succeeded ? 'done' : 'failed';
        this.finishTransfer(kernel, cluster, transfer);
        return wakeAll(kernel, transfer.done, succeeded ? 'the disk has moved its page' : 'the disk failed');
      },
    };
    for (const [index, slot] of cluster.entries()) {
      slot.transfer = transfer;
      if (isWrite) transfer.data.set(this.peek(slot.number), index * PAGE_SIZE);
    }
    this.transfersUnderWay++;
    return transfer;
  }

  /** After a failed write the page stays in the cache, and after a failed read it stays on the disk. */
  private finishTransfer(kernel: Kernel, cluster: readonly Slot[], transfer: Transfer): void {
    const { isWrite, data } = transfer;
    const failed = transfer.outcome === 'failed';
    this.transfersUnderWay--;
    for (const [index, slot] of cluster.entries()) {
      slot.transfer = undefined;
      slot.isOnDisk ||= !failed;
      if (isWrite || failed || slot.frame === undefined) this.dropFrameIfIdle(slot);
      else {
        kernel.machine.bus.writeBlock(
          slot.frame * PAGE_SIZE,
          data.subarray(index * PAGE_SIZE, (index + 1) * PAGE_SIZE),
        );
        slot.readAt = kernel.processors.now;
      }
      this.releaseIfUnused(slot);
    }
    if (!failed) this.manager.counters[isWrite ? 'swappedOut' : 'swappedIn'] += cluster.length;
    const direction = isWrite ? 'out' : 'in';
    kernel.events.emit({ kind: 'swap', direction, slot: cluster[0].number, pages: cluster.length, failed });
  }

  private dropFrameIfIdle(slot: Slot): void {
    const { frame, isOnDisk, transfer } = slot;
    if (frame !== undefined && isOnDisk && !transfer && !this.manager.frames.isShared(frame))
      this.dropFrame(slot);
  }

  private dropFrame(slot: Slot): void {
    if (slot.frame === undefined) return;
    this.cache.delete(slot.frame);
    this.manager.frames.drop(slot.frame);
    slot.frame = undefined;
  }

  /** The disk cannot be called off, so a slot outlives its last user until its transfer has ended. */
  private releaseIfUnused(slot: Slot): void {
    if (slot.users > 0 || slot.transfer) return;
    this.manager.beforeHiddenChange?.(this, slot.number);
    this.dropFrame(slot);
    this.slots.delete(slot.number);
  }

  private slot(number: number): Slot {
    const slot = this.slots.get(number);
    assert(slot, 'a slot that is named is in use');
    return slot;
  }
}

function clustersOf(sorted: readonly Slot[]): Slot[][] {
  const clusters: Slot[][] = [];
  for (const slot of sorted) {
    const last = clusters.at(-1);
    if (last && last.length < CLUSTER && last[0].number + last.length === slot.number) last.push(slot);
    else clusters.push([slot]);
  }
  return clusters;
}
