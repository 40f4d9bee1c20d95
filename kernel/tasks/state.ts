/** The states of a task, and the one function that moves a task between them. */
import { assert } from '../errors';
import type { Kernel } from '../kernel';
import type { Reason } from '../reason';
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

/** Who is told of each change. */
export type Reports = Pick<Kernel, 'events' | 'statistics'>;

export function setState(reports: Reports, task: Task, to: TaskState, why: Reason): void {
  const from = task.state;
  if (!NEXT_STATES[from].includes(to)) assert(false, `task ${task.tid} cannot go from ${from} to ${to}`);
  task.state = to;
  task.reason = why;
  task.stateSince = reports.events.now;
  // A new task has no pid yet: `announceNewTask` reports its first change once it has one.
  if (from !== 'new' || task.tid !== 0) report(reports, task, from);
}

export function announceNewTask(reports: Reports, task: Task): void {
  report(reports, task, 'new');
}

function report({ events, statistics }: Reports, task: Task, from: TaskState): void {
  const { tid, state } = task;
  if (tid !== 0) statistics.stateChanged(from, state, events.now);
  if (events.wanted.state) events.emit({ kind: 'state', task: tid, from, to: state, why: task.stateReason });
}
