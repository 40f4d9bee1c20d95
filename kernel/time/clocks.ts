/** The clocks that a program can read, sleep on and set timers by. All of them count cycles. */
import { ClockId } from '../abi/flags';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import type { Process } from '../tasks/process';
import type { Task } from '../tasks/task';
import { BOOT_TIME } from './units';

export interface Clock {
  read(): number;
  /** Whole seconds to add to the reading. They are kept apart so that no precision is lost. */
  readonly epoch: number;
  /** A clock of CPU time advances only while this process runs, so its timers are checked on that one's ticks. */
  readonly cpuTimeOf?: Process;
}

export function wallClock(kernel: Kernel, epoch = 0): Clock {
  return { read: () => kernel.processors.now, epoch };
}

export function cpuClock(
  kernel: Kernel,
  owner: Task | Process,
  part: 'cpuTime' | 'userTime' = 'cpuTime',
): Clock {
  const read = (): number => {
    updateUsage(kernel);
    return owner.usage[part];
  };
  return { read, epoch: 0, cpuTimeOf: 'process' in owner ? owner.process : owner };
}

/** Charges the running tasks for their time so far, before anyone reads it. */
export function updateUsage({ processors, scheduler }: Kernel): void {
  for (const processor of processors.all) scheduler.charge(processor);
}

export function findClock(caller: Caller, id: number): Clock {
  const { kernel, task } = caller;
  switch (id) {
    case ClockId.CLOCK_REALTIME:
    case ClockId.CLOCK_REALTIME_COARSE:
      return wallClock(kernel, BOOT_TIME);
    case ClockId.CLOCK_MONOTONIC:
    case ClockId.CLOCK_MONOTONIC_RAW:
    case ClockId.CLOCK_MONOTONIC_COARSE:
    case ClockId.CLOCK_BOOTTIME:
      return wallClock(kernel);
    case ClockId.CLOCK_PROCESS_CPUTIME_ID:
      return cpuClock(kernel, task.process);
    case ClockId.CLOCK_THREAD_CPUTIME_ID:
      return cpuClock(kernel, task);
    default:
      return id < 0 ? clockOfTask(caller, id) : fail('EINVAL');
  }
}

const PER_THREAD = 4;
const KIND_MASK = 3;
const Kind = { USER_ONLY: 1, INVALID: 3 } as const;

/** A negative id names the CPU clock of another task: its inverted pid, above three bits of detail. */
function clockOfTask({ kernel, task }: Caller, id: number): Clock {
  const pid = ~(id >> 3);
  const owner: Task | undefined = pid === 0 ? task : kernel.tasks.find(pid);
  const allowed = id & PER_THREAD ? owner?.process === task.process : owner?.isLeader || owner === task;
  if (!owner || !allowed || (id & KIND_MASK) === Kind.INVALID) fail('EINVAL');
  const part = (id & KIND_MASK) === Kind.USER_ONLY ? 'userTime' : 'cpuTime';
  return cpuClock(kernel, id & PER_THREAD ? owner : owner.process, part);
}
