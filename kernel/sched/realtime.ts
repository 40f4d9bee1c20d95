/** The real-time class: SCHED_FIFO and SCHED_RR. The highest priority always runs. */
import { Policy } from '../abi/flags';
import type { Processors } from '../processors';
import type { Task } from '../tasks/task';
import { TICK_CYCLES } from '../time/timers';
import { milliseconds } from '../time/units';
import type { Choice, ClassQueue, EnqueueReason, SchedClass } from './class';
import { taskLabel } from './describe';
import { MAX_REALTIME_PRIORITY } from './parameters';
import { RealtimeBalancer } from './realtime-balance';
import { RealtimeBudget } from './realtime-budget';
import type { Tunables } from './tunables';

/** Twice the heaviest fair task, so that fair tasks are moved away from a CPU that runs one of these. */
const REALTIME_LOAD = 2 * 88761;

function priorityOf(task: Task): number {
  return task.scheduling.effectiveRealtimePriority;
}

export function createRealtimeClass(processors: Processors, tunables: Tunables): SchedClass {
  const queues = processors.all.map(() => new RealtimeQueue(processors, tunables));
  const balancer = new RealtimeBalancer(processors.all, queues);
  return { name: 'real-time', queues, balancer, accepts: (task) => priorityOf(task) > 0 };
}

export class RealtimeQueue implements ClassQueue {
  /** A queue for each priority. */
  private readonly levels: Task[][] = Array.from({ length: MAX_REALTIME_PRIORITY + 1 }, () => []);
  /** The highest priority at which a task waits; 0 if none does. Linux finds it in a bitmap. */
  private highest = 0;
  /** Includes the running task. */
  private count = 0;
  private running: Task | undefined;
  private readonly budget: RealtimeBudget;

  constructor(
    clock: { readonly now: number },
    private readonly tunables: Tunables,
  ) {
    this.budget = new RealtimeBudget(clock, tunables);
  }

  get load(): number {
    return this.count === 0 || this.throttled ? 0 : this.count * REALTIME_LOAD;
  }

  get throttled(): boolean {
    return this.budget.isSpent;
  }

  /** The priority that a task must beat to run here; 0 if there is no real-time task. */
  get topPriority(): number {
    return Math.max(this.highest, this.running ? priorityOf(this.running) : 0);
  }

  get hasWaiting(): boolean {
    return this.highest > 0 && !this.throttled;
  }

  /** A task that lost the CPU through no fault of its own keeps its place at the head of its queue. */
  enqueue(task: Task, reason: EnqueueReason): void {
    if (task === this.running) this.running = undefined;
    else this.count++;
    const sliceIsOver = this.sliceIsOver(task);
    if (sliceIsOver) task.scheduling.sliceUsed = 0;
    const wasCutOff = reason === 'preempted' || task.state === 'running';
    this.link(task, wasCutOff && !sliceIsOver ? 'head' : 'tail');
  }

  dequeue(task: Task): void {
    if (task === this.running) this.running = undefined;
    else this.unlink(task);
    this.count--;
  }

  /** As sched(7) says: a raised task goes to the tail of its new queue, and a lowered one to the head. */
  update(task: Task): void {
    const rise = priorityOf(task) - task.scheduling.level;
    if (task === this.running || rise === 0) return;
    this.unlink(task);
    this.link(task, rise > 0 ? 'tail' : 'head');
  }

  pickNext(): Choice | undefined {
    if (!this.hasWaiting) return undefined;
    const priority = this.highest;
    const [task, second] = this.levels[priority];
    this.unlink(task);
    this.running = task;
    const against = this.highest > 0 ? ` against ${this.highest}` : '';
    const merit = second
      ? `is ahead of pid ${second.tid} in the queue for real-time priority ${priority}`
      : `has the highest real-time priority, ${priority}${against}`;
    return { task, why: `pid ${task.tid} ${merit}` };
  }

  charge(_: Task, cycles: number): void {
    this.budget.spend(cycles);
  }

  /** A round-robin slice is counted in whole ticks, as on Linux. */
  tick(running: Task): string | undefined {
    const { realtimeRuntime, realtimePeriod, roundRobinSlice } = this.tunables;
    const { scheduling } = running;
    if (scheduling.policy === Policy.SCHED_RR) scheduling.sliceUsed += TICK_CYCLES;
    if (this.throttled) {
      return `real-time tasks have had their ${milliseconds(realtimeRuntime)} of ${milliseconds(realtimePeriod)}`;
    }
    if (!this.sliceIsOver(running)) return undefined;
    if (this.levels[priorityOf(running)].length > 0) {
      return `pid ${running.tid} has used its round-robin slice of ${milliseconds(roundRobinSlice)}`;
    }
    scheduling.sliceUsed = 0;
    return undefined;
  }

  preempts(woken: Task, running: Task): string | undefined {
    if (priorityOf(woken) <= priorityOf(running)) return undefined;
    return `pid ${woken.tid} is ready, with real-time priority ${priorityOf(woken)} against ${priorityOf(running)}`;
  }

  *waiting(): Iterable<Task> {
    if (!this.hasWaiting) return;
    for (let priority = this.highest; priority > 0; priority--) yield* this.levels[priority];
  }

  describe(): string[] {
    if (this.count === 0) return ['empty'];
    const queues = this.levels.flatMap((level, priority) =>
      level.length > 0 ? [`priority ${priority}: ${level.map(taskLabel).join(', ')}`] : [],
    );
    return [
      this.budget.describe(),
      ...(this.running ? [`running  ${taskLabel(this.running)}: priority ${priorityOf(this.running)}`] : []),
      ...queues.reverse(),
    ];
  }

  private link(task: Task, end: 'head' | 'tail'): void {
    const priority = priorityOf(task);
    task.scheduling.level = priority;
    if (end === 'head') this.levels[priority].unshift(task);
    else this.levels[priority].push(task);
    this.highest = Math.max(this.highest, priority);
  }

  private unlink(task: Task): void {
    const level = this.levels[task.scheduling.level];
    level.splice(level.indexOf(task), 1);
    while (this.highest > 0 && this.levels[this.highest].length === 0) this.highest--;
  }

  private sliceIsOver({ scheduling }: Task): boolean {
    return scheduling.policy === Policy.SCHED_RR && scheduling.sliceUsed >= this.tunables.roundRobinSlice;
  }
}
