/** The states of a task, and the one function that moves a task between them. */
import { assert } from '../errors';
import type { EventStream } from '../events';
import type { Task } from './task';

/** Linux calls both `ready` and `running` TASK_RUNNING. `suspended` is ready, but for its process being suspended. */
export type TaskState =
  | 'new'
  | 'ready'
  | 'running'
  | 'interruptible'
  | 'uninterruptible'
  | 'stopped'
  | 'suspended'
  | 'zombie'
  | 'dead';

/** Only a running task can sleep, stop or exit: even a killed one must first be woken and run. */
const NEXT_STATES: Readonly<Record<TaskState, readonly TaskState[]>> = {
  new: ['uninterruptible', 'ready', 'suspended'],
  ready: ['running', 'suspended'],
  running: ['ready', 'interruptible', 'uninterruptible', 'stopped', 'suspended', 'zombie'],
  interruptible: ['ready', 'suspended'],
  uninterruptible: ['ready', 'suspended'],
  stopped: ['ready', 'suspended'],
  suspended: ['ready'],
  zombie: ['dead'],
  dead: [],
};

/** As ps shows them. No signal gets a suspended task going, and Linux shows its frozen tasks as D too. */
export const STATE_LETTERS: Readonly<Record<TaskState, string>> = {
  new: 'D',
  ready: 'R',
  running: 'R',
  interruptible: 'S',
  uninterruptible: 'D',
  stopped: 'T',
  suspended: 'D',
  zombie: 'Z',
  dead: 'X',
};

export function isBlocked(state: TaskState): boolean {
  return state === 'interruptible' || state === 'uninterruptible' || state === 'stopped';
}

export function setState(events: EventStream, task: Task, to: TaskState, why: string): void {
  const from = task.state;
  if (!NEXT_STATES[from].includes(to)) assert(false, `task ${task.tid} cannot go from ${from} to ${to}`);
  task.state = to;
  task.stateReason = why;
  task.stateSince = events.now;
  // A new task has no pid yet: `announceNewTask` reports its first change once it has one.
  if (from !== 'new' || task.tid !== 0) events.emit({ kind: 'state', task: task.tid, from, to, why });
}

export function announceNewTask(events: EventStream, task: Task): void {
  events.emit({ kind: 'state', task: task.tid, from: 'new', to: task.state, why: task.stateReason });
}
