/** From a workload and a policy to what the kernel is given: a set of jobs, with their times in cycles. */

import type { Declaration } from '../../kernel/sched/declaration';
import type { ExerciseJob, JobSet } from '../../kernel/sched/exercise';
import { MAX_REALTIME_PRIORITY } from '../../kernel/sched/parameters';
import { hasTrait, type PolicyInfo } from '../../kernel/sched/policies/names';
import { fitsInTable, MOST_RELEASES_IN_TABLE } from '../../kernel/sched/policies/table';
import { leastCommonMultiple } from '../../kernel/sched/textbook/planner';
import {
  DEFAULT_ALPHA,
  DEFAULT_LEVELS,
  type PolicySettings,
  USUAL_TIES,
} from '../../kernel/sched/textbook/policy';
import { ExerciseError, printable, quoted } from './errors';
import { Scale } from './scale';
import { greatest, sum } from './totals';
import type { JobSpec, Workload } from './workload/job';
import { type Fraction, fraction, toNumber } from './workload/numbers';

export interface ExerciseOptions
  extends Partial<Pick<PolicySettings, 'levels' | 'alpha' | 'queues' | 'ties' | 'explains'>> {
  readonly policy: PolicyInfo;
  readonly cpus?: number;
  readonly quantum?: Fraction;
  readonly ageing?: Fraction;
  readonly firstEstimate?: Fraction;
  readonly switchCost?: Fraction;
  /** Stop here, whatever is unfinished. */
  readonly until?: Fraction;
}

/** A job, or one release of a periodic task. */
export interface Release extends ExerciseJob {
  readonly spec: JobSpec;
  /** From 1, if it is periodic. */
  readonly instance?: number;
}

export interface Exercise extends JobSet {
  readonly info: PolicyInfo;
  readonly workload: Workload;
  readonly cpus: number;
  readonly scale: Scale;
  readonly jobs: readonly Release[];
  /** The first release of each row, even if it comes too late to run. */
  readonly firsts: readonly Release[];
  /** Periodic tasks are released until this cycle; 0 if there are none. */
  readonly horizon: number;
  /** The cycle at which the run is cut off, if it is. */
  readonly until: number;
}

const MOST_THREADS = 100_000;
const DEFAULT_ESTIMATE = fraction(10);
/** CFS has no quantum of its own, so long jobs get ticks far enough apart to need no more than this many. */
const MOST_TICKS = 200_000;

/** Exercises that are to be compared count time in the same cycles. */
export function prepareTogether(workload: Workload, variants: readonly ExerciseOptions[]): Exercise[] {
  const own = workload.flatMap(({ arrival, bursts, period, deadline }) => [
    arrival,
    period,
    deadline,
    ...bursts,
  ]);
  const given = variants.flatMap(({ quantum, ageing, switchCost, firstEstimate, until }) => [
    quantum,
    ageing,
    switchCost,
    firstEstimate,
    until,
  ]);
  const longest = greatest(variants.map((options) => longestRun(workload, options)));
  const scale = new Scale(
    [...own, ...given].filter((time) => time !== undefined),
    longest,
  );
  return variants.map((options) => prepare(workload, options, scale));
}

function prepare(workload: Workload, options: ExerciseOptions, scale: Scale): Exercise {
  const { policy, cpus = 1, switchCost = fraction(0), firstEstimate = DEFAULT_ESTIMATE } = options;
  checkFit(workload, policy, cpus, options.queues);
  const quantum = options.quantum ?? defaultQuantum(workload, policy);
  const ageing = options.ageing ?? quantum;
  const firsts = firstReleases(workload, policy, scale);
  const periodic = firsts.filter(({ declared }) => declared.period !== undefined);
  const until = options.until ? scale.cycles(options.until) : Infinity;
  if (firsts.every(({ arrival }) => arrival >= until))
    throw new ExerciseError(`no job arrives before time ${scale.show(until)}, where --until stops the run`);
  if (policy.name === 'table' && !fitsInTable(periodic.map(({ declared }) => declared.period ?? 1)))
    throw new ExerciseError(
      `the table would hold more than ${MOST_RELEASES_IN_TABLE} releases; choose periods with a shorter hyperperiod`,
    );
  const horizon = periodic.length === 0 ? 0 : options.until ? until : defaultHorizon(firsts);
  return {
    info: policy,
    policy: policy.name,
    workload,
    cpus,
    scale,
    firsts,
    horizon,
    until,
    jobs: allReleases(firsts, horizon, scale).filter(({ arrival }) => arrival < until),
    switchCost: scale.cycles(switchCost),
    settings: {
      quantum: scale.cycles(quantum),
      hasQuantum: options.quantum !== undefined,
      ageing: scale.cycles(ageing),
      firstEstimate: scale.cycles(firstEstimate),
      levels: options.levels ?? DEFAULT_LEVELS,
      alpha: options.alpha ?? DEFAULT_ALPHA,
      queues: options.queues ?? 'global',
      ties: options.ties ?? USUAL_TIES,
      explains: options.explains ?? false,
      periodic: periodic.map(({ declared, threads, arrival }) => ({
        declared,
        threads,
        releasedAt: arrival,
      })),
      showTime: scale.show,
    },
  };
}

function workOf({ bursts, threads }: JobSpec): number {
  return threads * sum(bursts.map(toNumber));
}

function defaultQuantum(workload: Workload, { name }: PolicyInfo): Fraction {
  const work = workload.map(workOf);
  const contested = sum(work) - greatest(workload.map((job) => workOf(job) / job.threads));
  return fraction(name === 'cfs' ? 10 ** Math.max(0, Math.ceil(Math.log10(contested / MOST_TICKS))) : 1);
}

/** In units. */
function longestRun(workload: Workload, { until }: ExerciseOptions): number {
  const lastArrival = greatest(workload.map(({ arrival }) => toNumber(arrival)));
  const periods = workload.flatMap(({ period }) => (period ? [period] : []));
  const hyperperiod = Math.min(
    Number(leastCommonMultiple(periods.map(({ numerator }) => numerator))),
    MOST_THREADS * greatest(periods.map(toNumber)),
  );
  const span = until ? toNumber(until) : lastArrival + hyperperiod;
  const work = workload.map((job) => workOf(job) * (job.period ? Math.ceil(span / toNumber(job.period)) : 1));
  return (
    Math.max(span, lastArrival) +
    Math.max(sum(work), greatest(workload.map(({ deadline }) => (deadline ? toNumber(deadline) : 0))))
  );
}

function checkFit(
  workload: Workload,
  { name }: PolicyInfo,
  cpus: number,
  queues: ExerciseOptions['queues'],
): void {
  const refuse = (job: JobSpec | undefined, problem: (job: JobSpec) => string): void => {
    if (job) throw new ExerciseError(`job ${quoted(job.name)} ${problem(job)}`);
  };
  if ((name === 'master-slave' || queues === 'master-slave') && cpus < 2)
    throw new ExerciseError('a master needs at least one slave; give --cpus 2 or more');
  if (name === 'table' && cpus > 1) throw new ExerciseError('the table is planned for one CPU');
  if ((name === 'table' || name === 'rm') && workload.every(({ period }) => !period))
    throw new ExerciseError(`${name} schedules periodic tasks, and no job has a period`);
  if (name === 'dm' && workload.every(({ deadline }) => !deadline))
    throw new ExerciseError('dm goes by deadlines, and no job has one');
  refuse(
    workload.find(({ affinity }) => affinity?.some((cpu) => cpu >= cpus)),
    ({ affinity = [] }) =>
      `has CPU ${greatest(affinity)} in its affinity; give --cpus ${greatest(affinity) + 1}`,
  );
  if (hasTrait(name, 'gives CPUs to whole jobs'))
    refuse(
      workload.find(({ affinity }) => affinity),
      () => `has an affinity, which ${name} cannot honour`,
    );
  if (hasTrait(name, 'runs all threads at once')) {
    const most = greatest(workload.map(({ threads }) => threads));
    refuse(
      workload.find(({ threads }) => threads === most && threads > cpus),
      () => `has ${most} threads, which ${name} must run all at once; give --cpus ${most}`,
    );
  }
  if (hasTrait(name, 'reads priorities') && workload.some(({ priority }) => priority !== undefined))
    refuse(
      workload.find(({ priority }) => priority === undefined),
      () => 'has no priority, though others have',
    );
}

function firstReleases(workload: Workload, { name }: PolicyInfo, scale: Scale): Release[] {
  const priorities = workload.map(({ priority, nice }) => priority ?? nice ?? 0);
  // Linux has 99 real-time priorities, and only their order matters.
  const levels =
    name === 'fifo' || name === 'rt-rr' ? [...new Set(priorities)].sort((a, b) => a - b) : undefined;
  if (levels && levels.length > MAX_REALTIME_PRIORITY)
    throw new ExerciseError(
      `${name} has ${MAX_REALTIME_PRIORITY} priorities, and the workload uses ${levels.length}`,
    );
  return workload.map((spec, position) => {
    const bursts = spec.bursts.map((burst) => scale.cycles(burst));
    const declared: Declaration = {
      name: printable(spec.name),
      position,
      priority: levels ? levels.indexOf(priorities[position]) : priorities[position],
      bursts: bursts.filter((_, index) => index % 2 === 0),
      cost: sum(bursts),
      period: spec.period && scale.cycles(spec.period),
      deadline: spec.deadline && scale.cycles(spec.deadline),
    };
    const { threads, nice = 0 } = spec;
    const affinity = spec.affinity && new Set(spec.affinity);
    return { spec, arrival: scale.cycles(spec.arrival), bursts, threads, nice, affinity, declared };
  });
}

export function hyperperiodOf(releases: readonly Release[]): number {
  return Number(leastCommonMultiple(releases.map(({ declared }) => declared.period ?? 1)));
}

/** One hyperperiod from the last task's start, and as many more as it takes for every other job to have arrived. */
function defaultHorizon(firsts: readonly Release[]): number {
  const hyperperiod = hyperperiodOf(firsts);
  const start = greatest(firsts.map(({ declared, arrival }) => (declared.period ? arrival : 0)));
  const lastArrival = greatest(firsts.map(({ arrival }) => arrival));
  return start + hyperperiod * (Math.floor((lastArrival - start) / hyperperiod) + 1);
}

function allReleases(firsts: readonly Release[], horizon: number, scale: Scale): Release[] {
  const countOf = ({ declared: { period }, arrival }: Release): number =>
    period ? Math.max(0, Math.ceil((horizon - arrival) / period)) : 1;
  if (!(sum(firsts.map((first) => countOf(first) * first.threads)) <= MOST_THREADS)) {
    const cause = horizon > 0 ? ` by time ${scale.units(horizon)}; stop sooner with --until` : '';
    throw new ExerciseError(`more than ${MOST_THREADS} jobs and threads would be started${cause}`);
  }
  const releases = firsts.flatMap((first) => {
    const { period } = first.declared;
    if (!period) return [first];
    return Array.from({ length: countOf(first) }, (_, index) => ({
      ...first,
      arrival: first.arrival + index * period,
      instance: index + 1,
    }));
  });
  return releases.sort((a, b) => a.arrival - b.arrival);
}
