/** Pipes: a bounded buffer, with a wait queue for each side. */
import { AccessMode, FileType, Ioctl, Poll, SenderCode } from '../abi/flags';
import { Signal } from '../abi/signals';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { wakeAll } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { signalFrom } from '../signals/info';
import { signalThread } from '../signals/send';
import type { KernelCode } from '../steps';
import { ByteQueue } from './byte-queue';
import { Inode, type Owner } from './inode';
import { OpenFile } from './open-file';

const PIPE_CAPACITY = 65536;
/** A write up to this size is never mixed with another. */
export const PIPE_BUF = 4096;

/**
 * Pipes hold their data outside the machine's frames, so their capacities are limited in total, as on Linux.
 * Past the soft limit a new pipe is small and none can grow; past the hard one there are no more.
 */
export class PipeBudget {
  static readonly SOFT = 64 * 2 ** 20;
  static readonly HARD = 256 * 2 ** 20;
  used = 0;
}

class Pipe extends Inode {
  readonly buffer = new ByteQueue();
  capacity = 0;
  hasReader = true;
  hasWriter = true;
  readonly notEmpty = new WaitQueue('pipe_read', 'data in a pipe');
  readonly notFull = new WaitQueue('pipe_write', 'room in a pipe');

  constructor(
    private readonly budget: PipeBudget,
    owner: Owner,
  ) {
    super(FileType.S_IFIFO | 0o600, owner);
    if (budget.used >= PipeBudget.HARD) fail('ENFILE');
    this.setCapacity(budget.used < PipeBudget.SOFT ? PIPE_CAPACITY : 2 * PIPE_BUF);
  }

  /** F_SETPIPE_SZ. Returns the size that it chose. */
  resize(size: number): number {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(size, PIPE_BUF)));
    const isOverBudget = capacity > this.capacity && this.budget.used >= PipeBudget.SOFT;
    if (capacity > 16 * PIPE_CAPACITY || isOverBudget) fail('EPERM');
    if (capacity < this.buffer.length) fail('EBUSY');
    this.setCapacity(capacity);
    return capacity;
  }

  endClosed(): void {
    if (!this.hasReader && !this.hasWriter) this.setCapacity(0);
  }

  private setCapacity(capacity: number): void {
    this.budget.used += capacity - this.capacity;
    this.capacity = capacity;
  }

  get room(): number {
    return Math.max(0, this.capacity - this.buffer.length);
  }
}

export function createPipe({ kernel, task }: Caller, flags: number): [reader: OpenFile, writer: OpenFile] {
  const { user, group } = task.credentials;
  const pipe = new Pipe(kernel.pipes, { uid: user.effective, gid: group.effective });
  pipe.number = kernel.processors.now;
  return [new ReadEnd(pipe, AccessMode.O_RDONLY | flags), new WriteEnd(pipe, AccessMode.O_WRONLY | flags)];
}

export class PipeEnd extends OpenFile {
  declare readonly inode: Pipe;
  override readonly isStream = true;

  override ioctl({ task }: Caller, request: number, argument: number): number {
    if (request !== Ioctl.FIONREAD) fail('ENOTTY');
    task.memory.user.writeWord(argument, this.inode.buffer.length);
    return 0;
  }
}

class ReadEnd extends PipeEnd {
  override *read({ kernel }: Caller, count: number): KernelCode<Uint8Array> {
    const pipe = this.inode;
    while (pipe.buffer.length === 0 && pipe.hasWriter) yield* this.block(kernel, pipe.notEmpty);
    const bytes = pipe.buffer.take(count);
    yield* wakeAll(kernel, pipe.notFull, 'its pipe has room');
    return bytes;
  }

  /** A writer may have taken their room meanwhile, and the pipe is then over its capacity for a while. */
  override unread(kernel: Kernel, bytes: Uint8Array): KernelCode {
    this.inode.buffer.putBack(bytes);
    return wakeAll(kernel, this.inode.notEmpty, 'its pipe has data');
  }

  override poll(): number {
    return (this.inode.buffer.length > 0 ? Poll.POLLIN : 0) | (this.inode.hasWriter ? 0 : Poll.POLLHUP);
  }

  override get pollQueues(): readonly WaitQueue[] {
    return [this.inode.notEmpty];
  }

  protected override closed(kernel: Kernel): KernelCode {
    this.inode.hasReader = false;
    this.inode.endClosed();
    return wakeAll(kernel, this.inode.notFull, 'its pipe has lost its last reader');
  }
}

class WriteEnd extends PipeEnd {
  /** Takes what fits. The caller comes back with the rest. */
  override *write({ kernel, task }: Caller, bytes: Uint8Array): KernelCode<number> {
    const pipe = this.inode;
    const needed = bytes.length <= PIPE_BUF ? bytes.length : 1;
    while (pipe.hasReader && pipe.room < needed) yield* this.block(kernel, pipe.notFull);
    if (!pipe.hasReader) {
      const info = signalFrom(task, task, Signal.SIGPIPE, SenderCode.SI_USER);
      yield* signalThread(kernel, task, { ...info, reason: 'I/O failure' });
      fail('EPIPE');
    }
    const taken = bytes.length <= pipe.room ? bytes : bytes.slice(0, pipe.room);
    pipe.buffer.append(taken);
    yield* wakeAll(kernel, pipe.notEmpty, 'its pipe has data');
    return taken.length;
  }

  override poll(): number {
    return (this.inode.room >= PIPE_BUF ? Poll.POLLOUT : 0) | (this.inode.hasReader ? 0 : Poll.POLLERR);
  }

  override get pollQueues(): readonly WaitQueue[] {
    return [this.inode.notFull];
  }

  protected override closed(kernel: Kernel): KernelCode {
    this.inode.hasWriter = false;
    this.inode.endClosed();
    return wakeAll(kernel, this.inode.notEmpty, 'its pipe has lost its last writer');
  }
}
