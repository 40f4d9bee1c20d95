/** System calls that make, replace, end and wait for tasks. */

import { Access } from '../../cpu/mmu';
import { Psw } from '../../cpu/psw';
import { Clone, IdType, Open, Prctl, Wait } from '../abi/flags';
import { SIGRTMAX } from '../abi/signals';
import { chargeFor } from '../bulk-work';
import { attempt, fail } from '../errors';
import { freeDescriptor } from '../files/descriptors';
import { PidFile } from '../files/pid-file';
import { withPaging } from '../memory/paging';
import { sleep } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import type { Ending } from '../tasks/ending';
import { doExecve, NAME_LENGTH } from '../tasks/exec';
import { doExit, doGroupExit } from '../tasks/exit';
import { checkCloneFlags, copyProcess } from '../tasks/fork';
import type { Process } from '../tasks/process';
import { doWait } from '../tasks/wait';
import { decodeText, encodeText } from '../text';
import type { Call, SomeHandlers } from './handler';
import { rusageWords } from './resources';

export const PROCESS_CALLS = {
  clone,
  execve,
  exit: (call, status) => doExit(call, normalExit(status)),
  exit_group: (call, status) => doGroupExit(call, normalExit(status)),
  waitid,
  prctl,
  set_tid_address: ({ task }, address) => {
    task.clearChildTid = address;
    return task.tid;
  },
  pidfd_open: (call, pid, flags) => {
    if (pid <= 0 || flags & ~Open.O_NONBLOCK) fail('EINVAL');
    const target = call.kernel.tasks.find(pid) ?? fail('ESRCH');
    if (!target.isLeader) fail('EINVAL');
    return call.task.files.install(freeDescriptor(call), new PidFile(target.process, flags), true);
  },
} satisfies SomeHandlers;

function normalExit(status: number): Ending {
  return { code: status & 0xff, signal: 0, reason: 'normal exit' };
}

function* clone(
  call: Call,
  flags: number,
  stack: number,
  parentTid: number,
  tls: number,
  childTid: number,
): KernelCode<number> {
  const { kernel, task, user } = call;
  checkCloneFlags(task, flags);
  yield* prepareClone(call, flags);
  const pidfd = flags & Clone.CLONE_PIDFD ? freeDescriptor(call) : undefined;
  if (pidfd !== undefined && user.usableLength(parentTid, 4, Access.STORE) < 4) fail('EFAULT');

  const child = yield* copyProcess(call, { flags, stack, parentTid, tls, childTid });
  const { tid } = child;
  if (pidfd !== undefined) {
    task.files.install(pidfd, new PidFile(child.process), true);
    attempt(() => user.writeWord(parentTid, pidfd));
  }
  if (flags & Clone.CLONE_VFORK) {
    child.vforkDone = new WaitQueue('kernel_clone', `its vfork child ${tid} to call execve or exit`);
    yield* sleep(kernel, [child.vforkDone], 'killable');
  }
  return tid;
}

/** Waits for the frames that the child's page tables will take, so that copyProcess never has to. */
export function* prepareClone(call: Call, flags: number): KernelCode {
  const { kernel, task } = call;
  if (!(flags & Clone.CLONE_VM)) {
    chargeFor(kernel, task.memory.areas.all.length, 'entries');
    yield* withPaging(call, () => task.memory.prepareCopy(), 'may fail');
  }
  // A signal that was meant for the whole family must not be missed by a child born just after it.
  if (task.signals.needsCheck) throw new Interrupted('always');
}

const LONGEST_ARGUMENT = 128 * 1024;
const MOST_ARGUMENT_BYTES = 2 * 1024 * 1024;

function* execve(call: Call, path: number, argv: number, envp: number): KernelCode<number> {
  const file = call.user.readPath(path);
  const [args, env] = yield* readArguments(call, argv, envp);
  yield* doExecve(call, file, args.length > 0 ? args : [''], env);
  return 0;
}

function* readArguments(call: Call, argv: number, envp: number): KernelCode<[string[], string[]]> {
  const quarterOfStack = call.task.process.limits.soft('RLIMIT_STACK') / 4;
  const allowed = Math.max(LONGEST_ARGUMENT, Math.min(MOST_ARGUMENT_BYTES, quarterOfStack));
  const budget = { bytes: allowed };
  try {
    return [yield* readStrings(call, argv, budget), yield* readStrings(call, envp, budget)];
  } finally {
    chargeFor(call.kernel, allowed - budget.bytes, 'characters');
  }
}

/** One at a time, because they may not all fit in memory together. */
function* readStrings(call: Call, array: number, budget: { bytes: number }): KernelCode<string[]> {
  const { user } = call;
  const strings: string[] = [];
  for (let at = array; array !== 0; at += 4) {
    const address = yield* withPaging(call, () => user.readWord(at));
    if (address === 0) break;
    const bytes = yield* withPaging(call, () => user.readBytesToNul(address, LONGEST_ARGUMENT));
    budget.bytes -= bytes.length + 1 + 4;
    if (bytes.length === LONGEST_ARGUMENT || budget.bytes < 0) fail('E2BIG');
    strings.push(decodeText(bytes));
  }
  return strings;
}

const WAIT_OPTIONS = Object.values(Wait).reduce<number>((all, option) => all | option, 0);

function* waitid(
  call: Call,
  type: number,
  id: number,
  info: number,
  options: number,
  usage: number,
): KernelCode<number> {
  if (options & ~WAIT_OPTIONS || !(options & (Wait.WEXITED | Wait.WSTOPPED | Wait.WCONTINUED)))
    fail('EINVAL');
  const isWanted = childFilter(call, type, id);
  const mustNotBlock = type === IdType.P_PIDFD && call.task.files.get(id).file.flags & Open.O_NONBLOCK;
  const result = yield* doWait(call, isWanted, mustNotBlock ? options | Wait.WNOHANG : options);
  if (!result && !(options & Wait.WNOHANG)) fail('EAGAIN');
  if (result && usage !== 0) call.user.writeWords(usage, rusageWords(result.usage));
  const words = result
    ? [result.info.signal, 0, result.info.code, ...result.info.fields.slice(0, 3)]
    : [0, 0, 0, 0, 0, 0];
  if (info !== 0) call.user.writeWords(info, words);
  return 0;
}

function childFilter({ task }: Call, type: number, id: number): (child: Process) => boolean {
  if (type === IdType.P_ALL) return () => true;
  if (type === IdType.P_PID && id > 0) return (child) => child.pid === id;
  if (type === IdType.P_PGID && id >= 0) {
    const groupId = id || task.process.group.id;
    return (child) => child.group.id === groupId;
  }
  if (type !== IdType.P_PIDFD || id < 0) fail('EINVAL');
  const { file } = task.files.get(id);
  return file instanceof PidFile ? (child) => child === file.process : fail('EBADF');
}

function prctl({ kernel, task, user }: Call, option: number, argument: number): number {
  const { cpu } = kernel.processors.here;
  switch (option) {
    case Prctl.PR_SET_PDEATHSIG:
      task.parentDeathSignal = argument >>> 0 <= SIGRTMAX ? argument : fail('EINVAL');
      return 0;
    case Prctl.PR_GET_PDEATHSIG:
      user.writeWord(argument, task.parentDeathSignal);
      return 0;
    case Prctl.PR_SET_NAME:
      task.name = decodeText(user.readBytesToNul(argument, NAME_LENGTH));
      return 0;
    case Prctl.PR_GET_NAME:
      user.write(argument, nameField(task.name));
      return 0;
    case Prctl.PR_SET_CHILD_SUBREAPER:
      task.process.isSubreaper = argument !== 0;
      return 0;
    case Prctl.PR_GET_CHILD_SUBREAPER:
      user.writeWord(argument, Number(task.process.isSubreaper));
      return 0;
    case Prctl.PR_SET_TRAP_DIVIDE:
      cpu.psw = argument === 0 ? cpu.psw & ~Psw.TRAP_DIVIDE : cpu.psw | Psw.TRAP_DIVIDE;
      return 0;
    default:
      return fail('EINVAL');
  }
}

function nameField(name: string): Uint8Array {
  const field = new Uint8Array(NAME_LENGTH + 1);
  field.set(encodeText(name).subarray(0, NAME_LENGTH));
  return field;
}
