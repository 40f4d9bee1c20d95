/** System calls that send signals. Signal 0 makes every check and sends nothing. */

import { SenderCode } from '../abi/flags';
import { SIGRTMAX, Signal } from '../abi/signals';
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import { type SignalInfo, signalFrom } from '../signals/info';
import { signalProcess, signalThread } from '../signals/send';
import type { KernelCode } from '../steps';
import { maySignal } from '../tasks/credentials';
import { INIT_PID } from '../tasks/table';
import type { Task } from '../tasks/task';
import type { Call, SomeHandlers } from './handler';

/** The part of a siginfo that the kernel keeps: three words of heading, and the fields. */
const KEPT_WORDS = 8;

export const SEND_SIGNAL_CALLS = {
  kill,
  tkill: (call, tid, signal) =>
    sendTo(call, findThread(call, tid), signalThread, { signal, code: SenderCode.SI_TKILL }),
  tgkill: (call, pid, tid, signal) =>
    sendTo(call, findThread(call, tid, pid), signalThread, { signal, code: SenderCode.SI_TKILL }),
  rt_sigqueueinfo: (call, pid, signal, address) => {
    const info = readInfo(call, pid, signal, address);
    return sendTo(call, call.kernel.tasks.find(pid) ?? fail('ESRCH'), signalProcess, info);
  },
  rt_tgsigqueueinfo: (call, pid, tid, signal, address) => {
    const info = readInfo(call, tid, signal, address);
    return sendTo(call, findThread(call, tid, pid), signalThread, info);
  },
} satisfies SomeHandlers;

type Sending = Pick<SignalInfo, 'signal' | 'code'> & Partial<SignalInfo>;

/** A pid of 0 is the caller's group, -1 is everyone else, and any other negative number is that group. */
function* kill(call: Call, pid: number, signal: number): KernelCode<number> {
  const { kernel, task } = call;
  const sending = { signal, code: SenderCode.SI_USER };
  if (pid > 0) return yield* sendTo(call, kernel.tasks.find(pid) ?? fail('ESRCH'), signalProcess, sending);

  const group = pid === 0 ? task.process.group : kernel.tasks.groups.get(-pid);
  const processes =
    pid === -1
      ? kernel.tasks.processes().filter((process) => process !== task.process && process.pid !== INIT_PID)
      : [...(group?.members ?? [])];
  if (processes.length === 0) fail('ESRCH');
  chargeFor(kernel, processes.length, 'entries');
  checkSignal(signal);
  const allowed = processes.filter(({ leader }) => mayReach(task, leader, signal));
  if (allowed.length === 0 && pid !== -1) fail('EPERM');
  for (const { leader } of allowed) yield* sendTo(call, leader, signalProcess, sending);
  return 0;
}

function* sendTo(
  { kernel, task }: Call,
  target: Task,
  send: typeof signalProcess,
  sending: Sending,
): KernelCode<number> {
  const { signal, code } = sending;
  checkSignal(signal);
  if (!mayReach(task, target, signal)) fail('EPERM');
  if (signal !== 0) yield* send(kernel, target, { ...signalFrom(task, target, signal, code), ...sending });
  return 0;
}

function checkSignal(signal: number): void {
  if (signal >>> 0 > SIGRTMAX) fail('EINVAL');
}

/** A shell must be able to continue any job of its session, even one that has become another user. */
function mayReach(sender: Task, target: Task, signal: number): boolean {
  if (sender.process === target.process || maySignal(sender.credentials, target.credentials)) return true;
  return signal === Signal.SIGCONT && sender.process.session === target.process.session;
}

function findThread({ kernel }: Call, tid: number, pid?: number): Task {
  if (tid <= 0 || (pid !== undefined && pid <= 0)) fail('EINVAL');
  const thread = kernel.tasks.find(tid);
  return thread && (pid === undefined || thread.process.pid === pid) ? thread : fail('ESRCH');
}

/** The sender fills in the siginfo, but may not pass it off to another task as the kernel's or kill's. */
function readInfo({ task, user }: Call, target: number, signal: number, address: number): Sending {
  const [, errno, code, ...fields] = user.readWords(address, KEPT_WORDS);
  if ((code >= 0 || code === SenderCode.SI_TKILL) && target !== task.tid) fail('EPERM');
  return { signal, code, errno, fields };
}
