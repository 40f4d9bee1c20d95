/**
 * Which tasks a policy of the user's choosing schedules. A task has to run even to die or stop, and a policy such as
 * FCFS might never let it. So one that is signalled while it waits goes on an errand, in the fair class.
 */
import { INIT_PID } from '../tasks/table';
import type { Task } from '../tasks/task';
import { firstWaiting } from './class';
import type { Scheduler } from './scheduler';

/** The shell, its commands and init stay in the fair class, so they answer under any policy. */
export function programChanged(scheduler: Scheduler, task: Task): void {
  const customClass = task.hosted || task.tid === INIT_PID ? undefined : scheduler.order.jobClass;
  if (customClass === task.scheduling.customClass) return;
  scheduler.change(task, `it now runs ${task.name}`, () => {
    task.scheduling.customClass = customClass;
  });
}

/** For a task that has a signal. One that is about to run anyway keeps its place. */
export function startErrand(scheduler: Scheduler, task: Task): void {
  const { schedClass, customClass } = task.scheduling;
  if (task.state !== 'ready' || !schedClass || schedClass !== customClass) return;
  const isNext =
    firstWaiting(scheduler.queueOf(task)) === task &&
    !scheduler.processorOf(task).current.scheduling.customClass;
  if (isNext && !task.doom) return;
  task.scheduling.isOnErrand = true;
  scheduler.changeClass(task, 'it has a signal to act on');
}

/** Sends the task back to its policy, once it has no signal left. */
export function endErrand(scheduler: Scheduler, task: Task): void {
  if (task.signals.needsCheck || task.exiting) return;
  task.scheduling.isOnErrand = false;
  scheduler.changeClass(task, 'it has acted on its signal');
}
