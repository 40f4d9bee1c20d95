/** Sleeping for memory. This is where a task blocks in D, whether its program touched the page or the kernel did. */
import { Reg } from '../../cpu/isa/registers';
import { Signal } from '../abi/signals';
import { fail, SyscallError } from '../errors';
import type { Caller } from '../kernel';
import { kernelSignal } from '../signals/info';
import { forceSignal } from '../signals/send';
import { finished, type KernelCode, NOTHING_TO_DO } from '../steps';
import { Delay, FramesDelay, SwapDelay } from './delay';
import type { Copy } from './user';

/**
 * `must`: a process is killed if that is the only way to find a frame. `may fail`: ENOMEM instead.
 * `last wish` is the same, but for a task that is ending, so being killed does not cut the wait short.
 */
export type Need = 'must' | 'may fail' | 'last wish';

/**
 * Does work that touches a program's memory, as often as it takes, so it must have no other effect before
 * its last access. It returns with no sleep since the work was done. Fails with EIO if the disk does.
 */
export function withPaging<Result>(
  caller: Caller,
  work: () => Result,
  need: Need = 'must',
): KernelCode<Result> {
  try {
    return finished(work());
  } catch (thrown) {
    if (!(thrown instanceof Delay)) throw thrown;
    return retry(caller, work, need, thrown);
  }
}

/** The same for a copy, which goes on from where it was. Every read and write comes here, so it makes no closure. */
export function copyWithPaging(caller: Caller, copy: Copy): KernelCode {
  const { user } = caller.task.memory;
  try {
    user.proceed(copy);
    return NOTHING_TO_DO;
  } catch (thrown) {
    if (!(thrown instanceof Delay)) throw thrown;
    return retry(caller, user.proceed.bind(user, copy), 'must', thrown);
  }
}

function* retry<Result>(caller: Caller, work: () => Result, need: Need, first: Delay): KernelCode<Result> {
  for (let delay = first; ; ) {
    yield* waitOut(caller, delay, need);
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Delay)) throw thrown;
      delay = thrown;
    }
  }
}

/** For work that is simply skipped when the pointer is bad or the page cannot be had. */
export function* attemptWithPaging<Result>(
  caller: Caller,
  work: () => Result,
  need: Need,
): KernelCode<Result | undefined> {
  try {
    return yield* withPaging(caller, work, need);
  } catch (thrown) {
    if (thrown instanceof SyscallError) return undefined;
    throw thrown;
  }
}

/** Sleeps until it is worth trying again. A task that has been killed gets EINTR, which it will never see. */
export function* waitOut(caller: Caller, delay: Delay, need: Need): KernelCode {
  const { kernel, task } = caller;
  const kind = need === 'last wish' ? 'uninterruptible' : 'killable';
  if (task.doom && kind === 'killable') fail('EINTR');
  if (delay instanceof FramesDelay) {
    yield* kernel.swapper.reclaimer.waitForFrames(caller, delay, kind, need === 'must');
  } else if (delay instanceof SwapDelay) {
    try {
      yield* kernel.memory.swap.readIn(caller, delay, kind);
    } catch (thrown) {
      if (!(thrown instanceof FramesDelay)) throw thrown;
      yield* waitOut(caller, thrown, need);
    }
  }
}

/** Makes the writes that user.ts put off. Their call has had its effect and cannot fail now, hence the signal. */
export function* finishWrites(caller: Caller): KernelCode {
  const { task } = caller;
  const { user } = task.memory;
  try {
    yield* withPaging(caller, () => user.makePostponedWrites());
  } catch (thrown) {
    if (!(thrown instanceof SyscallError)) throw thrown;
    if (task.doom) return;
    user.abandonPostponedWrite();
    yield* reportLostPage(caller, 'the page that the kernel had to write to');
  }
}

export function reportLostPage(caller: Caller, what: string): KernelCode {
  const returnAddress = caller.kernel.processors.here.cpu.x[Reg.ra] >>> 0;
  const fault = { description: `the disk could not read ${what}`, pc: caller.task.context.pc, returnAddress };
  return forceSignal(caller, { ...kernelSignal(Signal.SIGBUS, 'I/O failure'), fault });
}
