/**
 * Dynamic planning: earliest deadline first, where a job is admitted only if it and all those before it can
 * still meet their deadlines. A periodic task is admitted or refused as a whole, at its first release.
 */
import type { Declaration } from '../declaration';
import type { Board } from '../textbook/board';
import type { Job } from '../textbook/job';
import {
  type Demand,
  isOverloaded,
  leastCommonMultiple,
  planEarliestFirst,
  switchingFor,
} from '../textbook/planner';
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';
import { earliestDeadlineFirst } from './edf';

/** A plan that has shown no miss after this many stretches is taken to have none. */
const LONGEST_PLAN = 200_000;

export function edfWithAdmission(settings: PolicySettings): TextbookPolicy {
  /** The next release of each periodic task that was admitted. */
  const admitted = new Map<Declaration, Demand[]>();
  const refused = new WeakSet<Declaration>();

  function refuses(job: Job, board: Board): string | undefined {
    const { declared, name } = job;
    const { period } = declared;
    if (declared.deadline === undefined) return undefined;
    if (refused.has(declared)) return `${name} was refused at its first release`;
    // A task that has let a whole period pass with no release has ended.
    for (const [task, [next]] of admitted)
      if (next.release + (task.period ?? 0) < board.now) admitted.delete(task);

    const own = demandsOf(job, board).map((demand) => ({ ...demand, period }));
    const obstacle = admitted.has(declared)
      ? undefined
      : findObstacle(own, [...admitted.values()].flat(), board);
    if (obstacle) refused.add(declared);
    else if (period)
      admitted.set(
        declared,
        own.map((each) => ({ ...each, release: each.release + period, due: each.due + period })),
      );
    return obstacle && `${name} is refused: ${obstacle}`;
  }

  return { ...earliestDeadlineFirst(settings), refuses };
}

/** What each thread has left to do. To be safe, I/O counts as work, and so do the switches. */
function demandsOf({ declared, threads, arrivedAt, deadline }: Job, { switchCost }: Board): Demand[] {
  return [...threads].map(({ used, estimate }) => {
    const work =
      Math.max(0, Math.ceil(declared.cost ?? estimate) - used) + switchingFor(declared, switchCost);
    return { owner: declared, release: arrivedAt, work, due: deadline };
  });
}

function findObstacle(own: readonly Demand[], toCome: readonly Demand[], board: Board): string | undefined {
  const { now, cpus, settings } = board;
  const periodic = [...toCome, ...own].filter(({ period }) => period !== undefined);
  if (isOverloaded(periodic, cpus.length)) {
    const utilisation = periodic.reduce((sum, { work, period = 1 }) => sum + work / period, 0);
    return `it would bring the utilisation to ${Number(utilisation.toFixed(4))}`;
  }
  const present = [...board.jobs]
    .filter(({ deadline }) => deadline < Infinity)
    .flatMap((job) => demandsOf(job, board));
  const all = [...present, ...toCome, ...own];
  const isDueAtNextRelease = ({ owner }: Demand): boolean =>
    (owner.deadline ?? 0) >= (owner.period ?? Infinity);
  if (cpus.length === 1 && all.every(isDueAtNextRelease) && present.every(({ release }) => release === now))
    return undefined;

  // Two hyperperiods after the last of the present deadlines, the plan only repeats itself.
  const hyperperiod =
    periodic.length > 0 ? Number(leastCommonMultiple(periodic.map(({ period = 1 }) => period))) : 0;
  const horizon = all.reduce((latest, { due }) => Math.max(latest, due), now) + 2 * hyperperiod;
  let stretches = 0;
  for (const { start, running, late } of planEarliestFirst(all, cpus.length, now)) {
    if (late) return `${late.owner.name ?? 'a job'} would miss its deadline, ${settings.showTime(late.due)}`;
    const leavesNoTrace = running.length === 0 && own[0].period === undefined;
    if (leavesNoTrace || start > horizon || ++stretches > LONGEST_PLAN) break;
  }
  return undefined;
}
