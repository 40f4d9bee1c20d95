/**
 * The whole computer: CPUs, memory and devices, and the rule for whose turn it is.
 *
 * Each CPU keeps its own time. The one furthest behind runs for a short turn, then the machine looks
 * again. The rule depends only on the machine's state, so a run is the same however it is cut into
 * calls of `run` and `step`.
 */
import { Bus, DeviceAddress } from './bus';
import { type Alarm, AlarmQueue, type DeviceClock } from './clock';
import { Cpu, type Supervisor } from './cpu';
import { Disk } from './devices/disk';
import { InterruptController, Irq } from './devices/interrupt-controller';
import { Terminal, type TerminalPort } from './devices/terminal';
import { createIdealCpus } from './ideal-cpu';
import { SeededRandom } from './random';
import { HOT, Translator } from './translate/translator';
import { createMemory } from './translate/wasm';
import { WORKSPACE_WORDS } from './workspace';

export interface MachineOptions {
  readonly cpus: number;
  /** In bytes. */
  readonly memory: number;
  /** Varies the lengths of the CPUs' turns. */
  readonly seed: number;
  readonly terminal: TerminalPort;
  /** How many instructions a page runs before it is translated. With Infinity, everything is interpreted. */
  readonly translateAfter?: number;
  /** Only `burn` takes time: see ideal-cpu.ts. */
  readonly ideal?: boolean;
}

/** `idle` means that nothing will ever happen without input from outside. */
export type StopReason = 'time' | 'paused' | 'idle';

const SHORTEST_TURN = 16;
const LONGEST_TURN = 144;

export class Machine implements DeviceClock {
  readonly bus: Bus;
  readonly cpus: readonly Cpu[];
  readonly interrupts: InterruptController;
  readonly terminal: Terminal;
  readonly disk: Disk;
  readonly isIdeal: boolean;
  /** The CPU whose turn it is. */
  active: Cpu;

  private readonly alarms = new AlarmQueue<() => void>();
  private readonly random: SeededRandom;
  private turnEnd = 0;
  /** The time of the last alarm, or as far as `run` has let an idle machine wait. */
  private waitedUntil = 0;
  private ringingAt: number | undefined = undefined;
  private kernelOwner: Cpu | undefined = undefined;
  private kernelFreeAt = 0;
  private pauseRequested = false;

  constructor(options: MachineOptions, supervisor: Supervisor) {
    const { translateAfter = HOT } = options;
    const bytes = options.memory + options.cpus * WORKSPACE_WORDS * 4;
    const memory = translateAfter === Infinity || options.ideal ? undefined : createMemory(bytes);
    this.bus = new Bus(options.memory, memory?.buffer ?? new ArrayBuffer(bytes));
    this.isIdeal = options.ideal ?? false;
    this.cpus = this.isIdeal
      ? createIdealCpus(options.cpus, this.bus, supervisor)
      : Array.from({ length: options.cpus }, (_, id) => new Cpu(id, this.bus, supervisor));
    const translator = memory && new Translator(this.bus, memory, this.cpus, translateAfter);
    for (const cpu of this.cpus) cpu.translator = translator;
    this.active = this.cpus[0];
    this.random = new SeededRandom(options.seed);
    this.interrupts = new InterruptController(this.cpus, this);
    this.terminal = new Terminal(options.terminal, this, () => this.interrupts.raise(Irq.TERMINAL));
    this.bus.attach(DeviceAddress.INTERRUPTS, this.interrupts);
    this.bus.attach(DeviceAddress.TERMINAL, this.terminal);
    this.disk = new Disk(this.bus, this, () => this.interrupts.raise(Irq.DISK));
    this.bus.attach(DeviceAddress.DISK, this.disk);
  }

  /** The present cycle. Kernel code, on whichever CPU, never sees it go back. */
  get now(): number {
    if (this.ringingAt !== undefined) return this.ringingAt;
    if (this.kernelOwner) return this.kernelOwner.cycle;
    return Math.max(this.active.cycle, this.kernelFreeAt, this.waitedUntil);
  }

  after(cycles: number, action: () => void): void {
    this.alarms.add(this.now + cycles, action);
    this.active.endRun();
  }

  pressPowerButton(): void {
    this.after(0, () => this.interrupts.raise(Irq.POWER_BUTTON));
  }

  /** One CPU runs kernel code at a time: this one spins until the last has left, then keeps the turn. */
  lockKernel(cpu: Cpu): void {
    cpu.cycle = Math.max(cpu.cycle, this.kernelFreeAt);
    this.kernelOwner = cpu;
  }

  unlockKernel(cpu: Cpu): void {
    this.kernelFreeAt = cpu.cycle;
    this.kernelOwner = undefined;
    // Another CPU may be due its turn.
    if (this.cpus.length > 1) cpu.endRun();
  }

  /** Makes the `run` in progress return after the current instruction or kernel step. */
  pause(): void {
    this.pauseRequested = true;
    this.active.endRun();
  }

  /** Runs up to a cycle. With no limit, an idle machine returns instead of waiting. */
  run(until = Infinity): StopReason {
    this.pauseRequested = false;
    while (!this.pauseRequested) {
      const cpu = this.nextCpu(until);
      if (!cpu) return until === Infinity ? 'idle' : 'time';
      cpu.run(Math.min(until, this.alarms.nextAt, this.endOfTurn()));
    }
    return 'paused';
  }

  /** When something next happens; Infinity if nothing ever will without input from outside. */
  get nextActivityAt(): number {
    const cpu = this.keepsTurn ? this.active : this.furthestBehind();
    return Math.min(this.alarms.nextAt, cpu.readyAt);
  }

  /** One instruction, interrupt entry or kernel step, on the CPU whose turn it is. Undefined if all are idle. */
  step(): Cpu | undefined {
    const cpu = this.nextCpu();
    cpu?.step();
    return cpu;
  }

  /**
   * The CPU that takes the next step, with time moved on to that step; undefined if it would not
   * start before `until`. Asking twice gives the same answer.
   */
  nextCpu(until = Infinity): Cpu | undefined {
    for (;;) {
      const { keepsTurn } = this;
      const cpu = keepsTurn ? this.active : this.furthestBehind();
      const at = Math.min(cpu.readyAt, this.alarms.nextAt);
      if (at >= until) {
        if (until !== Infinity) this.waitedUntil = Math.max(this.waitedUntil, until);
        return undefined;
      }
      const alarm = this.alarms.takeDue(at);
      if (!alarm) return keepsTurn ? cpu : this.startTurn(cpu);
      this.ring(alarm);
    }
  }

  private ring({ at, action }: Alarm<() => void>): void {
    this.waitedUntil = Math.max(this.waitedUntil, at);
    this.ringingAt = at;
    action();
    this.ringingAt = undefined;
  }

  private get keepsTurn(): boolean {
    const { halted, cycle } = this.active;
    return !halted && (cycle < this.turnEnd || cycle < this.endOfTurn());
  }

  /** A turn goes on past its length for as long as every other CPU is ahead or halted. */
  private endOfTurn(): number {
    if (this.kernelOwner || this.cpus.length === 1) return Infinity;
    let othersReadyAt = Infinity;
    for (const cpu of this.cpus) {
      if (cpu !== this.active) othersReadyAt = Math.min(othersReadyAt, cpu.readyAt);
      if (othersReadyAt <= this.turnEnd) break;
    }
    return Math.max(this.turnEnd, othersReadyAt);
  }

  private furthestBehind(): Cpu {
    let behind = this.cpus[0];
    let earliest = Infinity;
    for (const cpu of this.cpus) {
      const { readyAt } = cpu;
      if (readyAt >= earliest) continue;
      behind = cpu;
      earliest = readyAt;
    }
    return behind;
  }

  private startTurn(cpu: Cpu): Cpu {
    if (cpu.halted) cpu.wake();
    this.active = cpu;
    this.turnEnd = cpu.cycle + SHORTEST_TURN + (this.random.next() % (LONGEST_TURN - SHORTEST_TURN + 1));
    return cpu;
  }
}
