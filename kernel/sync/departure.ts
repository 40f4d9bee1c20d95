/** What a task owes to those who share its memory, when it leaves that memory by exit or execve. */
import { Access } from '../../cpu/mmu';
import type { Caller } from '../kernel';
import { attemptWithPaging } from '../memory/paging';
import { comeHome } from '../ports/visit';
import type { KernelCode } from '../steps';
import type { Task } from '../tasks/task';
import { releaseAllLocks } from './priority-inheritance';
import { releaseRobustList } from './robust-list';

export function hasFutexesToSettle({ robustList, locks, clearChildTid }: Task): boolean {
  return robustList !== 0 || clearChildTid !== 0 || (locks?.size ?? 0) > 0;
}

/**
 * Gives up the task's locks, and brings in the word that its joiner watches. Their pages may be in swap, so this
 * comes first: what follows it never sleeps, and no other task sees this one half gone.
 */
export function* settleFutexes(caller: Caller): KernelCode {
  const { task } = caller;
  yield* comeHome(caller);
  yield* releaseRobustList(caller);
  task.robustList = 0;
  do {
    yield* releaseAllLocks(caller);
    if (task.clearChildTid === 0 || task.memory.users === 1) return;
    const touch = (): void => task.memory.user.touch(task.clearChildTid, Access.STORE);
    yield* attemptWithPaging(caller, touch, 'last wish');
  } while (task.locks?.size);
}
