/** What a debugger needs to know of a run, and cannot read from the machine because it lies in the past. */
import type { Cpu } from '../../cpu/cpu';
import { Reg } from '../../cpu/isa/registers';
import { Clone } from '../../kernel/abi/flags';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import type { Task } from '../../kernel/tasks/task';
import { type KernelPath, pathAfter } from './kernel-path';
import { Stacks, type Strand } from './stacks';

/** How one task got to where it is. */
class Trail {
  stacks = new Stacks();
  path: KernelPath | undefined;
  /** For each trap that it is in, the kernel work which that trap broke into. */
  readonly interrupted: (KernelPath | undefined)[] = [];
  /** The last trap out of user mode, unless the task has since been pointed at a handler or a new program. */
  trap: KernelEvent<'trap'> | undefined;
  /** Set if that trap was a system call. */
  syscall: KernelEvent<'syscall'> | undefined;
  /** The signal whose handler is being set up. */
  handling: number | undefined;
}

/** How many switches of each kind there have been, and the cycles that they took. */
export interface Tally {
  readonly modeSwitches: number;
  readonly modeCycles: number;
  readonly processSwitches: number;
  readonly processCycles: number;
}

/** The end of what the terminal has shown. */
export interface Output {
  readonly tail: Uint8Array;
  /** How many bytes there have been in all. */
  readonly total: number;
}

const OUTPUT_KEPT = 4096;
const NO_EVENTS: readonly KernelEvent[] = [];

export class Journal {
  /** Goes up whenever the kernel's tables may have changed. */
  version = 0;
  readonly tally = { modeSwitches: 0, modeCycles: 0, processSwitches: 0, processCycles: 0 };
  /** Told of each return from a call. */
  onReturn: ((tid: number, strand: Strand) => void) | undefined;
  private readonly trails = new WeakMap<Task, Trail>();
  private latest: KernelEvent[] = [];
  private latestStep = 0;
  /** For each CPU: the cycle of its last event, and when the switches that it is making began. */
  private readonly clocks: { lastEvent: number; enteredAt: number | undefined; switchingSince: number }[];

  /** `stepUnderWay` numbers the step that an event belongs to. */
  constructor(
    private readonly kernel: Kernel,
    private readonly stepUnderWay: () => number,
  ) {
    this.clocks = kernel.machine.cpus.map(() => ({ lastEvent: 0, enteredAt: undefined, switchingSince: 0 }));
    kernel.events.subscribe((event) => this.record(event));
    for (const cpu of kernel.machine.cpus) cpu.afterJump = (link) => this.jumped(cpu, link);
  }

  trailOf(task: Task): Trail {
    let trail = this.trails.get(task);
    if (!trail) {
      trail = new Trail();
      this.trails.set(task, trail);
    }
    return trail;
  }

  /** Only the latest step that had any is remembered. */
  eventsOf(step: number): readonly KernelEvent[] {
    return step === this.latestStep ? this.latest : NO_EVENTS;
  }

  private record(event: KernelEvent): void {
    const step = this.stepUnderWay();
    if (step !== this.latestStep) this.latest = [];
    this.latestStep = step;
    this.latest.push(event);
    this.version++;
    this.count(event);
    this.follow(event, this.kernel.processors.here.current);
  }

  /** A mode switch costs the way from the trap to the first kernel step, or from the last to user code. */
  private count(event: KernelEvent): void {
    const { tally } = this;
    const clock = this.clocks[event.cpu];
    if (clock.enteredAt !== undefined) tally.modeCycles += event.cycle - clock.enteredAt;
    clock.enteredAt = undefined;
    if (event.kind === 'trap' && event.from === 'user') {
      tally.modeSwitches++;
      clock.enteredAt = event.cycle;
    } else if (event.kind === 'sret' && event.to === 'user') {
      tally.modeSwitches++;
      tally.modeCycles += event.cycle + 1 - clock.lastEvent;
    } else if (event.kind === 'step' && event.path === 'process_switch' && event.index === 1) {
      clock.switchingSince = event.cycle;
    } else if (event.kind === 'switch') {
      tally.processSwitches++;
      tally.processCycles += event.cycle - clock.switchingSince;
    }
    clock.lastEvent = event.cycle;
  }

  private follow(event: KernelEvent, task: Task): void {
    const trail = this.trailOf(task);
    if (event.kind === 'step') {
      trail.path = pathAfter(trail.path, event, trail.interrupted.at(-1));
      if (event.path === 'deliver_signal' && event.index === event.count) this.enterHandler(task, trail);
    } else if (event.kind === 'trap') {
      if (trail.interrupted.push(trail.path) > 1) return;
      trail.trap = event;
      trail.syscall = undefined;
    } else if (event.kind === 'sret') {
      trail.path = trail.interrupted.pop();
    } else if (event.kind === 'syscall') {
      trail.syscall = event;
      if (event.name === 'rt_sigreturn') trail.stacks.returnFromSignal();
    } else if (event.kind === 'signal-delivered') {
      trail.handling = event.signal;
    } else if (event.kind === 'exec') {
      trail.stacks = new Stacks();
      trail.trap = undefined;
    } else if (event.kind === 'fork') {
      const child = this.kernel.tasks.find(event.child);
      const isThread = event.flags & Clone.CLONE_THREAD;
      if (child)
        this.trailOf(child).stacks = isThread ? trail.stacks.forNewThread() : trail.stacks.forChild();
    }
  }

  private enterHandler(task: Task, trail: Trail): void {
    const stackPointer = this.kernel.machine.active.x[Reg.sp] >>> 0;
    trail.stacks.call(task.context.pc, stackPointer, trail.handling);
    trail.trap = undefined;
  }

  private jumped(cpu: Cpu, link: number): void {
    const task = this.kernel.processors.all[cpu.id].current;
    const { stacks } = this.trailOf(task);
    const stackPointer = cpu.x[Reg.sp] >>> 0;
    if (link === 0) {
      stacks.jump(cpu.nextPc >>> 0, stackPointer, task.addressSpace);
      this.onReturn?.(task.tid, stacks);
    } else {
      stacks.call(cpu.pc + 4, stackPointer);
    }
  }
}

export function outputAfter({ tail, total }: Output, bytes: Uint8Array): Output {
  const kept = tail.subarray(Math.max(0, tail.length + bytes.length - OUTPUT_KEPT));
  return { tail: Buffer.concat([kept, bytes.subarray(-OUTPUT_KEPT)]), total: total + bytes.length };
}
