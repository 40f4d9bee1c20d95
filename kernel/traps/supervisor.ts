/** The meeting point of the CPU and the TypeScript kernel: what `kcall` and `hcall` do. */
import type { Cpu, Supervisor } from '../../cpu/cpu';
import { Psw } from '../../cpu/psw';
import { causeName, isInterrupt } from '../../cpu/trap';
import { assert } from '../errors';
import type { Kernel } from '../kernel';
import { SWITCHED } from '../steps';
import { handleTrap } from './entry';

export class KernelSupervisor implements Supervisor {
  /** The machine is built first and the kernel around it, so this is set just before the first cycle. */
  private running: Kernel | undefined;

  attach(kernel: Kernel): void {
    this.running = kernel;
  }

  /** Runs the current task's kernel stack until it is done, or must stop at a step. */
  kcall(cpu: Cpu): boolean {
    const { kernel } = this;
    const processor = kernel.processors.all[cpu.id];
    kernel.machine.lockKernel(cpu);
    if (cpu.sscratch !== 0) {
      cpu.sscratch = 0;
      processor.current.kernelStack.push(handleTrap({ kernel, task: processor.current }));
    }
    for (;;) {
      const stack = processor.current.kernelStack;
      const { done, value } = stack[stack.length - 1].next();
      if (done) {
        stack.pop();
        if (stack.length === 0) kernel.machine.unlockKernel(cpu);
        return true;
      }
      if (value !== SWITCHED) return false;
    }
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
