/** Telling a parent that its child has ended, stopped or continued. */
import { ActionFlag, ChildCode, Handler } from '../abi/flags';
import { SIGRTMAX, Signal } from '../abi/signals';
import type { Kernel } from '../kernel';
import { wakeAll } from '../sched/sleep';
import type { SignalInfo } from '../signals/info';
import { signalProcess } from '../signals/send';
import type { KernelCode } from '../steps';
import { toClockTicks } from '../time/units';
import type { Process } from './process';

/** `code` is a ChildCode. The parent is woken from waitid even if it gets no signal. */
export function* notifyParent(kernel: Kernel, child: Process, code: number): KernelCode {
  const { parent } = child;
  const signal = signalFor(child);
  if (signal > 0 && signal <= SIGRTMAX)
    yield* signalProcess(kernel, parent, { ...childInfo(child, code), signal });
  yield* wakeAll(kernel, parent.process.childChanged, `its child ${child.pid} changed state`);
}

function signalFor(child: Process): number {
  const { handler, flags } = child.parent.handlers.get(Signal.SIGCHLD);
  const ignored = handler === Handler.SIG_IGN;
  if (child.isZombie) return ignored && child.exitSignal === Signal.SIGCHLD ? 0 : child.exitSignal;
  return ignored || flags & ActionFlag.SA_NOCLDSTOP ? 0 : Signal.SIGCHLD;
}

/** A parent that ignores SIGCHLD, or has set SA_NOCLDWAIT, has said that it will never wait. */
export function wantsNoZombie(child: Process): boolean {
  const { handler, flags } = child.parent.handlers.get(Signal.SIGCHLD);
  const willNotWait = handler === Handler.SIG_IGN || (flags & ActionFlag.SA_NOCLDWAIT) !== 0;
  return willNotWait && child.exitSignal === Signal.SIGCHLD;
}

/** What both SIGCHLD and waitid say about a child. */
export function childInfo(child: Process, code: number): SignalInfo {
  const { pid, leader, usage } = child;
  const uid = leader.credentials.user.real;
  const fields = [
    pid,
    uid,
    statusOf(child, code) ?? 0,
    toClockTicks(usage.userTime),
    toClockTicks(usage.kernelTime),
  ];
  return { signal: Signal.SIGCHLD, code, fields, reason: 'a signal' };
}

function statusOf({ ending, stop }: Process, code: number): number | undefined {
  if (code === ChildCode.CLD_EXITED) return ending?.code;
  if (code === ChildCode.CLD_KILLED) return ending?.signal;
  return code === ChildCode.CLD_STOPPED ? stop?.signal : Signal.SIGCONT;
}
