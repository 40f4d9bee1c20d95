/** The system-wide figures that /proc shows. */
import { CYCLES_PER_SECOND } from '../cpu/clock';
import type { EventStream, InterruptSource, KernelEvent } from './events';
import type { TaskState } from './tasks/state';

const LOAD_SAMPLE_CYCLES = 5 * CYCLES_PER_SECOND;
const LOAD_WINDOW_SECONDS = [60, 300, 900];
const EXITS_KEPT = 256;

export class Statistics {
  switches = 0;
  forks = 0;
  /** Tasks that are ready or running, and tasks in uninterruptible sleep. */
  runnable = 0;
  blocked = 0;
  /** For each CPU, how many interrupts came from each source. */
  readonly interrupts: Record<InterruptSource, number>[];
  /** The latest ends of tasks, oldest first. */
  readonly exits: KernelEvent<'exit'>[] = [];
  private load = [0, 0, 0];
  private samplesTaken = 0;
  private readonly waited = { cycles: 0, until: 0 };

  constructor(
    events: EventStream,
    private readonly cpus: number,
  ) {
    this.interrupts = Array.from({ length: cpus }, () => ({
      timer: 0,
      terminal: 0,
      disk: 0,
      operator: 0,
      power: 0,
      reschedule: 0,
      tlb: 0,
    }));
    events.on('fork', () => this.forks++);
    events.on('interrupt', ({ cpu, source }) => this.interrupts[cpu][source]++);
    events.on('exit', (event) => {
      if (this.exits.push(event) > EXITS_KEPT) this.exits.shift();
    });
  }

  /**
   * The 1, 5 and 15 minute averages of the runnable and blocked tasks, sampled every five seconds.
   * The count has not changed since the last change of state, so missed samples are made up in one go.
   */
  loadAverages(now: number): number[] {
    const missed = Math.floor(now / LOAD_SAMPLE_CYCLES) - this.samplesTaken;
    if (missed <= 0) return this.load;
    const active = this.runnable + this.blocked;
    return this.load.map(
      (average, index) => active + (average - active) * Math.exp((-5 * missed) / LOAD_WINDOW_SECONDS[index]),
    );
  }

  /** The cycles in which a CPU was idle while a task was in uninterruptible sleep. */
  diskWait(now: number): number {
    const idleCpus = Math.max(0, Math.min(this.blocked, this.cpus - this.runnable));
    return this.waited.cycles + idleCpus * (now - this.waited.until);
  }

  /** Of any task but an idle one. */
  stateChanged(from: TaskState, to: TaskState, cycle: number): void {
    if (cycle >= (this.samplesTaken + 1) * LOAD_SAMPLE_CYCLES) {
      this.load = this.loadAverages(cycle);
      this.samplesTaken = Math.floor(cycle / LOAD_SAMPLE_CYCLES);
    }
    if (this.blocked > 0) this.waited.cycles = this.diskWait(cycle);
    this.waited.until = cycle;
    this.count(from, -1);
    this.count(to, 1);
  }

  private count(state: TaskState, change: number): void {
    if (state === 'ready' || state === 'running') this.runnable += change;
    else if (state === 'uninterruptible') this.blocked += change;
  }
}
