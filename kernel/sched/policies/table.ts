/**
 * A static table. The periodic tasks are planned once, over their hyperperiod, and at run time the dispatcher
 * only looks up whose slot it is. Time that the table leaves free goes to the job that is first in the queue.
 */
import type { Board } from '../textbook/board';
import type { Job } from '../textbook/job';
import { isOverloaded, leastCommonMultiple, planEarliestFirst, type Slot, workOf } from '../textbook/planner';
import type { PeriodicTask, PolicySettings, TextbookPolicy } from '../textbook/policy';

export interface Table {
  readonly length: number;
  /** In order. The gaps between them are free. */
  readonly slots: readonly Slot[];
  readonly meetsDeadlines: boolean;
}

export const MOST_RELEASES_IN_TABLE = 100_000;

export function fitsInTable(periods: readonly number[]): boolean {
  const length = Number(leastCommonMultiple(periods));
  return periods.reduce((sum, period) => sum + length / period, 0) <= MOST_RELEASES_IN_TABLE;
}

/** By earliest deadline, which finds a table whenever there is one. Undefined if it would be too long. */
export function planTable(tasks: readonly PeriodicTask[], switchCost: number): Table | undefined {
  const demands = tasks.map((task) => {
    const { declared, releasedAt } = task;
    const { period = 1, deadline = period } = declared;
    const release = releasedAt % period;
    return { owner: declared, release, work: workOf(task, switchCost), due: release + deadline, period };
  });
  const periods = demands.map(({ period }) => period);
  if (!fitsInTable(periods)) return undefined;
  const length = Number(leastCommonMultiple(periods));
  // Tasks that do not start together take up to two hyperperiods to settle into their pattern.
  const from = demands.some(({ release }) => release > 0) ? 2 * length : 0;
  const slots: Slot[] = [];
  let meetsDeadlines = !isOverloaded(demands, 1);
  for (const { start, end, running, late } of planEarliestFirst(demands, 1, 0)) {
    if (start >= from + length) break;
    meetsDeadlines &&= !late;
    if (end <= Math.max(start, from) || running.length === 0) continue;
    const [{ owner }] = running;
    const slot = { start: Math.max(0, start - from), end: Math.min(length, end - from), owner };
    const last = slots.at(-1);
    if (last?.owner === owner && last.end === slot.start)
      slots[slots.length - 1] = { ...last, end: slot.end };
    else slots.push(slot);
  }
  return { length, slots, meetsDeadlines };
}

export function staticTable({ periodic, showTime }: PolicySettings): TextbookPolicy {
  let tasks = periodic;
  let table: Table | undefined;

  /** A task that was not known in advance calls for a new table, without those that have stopped coming. */
  function refuses({ declared, threads, arrivedAt, name }: Job, board: Board): string | undefined {
    if (declared.period === undefined || periodic.some((task) => task.declared === declared))
      return undefined;
    const others = tasks.filter((task) => task.declared !== declared);
    const live = others.filter((task) => arrivedAt - task.releasedAt < 2 * (task.declared.period ?? 0));
    const planned = [...live, { declared, threads: threads.size, releasedAt: arrivedAt }];
    const next = others.length < tasks.length ? table : planTable(planned, board.switchCost);
    if (!next) return `${name} is refused: its period would make the table too long`;
    [tasks, table] = [planned, next];
    return undefined;
  }

  function dispatch(board: Board): void {
    table ??= planTable(tasks, board.switchCost);
    if (!table || board.ready.length === 0 || board.isSwitching(0)) return;
    const time = board.now % table.length;
    const slot = table.slots.find(({ end }) => end > time);
    const isDue = slot !== undefined && slot.start <= time;
    const owner = isDue
      ? [board.running[0], ...board.ready].find((each) => each?.job.declared === slot.owner)
      : undefined;
    if (slot && owner && owner.cpu === undefined) {
      const why = `the table gives ${showTime(slot.start)} to ${showTime(slot.end)} to ${owner.name}`;
      board.preempt(0, { why: `${board.running[0]?.name} gives way to ${owner.name}` });
      board.run(0, owner, { why });
    }
    const [first] = board.ready;
    if (first && !board.running[0])
      board.run(0, first, { why: `the table leaves this time free, and ${first.name} is first` });
    const change = isDue ? slot.end : (slot?.start ?? table.length);
    if (board.ready.length > 0 && table.slots.length > 0) board.askAgainAt(board.now + change - time);
  }

  return { refuses, dispatch, ignoresAffinity: true };
}
