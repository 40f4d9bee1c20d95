/** Fixed priorities, where a lower number is more urgent. A stream of urgent jobs starves the rest. */
import { declaredPriority } from '../declaration';
import type { Ranking, TextbookPolicy } from '../textbook/policy';

export const BY_PRIORITY: Ranking = {
  rank: ({ task }) => declaredPriority(task),
  merit: 'the most urgent priority',
  show: String,
};

export function fixedPriority(preempts: boolean): TextbookPolicy {
  return { ranking: BY_PRIORITY, preempts };
}
