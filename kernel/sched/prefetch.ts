/**
 * This file is for the host's speed alone, and changes nothing in the machine.
 *
 * Among thousands of ready tasks, each one's data has left the host's caches by its next turn. A switch follows some
 * thirty pointers, and would wait for each in turn. Reading ahead for a batch of tasks lets the waits overlap.
 */
import type { Processor } from '../processors';
import { PID_LIMIT } from '../tasks/table';
import type { Task } from '../tasks/task';

/** Fewer tasks than this stay in the caches. */
const CROWD = 256;
const BATCH = 16;
/** As many as there can be tasks. */
const TURNS_KEPT = PID_LIMIT;

export class Prefetcher {
  /** All that is read goes into this, or the host's compiler would leave the reading out. */
  checksum = 0;
  /** A ring that has each task at its latest turn. */
  private readonly history: (Task | undefined)[] = [];
  private turns = 0;

  /** A task has been picked. Those that followed it last time will most likely do so again. */
  notice(task: Task, { runnable }: Processor): void {
    if (runnable < CROWD) return;
    const { latestTurn } = task.scheduling;
    this.forget(task);
    this.history[this.turns] = task;
    task.scheduling.latestTurn = this.turns;
    this.turns = (this.turns + 1) % TURNS_KEPT;
    if (this.turns % BATCH !== 0) return;
    const followers = this.history.slice(latestTurn + 1, latestTurn + 1 + BATCH);
    this.checksum = readAhead(followers.filter((each) => each !== undefined));
  }

  forget(task: Task): void {
    const { latestTurn } = task.scheduling;
    if (this.history[latestTurn] === task) this.history[latestTurn] = undefined;
  }
}

/**
 * Each loop follows pointers that an earlier one has fetched, and is short so that the host runs many rounds at once.
 * The fields are chosen to reach each cache line that a switch uses.
 */
// biome-ignore format: one loop a line
function readAhead(tasks: readonly Task[]): number {
  let sum = 0;
  for (const task of tasks) sum += task.tid + task.stateSince + task.startedAt + task.parentDeathSignal;
  for (const task of tasks) sum += task.context.pc + task.kernelStack.length + (task.signals.needsCheck ? 1 : 0);
  for (const { usage, process } of tasks) sum += usage.voluntarySwitches + process.exitSignal + process.residentSince;
  for (const { scheduling: each } of tasks) sum += each.nice + each.cpu + each.latestTurn + each.turns;
  for (const { context: { x }, kernelStack } of tasks) sum += x[0] + x[16] + x[31] + (kernelStack[0] ? 1 : 0);
  for (const { scheduling: { entity } } of tasks) sum += (entity.red ? 1 : 0) + entity.arrival + (entity.task ? 1 : 0);
  for (const { scheduling } of tasks) sum += scheduling.entity.vruntime + scheduling.lastRanAt;
  for (const { usage, process } of tasks) sum += usage.cpuTime + process.usage.cpuTime + process.usage.peakPages;
  for (const { addressSpace: space } of tasks) if (space && !space.user.postponed) sum += space.table.root;
  for (const { addressSpace: space, context } of tasks) sum += space?.table.frameAt(context.pc) ?? 0;
  return sum;
}
