/** One job of a workload, and the checking of its cells, whether they come from a file or the command line. */
import { MAX_NICE, MIN_NICE } from '../../../kernel/sched/parameters';
import { ExerciseError, quoted } from '../errors';
import type { Column } from './headings';
import { type Fraction, fraction, type Notation, plus, readNumber, toNumber } from './numbers';

export interface JobSpec {
  readonly name: string;
  readonly arrival: Fraction;
  /** CPU, I/O, CPU and so on, for each of its threads. */
  readonly bursts: readonly Fraction[];
  readonly priority?: number;
  readonly nice?: number;
  readonly period?: Fraction;
  /** Counted from the arrival. */
  readonly deadline?: Fraction;
  readonly threads: number;
  readonly affinity?: readonly number[];
}

export type Workload = readonly JobSpec[];

/** A job as it was written. A column that the table lacks is absent, and an empty cell is ''. */
export interface Cells {
  readonly texts: Readonly<Partial<Record<Column, string>>>;
  /** Such as "row 3, column 2 (arrival)". */
  placeOf(column: Column): string;
}

const MOST_THREADS = 1000;
const MOST_BURSTS = 100_001;

/** A, B, ... Z, AA, AB and so on. */
export function letterName(index: number): string {
  return (index < 26 ? '' : letterName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

export function readJobs(rows: readonly Cells[], notation: Notation): Workload {
  const places = new Map<string, string>();
  return rows.map((cells, index) => {
    const job = readJob(cells, letterName(index), notation);
    const [place, earlier] = [cells.placeOf('name'), places.get(job.name)];
    if (earlier)
      throw new ExerciseError(`${place}: the name ${quoted(job.name)} is already used, in ${earlier}`);
    places.set(job.name, place);
    return job;
  });
}

function readJob({ texts, placeOf }: Cells, unnamed: string, notation: Notation): JobSpec {
  const fail = (column: Column, problem: string): never => {
    throw new ExerciseError(`${placeOf(column)}: ${problem}`);
  };
  const read = <Value>(
    column: Column,
    reader: (text: string, notation: Notation) => Value,
  ): Value | undefined => {
    const text = texts[column];
    try {
      return text && !/^[-–—]$/.test(text) ? reader(text, notation) : undefined;
    } catch (error) {
      if (!(error instanceof ExerciseError)) throw error;
      return fail(column, error.message);
    }
  };

  if (texts.name === '') fail('name', 'the cell is empty; every job needs a name');
  const period = read('period', readPositive);
  const given = read('arrival', readTime);
  if (!given && texts.arrival !== undefined && !period)
    fail('arrival', 'the cell is empty; write 0 for the start');
  const arrival = given ?? fraction(0);

  const service = read('service', readPositive);
  const work = texts.service === undefined ? 'bursts' : 'service';
  const bursts = read('bursts', readBursts) ?? [
    service ?? fail(work, 'the cell is empty; every job needs some CPU time'),
  ];
  const cpuTime = bursts.filter((_, index) => index % 2 === 0).reduce((sum, burst) => plus(sum, burst));
  if (service && plus(service, cpuTime, -1n).numerator !== 0n)
    fail('service', `it is ${toNumber(service)}, but the CPU bursts add up to ${toNumber(cpuTime)}`);

  const due = read('due', readPositive);
  const relative = read('deadline', readPositive);
  if (due && relative) fail('due', 'give a deadline or a due time, not both');
  const deadline = due ? plus(due, arrival, -1n) : (relative ?? period);
  if (deadline && deadline.numerator <= 0n) fail('due', 'it is not after the arrival');

  return {
    name: texts.name?.normalize() ?? unnamed,
    arrival,
    bursts,
    period,
    deadline,
    priority: read('priority', wholeNumber(-(2 ** 31), 2 ** 31)),
    nice: read('nice', wholeNumber(MIN_NICE, MAX_NICE)),
    threads: read('threads', wholeNumber(1, MOST_THREADS)) ?? 1,
    affinity: read('affinity', (text) =>
      text.split(/[\s+,;]+/).map((cpu) => wholeNumber(0, 63)(cpu, notation)),
    ),
  };
}

export function readTime(text: string, notation?: Notation): Fraction {
  const time = readNumber(text, notation);
  if (time.numerator < 0n) throw new ExerciseError(`${quoted(text)} is negative`);
  return time;
}

export function readPositive(text: string, notation?: Notation): Fraction {
  const time = readNumber(text, notation);
  if (time.numerator <= 0n) throw new ExerciseError(`${quoted(text)} must be more than 0`);
  return time;
}

export function wholeNumber(least: number, most: number): (text: string, notation?: Notation) => number {
  return (text, notation) => {
    const value = toNumber(readNumber(text, notation));
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most < 2 ** 31 ? ` from ${least} to ${most}` : '';
    throw new ExerciseError(`${quoted(text)} must be a whole number${range}`);
  };
}

export function splitBursts(text: string): string[] {
  return text.split(/\s*(?:(?<!e)\+|;|,\s)\s*|\s+/i);
}

/** An I/O time of 0 is no I/O, so the CPU bursts on either side of it are one. */
function readBursts(text: string, notation: Notation): Fraction[] {
  const words = splitBursts(text);
  if (words.length > MOST_BURSTS) throw new ExerciseError(`a job can have at most ${MOST_BURSTS} bursts`);
  const times = words.map((word, index) => (index % 2 === 0 ? readPositive : readTime)(word, notation));
  if (times.length % 2 === 0 && times.pop()?.numerator !== 0n)
    throw new ExerciseError(`${quoted(text)} ends with I/O; bursts go CPU, I/O, CPU, and end with CPU`);
  const bursts = [times[0]];
  for (let index = 1; index < times.length; index += 2) {
    if (times[index].numerator > 0n) bursts.push(times[index], times[index + 1]);
    else bursts[bursts.length - 1] = plus(bursts[bursts.length - 1], times[index + 1]);
  }
  return bursts;
}
