/**
 * Futexes: wait queues named by a word of a program's memory. A lock is taken in user mode with an
 * atomic instruction, and the kernel is called only to sleep on a busy one or to wake a sleeper.
 */

import { FutexWord } from '../abi/flags';
import { attempt, fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import type { AddressSpace } from '../memory/address-space';
import { KERNEL_BASE } from '../memory/layout';
import { OnlookerMemory } from '../memory/onlooker';
import { withPaging } from '../memory/paging';
import { sleep, wakeUp } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import type { Task } from '../tasks/task';
import { hex } from '../text';

export const ANY_BITS = -1;

/** What a sleeper asked for. In shared memory each may know the word by a different address. */
interface FutexRequest {
  readonly address: number;
  readonly bits: number;
}

export class FutexQueue extends WaitQueue {
  readonly requests = new Map<Task, FutexRequest>();

  constructor(
    protected readonly kernel: Kernel,
    private readonly key: string,
  ) {
    super('futex_wait_queue', 'a futex');
  }

  /** Real-time tasks first, by priority; the others in the order in which they came. */
  get inWakingOrder(): Task[] {
    const urgency = (task: Task): number => task.scheduling.effectiveRealtimePriority;
    return [...this.waiters].sort((a, b) => urgency(b) - urgency(a));
  }

  /** The kernel does not know what a word means, but by convention a lock holds its owner's id. */
  override describe(): string {
    const [[sleeper, { address }]] = this.requests;
    const word = attempt(() => new OnlookerMemory(sleeper.memory).readWord(address)) ?? 0;
    const other = this.kernel.tasks.find(word & FutexWord.FUTEX_TID_MASK);
    if (other?.clearChildTid === address) return `thread ${other.tid} to end`;
    if (other && word & FutexWord.FUTEX_WAITERS)
      return `the lock at ${hex(address)}, held by thread ${other.tid}`;
    return `the futex at ${hex(address)}`;
  }

  /** A queue is in the table only while it has sleepers. */
  override add(task: Task): void {
    super.add(task);
    this.kernel.futexes.queues.set(this.key, this);
  }

  override remove(task: Task): void {
    super.remove(task);
    this.requests.delete(task);
    if (this.waiters.size === 0) this.kernel.futexes.queues.delete(this.key);
  }
}

export class FutexTable {
  readonly queues = new Map<string, FutexQueue>();

  find(space: AddressSpace, address: number): FutexQueue | undefined {
    const key = attempt(() => futexKey(space, address));
    return key === undefined ? undefined : this.queues.get(key);
  }
}

/** A word of shared memory has the same key in every process that maps it. */
export function futexKey(space: AddressSpace, signedAddress: number): string {
  const address = signedAddress >>> 0;
  if (address % 4 !== 0) fail('EINVAL');
  if (address >= KERNEL_BASE) fail('EFAULT');
  const area = space.areas.at(address);
  return area?.shared ? `${area.shared.id}:${area.offset + address - area.start}` : `${space.id}:${address}`;
}

function queueAt({ kernel, task }: Caller, address: number): FutexQueue {
  const key = futexKey(task.memory, address);
  return kernel.futexes.queues.get(key) ?? new FutexQueue(kernel, key);
}

/** Sleeps only if the word still holds what the caller saw, so a wake-up that came first is not lost. */
export function* waitOnFutex(
  caller: Caller,
  request: FutexRequest,
  expected: number,
  deadline: number | undefined,
): KernelCode<number> {
  const { kernel, task } = caller;
  const look = (): [FutexQueue, number] => [
    queueAt(caller, request.address),
    task.memory.user.readWord(request.address),
  ];
  const [queue, word] = yield* withPaging(caller, look);
  if (word !== expected) fail('EAGAIN');
  queue.requests.set(task, request);
  const wokenBy = yield* sleep(kernel, [queue], 'interruptible', deadline);
  if (wokenBy === 'event') return 0;
  if (wokenBy === 'timeout') fail('ETIMEDOUT');
  if (deadline === undefined) throw new Interrupted('if asked');
  throw new Interrupted('never', () => waitOnFutex(caller, request, expected, deadline));
}

export function* wakeFutex(
  kernel: Kernel,
  queue: FutexQueue | undefined,
  count: number,
  bits = ANY_BITS,
): KernelCode<number> {
  const matches = (task: Task): boolean => ((queue?.requests.get(task)?.bits ?? 0) & bits) !== 0;
  const chosen = queue?.inWakingOrder.filter(matches).slice(0, count) ?? [];
  for (const task of chosen) yield* wakeUp(kernel, task, 'its futex was woken');
  return chosen.length;
}

/** Moves sleepers to another word without waking them, so that a broadcast causes no stampede. */
export function requeueFutex(
  caller: Caller,
  from: FutexQueue | undefined,
  address: number,
  count: number,
): number {
  const to = queueAt(caller, address);
  const chosen = from?.inWakingOrder.slice(0, count) ?? [];
  for (const task of chosen) {
    const bits = from?.requests.get(task)?.bits ?? ANY_BITS;
    from?.remove(task);
    to.requests.set(task, { address, bits });
    to.add(task);
    if (task.sleeping) task.sleeping.queues = [to];
  }
  return chosen.length;
}
