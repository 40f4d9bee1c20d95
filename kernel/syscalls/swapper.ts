/** Orrery's own calls for medium-term and long-term scheduling. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { BatchOrder, BatchRequest } from '../abi/flags';
import { Signal } from '../abi/signals';
import { fail } from '../errors';
import { sleepRestartably } from '../sched/sleep';
import type { KernelCode } from '../steps';
import { canBeSuspended, resumeProcess, spaceOf, suspendProcess } from '../swapper/suspension';
import { maySignal } from '../tasks/credentials';
import { copyProcess } from '../tasks/fork';
import type { Process } from '../tasks/process';
import type { Call, SomeHandlers } from './handler';
import { taskOrSelf } from './identity';
import { prepareClone } from './process';

export const SWAPPER_CALLS = {
  suspend,
  resume: (call, pid) => {
    resumeProcess(call.kernel, targetOf(call, pid), `pid ${call.task.process.pid} resumed it`);
    return 0;
  },
  *batch_fork(call, priority, isIoBound) {
    yield* prepareClone(call, Signal.SIGCHLD);
    const job = { priority, isIoBound: isIoBound !== 0 };
    return (yield* copyProcess(call, { flags: Signal.SIGCHLD, job })).tid;
  },
  batch_control: controlBatch,
} satisfies SomeHandlers;

/** Whoever may signal a process may suspend it. Nobody could resume the login shell, so it is refused. */
function targetOf(call: Call, pid: number): Process {
  const { process, credentials } = taskOrSelf(call, pid);
  if (process.isZombie) fail('ESRCH');
  if (spaceOf(process)?.isLocked !== false || !maySignal(call.task.credentials, credentials)) fail('EPERM');
  return process;
}

function* suspend(call: Call, pid: number, milliseconds: number): KernelCode<number> {
  const { kernel, task } = call;
  if (milliseconds < 0) fail('EINVAL');
  const process = targetOf(call, pid);
  if (!canBeSuspended(process)) fail('EBUSY');
  const isParent = process.parent.process === task.process;
  const isTimed = milliseconds > 0;
  yield* suspendProcess(kernel, process, {
    reason: isTimed ? 'timing' : isParent ? "the parent's request" : "the user's request",
    why: `${isParent ? 'its parent' : `pid ${task.process.pid}`} suspended it${isTimed ? ` for ${milliseconds} ms` : ''}`,
    isAutomatic: false,
    until: isTimed ? kernel.processors.now + milliseconds * CYCLES_PER_MS : undefined,
  });
  return 0;
}

function* controlBatch({ kernel }: Call, request: number, value: number): KernelCode<number> {
  const { batch } = kernel;
  if (request === BatchRequest.BATCH_WAIT) {
    while (!batch.isEmpty) yield* sleepRestartably(kernel, batch.drained);
  } else if (request === BatchRequest.BATCH_SET_LIMIT && value >= 0) {
    batch.limit = value;
    yield* batch.admitAll(kernel);
  } else if (request === BatchRequest.BATCH_SET_ORDER && Object.values<number>(BatchOrder).includes(value)) {
    batch.order = value;
  } else fail('EINVAL');
  return 0;
}
