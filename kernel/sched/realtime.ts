/** The real-time class: SCHED_FIFO and SCHED_RR. The highest priority always runs. */
import { Policy } from '../abi/flags';
import type { Processors } from '../processors';
import type { Task } from '../tasks/task';
import { milliseconds } from '../time/units';
import type { Choice, ClassQueue, EnqueueReason, SchedClass } from './class';
import { taskLabel } from './describe';
import { MAX_REALTIME_PRIORITY } from './parameters';
import { RealtimeBalancer } from './realtime-balance';
import type { Tunables } from './tunables';

/** Twice the heaviest fair task, so that fair tasks are moved away from a CPU that runs one of these. */
const REALTIME_LOAD = 2 * 88761;

export function priorityOf(task: Task): number {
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
  private waitingCount = 0;
  private running: Task | undefined;
  /** How much real-time tasks have run in the period that began at `since`. */
  private budget = { since: 0, used: 0 };

  constructor(
    private readonly clock: { readonly now: number },
    private readonly tunables: Tunables,
  ) {}

  get load(): number {
    return (this.waitingCount + (this.running ? 1 : 0)) * REALTIME_LOAD;
  }

  /** The class sits out the rest of a period once it has had its share, so a runaway can be killed. */
  get throttled(): boolean {
    return this.used >= this.tunables.realtimeRuntime;
  }

  /** The priority that a task must beat to run here; 0 if there is no real-time task. */
  get topPriority(): number {
    const waiting = this.waitingCount === 0 ? 0 : this.levels.findLastIndex((level) => level.length > 0);
    return Math.max(waiting, this.running ? priorityOf(this.running) : 0);
  }

  /** A task that lost the CPU through no fault of its own keeps its place at the head of its queue. */
  enqueue(task: Task, reason: EnqueueReason): void {
    const level = this.levels[priorityOf(task)];
    const sliceIsOver = this.sliceIsOver(task);
    if (sliceIsOver) task.scheduling.sliceUsed = 0;
    if ((reason === 'preempted' || task.state === 'running') && !sliceIsOver) level.unshift(task);
    else level.push(task);
    this.waitingCount++;
    if (task === this.running) this.running = undefined;
  }

  dequeue(task: Task): void {
    if (task === this.running) {
      this.running = undefined;
      return;
    }
    const level = this.levels[priorityOf(task)];
    level.splice(level.indexOf(task), 1);
    this.waitingCount--;
  }

  pickNext(): Choice | undefined {
    if (this.waitingCount === 0) return undefined;
    const [task] = this.waiting();
    if (!task) return undefined;
    this.dequeue(task);
    this.running = task;
    return {
      task,
      why: `pid ${task.tid} is first in the highest real-time queue, priority ${priorityOf(task)}`,
    };
  }

  charge({ scheduling }: Task, cycles: number): void {
    if (scheduling.policy === Policy.SCHED_RR) scheduling.sliceUsed += cycles;
    const since = this.periodStart;
    this.budget = { since, used: this.used + Math.min(cycles, this.clock.now - since) };
  }

  tick(running: Task): string | undefined {
    const { realtimeRuntime, realtimePeriod, roundRobinSlice } = this.tunables;
    if (this.throttled) {
      return `real-time tasks have had their ${milliseconds(realtimeRuntime)} of ${milliseconds(realtimePeriod)}`;
    }
    if (!this.sliceIsOver(running)) return undefined;
    if (this.levels[priorityOf(running)].length > 0) {
      return `pid ${running.tid} has used its round-robin slice of ${milliseconds(roundRobinSlice)}`;
    }
    running.scheduling.sliceUsed = 0;
    return undefined;
  }

  preempts(woken: Task, running: Task): string | undefined {
    if (priorityOf(woken) <= priorityOf(running)) return undefined;
    return `pid ${woken.tid} is ready, with real-time priority ${priorityOf(woken)} against ${priorityOf(running)}`;
  }

  *waiting(): Iterable<Task> {
    if (this.waitingCount === 0 || this.throttled) return;
    for (let priority = MAX_REALTIME_PRIORITY; priority > 0; priority--) yield* this.levels[priority];
  }

  describe(): string[] {
    if (this.load === 0) return ['empty'];
    const { realtimeRuntime } = this.tunables;
    const limit = realtimeRuntime === Infinity ? 'no limit' : `limit ${milliseconds(realtimeRuntime)}`;
    const queues = this.levels.flatMap((level, priority) =>
      level.length > 0 ? [`priority ${priority}: ${level.map(taskLabel).join(', ')}`] : [],
    );
    return [
      `used ${milliseconds(this.used)} of this period, ${limit}${this.throttled ? ', throttled' : ''}`,
      ...(this.running ? [`running  ${taskLabel(this.running)}: priority ${priorityOf(this.running)}`] : []),
      ...queues.reverse(),
    ];
  }

  private sliceIsOver({ scheduling }: Task): boolean {
    return scheduling.sliceUsed >= this.tunables.roundRobinSlice;
  }

  private get periodStart(): number {
    const { now } = this.clock;
    return now - (now % this.tunables.realtimePeriod);
  }

  private get used(): number {
    return this.budget.since === this.periodStart ? this.budget.used : 0;
  }
}
