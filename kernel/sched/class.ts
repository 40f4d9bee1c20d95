/**
 * All that the core scheduler knows of a scheduling class. A class keeps the ready tasks and says
 * which should run; it never switches. Every answer comes with its reason, for the event stream.
 */
import type { Processor } from '../processors';
import type { Reason } from '../reason';
import type { Task } from '../tasks/task';

/** `moved` is from another CPU or class, or back after a change of priority. */
export type EnqueueReason = 'new' | 'woken' | 'preempted' | 'yielded' | 'moved';

export interface Choice {
  readonly task: Task;
  readonly why: Reason;
}

/** One class's part of one CPU's run queue. */
export interface ClassQueue {
  /** The task is ready. Under `preempted` and `yielded` it is the one that `pickNext` last gave. */
  enqueue(task: Task, reason: EnqueueReason): void;
  /** The task, waiting or running, leaves this queue altogether. */
  dequeue(task: Task): void;
  /** The task, waiting or running, stays here, but its priority, weight or group may have changed. */
  update(task: Task): void;
  /** Takes the task that should run from among those that wait. */
  pickNext(): Choice | undefined;
  /** The running task has used this many more cycles. */
  charge(running: Task, cycles: number): void;
  /** Called on each clock tick. A reason asks for a reschedule. */
  tick(running: Task): string | undefined;
  /** An ideal CPU ticks only on request: the first cycle, from this one on, at which `tick` may matter. */
  nextTick?(running: Task, from: number): number;
  /** Called when a task of this class becomes ready. A reason asks for a reschedule. */
  preempts(woken: Task, running: Task): Reason | undefined;

  /** The tasks that could be picked now, in order where the class has one. */
  waiting(): Iterable<Task>;
  /** The weight of the tasks that run or could be picked now, where a task at nice 0 weighs 1024. */
  readonly load: number;
  /** The queue as text, for /proc/sched_debug. */
  describe(): string[];
}

export interface Migration {
  readonly task: Task;
  readonly to: Processor;
  readonly why: string;
}

/**
 * `before pick` is the time to pull a task, and `after pick` to push away those left waiting.
 * `tick` comes every millisecond on a busy CPU, and `periodic` once in each balance period.
 */
export type Moment = 'before pick' | 'after pick' | 'tick' | 'periodic';

/** Shares a class's tasks among the CPUs. The core carries out each migration before asking for the next. */
export interface Balancer {
  /** Where a ready task should go, within its affinity. */
  place(task: Task, reason: EnqueueReason): Migration;
  balance(processor: Processor, moment: Moment): Iterable<Migration>;
}

export interface SchedClass {
  readonly name: string;
  /** By CPU. */
  readonly queues: readonly ClassQueue[];
  readonly balancer: Balancer;
  /** The first class that accepts a task has it. */
  accepts(task: Task): boolean;
  /** The task is not coming back. For a class that remembers tasks while they sleep. */
  forget?(task: Task): void;
}

/** How a class below the fair class knows its own. */
export function isAssignedTo({ scheduling }: Task, schedClass: SchedClass): boolean {
  return scheduling.customClass === schedClass && !scheduling.isOnErrand;
}

export function firstWaiting(queue: ClassQueue): Task | undefined {
  const [task] = queue.waiting();
  return task;
}

/** A task that is still on a CPU has its registers there, and must stay. */
export function canMove({ state, scheduling }: Task, to: Processor): boolean {
  return state === 'ready' && scheduling.cpu !== to.id && scheduling.allows(to.id);
}
