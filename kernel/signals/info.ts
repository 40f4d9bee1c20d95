/** One sending of a signal: what a handler sees as its siginfo, and what the kernel remembers besides. */
import { SenderCode } from '../abi/flags';
import type { EndReason, FaultReport } from '../tasks/ending';
import type { Task } from '../tasks/task';

export const SIGINFO_WORDS = 32;

export interface SignalInfo {
  readonly signal: number;
  /** si_code: who or what sent it. */
  readonly code: number;
  readonly errno?: number;
  /** The words after si_code: the sender's pid, uid and value, or the address of a fault. */
  readonly fields: readonly number[];
  /** What to record if the signal ends the process. */
  readonly reason: EndReason;
  readonly fault?: FaultReport;
  /** The queue was full, so the signal is pending without its details and takes no place in it. */
  readonly overflowed?: boolean;
  /** For a timer's signal: called when it stops being pending, and returns the timer's overrun. */
  readonly onTaken?: () => number;
}

export function kernelSignal(signal: number, reason: EndReason = 'a signal'): SignalInfo {
  return { signal, code: SenderCode.SI_KERNEL, fields: [], reason };
}

export function signalFrom(sender: Task, target: Task, signal: number, code: number): SignalInfo {
  const fields = [sender.process.pid, sender.credentials.user.real];
  return { signal, code, fields, reason: reasonOfSender(sender, target) };
}

/** The shell and its commands act for the person at the keyboard. */
function reasonOfSender(sender: Task, target: Task): EndReason {
  if (sender.hosted) return 'the operator';
  return target.process.parent.process === sender.process ? "the parent's request" : 'a signal';
}

export function siginfoWords({ signal, errno = 0, code, fields }: SignalInfo): number[] {
  const words = [signal, errno, code, ...fields];
  return [...words, ...new Array<number>(SIGINFO_WORDS - words.length).fill(0)];
}
