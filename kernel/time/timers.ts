/**
 * Kernel timers and the periodic tick. Each CPU's clock is set to interrupt at whichever comes first.
 * An idle CPU has no tick, so an idle machine jumps straight to its next timer.
 */
import { AlarmQueue, CYCLES_PER_MS } from '../../cpu/clock';
import type { Processor, Processors } from '../processors';
import type { KernelCode } from '../steps';

export const TICK_CYCLES = CYCLES_PER_MS;
/** About 14 years. Past it a double could no longer count single cycles, so later means never. */
const END_OF_TIME = 2 ** 52;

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
    const processor = this.processors.here;
    const alarm = this.queues[processor.id].add(at, action);
    this.setClock(processor);
    return {
      cancel: () => {
        this.queues[processor.id].cancel(alarm);
        this.setClock(processor);
      },
    };
  }

  setTicking(processor: Processor, ticking: boolean): void {
    if (ticking === (this.nextTickAt[processor.id] !== Infinity)) return;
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
    for (let alarm = queue.takeDue(cycle); alarm; alarm = queue.takeDue(cycle)) yield* alarm.action();
    this.setClock(processor);
  }

  /** Whether a tick is due. If so, it sets the next one. */
  takeTick(processor: Processor): boolean {
    if (processor.cpu.cycle < this.nextTickAt[processor.id]) return false;
    this.nextTickAt[processor.id] = processor.runnable > 0 ? this.followingTick(processor) : Infinity;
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
