/**
 * Which classes there are, and in what order a CPU asks them. Each `sched use` adds one below the fair class,
 * where the shell is. In strict order an older program could then starve a newer one for ever, so when several
 * of these classes want a CPU they take turns at being asked first.
 */
import type { Task } from '../tasks/task';
import { firstWaiting, type SchedClass } from './class';

const TICKS_PER_TURN = 10;

export class ClassOrder {
  /** Most urgent first. The last is the idle class, which always has a task. */
  all: readonly SchedClass[] = [];
  /** The class that programs are given when they start, in place of the fair class. */
  jobClass: SchedClass | undefined;
  /** The fair class, and those added since boot. */
  private rivals: readonly SchedClass[];
  /** By CPU, while it is not the usual order. */
  private readonly orders: (readonly SchedClass[] | undefined)[] = [];
  private readonly contestedTicks: number[] = [];

  constructor(
    private readonly builtIn: Record<'realtime' | 'fair' | 'idle', SchedClass>,
    /** A policy that the user wrote. */
    private readonly custom?: SchedClass,
  ) {
    this.jobClass = custom;
    this.rivals = [builtIn.fair];
    this.all = this.withRivals(this.rivals);
  }

  on(cpu: number): readonly SchedClass[] {
    return this.orders[cpu] ?? this.all;
  }

  /** Undefined is the fair class. An earlier choice is dropped here once none of its tasks is left. */
  use(jobClass: SchedClass | undefined, tasks: Iterable<Task>): void {
    const inUse = new Set([...tasks].map(({ scheduling }) => scheduling.customClass));
    const [fair, ...earlier] = this.rivals;
    this.jobClass = jobClass;
    this.rivals = [fair, ...(jobClass ? [jobClass] : []), ...earlier.filter((each) => inUse.has(each))];
    this.all = this.withRivals(this.rivals);
    this.orders.length = 0;
  }

  tick(cpu: number, running: SchedClass): void {
    const { rivals, contestedTicks } = this;
    const at = rivals.indexOf(running);
    if (rivals.length === 1 || at < 0) return;
    const others = [...rivals.slice(at + 1), ...rivals.slice(0, at)];
    const next = others.find(({ queues }) => firstWaiting(queues[cpu]));
    contestedTicks[cpu] = next ? ((contestedTicks[cpu] ?? 0) + 1) % TICKS_PER_TURN : 0;
    if (contestedTicks[cpu] > 0) return;
    this.orders[cpu] = next && this.withRivals([next, ...rivals.filter((each) => each !== next)]);
  }

  private withRivals(rivals: readonly SchedClass[]): SchedClass[] {
    return [this.builtIn.realtime, ...rivals, ...(this.custom ? [this.custom] : []), this.builtIn.idle];
  }
}
