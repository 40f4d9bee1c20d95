/**
 * Dedicated processors: in order of arrival, each job is given a CPU for every thread, and keeps them all until
 * it ends. Nothing is ever preempted, and a CPU whose thread is doing I/O stays idle.
 */
import type { Board } from '../textbook/board';
import type { Job } from '../textbook/job';
import {
  cpuCount,
  explainWaiting,
  Partitions,
  readyJobs,
  runnableCount,
  widthOf,
} from '../textbook/partitions';
import type { TextbookPolicy } from '../textbook/policy';

export function dedicatedProcessors(): TextbookPolicy {
  const partitions = new Partitions();

  function dispatch(board: Board): void {
    // A thread that yields in a loop may be waiting for a job that has no CPU.
    partitions.release(board.yielded);
    for (const job of partitions.holders) {
      if (!board.jobs.has(job) || waitsForOthers(job)) partitions.release(partitions.cpusOf(job));
    }
    for (const job of readyJobs(board)) {
      const free = partitions.free(board);
      const held = partitions.cpusOf(job).length;
      const width = widthOf(job, board);
      if (held === 0 && width > free.length) break;
      const why = `${job.name} is next, and gets ${cpuCount(width)} until it ends`;
      partitions.grant(job, free.slice(0, Math.max(0, width - held)), why);
    }
    partitions.runThreads(board);
    explainWaiting(board, (job) => {
      const [width, free] = [widthOf(job, board), partitions.free(board).length];
      return width > free ? `it needs ${cpuCount(width)}, with ${free} free` : 'an earlier job is waiting';
    });
  }

  return { dispatch, ignoresAffinity: true };
}

/** Such a job might hold the very CPUs that would end its wait. Any other is waiting for a timer or the disk. */
function waitsForOthers(job: Job): boolean {
  if (runnableCount(job) > 0) return false;
  const tasks = [...job.threads].map(({ task }) => task);
  return (
    tasks.some(({ state, children }) => state === 'stopped' || children.size > 0) ||
    tasks.every(({ sleeping }) => sleeping?.kind === 'interruptible' && sleeping.deadline === Infinity)
  );
}
