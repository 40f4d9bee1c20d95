/** Looking ahead, for the real-time policies that plan: what earliest-deadline-first would do. Times are in cycles. */
import type { Declaration } from '../declaration';

/** Work that is due at a cycle. With a period, it comes again. */
export interface Demand {
  readonly owner: Declaration;
  readonly release: number;
  readonly work: number;
  readonly due: number;
  readonly period?: number;
}

export interface Slot {
  readonly start: number;
  readonly end: number;
  readonly owner: Declaration;
}

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** Those that run. None means that all the CPUs are idle. */
  readonly running: readonly Demand[];
  /** One that is unfinished at `end`, and due by then. */
  readonly late: Demand | undefined;
}

/** The most switching that one thread can cause: to it at the start of each burst, and back at the end. */
export function switchingFor({ bursts }: Declaration, switchCost: number): number {
  return 2 * switchCost * (bursts?.length ?? 1);
}

/** The time to set aside for one release of a task. To be safe, I/O counts as work, and so do the switches. */
export function workOf(
  { declared, threads }: { declared: Declaration; threads: number },
  switchCost: number,
): number {
  return threads * ((declared.cost ?? 0) + switchingFor(declared, switchCost));
}

/** Yields the schedule stretch by stretch, until the work runs out. */
export function* planEarliestFirst(
  demands: readonly Demand[],
  cpus: number,
  from: number,
): Generator<Stretch> {
  const coming = [...demands];
  const pending: { readonly demand: Demand; left: number }[] = [];
  for (let now = from; pending.length > 0 || coming.length > 0; ) {
    const known = pending.length;
    for (const demand of coming.splice(0)) {
      const { release, due, period, work } = demand;
      if (release > now) coming.push(demand);
      else {
        pending.push({ demand, left: work });
        if (period) coming.push({ ...demand, release: release + period, due: due + period });
      }
    }
    // The sort is stable, so a tie does not preempt.
    if (pending.length > known) pending.sort((a, b) => a.demand.due - b.demand.due);
    const running = pending.slice(0, cpus);
    const nextRelease = coming.reduce((least, { release }) => Math.min(least, release), Infinity);
    const end = Math.max(now, Math.min(nextRelease, ...running.map(({ left }) => now + left)));
    for (const each of running) each.left -= end - now;
    const first = pending.find(({ demand, left }) => demand.due < end || left > 0);
    const late = first && first.demand.due <= end ? first : undefined;
    yield { start: now, end, running: running.map(({ demand }) => demand), late: late?.demand };
    pending.splice(0, cpus, ...running.filter(({ left }) => left > 0));
    now = end;
  }
}

export function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestCommonDivisor(b, a % b);
}

export function leastCommonMultiple(values: readonly (number | bigint)[]): bigint {
  return values
    .map(BigInt)
    .reduce((multiple, value) => (multiple / greatestCommonDivisor(multiple, value)) * value, 1n);
}

/** Whether the sum of work / period is more than the number of CPUs, without rounding. */
export function isOverloaded(tasks: readonly { work: number; period?: number }[], cpus: number): boolean {
  const common = leastCommonMultiple(tasks.map(({ period = 1 }) => period));
  const shares = tasks.map(({ work, period }) => (period ? (BigInt(work) * common) / BigInt(period) : 0n));
  return shares.reduce((sum, share) => sum + share, 0n) > BigInt(cpus) * common;
}
