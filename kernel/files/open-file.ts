/** An open file: what a descriptor points to. dup and fork share it, position and all. */
import { AccessMode, Open, Poll } from '../abi/flags';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { sleepRestartably } from '../sched/sleep';
import type { WaitQueue, WokenBy } from '../sched/wait-queue';
import { finished, type KernelCode, NOTHING_TO_DO } from '../steps';
import type { Inode } from './inode';
import type { Location } from './path';

export const ACCESS_MODE_MASK = 3;

/** A result, or kernel code that may have to sleep for it. */
export type Eventually<Result> = Result | KernelCode<Result>;

export function eventually<Result extends number | Uint8Array>(
  value: Eventually<Result>,
): KernelCode<Result> {
  return typeof value === 'number' || ArrayBuffer.isView(value) ? finished(value as Result) : value;
}

export class OpenFile {
  /** Descriptors, and system calls that are using it. */
  private users = 1;
  position = 0;
  /** Where it was opened, if by a path. */
  location: Location | undefined = undefined;
  /** A stream has no positions, and a read from it gives whatever has come so far. */
  readonly isStream: boolean = false;
  /** The most that one call of `read` or `write` is asked to move. */
  readonly largestTransfer: number = 65536;

  constructor(
    readonly inode: Inode,
    public flags: number,
  ) {
    inode.hold();
  }

  get readable(): boolean {
    const mode = this.flags & ACCESS_MODE_MASK;
    return mode === AccessMode.O_RDONLY || mode === AccessMode.O_RDWR;
  }

  get writable(): boolean {
    const mode = this.flags & ACCESS_MODE_MASK;
    return mode === AccessMode.O_WRONLY || mode === AccessMode.O_RDWR;
  }

  get size(): number {
    return this.inode.size;
  }

  /** Up to `count` bytes; none means the end of the file. */
  read(_caller: Caller, _count: number, _position: number): Eventually<Uint8Array> {
    return fail('EINVAL');
  }

  /** Takes back what `read` has just given, because it could not be stored. Only a stream needs to. */
  unread(_kernel: Kernel, _bytes: Uint8Array): KernelCode {
    return NOTHING_TO_DO;
  }

  /** Returns how many bytes were taken. The file may keep the array, so it must not change afterwards. */
  write(_caller: Caller, _bytes: Uint8Array, _position: number): Eventually<number> {
    return fail('EINVAL');
  }

  ioctl(_caller: Caller, _request: number, _argument: number): Eventually<number> {
    return fail('ENOTTY');
  }

  /** Which of the `wanted` Poll events, or errors, hold now. */
  poll(_wanted: number): number {
    return Poll.POLLIN | Poll.POLLOUT;
  }

  /** The queues that are woken when the answer of `poll` may have changed. */
  get pollQueues(): readonly WaitQueue[] {
    return [];
  }

  hold(): OpenFile {
    this.users++;
    return this;
  }

  drop(kernel: Kernel): KernelCode {
    if (--this.users > 0) return NOTHING_TO_DO;
    this.inode.drop();
    return this.closed(kernel) ?? NOTHING_TO_DO;
  }

  /** Called when the last user has gone. */
  protected closed(_kernel: Kernel): KernelCode | undefined {
    return undefined;
  }

  protected block(kernel: Kernel, queue: WaitQueue, deadline?: number): KernelCode<WokenBy> {
    if (this.flags & Open.O_NONBLOCK) fail('EAGAIN');
    return sleepRestartably(kernel, queue, deadline);
  }
}
