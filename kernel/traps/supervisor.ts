/** The meeting point of the CPU and the TypeScript kernel: what `kcall` and `hcall` do. */
import type { Cpu, Supervisor } from '../../cpu/cpu';
import { Psw } from '../../cpu/psw';
import { causeName, isInterrupt } from '../../cpu/trap';
import { assert } from '../errors';
import type { Kernel } from '../kernel';
import { NOTHING_TO_DO, SWITCHED } from '../steps';
import { handleTrap } from './entry';
import { dueBeforeReturn, leaveKernel } from './return';

export class KernelSupervisor implements Supervisor {
  /** The machine is built first and the kernel around it, so this is set just before the first cycle. */
  private running: Kernel | undefined;

  attach(kernel: Kernel): void {
    this.running = kernel;
  }

  /** Runs the current task's kernel stack, and then what is due before it returns, unless it must stop at a step. */
  kcall(cpu: Cpu): boolean {
    const { kernel } = this;
    const processor = kernel.processors.all[cpu.id];
    kernel.machine.lockKernel(cpu);
    if (cpu.sscratch !== 0) {
      cpu.sscratch = 0;
      processor.current.kernelStack.push(handleTrap({ kernel, task: processor.current }));
    }
    for (;;) {
      const task = processor.current;
      const stack = task.kernelStack;
      const { done, value } = stack[stack.length - 1].next();
      if (!done && value !== SWITCHED) return false;
      if (!done) continue;
      // An interrupt in the middle of kernel code goes back to that code.
      if (stack.length > 1) {
        stack.pop();
        return true;
      }
      // A task that has just lost the CPU looks again when it is back, because more may be due by then.
      const work = processor.current === task ? dueBeforeReturn(kernel, task) : NOTHING_TO_DO;
      if (!work) break;
      stack[0] = work;
    }
    leaveKernel(kernel, processor);
    return true;
  }

  hcall(cpu: Cpu): boolean {
    const task = this.kernel.processors.all[cpu.id].current;
    task.hosted?.resume(cpu, task.memory.user);
    return task.hosted !== undefined;
  }

  trapTaken({ scause, sepc, stval, psw }: Cpu): void {
    if (!this.kernel.events.wanted.trap) return;
    const from = psw & Psw.PREVIOUS_KERNEL ? 'kernel' : 'user';
    const interrupt = isInterrupt(scause);
    this.kernel.events.emit({
      kind: 'trap',
      cause: causeName(scause),
      interrupt,
      from,
      pc: sepc,
      value: stval,
    });
  }

  trapReturned({ inUserMode, pc }: Cpu): void {
    const { events } = this.kernel;
    if (events.wanted.sret) events.emit({ kind: 'sret', to: inUserMode ? 'user' : 'kernel', pc });
  }

  private get kernel(): Kernel {
    assert(this.running, 'the kernel exists before the machine runs');
    return this.running;
  }
}
