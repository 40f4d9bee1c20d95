/**
 * Static assignment: each CPU has its own ready queue. A thread is given to the CPU that has the fewest
 * when it arrives, and stays there for life, even while another CPU is idle.
 */
import type { Board } from '../textbook/board';
import { dispatchBy, type MayUse, withinAffinity } from '../textbook/dispatch';
import type { TextbookPolicy } from '../textbook/policy';

export const atHome: MayUse = ({ home }, cpu) => home === cpu;

export function staticAssignment(policy: TextbookPolicy): TextbookPolicy {
  return {
    ...policy,
    dispatch: (board) => {
      giveHomes(board);
      dispatchBy(board, policy, atHome);
    },
  };
}

/** Blocked threads count too, because they will be back. */
export function giveHomes(board: Board): void {
  const homeless = board.ready.filter(
    (thread) => thread.home === undefined || !withinAffinity(thread, thread.home),
  );
  if (homeless.length === 0) return;
  const counts = board.cpus.map(() => 0);
  for (const { threads } of board.jobs)
    for (const { home } of threads) if (home !== undefined) counts[home]++;
  for (const thread of homeless.sort((a, b) => a.ticket - b.ticket)) {
    const allowed = board.cpus.filter((cpu) => withinAffinity(thread, cpu));
    const home = allowed.reduce((best, cpu) => (counts[cpu] < counts[best] ? cpu : best));
    thread.home = home;
    board.say('wait', thread, {
      why: `${thread.name} is assigned to CPU ${home}, which has the fewest, ${counts[home]++}`,
    });
  }
}
