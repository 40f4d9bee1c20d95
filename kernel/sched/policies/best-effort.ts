/** Best effort: earliest deadline first, with no promise. A job that is unfinished at its deadline is aborted. */
import { dispatchFromQueue } from '../textbook/dispatch';
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';
import { earliestDeadlineFirst } from './edf';

export function bestEffort(settings: PolicySettings): TextbookPolicy {
  const policy = earliestDeadlineFirst(settings);
  return {
    ...policy,
    dispatch: (board, mayUse) => {
      for (const job of board.jobs) {
        if (job.deadline > board.now) board.askAgainAt(job.deadline);
        else board.abort(job, `${job.name} has missed its deadline, ${settings.showTime(job.deadline)}`);
      }
      dispatchFromQueue(board, policy, mayUse);
    },
  };
}
