/** A thread library may list the locks that a thread holds. If it dies, their next owners are told. */
import { FutexWord } from '../abi/flags';
import { attempt } from '../errors';
import type { Caller } from '../kernel';
import type { UserMemory } from '../memory/user';
import type { KernelCode } from '../steps';
import { wakeFutex } from './futex';

export const ROBUST_HEAD_SIZE = 12;
/** The list is the program's, and may well go round in a circle. */
const MAX_ENTRIES = 2048;

export function* releaseRobustList({ kernel, task }: Caller): KernelCode {
  if (task.robustList === 0) return;
  const { user } = task.memory;
  for (const address of listedWords(user, task.robustList)) {
    const word = attempt(() => user.readWord(address)) ?? 0;
    if ((word & FutexWord.FUTEX_TID_MASK) !== task.tid) continue;
    attempt(() => user.writeWord(address, (word & FutexWord.FUTEX_WAITERS) | FutexWord.FUTEX_OWNER_DIED));
    yield* wakeFutex(kernel, kernel.futexes.find(task.memory, address), 1);
  }
}

/** The head is: the first entry, the distance from an entry to its word, and an entry being added or removed. */
function listedWords(user: UserMemory, head: number): number[] {
  const [first, distance, inProgress] = attempt(() => user.readWords(head, 3)) ?? [head, 0, 0];
  const entries = inProgress === 0 ? [] : [inProgress & ~1];
  // The low bit of a link marks a lock with priority inheritance.
  for (let entry = first & ~1; entry !== head && entries.length < MAX_ENTRIES; ) {
    entries.push(entry);
    entry = (attempt(() => user.readWord(entry)) ?? head) & ~1;
  }
  return entries.map((entry) => entry + distance);
}
