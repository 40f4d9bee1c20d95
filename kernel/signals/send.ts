/**
 * Sending a signal. The sender only marks it pending and wakes a thread. The target acts on it
 * itself, in deliver.ts, the next time that it is about to return to user mode.
 */

import { Handler, SenderCode } from '../abi/flags';
import { FIRST_REALTIME_SIGNAL, Signal, signalName } from '../abi/signals';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { isStranded } from '../ports/visit';
import { startErrand } from '../sched/job-class';
import { wakeUp } from '../sched/sleep';
import { isCutShort } from '../sched/wait-queue';
import type { KernelCode } from '../steps';
import { resumeProcess } from '../swapper/suspension';
import type { Ending } from '../tasks/ending';
import type { Process, ProcessGroup } from '../tasks/process';
import { INIT_PID } from '../tasks/table';
import type { Task } from '../tasks/task';
import { DEFAULT_ACTION } from './handlers';
import type { SignalInfo } from './info';
import type { PendingSignals } from './pending';
import { has, type SignalSet, STOP_SIGNALS, setOf, UNBLOCKABLE } from './set';
import { continueProcess } from './stop';

/** Any thread of the process may take it; `target` is asked first. Returns whether it became pending. */
export function signalProcess(kernel: Kernel, target: Task, info: SignalInfo): KernelCode<boolean> {
  return send(kernel, target, info, target.process.pending);
}

export function signalThread(kernel: Kernel, target: Task, info: SignalInfo): KernelCode<boolean> {
  return send(kernel, target, info, target.signals.pending);
}

export function* signalGroup(kernel: Kernel, group: ProcessGroup, info: SignalInfo): KernelCode {
  for (const { leader } of group.members) yield* signalProcess(kernel, leader, info);
}

/** For a fault. Blocking or ignoring it would only run the same instruction again, so that is overruled. */
export function* forceSignal({ kernel, task }: Caller, info: SignalInfo): KernelCode {
  const { signal } = info;
  if (has(task.signals.blocked, signal) || task.handlers.dispositionOf(signal) === 'ignore') {
    task.handlers.set(signal, DEFAULT_ACTION);
    task.signals.blocked &= ~setOf(signal);
  }
  yield* signalThread(kernel, task, info);
}

function* send(kernel: Kernel, target: Task, info: SignalInfo, pending: PendingSignals): KernelCode<boolean> {
  const { process } = target;
  const { signal, fault } = info;
  if (process.ending) return false;

  // Stopping and continuing cancel each other, and SIGCONT does its work even if it is ignored.
  if (has(STOP_SIGNALS, signal)) discardPending(process, setOf(Signal.SIGCONT));
  if (signal === Signal.SIGCONT) {
    discardPending(process, STOP_SIGNALS);
    yield* continueProcess(kernel, process);
  }

  const outcome = isIgnored(target, signal)
    ? 'ignored'
    : merges(target, info, pending)
      ? 'merged'
      : 'pending';
  kernel.events.emit({ kind: 'signal', task: target.tid, signal, outcome, ...(fault && { fault }) });
  if (outcome !== 'pending') return false;
  const overflowed = signal >= FIRST_REALTIME_SIGNAL && !info.onTaken && queueIsFull(target);
  pending.add(overflowed ? { ...info, fields: [], overflowed } : info);

  const candidates = pending === process.pending ? process.threads : [];
  const taker = wants(target, signal) ? target : [...candidates].find((thread) => wants(thread, signal));
  if (taker && killsAtOnce(taker, signal)) yield* killProcess(kernel, taker, info);
  else if (taker) yield* alert(kernel, taker, `${signalName(signal)} arrived`);
  return true;
}

/** Init gets only the signals that it has handlers for, and kernel threads get none. */
function isIgnored(target: Task, signal: number): boolean {
  if (target.isKernelThread) return true;
  if (target.process.pid === INIT_PID && target.handlers.get(signal).handler === Handler.SIG_DFL) return true;
  // By the time that a blocked signal is unblocked, it may have a handler.
  return !has(target.signals.blocked, signal) && target.handlers.dispositionOf(signal) === 'ignore';
}

function queueIsFull({ process, signals }: Task): boolean {
  return process.pending.size + signals.pending.size >= process.limits.soft('RLIMIT_SIGPENDING');
}

/** An ordinary signal is pending once however often it is sent. A real-time one queues, up to a limit. */
function merges(target: Task, { signal, code, onTaken }: SignalInfo, pending: PendingSignals): boolean {
  const alreadyPending = has(pending.set, signal);
  if (signal < FIRST_REALTIME_SIGNAL) return alreadyPending;
  if (!queueIsFull(target)) return false;
  const senderCanBeTold = code < SenderCode.SI_USER && !onTaken;
  return senderCanBeTold ? fail('EAGAIN') : alreadyPending;
}

function wants({ exiting, state, signals }: Task, signal: number): boolean {
  if (exiting || has(signals.blocked & ~signals.awaited, signal)) return false;
  return state !== 'stopped' || signal === Signal.SIGKILL;
}

/** A traced task takes a fatal signal in the ordinary way, so that strace can show it first. */
function killsAtOnce({ handlers, signals, tracer }: Task, signal: number): boolean {
  if (tracer && signal !== Signal.SIGKILL) return false;
  return handlers.dispositionOf(signal) === 'terminate' && !has(signals.blocked, signal);
}

/** A fatal signal ends the whole process, whichever thread it was sent to. */
export function* killProcess(kernel: Kernel, taker: Task, { signal, reason, fault }: SignalInfo): KernelCode {
  const { process } = taker;
  process.ending = { code: 0, signal, reason, ...(fault && { fault }) };
  process.stop = undefined;
  for (const thread of process.threads) {
    yield* doom(kernel, thread, thread === taker ? process.ending : { code: 0, signal, reason });
  }
}

/** No task can end another. It can only mark it, and wake it so that it ends itself. */
export function* doom(kernel: Kernel, task: Task, ending: Ending): KernelCode {
  if (task.exiting) return;
  const { state, process } = task;
  const isSuspended = process.suspension !== undefined;
  if (!task.doom)
    kernel.events.emit({ kind: 'killed', task: task.tid, state, isSuspended, reason: ending.reason });
  task.doom ??= ending;
  if (isSuspended) resumeProcess(kernel, process, 'it has been killed');
  if (state === 'new') kernel.batch.release(kernel, process, 'it has been killed');
  if (task.state === 'stopped') yield* wakeUp(kernel, task, 'it has been killed', 'signal');
  yield* alert(kernel, task, 'it has been killed');
}

/** Gets a task to look at its signals soon. An uninterruptible sleeper is left until its event comes. */
export function* alert(kernel: Kernel, task: Task, why: string): KernelCode {
  task.signals.needsCheck = true;
  if (isCutShort(task)) yield* wakeUp(kernel, task, why, 'signal');
  else if (task.state === 'running') kernel.processors.interrupt(kernel.processors.all[task.scheduling.cpu]);
  startErrand(kernel.scheduler, task);
}

export function discardPending(process: Process, signals: SignalSet): void {
  process.pending.discard(signals);
  for (const thread of process.threads) thread.signals.pending.discard(signals);
}

export function pendingSet({ signals, process }: Task): SignalSet {
  return signals.pending.set | process.pending.set;
}

export function recheckSignals(task: Task): void {
  const mustStop = task.process.stop?.stillRunning.has(task) ?? false;
  task.signals.needsCheck =
    task.doom !== undefined ||
    mustStop ||
    isStranded(task) ||
    (pendingSet(task) & ~task.signals.blocked) !== 0n;
}

export function* setBlocked({ kernel, task }: Caller, blocked: SignalSet): KernelCode {
  task.signals.blocked = blocked & ~UNBLOCKABLE;
  yield* handOverSharedSignals(kernel, task);
  recheckSignals(task);
}

/** A thread that was chosen for a signal, and then blocks it or exits, must pass the job on. */
export function* handOverSharedSignals(kernel: Kernel, task: Task): KernelCode {
  const { process, signals } = task;
  if (!signals.needsCheck || process.ending) return;
  let unclaimed = task.exiting ? process.pending.set : process.pending.set & signals.blocked;
  for (const thread of process.threads) {
    if (unclaimed === 0n) return;
    const refused = thread.signals.blocked & ~thread.signals.awaited;
    if (thread === task || (unclaimed & ~refused) === 0n) continue;
    unclaimed &= refused;
    yield* alert(kernel, thread, 'another thread passed it a signal');
  }
}
