/** What the textbook policies know of a process, which they call a job, and of its threads. Times are in cycles. */
import type { Task } from '../../tasks/task';
import type { Declaration } from '../declaration';
import type { Entry, PolicySettings } from './policy';

export class Job {
  readonly declared: Declaration;
  readonly name: string;
  /** Those that have not ended, blocked ones too. */
  readonly threads = new Set<Thread>();
  threadsMade = 0;
  /** How many of its threads are in the ready queue. */
  readyCount = 0;
  /** An earlier release of the same periodic task has yet to finish. */
  isHeld = false;

  constructor(
    task: Task,
    readonly arrivedAt: number,
  ) {
    this.declared = task.scheduling.declared ?? {};
    this.name = this.declared.name ?? `pid ${task.process.pid}`;
  }

  get deadline(): number {
    return this.arrivedAt + (this.declared.deadline ?? Infinity);
  }
}

export class Thread {
  /** The CPU that the policy has given it. The shell may be borrowing that CPU. */
  cpu: number | undefined;
  lastCpu: number | undefined;
  /** The CPU whose queue it belongs to, where each has its own. */
  home: number | undefined;
  isBlocked = false;

  /** Its place in the ready queue. The ticket dates from its creation, its blocking or its preemption. */
  rank = 0;
  readySince = 0;
  entry: Entry = 'arrival';
  ticket = 0;
  /** It has just arrived or woken, and has not yet been compared with those that run. */
  isNewcomer = false;
  /** It has yielded, and goes behind all the others. */
  isStandingBack = false;
  dispatchedAt = 0;

  /** CPU time: in all, in this burst, and in this quantum. */
  used = 0;
  burstUsed = 0;
  quantumUsed = 0;
  /** Its quantum is being timed, because another thread waits. */
  isTimed = false;
  level = 0;
  /** The next burst, going by the past ones. */
  estimate: number;
  private burstsDone = 0;
  private readonly number: number;

  constructor(
    readonly task: Task,
    readonly job: Job,
    private readonly settings: PolicySettings,
  ) {
    this.estimate = settings.firstEstimate;
    this.number = ++job.threadsMade;
    job.threads.add(this);
  }

  get name(): string {
    const { declared, name, threadsMade } = this.job;
    if (declared.name === undefined) return `pid ${this.task.tid}`;
    return threadsMade > 1 ? `${name}.${this.number}` : name;
  }

  /** The whole of the burst that it is in or about to begin: as declared, or else as predicted. */
  get burst(): number {
    const { bursts } = this.job.declared;
    return bursts?.[Math.min(this.burstsDone, bursts.length - 1)] ?? this.estimate;
  }

  charge(cycles: number): void {
    this.used += cycles;
    this.burstUsed += cycles;
    this.quantumUsed += cycles;
  }

  endBurst(): void {
    const { alpha } = this.settings;
    this.burstsDone++;
    this.estimate += (this.burstUsed - this.estimate) * (alpha === 'mean' ? 1 / this.burstsDone : alpha);
    this.burstUsed = 0;
  }
}
