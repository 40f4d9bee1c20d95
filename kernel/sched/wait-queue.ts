/** A wait queue holds the tasks that sleep until one particular event. */
import type { Task } from '../tasks/task';

export class WaitQueue {
  /** Longest waiting first. */
  readonly waiters = new Set<Task>();

  constructor(
    /** The name that Linux's WCHAN column would show. */
    readonly channel: string,
    private readonly event: string,
  ) {}

  /** Completes the sentence "it waits for ...". */
  describe(): string {
    return this.event;
  }

  add(task: Task): void {
    this.waiters.add(task);
  }

  remove(task: Task): void {
    this.waiters.delete(task);
  }
}

/**
 * Any signal ends an interruptible sleep. None ends an uninterruptible one. A killable one shows as
 * uninterruptible, but gives way to a signal that kills the task.
 */
export type SleepKind = 'interruptible' | 'uninterruptible' | 'killable';

export type WokenBy = 'event' | 'signal' | 'timeout';

export interface Sleeping {
  readonly kind: SleepKind;
  /** Several, for poll and select. */
  queues: readonly WaitQueue[];
  /** The cycle at which it wakes anyway. */
  readonly deadline: number;
  wokenBy: WokenBy;
}

/** Whether a signal that the task has now should end this sleep. */
export function isCutShort(task: Task): boolean {
  const kind = task.sleeping?.kind;
  return kind === 'interruptible' ? task.signals.needsCheck : kind === 'killable' && task.doom !== undefined;
}

export function leaveWaitQueues(task: Task, wokenBy: WokenBy): void {
  if (!task.sleeping) return;
  for (const queue of task.sleeping.queues) queue.remove(task);
  task.sleeping.wokenBy = wokenBy;
  task.sleeping = undefined;
}
