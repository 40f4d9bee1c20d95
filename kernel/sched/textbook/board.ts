/**
 * The state of play under a textbook policy: the jobs, who is ready, and who has each CPU. A policy moves
 * threads about on it. textbook-class.ts keeps it up to date, and has the kernel carry the moves out.
 */
import type { Kernel } from '../../kernel';
import type { Declaration } from '../declaration';
import { dispatchBy, withinAffinity } from './dispatch';
import type { Job, Thread } from './job';
import type { Entry, PolicySettings, TextbookPolicy } from './policy';
import { ReadyQueue, type Reason } from './ready-queue';

type Outcome = 'run' | 'keep' | 'preempt' | 'wait' | 'refuse' | 'abort';

export const READY_LISTED = 24;

export class Board {
  readonly cpus: readonly number[];
  /** By CPU, as are the reasons. */
  readonly running: (Thread | undefined)[];
  readonly reasons: string[];
  readonly queue: ReadyQueue;
  /** Those that were admitted and have not ended, in order of arrival. */
  readonly jobs = new Set<Job>();
  /** Jobs whose processes are to be killed. */
  readonly condemned = new Set<Job>();
  /** The CPUs that threads have yielded since the policy was last asked. */
  yielded: number[] = [];
  /** When the policy wants to be asked again, even if nothing happens. */
  alarmAt = Infinity;
  /** Set if a single CPU does every switch, one after another. */
  hasMaster = false;
  private arrivals: Job[] = [];
  private newcomers: Thread[] = [];
  /** The unfinished releases of each periodic task, oldest first. */
  private readonly releases = new Map<Declaration, Job[]>();
  private tickets = 0;

  constructor(
    private readonly kernel: Pick<Kernel, 'processors' | 'scheduler' | 'events'>,
    private readonly name: string,
    private readonly policy: TextbookPolicy,
    readonly settings: PolicySettings,
  ) {
    this.cpus = kernel.processors.all.map(({ id }) => id);
    this.running = this.cpus.map(() => undefined);
    this.reasons = this.cpus.map(() => '');
    this.queue = new ReadyQueue(policy.ranking, settings.ties);
  }

  // What a policy may ask and do.

  get now(): number {
    return this.kernel.processors.now;
  }

  /** In the order of picking. */
  get ready(): readonly Thread[] {
    return this.queue.threads;
  }

  get switchCost(): number {
    return this.kernel.scheduler.switchCost.cycles;
  }

  /** When a CPU's thread starts its own work: now, unless the switch to it takes time. */
  startsAt(cpu: number): number {
    const { scheduler, processors } = this.kernel;
    return Math.max(this.now, scheduler.switchCost.endsAt(processors.all[cpu]));
  }

  /** A CPU in the middle of a switch cannot be given away. Asking brings the policy back when it can. */
  isSwitching(cpu: number): boolean {
    const { scheduler, processors } = this.kernel;
    const isUnderWay = scheduler.switchCost.isUnderWay(processors.all[cpu]);
    if (isUnderWay) this.askAgainAt(this.startsAt(cpu));
    return isUnderWay;
  }

  askAgainAt(cycle: number): void {
    this.alarmAt = Math.min(this.alarmAt, cycle);
  }

  /** Gives a free CPU to a ready thread. */
  run(cpu: number, thread: Thread, reason: Reason): void {
    const { scheduler, processors } = this.kernel;
    this.say('run', thread, reason, cpu);
    this.queue.remove(thread);
    this.running[cpu] = thread;
    this.reasons[cpu] = reason.why;
    thread.cpu = thread.lastCpu = cpu;
    thread.dispatchedAt = this.now;
    thread.quantumUsed = 0;
    thread.isNewcomer = false;
    const masterFreeAt = this.hasMaster ? Math.max(...this.cpus.map((each) => this.startsAt(each))) : 0;
    scheduler.switchCost.begin(processors.all[cpu], thread.task, masterFreeAt);
  }

  /** Sends a CPU's thread, if it has one, back to the ready queue. */
  preempt(cpu: number, reason: Reason): void {
    const thread = this.running[cpu];
    if (!thread) return;
    this.say('preempt', thread, reason, cpu);
    this.remove(thread);
    this.reasons[cpu] = reason.why;
    this.enter(thread, 'preempted');
  }

  abort(job: Job, why: string, outcome: 'abort' | 'refuse' = 'abort'): void {
    const [first] = job.threads;
    this.say(outcome, first, { why });
    this.condemned.add(job);
    for (const thread of job.threads) this.takeOff(thread);
    this.endJob(job);
  }

  say(outcome: Outcome, { task }: Thread, { why, rule }: Reason, onCpu?: number): void {
    const { explains } = this.settings;
    if (!explains && outcome !== 'abort' && outcome !== 'refuse') return;
    const ready = explains ? this.listReady() : undefined;
    this.kernel.events.emit({
      kind: 'decision',
      policy: this.name,
      task: task.tid,
      onCpu,
      outcome,
      why,
      rule,
      ready,
    });
  }

  // What the kernel reports.

  arrive(job: Job): void {
    this.arrivals.push(job);
    if (job.declared.period === undefined) return;
    const releases = this.releases.get(job.declared) ?? [];
    job.isHeld = releases.push(job) > 1;
    this.releases.set(job.declared, releases);
  }

  /** A new thread, or one that was blocked, is ready. */
  join(thread: Thread): void {
    const entry = thread.isBlocked ? 'io' : 'arrival';
    thread.isBlocked = false;
    if (!thread.job.isHeld) this.enter(thread, entry);
  }

  yieldCpu(thread: Thread): void {
    if (thread.cpu === undefined) return;
    thread.isStandingBack = this.policy.ranking?.favoursBrief === true;
    this.yielded.push(thread.cpu);
    this.preempt(thread.cpu, { why: `${thread.name} yielded` });
  }

  block(thread: Thread): void {
    this.takeOff(thread);
    thread.ticket = this.tickets++;
  }

  end(thread: Thread): void {
    this.takeOff(thread);
    thread.job.threads.delete(thread);
    if (thread.job.threads.size === 0) this.endJob(thread.job);
  }

  /** Lets the policy admit those that have arrived, and give out the CPUs. */
  decide(): void {
    const { policy } = this;
    this.alarmAt = Infinity;
    for (const job of this.arrivals.splice(0)) {
      if (job.threads.size === 0) continue;
      const refusal = policy.refuses?.(job, this);
      if (refusal) this.abort(job, refusal, 'refuse');
      else this.jobs.add(job);
    }
    if (policy.ranking?.drifts) this.queue.rankAgain(this.now);
    this.endStandingBack();
    dispatchBy(this, policy, withinAffinity);
    this.yielded = [];
    // A newcomer has not had its chance against a CPU that is in the middle of a switch.
    if (this.cpus.some((cpu) => this.isSwitching(cpu))) return;
    for (const thread of this.newcomers) thread.isNewcomer = false;
    this.newcomers = [];
  }

  private endStandingBack(): void {
    if (!this.ready.at(-1)?.isStandingBack) return;
    for (const thread of this.ready.filter(({ isStandingBack }) => isStandingBack)) {
      const until = thread.readySince + this.settings.quantum;
      if (until > this.now) this.askAgainAt(until);
      else {
        this.queue.remove(thread);
        this.queue.add(thread, this.now);
      }
    }
  }

  private enter(thread: Thread, entry: Entry): void {
    thread.entry = entry;
    thread.readySince = this.now;
    if (entry !== 'io') thread.ticket = this.tickets++;
    thread.isNewcomer = entry !== 'preempted';
    if (thread.isNewcomer) this.newcomers.push(thread);
    this.queue.add(thread, this.now);
  }

  private takeOff(thread: Thread): void {
    if (!thread.isBlocked) this.remove(thread);
    thread.isBlocked = true;
  }

  private remove(thread: Thread): void {
    if (thread.cpu === undefined) this.queue.remove(thread);
    else this.running[thread.cpu] = undefined;
    thread.cpu = undefined;
  }

  private endJob(job: Job): void {
    this.jobs.delete(job);
    const releases = this.releases.get(job.declared) ?? [];
    if (!releases.includes(job)) return;
    releases.splice(releases.indexOf(job), 1);
    const [next] = releases;
    if (!next) this.releases.delete(job.declared);
    if (!next?.isHeld) return;
    next.isHeld = false;
    for (const thread of next.threads) if (!thread.isBlocked) this.enter(thread, 'arrival');
  }

  private listReady(): string[] {
    const labels = this.ready.slice(0, READY_LISTED).map((thread) => this.queue.label(thread));
    const more = this.ready.length - READY_LISTED;
    return more > 0 ? [...labels, `and ${more} more`] : labels;
  }
}
