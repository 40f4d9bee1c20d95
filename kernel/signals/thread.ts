/** The signal state that each thread has for itself. */
import type { KernelCode } from '../steps';
import { PendingSignals } from './pending';
import type { InterruptedCall } from './restart';
import type { SignalSet } from './set';

export interface AlternateStack {
  readonly base: number;
  readonly size: number;
  /** SS_AUTODISARM: the stack is put away while a handler runs on it. */
  readonly autoDisarm: boolean;
}

export class ThreadSignals {
  /** Linux's TIF_SIGPENDING: there may be something to do before the task returns to user mode. */
  needsCheck = false;
  /** Those sent to this thread in particular. */
  readonly pending = new PendingSignals();
  blocked: SignalSet = 0n;
  /** The real mask, while sigsuspend, ppoll or pselect has put another in its place. */
  maskToRestore: SignalSet | undefined = undefined;
  /** Blocked signals that the thread is waiting for in sigtimedwait. */
  awaited: SignalSet = 0n;
  alternateStack: AlternateStack | undefined = undefined;
  /** The system call that a signal has just cut short. */
  interruptedCall: InterruptedCall | undefined = undefined;
  /** What restart_syscall will do. */
  resumeCall: (() => KernelCode<number>) | undefined = undefined;
}
