/** Leaving the kernel. These are the safe points at which NEED_RESCHED and signals take effect. */

import type { Cpu } from '../../cpu/cpu';
import { Psw } from '../../cpu/psw';
import type { Caller, Kernel } from '../kernel';
import { finishWrites } from '../memory/paging';
import type { Processor } from '../processors';
import { schedule } from '../sched/switch';
import { deliverSignals } from '../signals/deliver';
import { type KernelCode, LONG_WORK, NOTHING_TO_DO, RETURN, step } from '../steps';
import { suspendHere } from '../swapper/suspension';
import type { Task } from '../tasks/task';

/** The last step of a trap. The supervisor then runs `dueBeforeReturn` until nothing is, and calls `leaveKernel`. */
export function* returnFromTrap(caller: Caller): KernelCode {
  if (step(caller.kernel, RETURN)) yield;
}

/** Each can take the task off the CPU, and while it is away another may become due again. */
export function dueBeforeReturn(kernel: Kernel, task: Task): KernelCode | undefined {
  if (task.process.suspension) return suspendHere({ kernel, task }, task.process.suspension);
  if (kernel.processors.here.needResched) return schedule(kernel, 'user mode');
  if (task.signals.needsCheck) return deliverSignals({ kernel, task });
  return task.addressSpace?.user.postponed ? finishWrites({ kernel, task }) : undefined;
}

export function leaveKernel({ machine }: Kernel, { cpu, current, idle }: Processor): void {
  prepareSret(cpu, current.context.pc, current === idle);
  machine.unlockKernel(cpu);
}

/** After an interrupt in the middle of a system call. Only a preemptible kernel may switch here. */
export function* returnToKernel(kernel: Kernel): KernelCode {
  while (kernel.preemptible && kernel.processors.here.needResched) yield* schedule(kernel);
  prepareSret(kernel.processors.here.cpu, kernel.entryPoints.inKernel, true);
}

function prepareSret(cpu: Cpu, pc: number, toKernel: boolean): void {
  cpu.sepc = pc;
  cpu.psw = (cpu.psw & ~Psw.PREVIOUS_KERNEL) | (toKernel ? Psw.PREVIOUS_KERNEL : 0) | Psw.PREVIOUS_INTERRUPTS;
}

const LONGEST_MASKED = 256;

/**
 * Spends time on a long job, such as a large copy, letting in interrupts and other CPUs as it goes.
 * Other tasks may run before it returns, so call it only where a sleep would be safe too.
 */
export function longWork(kernel: Kernel, cycles: number): KernelCode {
  if (cycles > LONGEST_MASKED) return inPieces(kernel, cycles);
  kernel.processors.spend(cycles);
  return NOTHING_TO_DO;
}

function* inPieces(kernel: Kernel, cycles: number): KernelCode {
  const { processors } = kernel;
  let left = cycles;
  for (; left > LONGEST_MASKED; left -= LONGEST_MASKED) {
    processors.spend(LONGEST_MASKED);
    processors.here.cpu.enableInterrupts();
    kernel.machine.unlockKernel(processors.here.cpu);
    if (step(kernel, LONG_WORK)) yield;
    processors.here.cpu.psw &= ~Psw.INTERRUPTS;
    if (kernel.preemptible && processors.here.needResched) yield* schedule(kernel);
  }
  processors.spend(left);
}
