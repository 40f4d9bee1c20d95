/** The futex system call, which is many operations behind one number. */
import { Access } from '../../cpu/mmu';
import { FutexFlag, FutexOp } from '../abi/flags';
import { fail } from '../errors';
import type { KernelCode } from '../steps';
import { ANY_BITS, type FutexQueue, futexKey, requeueFutex, waitOnFutex, wakeFutex } from '../sync/futex';
import { lock, unlock } from '../sync/priority-inheritance';
import { ROBUST_HEAD_SIZE } from '../sync/robust-list';
import { mayInspect } from '../tasks/credentials';
import { readTimespec } from '../time/structures';
import { BOOT_TIME } from '../time/units';
import type { Call, SomeHandlers } from './handler';
import { taskOrSelf } from './identity';

export const FUTEX_CALLS = {
  futex_time64: futex,
  set_robust_list: ({ task }, head, size) => {
    task.robustList = size === ROBUST_HEAD_SIZE ? head : fail('EINVAL');
    return 0;
  },
  get_robust_list: (call, tid, head, size) => {
    const target = taskOrSelf(call, tid);
    if (!mayInspect(call.task.credentials, target.credentials)) fail('EPERM');
    call.user.writeWord(size, ROBUST_HEAD_SIZE);
    call.user.writeWord(head, target.robustList);
    return 0;
  },
} satisfies SomeHandlers;

/** The fourth argument is a timeout for the operations that wait, and a second count for the others. */
function* futex(
  call: Call,
  address: number,
  flagged: number,
  value: number,
  fourth: number,
  other: number,
  sixth: number,
): KernelCode<number> {
  const { kernel, user } = call;
  const operation = flagged & ~(FutexFlag.FUTEX_PRIVATE_FLAG | FutexFlag.FUTEX_CLOCK_REALTIME);
  const byCalendar = (flagged & FutexFlag.FUTEX_CLOCK_REALTIME) !== 0;
  if (byCalendar && operation !== FutexOp.FUTEX_WAIT_BITSET) fail('ENOSYS');
  const queueAt = (word: number): FutexQueue | undefined => findQueue(call, word, flagged);
  const deadline = (start: number, epoch = 0): number | undefined =>
    fourth === 0 ? undefined : start + readTimespec(user, fourth, epoch);

  switch (operation) {
    case FutexOp.FUTEX_WAIT:
      return yield* waitOnFutex(call, { address, bits: ANY_BITS }, value, deadline(kernel.processors.now));
    case FutexOp.FUTEX_WAIT_BITSET:
      return yield* waitOnFutex(
        call,
        { address, bits: sixth || fail('EINVAL') },
        value,
        deadline(0, byCalendar ? BOOT_TIME : 0),
      );
    case FutexOp.FUTEX_WAKE:
      return yield* wakeFutex(kernel, queueAt(address), Math.max(1, value));
    case FutexOp.FUTEX_WAKE_BITSET:
      return yield* wakeFutex(kernel, queueAt(address), Math.max(1, value), sixth || fail('EINVAL'));
    case FutexOp.FUTEX_REQUEUE:
    case FutexOp.FUTEX_CMP_REQUEUE: {
      if (value < 0 || fourth < 0) fail('EINVAL');
      const [queue] = [queueAt(address), queueAt(other)];
      if (operation === FutexOp.FUTEX_CMP_REQUEUE && user.readWord(address) !== sixth) fail('EAGAIN');
      return (yield* wakeFutex(kernel, queue, value)) + requeueFutex(call, queue, other, fourth);
    }
    case FutexOp.FUTEX_WAKE_OP: {
      const [first, second] = [queueAt(address), queueAt(other)];
      const wakeSecond = changeAndCompare(call, other, sixth);
      const woken = yield* wakeFutex(kernel, first, Math.max(1, value));
      return woken + (wakeSecond ? yield* wakeFutex(kernel, second, Math.max(1, fourth)) : 0);
    }
    case FutexOp.FUTEX_LOCK_PI:
      return yield* lock(call, address, deadline(0, BOOT_TIME) ?? Infinity);
    case FutexOp.FUTEX_TRYLOCK_PI:
      return yield* lock(call, address, 'never wait');
    case FutexOp.FUTEX_UNLOCK_PI:
      return yield* unlock(call, address);
    default:
      return fail('ENOSYS');
  }
}

/** A private futex is known by its address alone; a shared one by its page, which must exist. */
function findQueue({ kernel, task, user }: Call, address: number, flags: number): FutexQueue | undefined {
  const key = futexKey(task.memory, address);
  if (!(flags & FutexFlag.FUTEX_PRIVATE_FLAG)) user.readWord(address);
  return kernel.futexes.queues.get(key);
}

/** FUTEX_WAKE_OP packs a change and a test into one word: four bits each, then two 12-bit operands. */
function changeAndCompare({ user }: Call, address: number, encoded: number): boolean {
  const [small, limit] = [(encoded << 8) >> 20, (encoded << 20) >> 20];
  const operand = encoded < 0 ? 1 << small : small;
  user.touch(address, Access.STORE);
  const old = user.readWord(address);
  const changes = [operand, old + operand, old | operand, old & ~operand, old ^ operand];
  user.writeWord(address, changes[(encoded >> 28) & 7] ?? fail('ENOSYS'));
  const tests = [old === limit, old !== limit, old < limit, old <= limit, old > limit, old >= limit];
  return tests[(encoded >> 24) & 15] ?? fail('ENOSYS');
}
