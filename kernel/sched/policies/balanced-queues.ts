/**
 * Per-CPU queues with balancing: static assignment, except that whenever one CPU has two more runnable
 * threads than another, the last in its queue moves over.
 */
import type { Board } from '../textbook/board';
import { dispatchBy, withinAffinity } from '../textbook/dispatch';
import type { TextbookPolicy } from '../textbook/policy';
import { atHome, giveHomes } from './static-assignment';

export function balancedQueues(policy: TextbookPolicy): TextbookPolicy {
  return {
    ...policy,
    dispatch: (board) => {
      giveHomes(board);
      while (moveOne(board));
      dispatchBy(board, policy, atHome);
    },
  };
}

function moveOne(board: Board): boolean {
  const loads = board.running.map((thread): number => (thread ? 1 : 0));
  for (const { home = 0 } of board.ready) loads[home]++;
  const lightestFirst = [...board.cpus].sort((a, b) => loads[a] - loads[b]);
  for (const to of lightestFirst) {
    for (const from of [...board.cpus].sort((a, b) => loads[b] - loads[a])) {
      if (loads[from] - loads[to] < 2) break;
      const thread = board.ready.filter((each) => each.home === from && withinAffinity(each, to)).at(-1);
      if (!thread) continue;
      thread.home = to;
      const why = `${thread.name} moves from CPU ${from}, which has ${loads[from]}, to CPU ${to}, which has ${loads[to]}`;
      board.say('wait', thread, { why });
      return true;
    }
  }
  return false;
}
