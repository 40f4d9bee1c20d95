/**
 * Locks with priority inheritance. The word holds its owner's thread id, so the kernel knows whom a
 * sleeper waits for, and lends the owner the priority of its most urgent waiter until it unlocks.
 */
import { Access } from '../../cpu/mmu';
import { FutexWord } from '../abi/flags';
import { attempt, fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { attemptWithPaging } from '../memory/paging';
import { sleep, wakeUp } from '../sched/sleep';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import type { Task } from '../tasks/task';
import { ANY_BITS, FutexQueue, futexKey } from './futex';

const { FUTEX_TID_MASK, FUTEX_WAITERS, FUTEX_OWNER_DIED } = FutexWord;

/** The locks that a task owns and others wait for. */
export type HeldLocks = Set<InheritingLock>;

class InheritingLock extends FutexQueue {
  owner: Task | undefined;

  override add(task: Task): void {
    super.add(task);
    this.setOwner(this.owner);
  }

  override remove(task: Task): void {
    super.remove(task);
    this.setOwner(this.owner);
  }

  setOwner(owner: Task | undefined): void {
    const former = this.owner;
    former?.locks?.delete(this);
    this.owner = owner;
    if (owner && this.waiters.size > 0) owner.locks = (owner.locks ?? new Set()).add(this);
    for (const task of [former, owner]) if (task) updateInheritance(this.kernel, task);
  }
}

function lockAwaitedBy({ sleeping }: Task): InheritingLock | undefined {
  return sleeping?.queues.find((queue) => queue instanceof InheritingLock);
}

/** The most urgent task that waits for one of this task's locks, if it is more urgent than this task's own priority. */
function lenderTo({ locks, scheduling }: Task): Task | undefined {
  let lender: Task | undefined;
  for (const { waiters } of locks ?? []) {
    for (const waiter of waiters) {
      const toBeat = lender?.scheduling.effectiveRealtimePriority ?? scheduling.realtimePriority;
      if (waiter.scheduling.effectiveRealtimePriority > toBeat) lender = waiter;
    }
  }
  return lender;
}

/** Works out what a task should inherit. If it waits for a lock itself, the change goes on down the chain. */
export function updateInheritance(kernel: Kernel, first: Task): void {
  for (let task: Task | undefined = first; task; task = lockAwaitedBy(task)?.owner) {
    const { scheduling } = task;
    const lender = lenderTo(task);
    const priority = lender?.scheduling.effectiveRealtimePriority ?? 0;
    if (priority === scheduling.inheritedPriority) continue;
    const why = lender
      ? `it inherits priority ${priority} from pid ${lender.tid}, which waits for its lock`
      : 'it gives back the priority that it inherited';
    kernel.scheduler.change(task, why, () => {
      scheduling.inheritedPriority = priority;
    });
  }
}

function lockAt({ kernel, task }: Caller, address: number): InheritingLock {
  const key = `lock ${futexKey(task.memory, address)}`;
  const queue = kernel.futexes.queues.get(key);
  return queue instanceof InheritingLock ? queue : new InheritingLock(kernel, key);
}

/** FUTEX_LOCK_PI, for a lock that the program found taken. A wait that would close a circle is refused. */
export function* lock(caller: Caller, address: number, deadline: number | 'never wait'): KernelCode<number> {
  const { kernel, task } = caller;
  const { user } = task.memory;
  const queue = lockAt(caller, address);
  user.touch(address, Access.STORE);
  const word = user.readWord(address);
  if ((word & FUTEX_TID_MASK) === 0 && queue.waiters.size === 0) {
    user.writeWord(address, task.tid | (word & FUTEX_OWNER_DIED));
    return 0;
  }
  const owner = kernel.tasks.find(word & FUTEX_TID_MASK);
  if (owner === task) fail('EDEADLK');
  if (!owner || owner.exiting) fail('ESRCH');
  if (owner.isKernelThread) fail('EPERM');
  if (queue.waiters.size > 0 && queue.owner !== owner) fail('EINVAL');
  if (deadline === 'never wait') fail('EAGAIN');
  for (let ahead: Task | undefined = owner; ahead; ahead = lockAwaitedBy(ahead)?.owner) {
    if (ahead === task) fail('EDEADLK');
  }

  // The flag makes the owner's quick unlock in user mode fail, so that it comes to the kernel.
  user.writeWord(address, word | FUTEX_WAITERS);
  queue.owner = owner;
  queue.requests.set(task, { address, bits: ANY_BITS });
  const wokenBy = yield* sleep(kernel, [queue], 'interruptible', deadline);
  if (wokenBy === 'signal') throw new Interrupted('always');
  return wokenBy === 'event' ? 0 : fail('ETIMEDOUT');
}

export function* unlock(caller: Caller, address: number): KernelCode<number> {
  const { user } = caller.task.memory;
  const queue = lockAt(caller, address);
  if ((user.readWord(address) & FUTEX_TID_MASK) !== caller.task.tid) fail('EPERM');
  user.touch(address, Access.STORE);
  attempt(() => touchHeirsWord(queue));
  if (queue.waiters.size === 0) user.writeWord(address, 0);
  else if (queue.owner !== caller.task) fail('EINVAL');
  else yield* handOver(caller.kernel, queue, 0);
  return 0;
}

/** For a task that ends while others wait for its locks. */
export function* releaseAllLocks(caller: Caller): KernelCode {
  const { locks } = caller.task;
  for (const queue of locks ?? []) {
    yield* attemptWithPaging(caller, () => touchHeirsWord(queue), 'last wish');
    // Its waiters may have given up while the page came in.
    if (locks?.has(queue)) yield* handOver(caller.kernel, queue, FUTEX_OWNER_DIED);
  }
}

/** The heir may know the word by another address, in another address space. */
function touchHeirsWord({ inWakingOrder: [heir], requests }: InheritingLock): void {
  heir?.memory.user.touch(requests.get(heir)?.address ?? 0, Access.STORE);
}

/** The lock goes straight to the most urgent waiter, so that no other task can snatch it meanwhile. */
function* handOver(kernel: Kernel, queue: InheritingLock, flags: number): KernelCode {
  const [heir] = queue.inWakingOrder;
  const address = queue.requests.get(heir)?.address ?? 0;
  attempt(() => heir.memory.user.writeWord(address, heir.tid | FUTEX_WAITERS | flags));
  queue.remove(heir);
  if (heir.sleeping) heir.sleeping.queues = [];
  queue.setOwner(heir);
  yield* wakeUp(kernel, heir, 'it was handed the lock');
}
