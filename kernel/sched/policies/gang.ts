/**
 * Gang scheduling: all the threads of a job run at once, or none does. Time is cut into slots of one quantum.
 * Jobs are taken from the queue in order, passing over any that do not fit in the CPUs that are left.
 */
import type { Board } from '../textbook/board';
import {
  cpuCount,
  explainWaiting,
  Partitions,
  readyJobs,
  runnableCount,
  widthOf,
} from '../textbook/partitions';
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';

/** If it is weighted, a slot lasts one quantum for each thread of the widest job in it. */
export function gang({ quantum }: PolicySettings, isWeighted: boolean): TextbookPolicy {
  const gangs = new Partitions();
  const slot = { end: 0, length: quantum, isTimed: false };

  function dispatch(board: Board): void {
    const { now } = board;
    for (const job of gangs.holders) if (runnableCount(job) === 0) gangs.release(gangs.cpusOf(job));
    const earlier = gangs.holders;
    startGangs(board);

    // Slots that ended while nobody was waiting were renewed.
    if (!slot.isTimed && slot.end < now) slot.end += Math.ceil((now - slot.end) / slot.length) * slot.length;
    const isOver =
      earlier.length === 0 || (now >= slot.end && !board.cpus.some((cpu) => board.isSwitching(cpu)));
    if (isOver && board.ready.length > 0) {
      for (const job of earlier) gangs.takeBack(board, gangs.cpusOf(job), `the slot of ${job.name} is over`);
      startGangs(board);
    }
    if (isOver) {
      const weight = isWeighted ? Math.max(1, ...gangs.holders.map((job) => gangs.cpusOf(job).length)) : 1;
      slot.length = quantum * weight;
      slot.end = Math.max(...board.cpus.map((cpu) => board.startsAt(cpu))) + slot.length;
    }
    slot.isTimed = board.ready.length > 0;
    if (slot.isTimed && slot.end > now) board.askAgainAt(slot.end);
    explainWaiting(
      board,
      (job) => `it needs ${cpuCount(widthOf(job, board))} at once, with ${gangs.free(board).length} free`,
    );
  }

  function startGangs(board: Board): void {
    for (const job of readyJobs(board)) {
      const free = gangs.free(board);
      if (free.length === 0) break;
      const needed = Math.max(0, widthOf(job, board) - gangs.cpusOf(job).length);
      if (needed <= free.length)
        gangs.grant(job, free.slice(0, needed), `${job.name} is the first gang that fits`);
    }
    gangs.runThreads(board);
  }

  return { dispatch, ignoresAffinity: true };
}
