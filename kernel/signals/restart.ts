/** What becomes of a system call that a signal cuts short: it fails with EINTR, or it is made again. */
import { Reg } from '../../cpu/isa/registers';
import { ActionFlag } from '../abi/flags';
import { syscallNumber } from '../abi/syscalls';
import type { Caller } from '../kernel';
import type { KernelCode } from '../steps';
import type { SignalAction } from './handlers';

/**
 * Whether the call is made again after a handler has run; `if asked` means under SA_RESTART. When no
 * handler runs, as after a stop, it always is. Linux: ERESTARTNOINTR, ERESTARTSYS, ERESTARTNOHAND.
 */
export type RestartRule = 'always' | 'if asked' | 'never';

/** Thrown by a system call that a signal has woken. */
export class Interrupted {
  constructor(
    readonly rule: RestartRule,
    /** For a call that must go on instead of starting afresh, as a timed sleep must to its old deadline. */
    readonly resume?: () => KernelCode<number>,
  ) {}
}

export interface InterruptedCall {
  readonly interruption: Interrupted;
  /** The result, EINTR, has overwritten the first argument. */
  readonly firstArgument: number;
}

export const ECALL_SIZE = 4;

/** To restart a call, the kernel simply moves pc back onto the `ecall`. */
export function settleInterruptedCall({ kernel, task }: Caller, handler?: SignalAction): void {
  const call = task.signals.interruptedCall;
  if (!call) return;
  task.signals.interruptedCall = undefined;
  const { rule, resume } = call.interruption;
  const asked = rule === 'if asked' && handler && handler.flags & ActionFlag.SA_RESTART;
  if (handler && rule !== 'always' && !asked) return;

  const { x } = kernel.processors.here.cpu;
  task.context.pc -= ECALL_SIZE;
  x[Reg.a0] = call.firstArgument;
  if (!resume) return;
  const number = x[Reg.a7];
  x[Reg.a7] = syscallNumber('restart_syscall');
  task.signals.resumeCall = () => {
    kernel.processors.here.cpu.x[Reg.a7] = number;
    return resume();
  };
}
