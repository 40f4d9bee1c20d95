/** The meeting point of the CPU and the TypeScript kernel: what `kcall` and `hcall` do. */
import type { Cpu, Supervisor } from '../../cpu/cpu';
import { Psw } from '../../cpu/psw';
import { causeName, isInterrupt } from '../../cpu/trap';
import { assert } from '../errors';
import type { Kernel } from '../kernel';
import { type KernelCode, NOTHING_TO_DO, SWITCHED } from '../steps';
import type { Task } from '../tasks/task';
import { handleTrap } from './entry';
import { dueBeforeReturn, leaveKernel } from './return';

export class KernelSupervisor implements Supervisor {
  /** The machine is built first and the kernel around it, so this is set just before the first cycle. */
  private running: Kernel | undefined;

  attach(kernel: Kernel): void {
    this.running = kernel;
  }

  /**
   * Runs the code of a trap, and then whatever is due before the task returns. When that code stops, at a step or at
   * a process switch, it waits on the task's kernel stack.
   */
  kcall(cpu: Cpu): boolean {
    const { kernel } = this;
    const processor = kernel.processors.all[cpu.id];
    kernel.machine.lockKernel(cpu);
    let code =
      cpu.sscratch === 0 ? resume(processor.current) : handleTrap({ kernel, task: processor.current });
    cpu.sscratch = 0;
    for (;;) {
      const task = processor.current;
      const { done, value } = code.next();
      if (!done || processor.current !== task) {
        task.kernelStack.push(done ? NOTHING_TO_DO : code);
        if (!done && value !== SWITCHED) return false;
        code = resume(processor.current);
        continue;
      }
      // An interrupt in the middle of kernel code goes back to that code.
      if (task.kernelStack.length > 0) return true;
      const work = dueBeforeReturn(kernel, task);
      if (!work) break;
      code = work;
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

function resume({ kernelStack }: Task): KernelCode {
  const code = kernelStack.pop();
  assert(code, 'a task that is in the kernel has code to carry on with');
  return code;
}
