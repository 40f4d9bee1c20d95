/** Ending a task: what it frees itself, and what stays in the zombie for the parent to collect. */

import { ChildCode } from '../abi/flags';
import { Signal } from '../abi/signals';
import { assert, attempt } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { abandonPorts } from '../ports/visit';
import { wakeAll } from '../sched/sleep';
import { schedule } from '../sched/switch';
import { kernelSignal } from '../signals/info';
import { doom, handOverSharedSignals, signalProcess } from '../signals/send';
import { leaveStop } from '../signals/stop';
import { DoExit, type KernelCode, step } from '../steps';
import { resumeProcess } from '../swapper/suspension';
import { hasFutexesToSettle, settleFutexes } from '../sync/departure';
import { wakeFutex } from '../sync/futex';
import type { Ending } from './ending';
import { releaseVforkParent } from './fork';
import { hangUpIfOrphaned } from './groups';
import { notifyParent, wantsNoZombie } from './notify';
import type { Process } from './process';
import { setState } from './state';
import type { Task } from './task';

export function* doExit(caller: Caller, ending: Ending): KernelCode<never> {
  const { kernel, task } = caller;
  const { process } = task;
  assert(task !== kernel.tasks.init, 'init never exits');
  if (hasFutexesToSettle(task)) yield* settleFutexes(caller);

  if (step(kernel, DoExit.flag)) yield;
  task.exiting = true;
  const last = process.threads.size === 1;
  // Reported now, while onlookers can still see which program it was.
  kernel.events.emit({ kind: 'exit', process: process.pid, name: task.name, last, ...ending });

  if (step(kernel, DoExit.drop)) yield;
  yield* dropResources(caller, last);

  if (step(kernel, DoExit.store)) yield;
  task.ending = ending;
  if (last) process.ending ??= ending;

  if (step(kernel, DoExit.notify)) yield;
  yield* leaveThreadGroup(caller);
  if (last) yield* announceEnd(kernel, process);

  if (step(kernel, DoExit.reparent)) yield;
  yield* handOverChildren(caller);

  if (step(kernel, DoExit.zombie)) yield;
  setState(kernel, task, 'zombie', ending.reason);
  kernel.scheduler.deactivate(task);
  // Nobody waits for a thread, only for its process.
  if (!task.isLeader) releaseTask(kernel, task);
  if (last && wantsNoZombie(process)) releaseProcess(kernel, process);

  if (step(kernel, DoExit.schedule)) yield;
  yield* schedule(kernel);
  assert(false, 'a zombie never runs again');
}

/** Ends every thread. The first to ask decides the status of the process. */
export function* doGroupExit(caller: Caller, ending: Ending): KernelCode<never> {
  const { kernel, task } = caller;
  if (!task.process.ending) {
    task.process.ending = ending;
    resumeProcess(kernel, task.process, 'it is ending');
    yield* killOtherThreads(kernel, task, {
      code: ending.code,
      signal: ending.signal,
      reason: 'another thread',
    });
  }
  return yield* doExit(caller, ending);
}

export function* killOtherThreads(kernel: Kernel, survivor: Task, ending: Ending): KernelCode {
  survivor.process.stop = undefined;
  for (const thread of survivor.process.threads) {
    if (thread !== survivor) yield* doom(kernel, thread, ending);
  }
}

function* dropResources(caller: Caller, last: boolean): KernelCode {
  const { kernel, task } = caller;
  if (last) {
    for (const timer of task.process.timers.values()) timer.disarm();
    if (task.process.session.id === task.process.pid)
      yield* kernel.tty.sessionEnded(kernel, task.process.session);
  }
  yield* leaveAddressSpace(caller);
  yield* task.descriptorTable?.drop(kernel) ?? [];
  task.fileSystemContext?.drop();
  task.handlers.drop();
  task.descriptorTable = task.fileSystemContext = task.hosted = undefined;
}

/** Tells whoever shares the memory that this task has gone from it, and drops it. execve does this too. */
export function* leaveAddressSpace(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  yield* abandonPorts(caller);
  const { addressSpace, clearChildTid } = task;
  if (!addressSpace) return;
  if (clearChildTid && addressSpace.users > 1) {
    attempt(() => addressSpace.user.writeWord(clearChildTid, 0));
    yield* wakeFutex(kernel, kernel.futexes.find(addressSpace, clearChildTid), 1);
  }
  task.clearChildTid = 0;
  yield* releaseVforkParent(kernel, task);
  task.process.usage.peakPages = Math.max(task.process.usage.peakPages, addressSpace.peakPages);
  kernel.memory.activate(undefined);
  addressSpace.drop();
  task.addressSpace = undefined;
}

function* leaveThreadGroup(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  task.process.threads.delete(task);
  yield* task.tracer?.ended(caller) ?? [];
  yield* handOverSharedSignals(kernel, task);
  yield* leaveStop(kernel, task);
  yield* wakeAll(kernel, task.process.threadEnded, `thread ${task.tid} ended`);
}

function* announceEnd(kernel: Kernel, process: Process): KernelCode {
  yield* hangUpIfOrphaned(kernel, process, process.parent.process);
  yield* reportEnd(kernel, process);
  if (kernel.swapper.isInterested) yield* kernel.swapper.processEnded(kernel, process);
  if (!kernel.batch.isEmpty || kernel.batch.drained.waiters.size > 0)
    yield* kernel.batch.processEnded(kernel, process);
}

function* reportEnd(kernel: Kernel, process: Process): KernelCode {
  yield* notifyParent(kernel, process, process.ending?.signal ? ChildCode.CLD_KILLED : ChildCode.CLD_EXITED);
}

function* handOverChildren({ kernel, task }: Caller): KernelCode {
  if (task.children.size === 0) return;
  const heir = findHeir(kernel, task.process);
  for (const child of [...task.children]) {
    task.children.delete(child);
    heir.children.add(child);
    child.parent = heir;
    for (const thread of [...child.threads].filter(({ parentDeathSignal }) => parentDeathSignal !== 0)) {
      yield* signalProcess(kernel, thread, kernelSignal(thread.parentDeathSignal, "the parent's death"));
    }
    if (heir.process !== task.process) yield* adopt(kernel, child, task.process);
  }
}

/** Another thread of the same process; else the nearest ancestor that asked for orphans; else init. */
function findHeir(kernel: Kernel, process: Process): Task {
  for (let candidate = process; candidate.pid !== 0; candidate = candidate.parent.process) {
    const [thread] = candidate.threads;
    if (thread && (candidate === process || candidate.isSubreaper)) return thread;
  }
  return kernel.tasks.init;
}

function* adopt(kernel: Kernel, child: Process, formerParent: Process): KernelCode {
  child.exitSignal = Signal.SIGCHLD;
  yield* hangUpIfOrphaned(kernel, child, formerParent);
  if (!child.isZombie) return;
  yield* reportEnd(kernel, child);
  if (wantsNoZombie(child)) releaseProcess(kernel, child);
}

/** Frees what a zombie still holds: its control block and its pid. */
export function releaseTask(kernel: Kernel, task: Task): void {
  setState(kernel, task, 'dead', 'released');
  kernel.tasks.remove(task);
  kernel.events.emit({ kind: 'reap', task: task.tid });
}

export function releaseProcess(kernel: Kernel, process: Process): void {
  process.parent.children.delete(process);
  kernel.tasks.leaveGroup(process);
  releaseTask(kernel, process.leader);
}
