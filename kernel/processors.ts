/** What the kernel keeps for each CPU. */
import { DeviceAddress } from '../cpu/bus';
import type { Cpu } from '../cpu/cpu';
import { InterruptRegister } from '../cpu/devices/interrupt-controller';
import { IdealCpu } from '../cpu/ideal-cpu';
import type { Machine } from '../cpu/machine';
import type { AddressSpace } from './memory/address-space';
import { inWords, type Reason } from './reason';
import type { Task } from './tasks/task';

export class Processor {
  current: Task;
  /** NEED_RESCHED, holding the reason: the current task should give way at the next safe point. */
  needResched: Reason | undefined = undefined;
  /** How many tasks are ready or running here, the idle task aside. */
  runnable = 0;
  /** The address space that the MMU is using, if not the kernel's own. */
  mapped: AddressSpace | undefined = undefined;
  /** Another CPU has changed that address space, so the TLB is stale. */
  mustFlushTlb = false;
  /** The CPU's counters when the current task was last charged. */
  charged = { cycle: 0, userCycles: 0 };
  /** The part of the user time that went to tasks with a positive nice value. */
  niceCycles = 0;

  constructor(
    readonly cpu: Cpu,
    /** This CPU's own process 0. */
    readonly idle: Task,
  ) {
    this.current = idle;
  }

  get whyResched(): string | undefined {
    return this.needResched && inWords(this.needResched, this.current);
  }

  get id(): number {
    return this.cpu.id;
  }

  /** Where this CPU's time has gone. The three add up to `now`, or to the CPU's own time if it is not halted. */
  times(now: number): { user: number; kernel: number; idle: number } {
    const { cycle, userCycles, haltedCycles, halted } = this.cpu;
    const stillHalted = halted ? Math.max(0, now - cycle) : 0;
    const kernel = cycle - userCycles - haltedCycles;
    // An ideal CPU is halted in user mode while it burns.
    if (this.cpu.inUserMode) return { user: userCycles + stillHalted, kernel, idle: haltedCycles };
    return { user: userCycles, kernel, idle: haltedCycles + stillHalted };
  }
}

export class Processors {
  readonly all: readonly Processor[];
  /** Kernel work takes no time: see cpu/ideal-cpu.ts. */
  readonly isIdeal: boolean;

  constructor(
    private readonly machine: Machine,
    idleTasks: readonly Task[],
  ) {
    this.all = machine.cpus.map((cpu) => new Processor(cpu, idleTasks[cpu.id]));
    this.isIdeal = machine.active instanceof IdealCpu;
  }

  /** The CPU that is running this code. A task that has slept may wake on another: ask again. */
  get here(): Processor {
    return this.all[this.machine.active.id];
  }

  /** The CPU that holds a task's registers, if any does. Otherwise they are in its control block. */
  cpuOf(task: Task): Cpu | undefined {
    return this.all.find(({ current }) => current === task)?.cpu;
  }

  get now(): number {
    return this.machine.active.cycle;
  }

  /** Charges this CPU for work whose cost depends on its size. */
  spend(cycles: number): void {
    if (!this.isIdeal) this.machine.active.cycle += Math.ceil(cycles);
  }

  /** Sends an inter-processor interrupt. The target takes it before its next user instruction. */
  interrupt(target: Processor): void {
    if (target === this.here) return;
    this.machine.bus.write(DeviceAddress.INTERRUPTS + InterruptRegister.INTERRUPT_CPU, 4, target.id);
  }
}
