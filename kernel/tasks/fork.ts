/** Making a task. fork, vfork and a new thread are all this one routine, with different flags. */

import { Reg } from '../../cpu/isa/registers';
import { Clone } from '../abi/flags';
import { attempt, fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { wakeAll } from '../sched/sleep';
import { CopyProcess, type KernelCode, step } from '../steps';
import type { Job } from '../swapper/batch';
import { returnFromTrap } from '../traps/return';
import { isRoot } from './credentials';
import { announceNewTask, setState } from './state';
import { INIT_PID } from './table';
import { Task } from './task';

export const EXIT_SIGNAL_MASK = 0xff;

export interface CloneRequest {
  readonly flags: number;
  /** The child's stack pointer; 0 keeps the parent's. */
  readonly stack?: number;
  readonly parentTid?: number;
  readonly tls?: number;
  readonly childTid?: number;
  /** For a task that begins in the kernel, instead of returning from `clone`. */
  readonly kernelStart?: { readonly name: string; main(child: Task): KernelCode };
  /** A pid that is known to be free, and leaves the numbering of other tasks as it was. */
  readonly pid?: number;
  /** For a batch job, which stays in New until it is admitted. */
  readonly job?: Job;
  /** Lets the kernel set up a task that it makes for its own reasons, before anything else sees it. */
  readonly prepare?: (child: Task) => void;
}

export function* copyProcess(caller: Caller, request: CloneRequest): KernelCode<Task> {
  const { kernel, task: parent } = caller;
  checkTaskLimit(caller);

  if (step(kernel, CopyProcess.copy)) yield;
  const child = duplicateTask(caller, request);

  if (step(kernel, CopyProcess.reset)) yield;
  resetForChild(kernel, child, request);

  // Nothing may run or wake the child while it is half made.
  if (step(kernel, CopyProcess.hold)) yield;
  if (request.job) child.reason = 'waits to be admitted';
  else setState(kernel, child, 'uninterruptible', 'being created');

  if (step(kernel, CopyProcess.flags)) yield;
  applyFlags(parent, child, request);
  request.prepare?.(child);

  if (step(kernel, CopyProcess.pid)) yield;
  child.tid = request.pid ?? kernel.tasks.nextFreePid();

  // This is the last step that can fail, and until it is over nothing knows of the child.
  if (step(kernel, CopyProcess.resources)) yield;
  copyResources(caller, child, request.flags);

  if (step(kernel, CopyProcess.runnable)) yield;
  publish(caller, child, request);
  if (request.job) {
    yield* kernel.batch.submit(kernel, child.process, request.job);
  } else {
    announceNewTask(kernel, child);
    setState(kernel, child, 'ready', 'created');
    kernel.scheduler.activate(child, 'new');
  }

  if (step(kernel, CopyProcess.done)) yield;
  return child;
}

/** Each of these flags makes no sense without the one after it. */
const REQUIRES = [
  [Clone.CLONE_THREAD, Clone.CLONE_SIGHAND],
  [Clone.CLONE_SIGHAND, Clone.CLONE_VM],
];
const CONFLICTS = [
  [Clone.CLONE_FS, Clone.CLONE_NEWNS | Clone.CLONE_NEWUSER],
  [Clone.CLONE_THREAD, Clone.CLONE_NEWPID | Clone.CLONE_NEWUSER],
  [Clone.CLONE_PIDFD, Clone.CLONE_THREAD | Clone.CLONE_DETACHED | Clone.CLONE_PARENT_SETTID],
];
const NAMESPACES =
  Clone.CLONE_NEWNS |
  Clone.CLONE_NEWCGROUP |
  Clone.CLONE_NEWUTS |
  Clone.CLONE_NEWIPC |
  Clone.CLONE_NEWUSER |
  Clone.CLONE_NEWPID |
  Clone.CLONE_NEWNET;

export function checkCloneFlags(parent: Task, flags: number): void {
  if (REQUIRES.some(([flag, needed]) => flags & flag && !(flags & needed))) fail('EINVAL');
  if (CONFLICTS.some(([flag, others]) => flags & flag && flags & others)) fail('EINVAL');
  if (flags & Clone.CLONE_PARENT && parent.process.pid === INIT_PID) fail('EINVAL');
  // There are no namespaces, and root is told so as by a Linux that was built without them.
  if (flags & NAMESPACES) fail(isRoot(parent.credentials) ? 'EINVAL' : 'EPERM');
}

/** Commands may go this far past RLIMIT_NPROC, and the login shell twice as far, so that a fork bomb can be killed. */
const SHELL_RESERVE = 16;

function checkTaskLimit({ kernel, task }: Caller): void {
  const { credentials, process, hosted } = task;
  if (isRoot(credentials) || credentials.user.real === 0) return;
  const reserve = process.parent.tid === INIT_PID ? 2 * SHELL_RESERVE : SHELL_RESERVE;
  const limit = process.limits.soft('RLIMIT_NPROC') + (hosted ? reserve : 0);
  if (kernel.tasks.countOwnedBy(credentials.user.real) >= limit) fail('EAGAIN');
}

function duplicateTask({ kernel, task: parent }: Caller, { flags, kernelStart }: CloneRequest): Task {
  const { cpu } = kernel.processors.here;
  const child = new Task(
    kernelStart?.name ?? parent.name,
    flags & Clone.CLONE_THREAD ? parent.process : undefined,
  );
  child.context.saveFrom(cpu);
  child.context.pc = parent.context.pc;
  child.credentials = parent.credentials;
  child.scheduling.inherit(parent.scheduling);
  child.signals.blocked = parent.signals.blocked;
  child.signals.alternateStack = parent.signals.alternateStack;
  child.hosted = parent.hosted?.fork();
  // When it is first switched to, the child finds itself at the end of a trap that it never took.
  child.kernelStack.push(kernelStart?.main(child) ?? returnFromTrap({ kernel, task: child }));
  return child;
}

/** Pending signals, timers, children and CPU time were never copied, so they need no clearing. */
function resetForChild(kernel: Kernel, child: Task, { stack }: CloneRequest): void {
  child.context.x[Reg.a0] = 0;
  if (stack) child.context.x[Reg.sp] = stack;
  child.startedAt = child.stateSince = kernel.processors.now;
  child.scheduling.resetIfAsked();
}

function applyFlags(
  parent: Task,
  child: Task,
  { flags, tls = 0, childTid = 0, kernelStart }: CloneRequest,
): void {
  child.isKernelThread = kernelStart !== undefined;
  if (flags & Clone.CLONE_SETTLS) child.context.x[Reg.tp] = tls;
  if (flags & Clone.CLONE_CHILD_CLEARTID) child.clearChildTid = childTid;
  // Two tasks running at once in the same memory cannot share one signal stack.
  if (flags & Clone.CLONE_VM && !(flags & Clone.CLONE_VFORK)) child.signals.alternateStack = undefined;
  if (flags & Clone.CLONE_THREAD) return;

  const asSibling = flags & Clone.CLONE_PARENT;
  child.process.parent = asSibling ? parent.process.parent : parent;
  child.process.exitSignal = asSibling ? parent.process.exitSignal : flags & EXIT_SIGNAL_MASK;
  child.process.residentSince = child.startedAt;
  child.process.limits = parent.process.limits.copy();
}

function copyResources({ task: parent }: Caller, child: Task, flags: number): void {
  const { addressSpace, descriptorTable, fileSystemContext, handlers } = parent;
  child.addressSpace =
    flags & Clone.CLONE_VM ? addressSpace?.share() : addressSpace?.copy(child.process.limits);
  child.descriptorTable = flags & Clone.CLONE_FILES ? descriptorTable?.share() : descriptorTable?.copy();
  child.fileSystemContext = flags & Clone.CLONE_FS ? fileSystemContext?.share() : fileSystemContext?.copy();
  child.handlers = flags & Clone.CLONE_SIGHAND ? handlers.share() : handlers.copy();
}

/** Links the child into the task list and its family. */
function publish({ kernel, task: parent }: Caller, child: Task, request: CloneRequest): void {
  const { flags, parentTid = 0, childTid = 0 } = request;
  kernel.tasks.add(child);
  if (request.pid === undefined) kernel.tasks.lastPid = child.tid;
  if (parent.tid === INIT_PID) kernel.tasks.login ??= child.process;
  child.process.threads.add(child);
  if (child.isLeader) {
    child.process.parent.children.add(child.process);
    kernel.tasks.joinGroup(child.process, parent.process.group);
  }
  if (flags & Clone.CLONE_PARENT_SETTID) attempt(() => parent.memory.user.writeWord(parentTid, child.tid));
  if (flags & Clone.CLONE_CHILD_SETTID) attempt(() => child.memory.user.writeWord(childTid, child.tid));
  parent.tracer?.follow(child);
  kernel.events.emit({ kind: 'fork', child: child.tid, flags: flags >>> 0 });
}

/** Lets the parent of a vfork go on: the child has finished with the memory that it borrowed. */
export function* releaseVforkParent(kernel: Kernel, child: Task): KernelCode {
  if (child.vforkDone) yield* wakeAll(kernel, child.vforkDone, 'its vfork child let go of the memory');
  child.vforkDone = undefined;
}
