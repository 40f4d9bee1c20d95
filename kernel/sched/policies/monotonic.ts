/**
 * Rate monotonic: fixed priorities, where a shorter period is more urgent. Deadline monotonic goes by the
 * relative deadline instead. A job that has no such figure runs in the time that is left over.
 */
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';

export function monotonic({ showTime }: PolicySettings, figure: 'period' | 'deadline'): TextbookPolicy {
  return {
    ranking: {
      rank: ({ job }) => job.declared[figure] ?? Infinity,
      merit: figure === 'period' ? 'the shortest period' : 'the shortest relative deadline',
      show: (rank) => (rank === Infinity ? 'none' : showTime(rank)),
    },
    preempts: true,
  };
}
