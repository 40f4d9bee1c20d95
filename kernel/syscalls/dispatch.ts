/** The system-call path: from the number in a7 to a handler, and from its result to a0. */

import { Reg } from '../../cpu/isa/registers';
import { Errno } from '../abi/errno';
import { findSyscall, type SyscallSpec } from '../abi/syscalls';
import { SyscallError } from '../errors';
import type { Eventually } from '../files/open-file';
import type { Caller } from '../kernel';
import { Delay } from '../memory/delay';
import { finishWrites, waitOut } from '../memory/paging';
import { checkVisitorMayCall, PORT_CALLS } from '../ports/calls';
import { ECALL_SIZE, Interrupted } from '../signals/restart';
import { type KernelCode, Syscall } from '../steps';
import { CLASSROOM_CALLS } from './classroom';
import { DESCRIPTOR_CALLS } from './descriptors';
import { FUTEX_CALLS } from './futex';
import type { SyscallHandler, SyscallInProgress } from './handler';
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

export function* handleSyscall(caller: Caller): KernelCode {
  const { kernel, task } = caller;

  yield Syscall.dispatch;
  task.context.pc += ECALL_SIZE;
  const { x } = kernel.processors.here.cpu;
  const number = x[Reg.a7];
  const args = [x[Reg.a0], x[Reg.a1], x[Reg.a2], x[Reg.a3], x[Reg.a4], x[Reg.a5]];
  const spec = findSyscall(number, task.memory.executable.elf.dialect);
  const name = spec?.name ?? `syscall_${number >>> 0}`;
  if (kernel.events.wantsDetail) kernel.events.emit({ kind: 'syscall', name, number, args });
  const call = { name, number, spec, args };
  task.syscall = call;
  if (task.tracer) yield* task.tracer.entered(caller);
  const begun = begin(caller, call);
  const result = typeof begun === 'number' ? begun : yield* finish(caller, call, begun);
  if (task.memory.user.postponed) yield* finishWrites(caller);

  // The call may have slept, and woken on another CPU.
  yield Syscall.result;
  kernel.processors.here.cpu.x[Reg.a0] = result;
  task.syscall = undefined;
  if (kernel.events.wantsDetail) kernel.events.emit({ kind: 'syscall-return', name, result });
  if (task.tracer) yield* task.tracer.returned(caller, result);
}

/** Most calls give their result at once. What the handler throws is kept for `finish`. */
function begin({ kernel, task }: Caller, { spec, args }: SyscallInProgress): Eventually<number> {
  if (!spec) return -Errno.ENOSYS;
  try {
    checkVisitorMayCall(task, spec.name);
    const call = { kernel, task, user: task.memory.user };
    const outcome = HANDLERS[spec.name](call, args[0], args[1], args[2], args[3], args[4], args[5]);
    return typeof outcome === 'number' ? outcome | 0 : outcome;
  } catch (thrown) {
    return throwing(thrown);
  }
}

// biome-ignore lint/correctness/useYield: it fails before its first step
function* throwing(thrown: unknown): KernelCode<never> {
  throw thrown;
}

/** Runs a call that may sleep, and turns a failure into its error number. */
function* finish(caller: Caller, call: SyscallInProgress, begun: Eventually<number>): KernelCode<number> {
  try {
    for (let work = begun; ; work = begin(caller, call)) {
      try {
        return typeof work === 'number' ? work : (yield* work) | 0;
      } catch (thrown) {
        // An argument is in a page that is absent. The call has done nothing yet, so it can begin again.
        if (!(thrown instanceof Delay)) throw thrown;
        yield* waitOut(caller, thrown, 'must');
      }
    }
  } catch (thrown) {
    if (thrown instanceof SyscallError) return -Errno[thrown.errno];
    if (!(thrown instanceof Interrupted)) throw thrown;
    // Whether EINTR stands is decided when the signal is delivered.
    caller.task.signals.interruptedCall = { interruption: thrown, firstArgument: call.args[0] };
    caller.task.signals.needsCheck = true;
    return -Errno.EINTR;
  }
}
