/** Stopping and continuing. Every thread stops, and the parent hears of it once the last one has. */
import { ChildCode } from '../abi/flags';
import { signalName } from '../abi/signals';
import type { Caller, Kernel } from '../kernel';
import { wakeUp } from '../sched/sleep';
import { schedule } from '../sched/switch';
import type { KernelCode } from '../steps';
import { notifyParent } from '../tasks/notify';
import type { Process } from '../tasks/process';
import { setState } from '../tasks/state';
import type { Task } from '../tasks/task';
import { alert } from './send';

/** Called by the thread that took the stop signal. */
export function* beginStop({ kernel, task }: Caller, signal: number): KernelCode {
  const { process } = task;
  process.stop = { signal, stillRunning: new Set(process.threads) };
  for (const thread of process.threads) yield* alert(kernel, thread, 'its process is stopping');
}

/** Returns when the process has been continued or killed. */
export function* stopHere({ kernel, task }: Caller, signal: number): KernelCode {
  yield* leaveStop(kernel, task);
  setState(kernel, task, 'stopped', signalName(signal));
  kernel.scheduler.deactivate(task);
  yield* schedule(kernel);
}

/** The thread has stopped or exited, so the stop need no longer wait for it. */
export function* leaveStop(kernel: Kernel, task: Task): KernelCode {
  const { process } = task;
  if (!process.stop?.stillRunning.delete(task) || !process.isStopped || process.isZombie) return;
  process.news = 'stopped';
  yield* notifyParent(kernel, process, ChildCode.CLD_STOPPED);
}

export function* continueProcess(kernel: Kernel, process: Process): KernelCode {
  if (!process.stop) return;
  process.stop = undefined;
  for (const thread of process.threads) {
    if (thread.state === 'stopped') yield* wakeUp(kernel, thread, 'SIGCONT');
  }
  process.news = 'continued';
  yield* notifyParent(kernel, process, ChildCode.CLD_CONTINUED);
}
