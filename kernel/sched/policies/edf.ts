/** Earliest deadline first. A job with no deadline runs in the time that is left over, and a late one runs on. */
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';

export function earliestDeadlineFirst({ showTime }: PolicySettings): TextbookPolicy {
  return {
    ranking: {
      rank: ({ job }) => job.deadline,
      merit: 'the earliest deadline',
      show: (deadline) => (deadline === Infinity ? 'none' : showTime(deadline)),
    },
    preempts: true,
  };
}
