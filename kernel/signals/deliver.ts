/** Acting on signals. A task does this for itself, on its way back to user mode. */

import { ActionFlag, Handler } from '../abi/flags';
import { Signal } from '../abi/signals';
import type { Caller } from '../kernel';
import { finishWrites } from '../memory/paging';
import { comeHome, leaveDeadPorts } from '../ports/visit';
import { Deliver, type KernelCode, step } from '../steps';
import { doExit } from '../tasks/exit';
import { isOrphaned } from '../tasks/groups';
import type { Task } from '../tasks/task';
import { enterHandler, pushFrame, reportBadFrame } from './frame';
import { DEFAULT_ACTION } from './handlers';
import type { SignalInfo } from './info';
import { settleInterruptedCall } from './restart';
import { killProcess, recheckSignals, setBlocked } from './send';
import { type SignalSet, setOf } from './set';
import { beginStop, stopHere } from './stop';

/** With several signals, each frame goes on top of the last, so the handler set up last runs first. */
export function* deliverSignals(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  for (;;) {
    if (task.doom) yield* doExit(caller, task.doom);
    yield* leaveDeadPorts(caller);
    const { stop } = task.process;
    if (stop?.stillRunning.has(task)) {
      yield* stopHere(caller, stop.signal);
      continue;
    }
    const info = takeSignal(task, ~task.signals.blocked);
    if (!info) break;
    if (step(kernel, Deliver.take)) yield;
    yield* act(caller, info);
  }
  // If a handler was set up, it has already settled the call and taken over the saved mask.
  settleInterruptedCall(caller);
  yield* restoreMask(caller);
  recheckSignals(task);
}

/** A thread's own signals come before those of its process. */
export function takeSignal({ signals, process }: Task, wanted: SignalSet): SignalInfo | undefined {
  return signals.pending.take(wanted) ?? process.pending.take(wanted);
}

/** Undoes the temporary mask of sigsuspend, ppoll or pselect. */
export function* restoreMask(caller: Caller): KernelCode {
  const { signals } = caller.task;
  const mask = signals.maskToRestore;
  signals.maskToRestore = undefined;
  if (mask !== undefined) yield* setBlocked(caller, mask);
}

function* act(caller: Caller, info: SignalInfo): KernelCode {
  const { kernel, task } = caller;
  const { signal } = info;
  // It sleeps for strace, and meanwhile another thread may change the action.
  if (task.tracer) yield* task.tracer.signalled(caller, info);
  let action = task.handlers.dispositionOf(signal);
  // No shell is left to continue an orphaned group, so the terminal's stop signals pass it by.
  if (action === 'stop' && signal !== Signal.SIGSTOP && isOrphaned(task.process.group)) action = 'ignore';
  kernel.events.emit({ kind: 'signal-delivered', signal, action });

  if (task.doom) return;
  if (action === 'handler') yield* runHandler(caller, info);
  else if (action === 'stop') yield* beginStop(caller, signal);
  else if (action === 'terminate') yield* killProcess(kernel, task, info);
}

/** The kernel does not call the handler. It rearranges the registers so that `sret` lands in it. */
function* runHandler(caller: Caller, info: SignalInfo): KernelCode {
  const { kernel, task } = caller;
  const { handlers, signals } = task;
  const { signal } = info;
  const action = handlers.get(signal);
  if (action.flags & ActionFlag.SA_RESETHAND) handlers.set(signal, { ...action, handler: Handler.SIG_DFL });

  yield* comeHome(caller);
  if (step(kernel, Deliver.frame)) yield;
  settleInterruptedCall(caller, action);
  const frame = pushFrame(caller, info, action);
  if (frame === undefined) {
    if (signal === Signal.SIGSEGV) handlers.set(signal, DEFAULT_ACTION);
    yield* reportBadFrame(caller, 'no room on the stack for a signal frame', info.fault);
    return;
  }
  if (task.memory.user.postponed) yield* finishWrites(caller);

  if (step(kernel, Deliver.enter)) yield;
  enterHandler(caller, frame, signal, action);
  signals.maskToRestore = undefined;
  const itself = action.flags & ActionFlag.SA_NODEFER ? 0n : setOf(signal);
  yield* setBlocked(caller, signals.blocked | action.mask | itself);
}
