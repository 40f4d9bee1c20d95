/**
 * The jobs of an exercise. As each one's time comes the kernel makes it a process, a child of the first
 * program, and leaves the list of its bursts on its stack. programs/boot/job.s is the code of both.
 */
import { Reg } from '../../cpu/isa/registers';
import { Clone } from '../abi/flags';
import { Signal } from '../abi/signals';
import { SyscallError } from '../errors';
import type { Kernel } from '../kernel';
import { split64 } from '../memory/user';
import type { KernelCode } from '../steps';
import { NAME_LENGTH } from '../tasks/exec';
import { copyProcess } from '../tasks/fork';
import type { Task } from '../tasks/task';
import { timespecWords } from '../time/structures';
import type { Declaration } from './declaration';
import type { Affinity } from './parameters';
import { choosePolicy } from './policies/index';
import type { PolicyName } from './policies/names';
import type { PolicySettings } from './textbook/policy';

/** Times are in cycles. */
export interface ExerciseJob {
  readonly arrival: number;
  /** What each thread does: CPU, I/O, CPU and so on. */
  readonly bursts: readonly number[];
  readonly threads: number;
  readonly nice: number;
  readonly affinity: Affinity;
  readonly declared: Declaration;
}

export interface JobSet {
  readonly policy: PolicyName;
  readonly settings: PolicySettings;
  readonly switchCost: number;
  /** In order of arrival. */
  readonly jobs: readonly ExerciseJob[];
}

export const JOB_PATH = '/sbin/job';

const THREAD_FLAGS =
  Clone.CLONE_VM | Clone.CLONE_FS | Clone.CLONE_FILES | Clone.CLONE_SIGHAND | Clone.CLONE_THREAD;

/**
 * For an ideal machine that has not yet run. Its timers ring only when all else is done, so by the first of
 * them the parent has gone to sleep. Being the oldest, they also ring before any I/O ends at the same instant.
 */
export function submitJobs(kernel: Kernel, jobSet: JobSet, findParent: () => Task | undefined): void {
  kernel.timers.startCall(0, () => prepareScheduler(kernel, jobSet));
  for (const job of jobSet.jobs) {
    kernel.timers.start(job.arrival, function* () {
      const parent = findParent();
      try {
        if (parent?.sleeping) yield* createJob(kernel, parent, job);
      } catch (thrown) {
        // The job is short of a pid or of memory. Whoever follows the events will see that it never came.
        if (!(thrown instanceof SyscallError)) throw thrown;
      }
    });
  }
}

/** The fair class keeps Linux's proportions, with the quantum in the place of the millisecond. */
function prepareScheduler(kernel: Kernel, { policy, settings, switchCost }: JobSet): void {
  const { scheduler } = kernel;
  const { tunables } = scheduler;
  for (const key of ['latency', 'minGranularity', 'wakeupGranularity', 'cacheHotTime'] as const)
    tunables[key] = (tunables[key] / tunables.idealTick) * settings.quantum;
  tunables.idealTick = settings.quantum;
  scheduler.switchCost.cycles = switchCost;
  choosePolicy(kernel, policy, settings);
}

function* createJob(kernel: Kernel, parent: Task, job: ExerciseJob): KernelCode {
  const { declared, nice, affinity } = job;
  const script = scriptOf(job.bursts);
  const address = (parent.context.x[Reg.sp] - 4 * script.length) & ~15;
  let leader: Task | undefined;
  for (let count = 0; count < job.threads; count++) {
    const thread = yield* copyProcess(
      { kernel, task: leader ?? parent },
      {
        flags: leader ? THREAD_FLAGS : Signal.SIGCHLD,
        prepare: (child) => {
          child.name = (declared.name ?? parent.name).slice(0, NAME_LENGTH);
          Object.assign(child.scheduling, {
            declared,
            nice,
            affinity,
            customClass: kernel.scheduler.order.jobClass,
          });
        },
      },
    );
    if (!leader) thread.memory.user.writeWords(address, script);
    leader ??= thread;
    thread.context.x.fill(0);
    thread.context.x[Reg.sp] = thread.context.x[Reg.s0] = address;
    thread.context.pc = parent.context.x[Reg.s1] >>> 0;
  }
}

/** For each CPU burst, its cycles in 64 bits and then a timespec for the I/O after it, which is 0 after the last. */
function scriptOf(bursts: readonly number[]): number[] {
  return bursts.flatMap((cycles, index) =>
    index % 2 === 0 ? [...split64(cycles), ...timespecWords(bursts[index + 1] ?? 0)] : [],
  );
}
