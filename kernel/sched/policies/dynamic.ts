/**
 * Dynamic partitioning. A job asks for a CPU for each runnable thread, and takes idle ones. Failing that, a job
 * with none takes one from the job that has most, if that has several. The rest of the request waits. A freed
 * CPU goes first to the jobs with none, and then in order of request.
 */
import type { Board } from '../textbook/board';
import type { Job } from '../textbook/job';
import { explainWaiting, Partitions, readyJobs } from '../textbook/partitions';
import type { TextbookPolicy } from '../textbook/policy';

export function dynamicPartitioning(): TextbookPolicy {
  const partitions = new Partitions();
  const countOf = (job: Job): number => partitions.cpusOf(job).length;

  function dispatch(board: Board): void {
    // A job has the first use of a CPU that its own thread has left, unless the thread yielded it.
    partitions.release(board.yielded);
    partitions.runThreads(board);
    partitions.release(board.cpus.filter((cpu) => !board.running[cpu]));

    for (const job of [...readyJobs(board)]) {
      if (countOf(job) > 0) continue;
      const [cpu] = partitions.free(board);
      if (cpu !== undefined) partitions.grant(job, [cpu], `${job.name} has no CPU, and this one is free`);
      else if (!takeFromLargest(board, job)) break;
    }
    partitions.runThreads(board);
    for (const cpu of partitions.free(board)) {
      const job = board.ready.at(0)?.job;
      if (job) partitions.grant(job, [cpu], `${job.name} has the oldest request for another CPU`);
      partitions.runThreads(board);
    }
    explainWaiting(board, (job) =>
      countOf(job) > 0
        ? `it has ${countOf(job)}, and no other CPU is idle`
        : 'no CPU is idle, and no job has several',
    );
  }

  function takeFromLargest(board: Board, job: Job): boolean {
    const largest = partitions.holders.reduce((most, other) =>
      countOf(other) > countOf(most) ? other : most,
    );
    const cpu = partitions
      .cpusOf(largest)
      .filter((each) => !board.isSwitching(each))
      .at(-1);
    if (cpu === undefined || countOf(largest) < 2) return false;
    partitions.takeBack(board, [cpu], `${largest.name} gives up one of its ${countOf(largest)} CPUs`);
    partitions.grant(job, [cpu], `${job.name} has no CPU, and takes one from ${largest.name}`);
    return true;
  }

  return { dispatch, ignoresAffinity: true };
}
