/** The kernel gains control in three ways only: an interrupt, a system call, or a fault. */
import { Cause, isInterrupt } from '../../cpu/trap';
import { assert } from '../errors';
import type { Caller } from '../kernel';
import type { KernelCode } from '../steps';
import { handleSyscall } from '../syscalls/dispatch';
import { handleFault } from './faults';
import { handleInterrupt } from './interrupts';
import { returnFromTrap, returnToKernel } from './return';

/** The code for the trap that has just been taken. It runs inside whichever task was on the CPU, on its kernel stack. */
export function handleTrap(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  const { scause, sepc, stval } = kernel.processors.here.cpu;
  if (task.kernelStack.length > 0) {
    assert(isInterrupt(scause), 'kernel code does not fault');
    return inOrder(handleInterrupt(caller, scause), returnToKernel(kernel));
  }

  // The next trap will overwrite sepc, so the control block keeps it.
  task.context.pc = sepc;
  if (scause === Cause.USER_ECALL) return handleSyscall(caller);
  const handler = isInterrupt(scause) ? handleInterrupt(caller, scause) : handleFault(caller, scause, stval);
  return inOrder(handler, returnFromTrap(caller));
}

function* inOrder(handler: KernelCode, wayBack: KernelCode): KernelCode {
  yield* handler;
  yield* wayBack;
}
