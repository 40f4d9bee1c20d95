/** What a textbook policy is. Each one in ../policies/ says only what sets it apart. Times are in cycles. */
import type { Declaration } from '../declaration';
import type { Board } from './board';
import type { MayUse } from './dispatch';
import type { Job, Thread } from './job';

/** With nothing set, it is first come, first served, from one queue that all the CPUs share. */
export interface TextbookPolicy {
  /** Orders the ready queue. */
  readonly ranking?: Ranking;
  /** A ready thread of better rank takes the CPU at once. */
  readonly preempts?: boolean;
  quantum?(thread: Thread): number;
  /** The thread has used a whole quantum, and another is waiting. */
  demote?(thread: Thread): void;
  /** A reason turns the job away as it arrives. */
  refuses?(job: Job, board: Board): string | undefined;
  /** Gives out the CPUs, in place of `dispatchFromQueue`. It is called whenever anything has changed. */
  dispatch?(board: Board, mayUse: MayUse): void;
  /** It cannot keep a thread to certain CPUs, so such threads are left to the fair class. */
  readonly ignoresAffinity?: boolean;
}

export interface Ranking {
  /** Lower runs first. */
  rank(thread: Thread, now: number): number;
  /** Completes "it has ...", as in "the shortest next burst". */
  readonly merit: string;
  /** A rank as people would write it. */
  show(rank: number): string;
  /** Ranks change while threads wait. */
  readonly drifts?: boolean;
  /** Each rank is a first-in, first-out queue, so equals are not a tie to be broken. */
  readonly isQueued?: boolean;
  /**
   * It favours threads that run briefly, so one that yields in a loop would keep out the very thread that it
   * waits for. A yield therefore puts it behind all the others, for a quantum at most.
   */
  readonly favoursBrief?: boolean;
}

/** The ways into the ready queue. */
export type Entry = 'arrival' | 'io' | 'preempted';

export const TIE_BREAKS = ['longest-waiting', 'shortest-waiting', 'arrival', 'file', 'name'] as const;

export interface TieRules {
  /** Rule 1: the order of those that join the ready queue at one instant. */
  readonly order: readonly Entry[];
  /** Rule 2: who wins among equals, and whether a newcomer displaces its equal. */
  readonly winner: (typeof TIE_BREAKS)[number];
  readonly preempts: boolean;
}

export const USUAL_TIES: TieRules = {
  order: ['arrival', 'io', 'preempted'],
  winner: 'longest-waiting',
  preempts: false,
};

export const QUEUE_ARRANGEMENTS = ['global', 'static', 'per-cpu', 'master-slave'] as const;

export interface PeriodicTask {
  readonly declared: Declaration;
  readonly threads: number;
  /** When it is released, or was once. */
  readonly releasedAt: number;
}

export interface PolicySettings {
  readonly quantum: number;
  /** The user named a quantum, which makes round robin of the policies that only arrange the CPUs. */
  readonly hasQuantum: boolean;
  readonly levels: number;
  /** The wait that gains a thread one step of priority. */
  readonly ageing: number;
  /** The weight of the latest burst in a prediction; `mean` weighs all alike. */
  readonly alpha: number | 'mean';
  readonly firstEstimate: number;
  /** For a policy that has a ready queue: how several CPUs share it. */
  readonly queues: (typeof QUEUE_ARRANGEMENTS)[number];
  readonly ties: TieRules;
  /** The periodic tasks that are known in advance. */
  readonly periodic: readonly PeriodicTask[];
  /** Every decision is an event, with the ready queue. */
  readonly explains: boolean;
  showTime(cycles: number): string;
}

export const DEFAULT_LEVELS = 8;
export const DEFAULT_ALPHA = 0.5;
