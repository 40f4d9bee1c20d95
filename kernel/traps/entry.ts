/** The kernel gains control in three ways only: an interrupt, a system call, or a fault. */
import { Cause, isInterrupt } from '../../cpu/trap';
import { assert } from '../errors';
import type { Caller } from '../kernel';
import type { KernelCode } from '../steps';
import { handleSyscall } from '../syscalls/dispatch';
import { handleFault } from './faults';
import { handleInterrupt } from './interrupts';
import { returnFromTrap, returnToKernel } from './return';

/** Runs inside whichever task was on the CPU, on that task's kernel stack. */
export function* handleTrap(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  const { scause, sepc, stval } = kernel.processors.here.cpu;
  if (task.kernelStack.length > 1) {
    assert(isInterrupt(scause), 'kernel code does not fault');
    yield* handleInterrupt(caller, scause);
    yield* returnToKernel(kernel);
    return;
  }

  // The next trap will overwrite sepc, so the control block keeps it.
  task.context.pc = sepc;
  if (isInterrupt(scause)) yield* handleInterrupt(caller, scause);
  else if (scause === Cause.USER_ECALL) yield* handleSyscall(caller);
  else yield* handleFault(caller, scause, stval);
  yield* returnFromTrap(caller);
}
