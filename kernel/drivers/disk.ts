/**
 * The disk driver. A task queues a request and sleeps uninterruptibly: the transfer cannot be called
 * off, so not even SIGKILL wakes it. The kernel thread kblockd feeds the requests to the disk in turn.
 */
import { type Bus, DeviceAddress, PAGE_SIZE } from '../../cpu/bus';
import { DATA_SECTORS, DiskCommand, DiskRegister, DiskStatus, SECTOR_SIZE } from '../../cpu/devices/disk';
import { fail } from '../errors';
import type { Inode } from '../files/inode';
import { OpenFile } from '../files/open-file';
import type { Caller, Kernel } from '../kernel';
import { DISK_BUFFER_FRAME, DISK_BUFFER_FRAMES } from '../memory/layout';
import { sleep, wakeAll } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import type { KernelCode } from '../steps';
import type { KernelThread } from '../tasks/kernel-threads';
import { DiskQueue, type DiskRequest, type QueuedRequest, sectorOf } from './disk-queue';

const BUFFER = DISK_BUFFER_FRAME * PAGE_SIZE;
/** One sector is kept spare, for a transfer that does not start on a boundary. */
const LARGEST_TRANSFER = DISK_BUFFER_FRAMES * PAGE_SIZE - SECTOR_SIZE;

/** In bytes. /dev/disk is what comes before it. */
export const SWAP_START = DATA_SECTORS * SECTOR_SIZE;

export class DiskDriver implements KernelThread {
  readonly name = 'kblockd';
  readonly nice = -20;
  readonly queue = new DiskQueue();
  /** The request that the disk is working on. */
  current: QueuedRequest | undefined;
  /** `travel` is how far the head has moved between requests, in sectors. */
  readonly totals = { requests: 0, errors: 0, travel: 0, bytesRead: 0, bytesWritten: 0 };
  private readonly hasWork = new WaitQueue('worker_thread', 'a disk request');
  private readonly diskFinished = new WaitQueue('disk_command', "the disk's interrupt");

  constructor(private readonly bus: Bus) {}

  /** How many of the next transfers the disk has been told to fail. */
  get failures(): number {
    return this.register(DiskRegister.FAILURES);
  }

  set failures(count: number) {
    this.setRegister(DiskRegister.FAILURES, count);
  }

  /** Queues a request, and does not wait for it. */
  submit(kernel: Kernel, request: DiskRequest): KernelCode {
    this.queue.waiting.push({ request, tid: kernel.processors.here.current.tid });
    return wakeAll(kernel, this.hasWork, 'a disk request came');
  }

  *transfer(kernel: Kernel, isWrite: boolean, position: number, data: Uint8Array): KernelCode {
    const done = new WaitQueue('io_schedule', 'the disk');
    let failed = false;
    const finish = (succeeded: boolean): KernelCode => {
      failed = !succeeded;
      return wakeAll(kernel, done, 'its disk request has finished');
    };
    yield* this.submit(kernel, { isWrite, position, data, finish });
    yield* sleep(kernel, [done], 'uninterruptible');
    if (failed) fail('EIO');
  }

  *main({ kernel }: Caller, shouldStop: () => boolean): KernelCode {
    const { queue, totals } = this;
    while (queue.waiting.length > 0 || !shouldStop()) {
      const from = queue.head;
      this.current = queue.take();
      if (!this.current) {
        yield* sleep(kernel, [this.hasWork], 'interruptible');
        continue;
      }
      const { request, tid } = this.current;
      const { isWrite, data } = request;
      const travel = Math.abs(queue.head - from);
      kernel.events.emit({
        kind: 'disk',
        task: tid,
        isWrite,
        sector: sectorOf(request),
        bytes: data.length,
        travel,
      });
      const succeeded = yield* this.serve(kernel, request);
      totals.requests++;
      totals.travel += travel;
      if (succeeded) totals[isWrite ? 'bytesWritten' : 'bytesRead'] += data.length;
      else totals.errors++;
      yield* request.finish(succeeded);
    }
  }

  *interrupt(kernel: Kernel): KernelCode {
    yield* wakeAll(kernel, this.diskFinished, 'the disk interrupted');
  }

  /** The disk moves whole sectors, so writing part of one means reading it first. */
  private *serve(kernel: Kernel, request: DiskRequest): KernelCode<boolean> {
    const { isWrite, position, data } = request;
    const start = BUFFER + (position % SECTOR_SIZE);
    const wholeSectors = position % SECTOR_SIZE === 0 && data.length % SECTOR_SIZE === 0;
    if (!(isWrite && wholeSectors) && !(yield* this.command(kernel, DiskCommand.READ, request))) return false;
    if (!isWrite) {
      data.set(this.bus.ram.subarray(start, start + data.length));
      return true;
    }
    this.bus.writeBlock(start, data);
    return yield* this.command(kernel, DiskCommand.WRITE, request);
  }

  private *command(kernel: Kernel, command: number, { position, data }: DiskRequest): KernelCode<boolean> {
    const sector = Math.floor(position / SECTOR_SIZE);
    this.setRegister(DiskRegister.SECTOR, sector);
    this.setRegister(DiskRegister.COUNT, Math.ceil((position + data.length) / SECTOR_SIZE) - sector);
    this.setRegister(DiskRegister.ADDRESS, BUFFER);
    this.setRegister(DiskRegister.COMMAND, command);
    while (this.register(DiskRegister.STATUS) === DiskStatus.BUSY) {
      yield* sleep(kernel, [this.diskFinished], 'interruptible');
    }
    return this.register(DiskRegister.STATUS) === DiskStatus.READY;
  }

  private register(offset: number): number {
    return this.bus.read(DeviceAddress.DISK + offset, 4);
  }

  private setRegister(offset: number, value: number): void {
    this.bus.write(DeviceAddress.DISK + offset, 4, value);
  }
}

/** /dev/disk. There is no cache: every read and write goes to the device. */
export class DiskFile extends OpenFile {
  override readonly largestTransfer = LARGEST_TRANSFER;

  constructor(
    private readonly disk: DiskDriver,
    inode: Inode,
    flags: number,
  ) {
    super(inode, flags);
  }

  override get size(): number {
    return SWAP_START;
  }

  override *read({ kernel }: Caller, count: number, position: number): KernelCode<Uint8Array> {
    const data = new Uint8Array(Math.max(0, Math.min(count, this.size - position)));
    if (data.length > 0) yield* this.disk.transfer(kernel, false, position, data);
    return data;
  }

  override *write({ kernel }: Caller, bytes: Uint8Array, position: number): KernelCode<number> {
    if (position >= this.size) fail('ENOSPC');
    const data = bytes.subarray(0, this.size - position);
    yield* this.disk.transfer(kernel, true, position, data);
    return data.length;
  }
}
