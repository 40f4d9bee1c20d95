/** What theory says of the periodic tasks on one CPU, before they are run. Times are in cycles. */

import { planTable, type Table } from '../../kernel/sched/policies/table';
import { isOverloaded, planEarliestFirst, workOf } from '../../kernel/sched/textbook/planner';
import { type Exercise, hyperperiodOf, type Release } from './exercise';
import { sum } from './totals';

export interface TaskAnalysis {
  readonly task: Release;
  readonly work: number;
  readonly period: number;
  readonly deadline: number;
  /** Under fixed priorities: the worst response time, or Infinity if the backlog grows without end. */
  readonly response?: number;
  /** The values that the recurrence takes for the first release. */
  readonly steps?: readonly number[];
}

export interface Analysis {
  readonly tasks: readonly TaskAnalysis[];
  readonly hyperperiod: number;
  readonly utilisation: number;
  /** A utilisation up to this is enough by itself: Liu and Layland's for rate monotonic, and 1 for EDF. */
  readonly bound?: number;
  readonly test: 'utilisation' | 'response time' | 'processor demand' | 'table' | 'none';
  /** Undefined if the test is a safe one that fails, or if none applies. */
  readonly isSchedulable: boolean | undefined;
  /** The test is of the very case that is run. Otherwise it is of a worse one, and its figures are upper bounds. */
  readonly isExact: boolean;
  readonly table?: Table;
}

const LONGEST_ITERATION = 1_000_000;

const URGENCY: Readonly<Partial<Record<Exercise['policy'], 'period' | 'deadline' | 'priority'>>> = {
  rm: 'period',
  dm: 'deadline',
  fixed: 'priority',
  priority: 'priority',
};

export function analyse(exercise: Exercise): Analysis | undefined {
  const { firsts, policy, cpus, switchCost, settings } = exercise;
  const periodic = firsts.filter(({ declared }) => declared.period !== undefined);
  if (periodic.length === 0) return undefined;
  const tasks = periodic.map((task) => {
    const { period = 1, deadline = period } = task.declared;
    return { task, work: workOf(task, switchCost), period, deadline };
  });
  const isPure = switchCost === 0 && periodic.every(({ bursts }) => bursts.length === 1);
  const startTogether = periodic.every(({ arrival }) => arrival === periodic[0].arrival);
  const areImplicit = tasks.every(({ period, deadline }) => period === deadline);
  const overloaded = isOverloaded(tasks, cpus);
  const common = {
    tasks,
    hyperperiod: hyperperiodOf(periodic),
    utilisation: sum(tasks.map(({ work, period }) => work / period)),
  };
  const verdict = (test: Analysis['test'], passes: boolean, isExact: boolean): Analysis => ({
    ...common,
    test,
    isExact,
    isSchedulable: passes || (isExact || (overloaded && isPure) ? false : undefined),
  });

  const figure = URGENCY[policy];
  if (cpus === 1 && figure) {
    const rankOf = ({ declared }: Release): number => declared[figure] ?? Infinity;
    const rivalsOf = (task: Release): Release[] =>
      firsts.filter((other) => other !== task && rankOf(other) <= rankOf(task));
    const timed = tasks.map((each) => ({
      ...each,
      ...responseTime(
        each,
        rivalsOf(each.task).map((rival) => ({
          work: workOf(rival, switchCost),
          period: rival.declared.period,
        })),
      ),
    }));
    const tiesOf = (task: Release): Release[] =>
      rivalsOf(task).filter((rival) => !rival.declared.period || rankOf(rival) === rankOf(task));
    const areRanked = periodic.every((task) => tiesOf(task).length === 0);
    const late = timed.filter(({ response, deadline }) => response > deadline);
    // Of tasks that tie and are released and due together, whichever goes last has the worst response.
    const someMustMiss = late.some(({ task, period, deadline }) =>
      tiesOf(task).every(({ declared }) => declared.period === period && declared.deadline === deadline),
    );
    const bound =
      figure === 'period' && areImplicit ? tasks.length * (2 ** (1 / tasks.length) - 1) : undefined;
    const isWorstCase = isPure && startTogether;
    const result = verdict('response time', late.length === 0, isWorstCase && someMustMiss);
    return { ...result, isExact: isWorstCase && areRanked, tasks: timed, bound };
  }
  const table = policy === 'table' ? planTable(settings.periodic, switchCost) : undefined;
  if (table) return { ...verdict('table', table.meetsDeadlines && isPure, isPure), table };
  // With no admission control, a job that comes once with an early deadline can make the periodic ones late.
  const areAlone =
    policy === 'edf' || firsts.every(({ declared }) => declared.period || declared.deadline === undefined);
  if (cpus === 1 && policy.startsWith('edf') && areAlone) {
    if (areImplicit || overloaded)
      return { ...verdict('utilisation', !overloaded, isPure), bound: areImplicit ? 1 : undefined };
    return verdict('processor demand', meetsDemand(tasks, common.hyperperiod), isPure && startTogether);
  }
  return verdict(overloaded ? 'utilisation' : 'none', false, false);
}

/**
 * R = C + the sum, over the more urgent tasks, of ceil(R / T) * C. If R is longer than the period, the next
 * release starts late and may do worse still, so the recurrence is solved for each until the CPU catches up.
 */
function responseTime(
  { work, period }: TaskAnalysis,
  rivals: readonly { work: number; period?: number }[],
): { response: number; steps: number[] } {
  const steps = [work];
  if (isOverloaded([{ work, period }, ...rivals], 1)) return { response: Infinity, steps: [] };
  let [response, finish, release] = [0, work, 0];
  for (let iteration = 0; iteration < LONGEST_ITERATION; iteration++) {
    const interference = rivals.map(
      (rival) => rival.work * (rival.period ? Math.ceil(finish / rival.period) : 1),
    );
    const next = (release + 1) * work + sum(interference);
    if (next > finish) {
      finish = next;
      if (release === 0) steps.push(next);
      continue;
    }
    response = Math.max(response, finish - release * period);
    if (finish <= ++release * period) return { response, steps };
  }
  return { response: Infinity, steps };
}

/** If all are released at once, the first busy period is the hardest that there can be. */
function meetsDemand(tasks: readonly TaskAnalysis[], hyperperiod: number): boolean {
  const demands = tasks.map(({ task, work, period, deadline }) => ({
    owner: task.declared,
    release: 0,
    work,
    due: deadline,
    period,
  }));
  let stretches = 0;
  for (const { start, running, late } of planEarliestFirst(demands, 1, 0)) {
    if (late || ++stretches > LONGEST_ITERATION) return false;
    if (running.length === 0 || start >= hyperperiod) break;
  }
  return true;
}
