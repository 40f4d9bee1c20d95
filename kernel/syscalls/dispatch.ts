/** The system-call path: from the number in a7 to a handler, and from its result to a0. */

import { Reg } from '../../cpu/isa/registers';
import { Errno } from '../abi/errno';
import { CLASSROOM_SYSCALLS, SYSCALLS, type SyscallSpec } from '../abi/syscalls';
import { SyscallError } from '../errors';
import type { Eventually } from '../files/open-file';
import type { Caller } from '../kernel';
import { Delay } from '../memory/delay';
import { finishWrites, waitOut } from '../memory/paging';
import { checkVisitorMayCall, PORT_CALLS } from '../ports/calls';
import { ECALL_SIZE, Interrupted } from '../signals/restart';
import { type KernelCode, RETURN, Syscall, step } from '../steps';
import { CLASSROOM_CALLS } from './classroom';
import { DESCRIPTOR_CALLS } from './descriptors';
import { FUTEX_CALLS } from './futex';
import { callIn, type SyscallHandler, type SyscallInProgress } from './handler';
import { IDENTITY_CALLS } from './identity';
import { MEMORY_CALLS } from './memory';
import { PATH_CALLS } from './paths';
import { POLICY_CALLS } from './policy';
import { POLL_CALLS } from './poll';
import { PROCESS_CALLS } from './process';
import { READ_WRITE_CALLS } from './read-write';
import { RESOURCE_CALLS } from './resources';
import { SCHED_CALLS } from './sched';
import { SEND_SIGNAL_CALLS } from './send-signal';
import { SIGNAL_CALLS } from './signals';
import { SWAPPER_CALLS } from './swapper';
import { TIME_CALLS } from './time';

/** Every row of the table in abi/syscalls.ts must be here, or this does not compile. */
const HANDLERS: Readonly<Record<SyscallSpec['name'], SyscallHandler>> = {
  ...PROCESS_CALLS,
  ...IDENTITY_CALLS,
  ...RESOURCE_CALLS,
  ...SCHED_CALLS,
  ...POLICY_CALLS,
  ...SIGNAL_CALLS,
  ...SEND_SIGNAL_CALLS,
  ...FUTEX_CALLS,
  ...TIME_CALLS,
  ...MEMORY_CALLS,
  ...SWAPPER_CALLS,
  ...PATH_CALLS,
  ...DESCRIPTOR_CALLS,
  ...READ_WRITE_CALLS,
  ...POLL_CALLS,
  ...PORT_CALLS,
  ...CLASSROOM_CALLS,
};

const BY_ROW = [...SYSCALLS, ...CLASSROOM_SYSCALLS].map(({ name }) => HANDLERS[name]);

export function* handleSyscall(caller: Caller): KernelCode {
  const { kernel, task } = caller;

  if (step(kernel, Syscall.dispatch)) yield;
  const call = beginCall(caller);
  if (task.tracer) yield* task.tracer.entered(caller);
  let result: number | 'begin again';
  do {
    try {
      const outcome = runHandler(caller, call);
      result = (typeof outcome === 'number' ? outcome : yield* outcome) | 0;
    } catch (thrown) {
      result = yield* recover(caller, call, thrown);
    }
  } while (typeof result !== 'number');
  if (task.memory.user.postponed) yield* finishWrites(caller);

  if (step(kernel, Syscall.result)) yield;
  endCall(caller, call, result);
  if (task.tracer) yield* task.tracer.returned(caller, result);

  if (step(kernel, RETURN)) yield;
}

function beginCall({ kernel, task }: Caller): SyscallInProgress {
  task.context.pc += ECALL_SIZE;
  task.isInSyscall = true;
  const call = callIn(kernel.processors.here.cpu.x, task);
  const { name, number, args } = call;
  if (kernel.events.wanted.syscall) kernel.events.emit({ kind: 'syscall', name, number, args });
  return call;
}

function runHandler({ kernel, task }: Caller, { spec, args }: SyscallInProgress): Eventually<number> {
  if (!spec) return -Errno.ENOSYS;
  checkVisitorMayCall(task, spec.name);
  const call = { kernel, task, user: task.memory.user };
  return BY_ROW[spec.row](call, args[0], args[1], args[2], args[3], args[4], args[5]);
}

/** The call may have slept, and woken on another CPU. */
function endCall({ kernel, task }: Caller, { name }: SyscallInProgress, result: number): void {
  kernel.processors.here.cpu.x[Reg.a0] = result;
  task.isInSyscall = false;
  if (kernel.events.wanted['syscall-return']) kernel.events.emit({ kind: 'syscall-return', name, result });
}

/** A Delay means that an argument is in a page that is absent. The call has done nothing yet. */
function* recover(
  caller: Caller,
  call: SyscallInProgress,
  thrown: unknown,
): KernelCode<number | 'begin again'> {
  if (!(thrown instanceof Delay)) return errorResult(caller, call, thrown);
  try {
    yield* waitOut(caller, thrown, 'must');
    return 'begin again';
  } catch (failure) {
    return errorResult(caller, call, failure);
  }
}

function errorResult({ task }: Caller, { args }: SyscallInProgress, thrown: unknown): number {
  if (thrown instanceof SyscallError) return -Errno[thrown.errno];
  if (!(thrown instanceof Interrupted)) throw thrown;
  // Whether EINTR stands is decided when the signal is delivered.
  task.signals.interruptedCall = { interruption: thrown, firstArgument: args[0] };
  task.signals.needsCheck = true;
  return -Errno.EINTR;
}
