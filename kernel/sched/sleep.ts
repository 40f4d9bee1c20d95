/**
 * Sleeping and waking. Kernel code runs with interrupts masked and on one CPU at a time, so no wake-up
 * can slip in between testing a condition and sleeping on it. After waking, test it again: another
 * task may have run first.
 */
import type { Kernel } from '../kernel';
import { Interrupted } from '../signals/restart';
import { type KernelCode, NOTHING_TO_DO, Sleep, step, Wake } from '../steps';
import { setState } from '../tasks/state';
import type { Task } from '../tasks/task';
import type { Timer } from '../time/timers';
import { schedule } from './switch';
import { leaveWaitQueues, type Sleeping, type SleepKind, type WaitQueue, type WokenBy } from './wait-queue';

/** Puts the current task to sleep until one of the queues' events, a signal, or the deadline. */
export function* sleep(
  kernel: Kernel,
  queues: readonly WaitQueue[],
  kind: SleepKind,
  deadline = Infinity,
): KernelCode<WokenBy> {
  const task = kernel.processors.here.current;
  const sleeping: Sleeping = { kind, queues, deadline, wokenBy: 'event' };

  if (step(kernel, Sleep.join)) yield;
  task.sleeping = sleeping;
  for (const queue of queues) queue.add(task);
  const timer = deadline === Infinity ? undefined : startTimeout(kernel, task, sleeping);

  if (step(kernel, Sleep.setState)) yield;
  const state = kind === 'interruptible' ? kind : 'uninterruptible';
  setState(kernel, task, state, `waits for ${queues[0].describe()}`);

  if (step(kernel, Sleep.leave)) yield;
  kernel.scheduler.deactivate(task);

  // Other tasks run inside this call. It returns when this one has been woken and chosen again.
  if (step(kernel, Sleep.schedule)) yield;
  yield* schedule(kernel);
  timer?.cancel();
  return sleeping.wokenBy;
}

function startTimeout(kernel: Kernel, task: Task, sleeping: Sleeping): Timer | undefined {
  return kernel.timers.start(sleeping.deadline, function* () {
    if (task.sleeping === sleeping) yield* wakeUp(kernel, task, 'its time is up', 'timeout');
  });
}

/**
 * The usual sleep of a slow system call, in a loop that tests for its event. A signal abandons the call,
 * and SA_RESTART begins it again. The test comes first, so an event that arrives with a signal wins.
 */
export function sleepRestartably(kernel: Kernel, queue: WaitQueue, deadline?: number): KernelCode<WokenBy> {
  if (kernel.processors.here.current.signals.needsCheck) throw new Interrupted('if asked');
  return sleep(kernel, [queue], 'interruptible', deadline);
}

/** Makes a sleeping or stopped task ready. It runs when the scheduler chooses it, not at once. */
export function* wakeUp(kernel: Kernel, task: Task, why: string, by: WokenBy = 'event'): KernelCode {
  if (step(kernel, Wake.setState)) yield;
  const { suspension } = task.process;
  setState(kernel, task, suspension ? 'suspended' : 'ready', why);

  if (step(kernel, Wake.leave)) yield;
  leaveWaitQueues(task, by);

  if (step(kernel, Wake.join)) yield;
  if (suspension) yield* kernel.swapper.becameReady(kernel, task.process);
  else kernel.scheduler.activate(task, 'woken');
}

export function wakeAll(kernel: Kernel, queue: WaitQueue, why: string): KernelCode {
  if (queue.waiters.size > 1) return wakeEach(kernel, queue, why);
  for (const only of queue.waiters) return wakeUp(kernel, only, why);
  return NOTHING_TO_DO;
}

function* wakeEach(kernel: Kernel, queue: WaitQueue, why: string): KernelCode {
  for (const task of queue.waiters) yield* wakeUp(kernel, task, why);
}
