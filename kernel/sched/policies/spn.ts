/** Shortest process next: the job with the shortest next CPU burst runs until it blocks or ends. */
import type { Thread } from '../textbook/job';
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';

/** Where the length of a burst comes from. A job that has declared none is always predicted. */
export interface BurstSource {
  readonly adjective: string;
  burstOf(thread: Thread): number;
}

export const DECLARED: BurstSource = { adjective: '', burstOf: ({ burst }) => burst };
export const PREDICTED: BurstSource = { adjective: 'predicted ', burstOf: ({ estimate }) => estimate };

export function shortestProcessNext(
  { showTime }: PolicySettings,
  { adjective, burstOf } = DECLARED,
): TextbookPolicy {
  return {
    ranking: {
      rank: burstOf,
      merit: `the shortest ${adjective}next burst`,
      show: showTime,
      favoursBrief: true,
    },
  };
}
