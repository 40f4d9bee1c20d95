/** A thread library may list the locks that a thread holds. If it dies, their next owners are told. */

import { Access } from '../../cpu/mmu';
import { FutexWord } from '../abi/flags';
import type { Caller } from '../kernel';
import { attemptWithPaging } from '../memory/paging';
import type { KernelCode } from '../steps';
import { wakeFutex } from './futex';

export const ROBUST_HEAD_SIZE = 12;
/** The list is the program's, and may well go round in a circle. */
const MAX_ENTRIES = 2048;

export function* releaseRobustList(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  if (task.robustList === 0) return;
  for (const address of yield* listedWords(caller, task.robustList)) {
    if (yield* attemptWithPaging(caller, () => markOwnerDead(caller, address), 'last wish'))
      yield* wakeFutex(kernel, kernel.futexes.find(task.memory, address), 1);
  }
}

/** Returns whether the task held the lock. */
function markOwnerDead({ task }: Caller, address: number): boolean {
  const { user } = task.memory;
  const word = user.readWord(address);
  if ((word & FutexWord.FUTEX_TID_MASK) !== task.tid) return false;
  user.touch(address, Access.STORE);
  user.writeWord(address, (word & FutexWord.FUTEX_WAITERS) | FutexWord.FUTEX_OWNER_DIED);
  return true;
}

/** The head is: the first entry, the distance from an entry to its word, and an entry being added or removed. */
function* listedWords(caller: Caller, head: number): KernelCode<number[]> {
  const read = (address: number, count: number): KernelCode<number[] | undefined> =>
    attemptWithPaging(caller, () => caller.task.memory.user.readWords(address, count), 'last wish');
  const [first, distance, inProgress] = (yield* read(head, 3)) ?? [head, 0, 0];
  const entries = inProgress === 0 ? [] : [inProgress & ~1];
  // The low bit of a link marks a lock with priority inheritance.
  for (let entry = first & ~1; entry !== head && entries.length < MAX_ENTRIES; ) {
    entries.push(entry);
    entry = ((yield* read(entry, 1))?.[0] ?? head) & ~1;
  }
  return entries.map((entry) => entry + distance);
}
