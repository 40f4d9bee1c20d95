/**
 * Kernel timers and the periodic tick. Each CPU's clock is set to interrupt at whichever comes first.
 * An idle CPU has no tick, so an idle machine jumps straight to its next timer.
 *
 * Ideal CPUs tick only on request, and the first keeps all the timers, so that those due together have an order.
 */
import { AlarmQueue, CYCLES_PER_MS } from '../../cpu/clock';
import { IdealCpu } from '../../cpu/ideal-cpu';
import type { Processor, Processors } from '../processors';
import type { KernelCode } from '../steps';

export const TICK_CYCLES = CYCLES_PER_MS;
/** About 14 years. Past it a double could no longer count single cycles, so later means never. */
export const END_OF_TIME = 2 ** 52;

export interface Timer {
  cancel(): void;
}

type Action = () => KernelCode;

export class Timers {
  private readonly queues: AlarmQueue<Action>[];
  private readonly nextTickAt: number[];

  constructor(private readonly processors: Processors) {
    this.queues = processors.all.map(() => new AlarmQueue());
    this.nextTickAt = processors.all.map(() => Infinity);
  }

  get count(): number {
    return this.queues.reduce((sum, { size }) => sum + size, 0);
  }

  /** The action runs in this CPU's clock interrupt, so it must not sleep. */
  start(at: number, action: Action): Timer | undefined {
    if (at > END_OF_TIME) return undefined;
    const processor = this.processors.isIdeal ? this.processors.all[0] : this.processors.here;
    const alarm = this.queues[processor.id].add(at, action);
    this.setClock(processor);
    return {
      cancel: () => {
        this.queues[processor.id].cancel(alarm);
        this.setClock(processor);
      },
    };
  }

  /** As `start`, for an action that has no steps. */
  startCall(at: number, call: () => void): Timer | undefined {
    // biome-ignore lint/correctness/useYield: kernel code need not have steps
    return this.start(at, function* () {
      call();
    });
  }

  /** Whether all that is to happen at this instant has happened. Only on ideal CPUs can much happen at one. */
  get isQuiet(): boolean {
    const { cpu } = this.processors.here;
    if (!(cpu instanceof IdealCpu)) return true;
    return this.queues[0].nextAt > cpu.cycle && cpu.othersAreQuiet(cpu.cycle);
  }

  /** For an ideal CPU: one tick, no later than a cycle. */
  tickBy(processor: Processor, at: number): void {
    this.nextTickAt[processor.id] = Math.min(this.nextTickAt[processor.id], at);
    this.setClock(processor);
  }

  setTicking(processor: Processor, ticking: boolean): void {
    if (this.processors.isIdeal || ticking === (this.nextTickAt[processor.id] !== Infinity)) return;
    this.nextTickAt[processor.id] = ticking ? this.followingTick(processor) : Infinity;
    this.setClock(processor);
  }

  /** For a debugger: makes a CPU's clock interrupt now. A halted CPU's own time is stale, so it needs the machine's. */
  forceTick(processor: Processor, now: number): void {
    this.nextTickAt[processor.id] = processor.cpu.halted ? now : processor.cpu.cycle;
    this.setClock(processor);
  }

  *runDue(processor: Processor): KernelCode {
    const queue = this.queues[processor.id];
    const { cycle } = processor.cpu;
    // In no time at all, a timer that set itself again could keep the other CPUs out for ever.
    const setBefore = this.processors.isIdeal ? queue.nextOrder : Infinity;
    for (let alarm = queue.takeDue(cycle, setBefore); alarm; alarm = queue.takeDue(cycle, setBefore))
      yield* alarm.action();
    this.setClock(processor);
  }

  /** Whether a tick is due. If so, it sets the next one. */
  takeTick(processor: Processor): boolean {
    if (processor.cpu.cycle < this.nextTickAt[processor.id]) return false;
    this.nextTickAt[processor.id] =
      processor.runnable > 0 && !this.processors.isIdeal ? this.followingTick(processor) : Infinity;
    this.setClock(processor);
    return true;
  }

  /** The CPUs' ticks are spread over the millisecond, so that they do not queue for the kernel. */
  private followingTick({ id }: Processor): number {
    const offset = Math.floor((id * TICK_CYCLES) / this.queues.length);
    return offset + (Math.floor((this.processors.now - offset) / TICK_CYCLES) + 1) * TICK_CYCLES;
  }

  private setClock({ id, cpu }: Processor): void {
    cpu.stimecmp = Math.min(this.nextTickAt[id], this.queues[id].nextAt);
  }
}
