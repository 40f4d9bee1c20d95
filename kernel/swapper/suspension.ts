/**
 * Suspending a process: none of its threads may run, and its pages go to swap. A thread that is ready leaves
 * the run queue. One that is asleep sleeps on, and when its event comes it is woken only as far as `suspended`.
 */
import type { Caller, Kernel } from '../kernel';
import type { AddressSpace } from '../memory/address-space';
import { schedule } from '../sched/switch';
import type { KernelCode } from '../steps';
import type { Process } from '../tasks/process';
import { isBlocked, setState } from '../tasks/state';
import { INIT_PID } from '../tasks/table';

export type SuspendReason =
  'swapping' | "the system's decision" | "the user's request" | 'timing' | "the parent's request";

export interface Suspension {
  readonly reason: SuspendReason;
  readonly why: string;
  /** The swapper did it, and undoes it when it sees fit. Otherwise it lasts until `resume`, or `until`. */
  readonly isAutomatic: boolean;
  readonly until?: number;
}

/** A process that is suspended already stays so, for the new reason. */
export function* suspendProcess(kernel: Kernel, process: Process, suspension: Suspension): KernelCode {
  const { events, scheduler, processors, swapper } = kernel;
  const { reason, why } = suspension;
  const blocked = process.suspension ? [] : blockedThreads(process);
  process.suspension = suspension;
  swapper.suspended.add(process);
  kernel.memory.counters.suspensions++;
  events.emit({ kind: 'suspend', process: process.pid, reason, why, blocked });

  for (const thread of process.threads) {
    // A running thread is brought into the kernel, and suspends itself on its way out.
    if (thread.state === 'running') processors.interrupt(processors.all[thread.scheduling.cpu]);
    if (thread.state !== 'ready') continue;
    scheduler.deactivate(thread);
    setState(kernel, thread, 'suspended', why);
  }
  const space = spaceOf(process);
  if (space) swapper.reclaimer.swapOut(space);
  swapper.loadControl.reviewSoon();
  yield* swapper.wake(kernel, `pid ${process.pid} is to be swapped out`);
}

/** Returns when the process has been resumed. */
export function* suspendHere({ kernel, task }: Caller, { why }: Suspension): KernelCode {
  setState(kernel, task, 'suspended', why);
  kernel.scheduler.deactivate(task);
  yield* schedule(kernel);
}

/** Its pages come back as it touches them. */
export function resumeProcess(kernel: Kernel, process: Process, why: string): void {
  const { events, scheduler, swapper } = kernel;
  if (!swapper.suspended.delete(process)) return;
  process.suspension = undefined;
  process.residentSince = kernel.processors.now;
  events.emit({ kind: 'resume', process: process.pid, why, blocked: blockedThreads(process) });
  const space = spaceOf(process);
  if (space) swapper.reclaimer.keep(space);
  for (const thread of process.threads) {
    if (thread.state !== 'suspended') continue;
    setState(kernel, thread, 'ready', why);
    scheduler.activate(thread, 'woken');
  }
}

/** A thread that has been killed must run in order to end, so nothing may hold its process back. */
export function canBeSuspended(process: Process): boolean {
  if (process.ending || process.pid === INIT_PID || !spaceOf(process)) return false;
  return ![...process.threads].some(({ doom }) => doom);
}

function blockedThreads({ threads }: Process): number[] {
  return [...threads].filter(({ state }) => isBlocked(state)).map(({ tid }) => tid);
}

/** Its own, even while its threads are away in a port. Kernel threads and zombies have none. */
export function spaceOf({ threads: [thread] }: Process): AddressSpace | undefined {
  let space = thread?.addressSpace;
  for (let visit = thread?.visit; visit; visit = visit.outer) space = visit.from;
  return space;
}

/** How many frames it would take to hold all of it. */
export function footprint(process: Process): number {
  const space = spaceOf(process);
  return space ? space.residentPages + space.swappedPages + space.table.size : 0;
}

/** Init, the shell and its commands. */
export function isSystemProgram(process: Process): boolean {
  return spaceOf(process)?.mayUseReserve ?? true;
}
