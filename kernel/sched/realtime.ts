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

/** `sched use fifo` has this class's algorithm too, for tasks that have no real-time policy of their own. */
export interface RealtimeRules {
  /** 1 to 99, the most urgent. */
  priorityOf(task: Task): number;
  /** Infinity under FIFO. */
  sliceOf(task: Task): number;
  readonly budget: Pick<Tunables, 'realtimeRuntime' | 'realtimePeriod'>;
}

export function createRealtimeClass(processors: Processors, tunables: Tunables): SchedClass {
  const rules: RealtimeRules = {
    priorityOf: ({ scheduling }) => scheduling.effectiveRealtimePriority,
    sliceOf: ({ scheduling }) =>
      scheduling.policy === Policy.SCHED_RR ? tunables.roundRobinSlice : Infinity,
    budget: tunables,
  };
  const accepts = (task: Task): boolean => rules.priorityOf(task) > 0;
  return { name: 'real-time', accepts, ...createRealtimeQueues(processors, rules) };
}

export function createRealtimeQueues(
  processors: Processors,
  rules: RealtimeRules,
): Pick<SchedClass, 'queues' | 'balancer'> {
  const queues = processors.all.map(() => new RealtimeQueue(processors, rules));
  return { queues, balancer: new RealtimeBalancer(processors.all, queues, rules.priorityOf) };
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
    private readonly clock: Pick<Processors, 'now' | 'isIdeal'>,
    private readonly rules: RealtimeRules,
  ) {
    this.budget = new RealtimeBudget(clock, rules.budget);
  }

  get load(): number {
    return this.count === 0 || this.throttled ? 0 : this.count * REALTIME_LOAD;
  }

  get throttled(): boolean {
    return this.budget.isSpent;
  }

  /** The priority that a task must beat to run here; 0 if there is no real-time task. */
  get topPriority(): number {
    return Math.max(this.highest, this.running ? this.rules.priorityOf(this.running) : 0);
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
    const rise = this.rules.priorityOf(task) - task.scheduling.level;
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

  /** With no ticks to count, a slice is measured exactly. One that ended with no rival waiting was renewed. */
  charge(running: Task, cycles: number): void {
    this.budget.spend(cycles);
    const { scheduling } = running;
    if (this.clock.isIdeal && cycles > 0)
      scheduling.sliceUsed = ((scheduling.sliceUsed + cycles - 1) % this.rules.sliceOf(running)) + 1;
  }

  nextTick(running: Task, from: number): number {
    if (this.levels[this.rules.priorityOf(running)].length === 0) return Infinity;
    return from + this.rules.sliceOf(running) - running.scheduling.sliceUsed;
  }

  /** A round-robin slice is counted in whole ticks, as on Linux. */
  tick(running: Task): string | undefined {
    const { realtimeRuntime, realtimePeriod } = this.rules.budget;
    const slice = this.rules.sliceOf(running);
    const { scheduling } = running;
    if (slice !== Infinity && !this.clock.isIdeal) scheduling.sliceUsed += TICK_CYCLES;
    if (this.throttled) {
      return `real-time tasks have had their ${milliseconds(realtimeRuntime)} of ${milliseconds(realtimePeriod)}`;
    }
    if (!this.sliceIsOver(running)) return undefined;
    if (this.levels[this.rules.priorityOf(running)].length > 0) {
      return `pid ${running.tid} has used its round-robin slice of ${milliseconds(slice)}`;
    }
    scheduling.sliceUsed = 0;
    return undefined;
  }

  preempts(woken: Task, running: Task): string | undefined {
    if (this.rules.priorityOf(woken) <= this.rules.priorityOf(running)) return undefined;
    return `pid ${woken.tid} is ready, with real-time priority ${this.rules.priorityOf(woken)} against ${this.rules.priorityOf(running)}`;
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
      ...(this.running
        ? [`running  ${taskLabel(this.running)}: priority ${this.rules.priorityOf(this.running)}`]
        : []),
      ...queues.reverse(),
    ];
  }

  private link(task: Task, end: 'head' | 'tail'): void {
    const priority = this.rules.priorityOf(task);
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

  private sliceIsOver(task: Task): boolean {
    return task.scheduling.sliceUsed >= this.rules.sliceOf(task);
  }
}
