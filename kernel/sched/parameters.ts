/** The scheduler's part of a control block. */
import { Policy } from '../abi/flags';
import type { SchedClass } from './class';
import type { Declaration } from './declaration';
import { Entity } from './fair-queue';

export const MIN_NICE = -20;
export const MAX_NICE = 19;
export const MAX_REALTIME_PRIORITY = 99;
/** The kernel's priority for nice 0. Real-time tasks have 0 to 98, and lower is more urgent. */
export const DEFAULT_PRIORITY = 120;

/** The CPUs that a task may use; undefined allows all. */
export type Affinity = ReadonlySet<number> | undefined;

export function clampNice(nice: number): number {
  return Math.max(MIN_NICE, Math.min(MAX_NICE, nice));
}

export function isRealtimePolicy(policy: number): boolean {
  return policy === Policy.SCHED_FIFO || policy === Policy.SCHED_RR;
}

export function policyName(policy: number): string {
  return Object.entries(Policy).find(([, number]) => number === policy)?.[0] ?? String(policy);
}

export class Scheduling {
  policy: number = Policy.SCHED_NORMAL;
  nice = 0;
  /** 1 to 99 under a real-time policy, where higher is more urgent; otherwise 0. */
  realtimePriority = 0;
  /** A real-time priority lent by a task that waits for a lock that this one holds; otherwise 0. */
  inheritedPriority = 0;
  affinity: Affinity = undefined;
  resetOnFork = false;
  /** A class chosen by the user, which takes the place of the fair class for this task. */
  customClass: SchedClass | undefined = undefined;
  /** It is back in the fair class for a moment, to act on a signal. */
  isOnErrand = false;
  declared: Declaration | undefined = undefined;

  /** The CPU whose run queue it is on, or was on last. */
  cpu = 0;
  /** Set while it is on a run queue. */
  schedClass: SchedClass | undefined = undefined;
  /** Its class has handed it over to run, so it is not among those that wait. */
  picked = false;
  yielded = false;
  /** The CPU that it last ran on, whose caches still hold its data. */
  warmCpu: number | undefined = undefined;
  lastRanAt = -Infinity;
  /** Its place in the history that prefetch.ts keeps. */
  latestTurn = 0;

  readonly entity = new Entity();
  /** The real-time queue that it is in, or was in last. */
  level = 0;
  /** How much of its round-robin slice it has used, in cycles. */
  sliceUsed = 0;

  /** For /proc/PID/schedstat. */
  waitTime = 0;
  turns = 0;
  migrations = 0;

  get effectiveRealtimePriority(): number {
    return Math.max(this.realtimePriority, this.inheritedPriority);
  }

  /** Linux's `prio`. */
  get priority(): number {
    const realtime = this.effectiveRealtimePriority;
    return realtime > 0 ? MAX_REALTIME_PRIORITY - realtime : DEFAULT_PRIORITY + this.nice;
  }

  allows(cpu: number): boolean {
    return this.affinity?.has(cpu) ?? true;
  }

  /** A child starts where its parent stands, except that a borrowed priority is not passed on. */
  inherit(parent: Scheduling): void {
    this.policy = parent.policy;
    this.nice = parent.nice;
    this.realtimePriority = parent.realtimePriority;
    this.affinity = parent.affinity;
    this.resetOnFork = parent.resetOnFork;
    this.customClass = parent.customClass;
    // A job's own child is not another release of it.
    this.declared = parent.customClass ? { priority: parent.declared?.priority } : parent.declared;
    this.cpu = parent.cpu;
    this.entity.vruntime = parent.entity.vruntime;
    this.entity.queue = parent.entity.queue;
  }

  /** SCHED_RESET_ON_FORK keeps a privilege from spreading to children. */
  resetIfAsked(): void {
    if (!this.resetOnFork) return;
    const wasRealtime = isRealtimePolicy(this.policy);
    if (wasRealtime) this.policy = Policy.SCHED_NORMAL;
    if (wasRealtime || this.nice < 0) this.nice = 0;
    this.realtimePriority = 0;
    this.resetOnFork = false;
  }
}
