/** Process groups and sessions: a shell puts each job in a group, and a login is a session. */
import { Signal } from '../abi/signals';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { kernelSignal } from '../signals/info';
import { signalGroup } from '../signals/send';
import type { KernelCode } from '../steps';
import type { Process, ProcessGroup } from './process';
import { INIT_PID } from './table';

/** Moves the caller, or a child that has not yet called execve, to a group of the same session. */
export function setProcessGroup({ kernel, task }: Caller, process: Process, groupId: number): void {
  const own = task.process;
  if (process !== own) {
    if (process.parent.process !== own) fail('ESRCH');
    if (process.session !== own.session) fail('EPERM');
    if (process.hasExecuted) fail('EACCES');
  }
  if (process.session.id === process.pid) fail('EPERM');
  const group = kernel.tasks.groups.get(groupId);
  if (group?.session === own.session) kernel.tasks.joinGroup(process, group);
  else if (groupId === process.pid) kernel.tasks.startGroup(process, own.session);
  else fail('EPERM');
}

export function startSession({ kernel, task }: Caller): void {
  if (kernel.tasks.groups.has(task.process.pid)) fail('EPERM');
  kernel.tasks.startGroup(task.process);
}

/** Whether `parent` could act as the shell of `member`'s group: in its session, but outside it. */
function supervises(parent: Process, member: Process): boolean {
  return parent.pid !== INIT_PID && parent.group !== member.group && parent.session === member.session;
}

/**
 * An orphaned group has nobody to continue it if it stops. Init's own group is the exception:
 * the first program runs in it, and stands where the foreground job of a login shell would.
 */
export function isOrphaned(group: ProcessGroup): boolean {
  if (group.id === INIT_PID) return false;
  return ![...group.members].some((member) => !member.isZombie && supervises(member.parent.process, member));
}

/** The tie from `member` to `parent` has gone. If it was the group's last, its stopped jobs are let go. */
export function* hangUpIfOrphaned(kernel: Kernel, member: Process, parent: Process): KernelCode {
  const { group } = member;
  if (!supervises(parent, member) || !isOrphaned(group)) return;
  if (![...group.members].some((process) => process.isStopped)) return;
  yield* signalGroup(kernel, group, kernelSignal(Signal.SIGHUP, "the parent's death"));
  yield* signalGroup(kernel, group, kernelSignal(Signal.SIGCONT));
}
