/** The criteria that a schedule is judged by, for each job and for the whole system. Times are in cycles. */

import type { Run, Slice, Solution } from './solution';
import { sum } from './totals';

/** A job that did not finish has no turnaround, and one that never ran has no response. */
export interface JobFigures {
  readonly run: Run;
  readonly arrival: number;
  /** The CPU time of one thread. */
  readonly service: number;
  readonly finish?: number;
  readonly turnaround?: number;
  readonly normalised?: number;
  readonly waiting?: number;
  readonly response?: number;
  /** Absolute. */
  readonly deadline?: number;
  /** Undefined with no deadline, if it was refused, or if the run stopped too soon to tell. */
  readonly missed?: boolean;
}

const MEASURES = ['turnaround', 'normalised', 'waiting', 'response'] as const;

export interface Figures {
  readonly jobs: readonly JobFigures[];
  /** Over the jobs that have the figure. */
  readonly mean: Readonly<Partial<Record<(typeof MEASURES)[number], number>>>;
  readonly finished: number;
  /** CPU time that went to jobs, and to switching between them. */
  readonly busy: number;
  readonly switching: number;
  readonly utilisation: number;
  /** Jobs finished in a unit of time. */
  readonly throughput: number;
  readonly switches: number;
  /** Jain's index of service / turnaround: 1 if all jobs are slowed alike, and 1 / n at worst. */
  readonly fairness?: number;
  readonly spread?: { readonly deviation: number; readonly least: number; readonly most: number };
  readonly deadlines?: Readonly<Record<'met' | 'missed' | 'refused' | 'total', number>>;
}

export function figuresOf(solution: Solution): Figures {
  const { exercise, slices, end } = solution;
  const work = new Map<Run, Slice[]>(solution.runs.map((run) => [run, []]));
  for (const slice of slices) if (!slice.isSwitch) work.get(slice.run)?.push(slice);
  const jobs = [...work].map(([run, own]) => jobFigures(run, own, end));
  const known = (measure: (typeof MEASURES)[number]): number[] => jobs.flatMap((job) => job[measure] ?? []);
  const turnarounds = known('turnaround');
  const timeIn = (isSwitch: boolean): number =>
    sum(slices.map((slice) => (slice.isSwitch === isSwitch ? slice.end - slice.start : 0)));
  const busy = timeIn(false);
  return {
    jobs,
    mean: Object.fromEntries(MEASURES.map((measure) => [measure, meanOf(known(measure))])),
    finished: turnarounds.length,
    busy,
    switching: timeIn(true),
    utilisation: busy / (end * exercise.cpus) || 0,
    throughput: turnarounds.length / exercise.scale.units(end) || 0,
    switches: countSwitches(slices),
    fairness: jainIndex(known('normalised').map((slowdown) => 1 / slowdown)),
    spread: spreadOf(turnarounds),
    deadlines: countDeadlines(jobs),
  };
}

/** Those that missed, the earliest deadline first. */
export function lateJobs({ jobs }: Figures): JobFigures[] {
  return jobs.filter(({ missed }) => missed).sort((a, b) => (a.deadline ?? 0) - (b.deadline ?? 0));
}

function jobFigures(run: Run, slices: Slice[], end: number): JobFigures {
  const { arrival, declared } = run.release;
  const service = sum(declared.bursts ?? []);
  slices.sort((a, b) => a.start - b.start);
  const response = slices.length > 0 ? slices[0].start - arrival : undefined;
  const deadline = declared.deadline === undefined ? undefined : arrival + declared.deadline;
  if (run.status !== 'finished' || run.endedAt === undefined) {
    const isLate = deadline !== undefined && deadline <= end && run.status !== 'refused';
    return { run, arrival, service, response, deadline, missed: isLate || undefined };
  }
  const finish = run.endedAt;
  const turnaround = finish - arrival;
  const waiting = turnaround - run.blocked - timeCovered(slices);
  const missed = deadline === undefined ? undefined : finish > deadline;
  return {
    run,
    arrival,
    service,
    finish,
    turnaround,
    normalised: turnaround / service,
    waiting,
    response,
    deadline,
    missed,
  };
}

/** Threads that run at once count once. */
function timeCovered(slices: readonly Slice[]): number {
  let [covered, reached] = [0, 0];
  for (const { start, end } of slices) {
    covered += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return covered;
}

/** A CPU starts a thread other than the one that it ran last. */
function countSwitches(slices: readonly Slice[]): number {
  const latest: (Slice | undefined)[] = [];
  return slices.filter((slice) => {
    const last = latest[slice.cpu];
    latest[slice.cpu] = slice;
    return last && (last.run !== slice.run || last.thread !== slice.thread);
  }).length;
}

function meanOf(values: readonly number[]): number | undefined {
  return values.length > 0 ? sum(values) / values.length : undefined;
}

function jainIndex(values: readonly number[]): number | undefined {
  if (values.length === 0) return undefined;
  return Math.min(1, sum(values) ** 2 / (values.length * sum(values.map((value) => value ** 2))));
}

function spreadOf(values: readonly number[]): Figures['spread'] {
  const mean = meanOf(values);
  if (mean === undefined) return undefined;
  const sorted = [...values].sort((a, b) => a - b);
  const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length);
  return { deviation, least: sorted[0], most: sorted[sorted.length - 1] };
}

function countDeadlines(jobs: readonly JobFigures[]): Figures['deadlines'] {
  const timed = jobs.filter(({ deadline }) => deadline !== undefined);
  if (timed.length === 0) return undefined;
  const met = timed.filter(({ missed }) => missed === false).length;
  const missed = timed.filter((job) => job.missed).length;
  const refused = timed.filter(({ run }) => run.status === 'refused').length;
  return { met, missed, refused, total: met + missed + refused };
}
