/**
 * Load sharing with the smallest number of threads first: a free CPU takes a thread of the job that has the
 * fewest unscheduled. In the preemptive form, a job that arrives also displaces threads of jobs that have more.
 */
import type { Board } from '../textbook/board';
import { dispatchFromQueue, fillFreeCpus, type MayUse, rankedRunning } from '../textbook/dispatch';
import type { Ranking, TextbookPolicy } from '../textbook/policy';

const BY_UNSCHEDULED: Ranking = {
  rank: ({ job }) => job.readyCount,
  merit: 'the fewest unscheduled threads',
  show: String,
  drifts: true,
};

export function fewestThreadsFirst(preempts: boolean): TextbookPolicy {
  return {
    ranking: BY_UNSCHEDULED,
    dispatch: (board, mayUse) => {
      if (preempts) while (displaceOne(board, mayUse));
      dispatchFromQueue(board, { ranking: BY_UNSCHEDULED }, mayUse);
    },
  };
}

function displaceOne(board: Board, mayUse: MayUse): boolean {
  fillFreeCpus(board, { ranking: BY_UNSCHEDULED }, mayUse);
  const largestFirst = rankedRunning(board, { ...BY_UNSCHEDULED, rank: ({ job }) => job.threads.size });
  for (const thread of board.ready) {
    if (!thread.isNewcomer || thread.entry !== 'arrival') continue;
    const { name, threads } = thread.job;
    const victim = largestFirst.find(
      ({ cpu, rank }) => rank > threads.size && mayUse(thread, cpu) && !board.isSwitching(cpu),
    );
    if (!victim) continue;
    board.preempt(victim.cpu, { why: `${victim.thread.name} gives way to ${thread.name}` });
    const why = `${name} has arrived with fewer threads than ${victim.thread.job.name}, ${threads.size} against ${victim.rank}`;
    board.run(victim.cpu, thread, { why });
    board.queue.rankAgain(board.now);
    return true;
  }
  return false;
}
