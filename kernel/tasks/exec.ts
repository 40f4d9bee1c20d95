/** Replacing a task's program. The task itself goes on: same pid, same parent, same open files. */

import { Reg } from '../../cpu/isa/registers';
import { CONDITION_CODES } from '../../cpu/psw';
import { Signal } from '../abi/signals';
import { SyscallError } from '../errors';
import { HostedRunner } from '../hosted/runner';
import type { Caller } from '../kernel';
import { withPaging } from '../memory/paging';
import { programChanged } from '../sched/job-class';
import { sleep } from '../sched/sleep';
import { Exec, type KernelCode, step } from '../steps';
import { hasFutexesToSettle, settleFutexes } from '../sync/departure';
import type { Credentials, Ids } from './credentials';
import { type Executable, findExecutable } from './executable';
import { doExit, killOtherThreads, leaveAddressSpace, releaseTask } from './exit';
import { buildImage, type Image } from './image';

export const NAME_LENGTH = 15;

export function* doExecve(
  caller: Caller,
  path: string,
  argv: readonly string[],
  env: readonly string[],
): KernelCode {
  const { kernel, task } = caller;

  if (step(kernel, Exec.read)) yield;
  const executable = reportingErrors(caller, path, () => findExecutable(caller, path, argv));
  const credentials = credentialsAfter(task.credentials, executable);

  if (step(kernel, Exec.build)) yield;
  const build = (): Image =>
    reportingErrors(caller, path, () => buildImage(caller, executable, env, credentials));
  const image = yield* withPaging(caller, build, 'may fail');

  // Up to here a failure returns to the old program. From here on there is none to return to.
  if (step(kernel, Exec.unshare)) yield;
  yield* becomeOnlyThread(caller, image);

  if (step(kernel, Exec.replace)) yield;
  if (hasFutexesToSettle(task)) yield* settleFutexes(caller);
  yield* leaveAddressSpace(caller);
  task.addressSpace = image.addressSpace;
  kernel.memory.activate(image.addressSpace);
  yield* resetInheritance(caller, credentials);
  task.name = nameFromPath(path);
  task.hosted = executable.hosted && HostedRunner.start(executable.hosted, executable.argv, env);
  programChanged(kernel.scheduler, task);

  if (step(kernel, Exec.start)) yield;
  const { cpu } = kernel.processors.here;
  cpu.x.fill(0);
  cpu.x[Reg.sp] = image.stackPointer;
  cpu.psw &= ~CONDITION_CODES;
  task.context.pc = executable.elf.entry;
  kernel.events.emit({ kind: 'exec', path, name: task.name });
}

function reportingErrors<Result>({ kernel }: Caller, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof SyscallError) kernel.events.emit({ kind: 'exec-error', path, ...thrown });
    throw thrown;
  }
}

function credentialsAfter({ user, group }: Credentials, { setUserId }: Executable): Credentials {
  const saving = (ids: Ids, effective: number): Ids => ({ real: ids.real, effective, saved: effective });
  return { user: saving(user, setUserId ?? user.effective), group: saving(group, group.effective) };
}

/** The other threads would lose their memory, so they are killed first, and the caller takes over the pid. */
function* becomeOnlyThread(caller: Caller, image: Image): KernelCode {
  const { kernel, task } = caller;
  const { process } = task;
  if (!task.doom) yield* killOtherThreads(kernel, task, { code: 0, signal: 0, reason: 'another thread' });
  while (process.threads.size > 1 && !task.doom) yield* sleep(kernel, [process.threadEnded], 'killable');
  if (task.doom) {
    image.addressSpace.drop();
    yield* doExit(caller, task.doom);
  }
  if (task.isLeader) return;
  const { leader } = process;
  releaseTask(kernel, leader);
  kernel.events.emit({ kind: 'renumber', from: task.tid, to: leader.tid });
  kernel.tasks.renumber(task, leader.tid);
  task.startedAt = leader.startedAt;
  process.leader = task;
}

/** Whatever points into the old program goes. The signal mask, pending signals and setitimer's timers stay. */
function* resetInheritance({ kernel, task }: Caller, credentials: Credentials): KernelCode {
  const { process } = task;
  task.handlers = task.handlers.forNewProgram();
  task.signals.alternateStack = task.signals.resumeCall = undefined;
  task.descriptorTable = yield* task.files.forNewProgram(kernel);
  for (const [id, timer] of process.timers) {
    if (typeof id !== 'number') continue;
    timer.disarm();
    process.timers.delete(id);
  }
  if (credentials.user.effective !== task.credentials.user.effective) task.parentDeathSignal = 0;
  kernel.tasks.setCredentials(task, credentials);
  process.hasExecuted = true;
  process.exitSignal = Signal.SIGCHLD;
}

/** What a task that runs this file is called. */
export function nameFromPath(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).slice(0, NAME_LENGTH);
}
