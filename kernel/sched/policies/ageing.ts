/**
 * Priorities with ageing, against starvation. A job gains one step for each interval that it spends in the
 * ready queue. It keeps what it has gained while it runs, and loses it when it leaves the CPU.
 */
import { dispatchFromQueue, rankedRunning } from '../textbook/dispatch';
import type { PolicySettings, Ranking, TextbookPolicy } from '../textbook/policy';
import { BY_PRIORITY } from './priority';

export function priorityWithAgeing({ ageing }: PolicySettings, preempts: boolean): TextbookPolicy {
  const ranking: Ranking = {
    ...BY_PRIORITY,
    rank: (thread, now) => {
      const waited = (thread.cpu === undefined ? now : thread.dispatchedAt) - thread.readySince;
      return BY_PRIORITY.rank(thread, now) - Math.floor(waited / ageing);
    },
    drifts: true,
  };
  const policy: TextbookPolicy = {
    ranking,
    preempts,
    dispatch: (board, mayUse) => {
      dispatchFromQueue(board, policy, mayUse);
      if (!preempts) return;
      // Nothing changes until a waiting job overtakes one that runs.
      const running = rankedRunning(board, ranking);
      for (const waiter of board.ready) {
        const target = running.find(({ cpu }) => mayUse(waiter, cpu));
        const steps = BY_PRIORITY.rank(waiter, board.now) - (target?.rank ?? -Infinity) + 1;
        const overtakesAt = waiter.readySince + steps * ageing;
        if (overtakesAt > board.now) board.askAgainAt(overtakesAt);
      }
    },
  };
  return policy;
}
