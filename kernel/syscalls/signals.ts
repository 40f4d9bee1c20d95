/** System calls with which a task decides how it receives signals. */
import { Reg } from '../../cpu/isa/registers';
import { ActionFlag, MaskChange } from '../abi/flags';
import { SIGRTMAX } from '../abi/signals';
import { fail } from '../errors';
import type { UserMemory } from '../memory/user';
import { sleep } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { setAlternateStack, stackWords } from '../signals/alternate-stack';
import { takeSignal } from '../signals/deliver';
import { popFrame } from '../signals/frame';
import type { SignalAction } from '../signals/handlers';
import { siginfoWords } from '../signals/info';
import { Interrupted } from '../signals/restart';
import { discardPending, pendingSet, setBlocked } from '../signals/send';
import { has, readSet, SIGSET_SIZE, type SignalSet, setOf, setWords, UNBLOCKABLE } from '../signals/set';
import type { KernelCode } from '../steps';
import { readTimespec } from '../time/structures';
import type { Call, SomeHandlers } from './handler';

const ACTION_FLAGS = Object.values(ActionFlag).reduce<number>((all, flag) => all | flag, 0);

export const SIGNAL_CALLS = {
  rt_sigaction: sigaction,
  rt_sigprocmask: sigprocmask,
  rt_sigsuspend: sigsuspend,
  rt_sigtimedwait_time64: sigtimedwait,
  rt_sigpending: ({ task, user }, address, size) => {
    if (size >>> 0 > SIGSET_SIZE) fail('EINVAL');
    user.writeWords(address, setWords(pendingSet(task) & task.signals.blocked).slice(0, size / 4));
    return 0;
  },
  sigaltstack: ({ kernel, task, user }, wanted, old) => {
    const sp = kernel.processors.here.cpu.x[Reg.sp];
    const before = stackWords(task.signals, sp);
    if (wanted !== 0) setAlternateStack(task.signals, user.readWords(wanted, 3), sp);
    if (old !== 0) user.writeWords(old, before);
    return 0;
  },
  // Its "result" is whatever a0 held when the program was interrupted.
  *rt_sigreturn(call) {
    yield* popFrame(call);
    return call.kernel.processors.here.cpu.x[Reg.a0];
  },
  restart_syscall: ({ task: { signals } }) => {
    const resume = signals.resumeCall ?? fail('EINTR');
    signals.resumeCall = undefined;
    return resume();
  },
} satisfies SomeHandlers;

function readSizedSet({ user }: Call, address: number, size: number): SignalSet {
  return size === SIGSET_SIZE ? readSet(user, address) & ~UNBLOCKABLE : fail('EINVAL');
}

function sigaction({ task, user }: Call, signal: number, wanted: number, old: number, size: number): number {
  if (size !== SIGSET_SIZE) fail('EINVAL');
  const action = wanted === 0 ? undefined : readAction(user, wanted);
  if (signal < 1 || signal > SIGRTMAX || (action && has(UNBLOCKABLE, signal))) fail('EINVAL');
  const before = task.handlers.get(signal);
  if (action) {
    task.handlers.set(signal, action);
    if (task.handlers.dispositionOf(signal) === 'ignore') discardPending(task.process, setOf(signal));
  }
  const restorer = (action ?? before).flags & SA_RESTORER ? [0] : [];
  if (old !== 0) user.writeWords(old, [before.handler, before.flags, ...restorer, ...setWords(before.mask)]);
  return 0;
}

/**
 * An action is a handler, flags and a mask. On other processors a restorer comes before the mask, and
 * musl 1.2.5 uses that layout here too. It sets this flag when it does, so both can be understood.
 */
const SA_RESTORER = 0x04000000;

function readAction(user: UserMemory, address: number): SignalAction {
  const [handler, flags] = user.readWords(address, 2);
  const mask = readSet(user, address + (flags & SA_RESTORER ? 12 : 8));
  return { handler, flags: flags & (ACTION_FLAGS | SA_RESTORER), mask: mask & ~UNBLOCKABLE };
}

function* sigprocmask(
  call: Call,
  how: number,
  address: number,
  old: number,
  size: number,
): KernelCode<number> {
  const { blocked } = call.task.signals;
  if (size !== SIGSET_SIZE) fail('EINVAL');
  if (address !== 0) {
    const set = readSet(call.user, address);
    const results: Record<number, SignalSet | undefined> = {
      [MaskChange.SIG_BLOCK]: blocked | set,
      [MaskChange.SIG_UNBLOCK]: blocked & ~set,
      [MaskChange.SIG_SETMASK]: set,
    };
    yield* setBlocked(call, results[how] ?? fail('EINVAL'));
  }
  if (old !== 0) call.user.writeWords(old, setWords(blocked));
  return 0;
}

/** The old mask comes back only after a handler has been set up, so no signal can slip in between. */
export function* setTemporaryMask(call: Call, address: number, size: number): KernelCode {
  const mask = readSizedSet(call, address, size);
  call.task.signals.maskToRestore = call.task.signals.blocked;
  yield* setBlocked(call, mask);
}

function* sigsuspend(call: Call, address: number, size: number): KernelCode<never> {
  yield* setTemporaryMask(call, address, size);
  yield* sleep(call.kernel, [new WaitQueue('sigsuspend', 'a signal')], 'interruptible');
  throw new Interrupted('never');
}

/** Takes a signal as data, with no handler. Unlike other sleeps, a stop and continue ends it with EINTR. */
function* sigtimedwait(
  call: Call,
  address: number,
  infoAddress: number,
  timeout: number,
  size: number,
): KernelCode<number> {
  const { kernel, task, user } = call;
  const wanted = readSizedSet(call, address, size);
  const patience = timeout === 0 ? Infinity : readTimespec(user, timeout);
  let info = takeSignal(task, wanted);
  let interrupted = false;
  if (!info && patience > 0) {
    task.signals.awaited = wanted;
    const queue = new WaitQueue('do_sigtimedwait', 'a signal');
    interrupted =
      (yield* sleep(kernel, [queue], 'interruptible', kernel.processors.now + patience)) === 'signal';
    task.signals.awaited = 0n;
    info = takeSignal(task, wanted);
  }
  // It may have been woken for one signal and taken another.
  yield* setBlocked(call, task.signals.blocked);
  if (!info) fail(interrupted ? 'EINTR' : 'EAGAIN');
  if (infoAddress !== 0) user.writeWords(infoAddress, siginfoWords(info));
  return info.signal;
}
