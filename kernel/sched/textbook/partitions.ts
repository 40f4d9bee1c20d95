/** For the policies that give CPUs to whole jobs: which job owns each CPU. A job runs its own threads on them. */
import type { Board } from './board';
import type { Job } from './job';

export class Partitions {
  /** By CPU. */
  private readonly owners: (Job | undefined)[] = [];
  /** By CPU, for those granted since threads were last started. */
  private readonly reasons: string[] = [];

  /** The jobs that own any CPU. */
  get holders(): Job[] {
    return [...new Set(this.owners)].filter((job) => job !== undefined);
  }

  free({ cpus }: Board): number[] {
    return cpus.filter((cpu) => !this.owners[cpu]);
  }

  cpusOf(job: Job): number[] {
    return [...this.owners.keys()].filter((cpu) => this.owners[cpu] === job);
  }

  grant(job: Job, cpus: readonly number[], why: string): void {
    for (const cpu of cpus) {
      this.owners[cpu] = job;
      this.reasons[cpu] = why;
    }
  }

  /** Frees CPUs that are idle. */
  release(cpus: readonly number[]): void {
    for (const cpu of cpus) this.owners[cpu] = undefined;
  }

  /** Frees CPUs that may be in use. */
  takeBack(board: Board, cpus: readonly number[], why: string): void {
    for (const cpu of cpus) board.preempt(cpu, { why });
    this.release(cpus);
  }

  /** Puts ready threads on their own jobs' idle CPUs. */
  runThreads(board: Board): void {
    for (const [cpu, owner] of this.owners.entries()) {
      if (board.running[cpu] || !owner?.readyCount) continue;
      const thread = board.ready.find(({ job }) => job === owner);
      const why = this.reasons[cpu] ?? `${owner.name} holds this CPU`;
      if (thread) board.run(cpu, thread, { why });
    }
    this.reasons.length = 0;
  }
}

/** A job that has more threads than there are CPUs shares what there is among them. */
export function widthOf({ threads }: Job, { cpus }: Board): number {
  return Math.min(threads.size, cpus.length);
}

/** How many of a job's threads are ready or running. */
export function runnableCount({ threads, isHeld }: Job): number {
  return isHeld ? 0 : [...threads].filter(({ isBlocked }) => !isBlocked).length;
}

/** The jobs that have a ready thread, by the place of their first. */
export function* readyJobs({ ready }: Board): Iterable<Job> {
  const seen = new Set<Job>();
  for (const { job } of ready) {
    if (!seen.has(job)) yield job;
    seen.add(job);
  }
}

/** Says why each job that has just become ready has to wait. */
export function explainWaiting(board: Board, whyOf: (job: Job) => string): void {
  if (!board.settings.explains) return;
  const waiters = new Map(
    board.ready.filter(({ isNewcomer }) => isNewcomer).map((thread) => [thread.job, thread]),
  );
  for (const [job, thread] of waiters) board.say('wait', thread, { why: `${job.name} waits: ${whyOf(job)}` });
}

export function cpuCount(count: number): string {
  return `${count} CPU${count === 1 ? '' : 's'}`;
}
