/** What a Gantt chart shows, whether it is drawn in text or in SVG. Times are in cycles. */
import { hasTrait } from '../../../kernel/sched/policies/names';
import type { Exercise } from '../exercise';
import type { Figures } from '../figures';
import type { Slice, Solution } from '../solution';

/** With more jobs than this, a chart shows only the CPUs. */
export const MOST_LANES = 40;

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One row of the workload, with all its releases and threads. */
export interface Lane {
  readonly name: string;
  readonly position: number;
  /** From each arrival to its end. What the other spans leave of these is waiting. */
  readonly lives: Span[];
  readonly waits: Span[];
  readonly slices: Slice[];
  readonly deadlines: { readonly at: number; readonly isMissed: boolean }[];
  readonly refusals: number[];
}

export function lanesOf({ exercise, slices, waits, end }: Solution, { jobs }: Figures): Lane[] {
  const lanes = exercise.firsts.map(
    ({ declared }, position): Lane => ({
      name: declared.name ?? '',
      position,
      lives: [],
      waits: [],
      slices: [],
      deadlines: [],
      refusals: [],
    }),
  );
  for (const { run, arrival, deadline, missed } of jobs) {
    const lane = lanes[positionOf({ run })];
    if (run.status === 'refused') lane.refusals.push(arrival);
    else lane.lives.push({ start: arrival, end: run.endedAt ?? end });
    if (deadline !== undefined && deadline <= end && run.status !== 'refused')
      lane.deadlines.push({ at: deadline, isMissed: missed === true });
  }
  for (const wait of waits) lanes[positionOf(wait)].waits.push(wait);
  for (const slice of slices) if (!slice.isSwitch) lanes[positionOf(slice)].slices.push(slice);
  return lanes;
}

export function positionOf({ run }: Pick<Slice, 'run'>): number {
  return run.release.declared.position ?? 0;
}

export interface Stretch extends Span {
  readonly cpu: number;
  /** Undefined while the CPU is idle. */
  readonly slice?: Slice;
}

/** For each CPU, the whole run with no gap. */
export function timelinesOf({ exercise, slices, end }: Solution): Stretch[][] {
  const timelines = Array.from({ length: exercise.cpus }, (): Stretch[] => []);
  const idleUntil = (cpu: number, time: number): void => {
    const reached = timelines[cpu].at(-1)?.end ?? 0;
    if (reached < time) timelines[cpu].push({ cpu, start: reached, end: time });
  };
  for (const slice of slices) {
    idleUntil(slice.cpu, slice.start);
    timelines[slice.cpu].push({ cpu: slice.cpu, start: slice.start, end: slice.end, slice });
  }
  for (const cpu of timelines.keys()) idleUntil(cpu, end);
  return timelines;
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
export function roundStep(least: number): number {
  const exponent = Math.floor(Math.log10(least));
  return (
    [1, 2, 5, 10].map((factor) => Number(`${factor}e${exponent}`)).find((step) => step >= least) ?? least
  );
}

/** The times at which to mark an axis, at least so many cycles apart, with their labels. */
export function axisMarks({ scale }: Exercise, end: number, apart: number): { at: number; label: string }[] {
  const step = roundStep(scale.units(apart));
  return Array.from({ length: Math.floor(scale.units(end) / step + 1e-9) + 1 }, (_, index) => {
    const time = Number((index * step).toPrecision(12));
    return {
      at: time * scale.unit,
      label: time >= 1e7 ? time.toExponential().replace('+', '') : String(time),
    };
  });
}

/** The policies that only arrange the CPUs have a quantum if they are given one. */
export function hasQuantum({ info, settings }: Exercise): boolean {
  const isOptional = hasTrait(info.name, 'has an optional quantum');
  return isOptional ? settings.hasQuantum : info.settings.includes('quantum');
}

/** The policy, with the settings that it reads. */
export function policyLabel(exercise: Exercise): string {
  const { info, settings, scale } = exercise;
  const parts = [
    info.name,
    hasQuantum(exercise) && `${info.name === 'cfs' ? 'tick' : 'quantum'} ${scale.show(settings.quantum)}`,
    info.settings.includes('ageing') && `a step every ${scale.show(settings.ageing)}`,
    info.name.endsWith('predicted') &&
      `alpha ${settings.alpha}, first estimate ${scale.show(settings.firstEstimate)}`,
    settings.queues !== 'global' && `${settings.queues} queues`,
  ];
  return parts.filter((part) => part !== false).join(', ');
}
