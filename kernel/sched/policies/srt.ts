/** Shortest remaining time: shortest process next, where a job that becomes ready may preempt. */
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';
import { DECLARED } from './spn';

export function shortestRemainingTime(
  { showTime }: PolicySettings,
  { adjective, burstOf } = DECLARED,
): TextbookPolicy {
  return {
    ranking: {
      // A burst that has outlasted its prediction is expected to end at any moment.
      rank: (thread) => Math.max(0, burstOf(thread) - thread.burstUsed),
      merit: `the shortest ${adjective}remaining time`,
      show: showTime,
      favoursBrief: true,
    },
    preempts: true,
  };
}
