/** vmstat: paging, disk and CPU activity, a line at a time, in procps's columns. */
import type { Hosted } from '../../../kernel/hosted/program';
import { UsageError } from '../../libc/errors';
import { printLines } from '../../libc/io';
import { refuseExtra } from '../../libc/options';
import { readProcFile } from '../../libc/proc';
import { parseDuration, secondsSinceBoot, sleep } from '../../libc/time';
import { defineCommand } from '../command';
import { type MemoryUse, readMemoryUse } from './free';

const KIB_PER_PAGE = 4;
const HEADINGS = [
  'procs -----------memory---------- ---swap-- -----io---- -system-- ------cpu-----',
  ' r  b   swpd   free   buff  cache   si   so    bi    bo   in   cs us sy id wa st',
];
const WIDTHS = [2, 2, 6, 6, 6, 6, 4, 4, 5, 5, 4, 4, 2, 2, 2, 2, 2];

interface Sample {
  readonly time: number;
  readonly memory: MemoryUse;
  /** A number of /proc/vmstat or /proc/stat, by the first word of its line. */
  count(name: string, column?: number): number;
}

function* takeSample(): Hosted<Sample> {
  const text = (yield* readProcFile('/proc/vmstat')) + (yield* readProcFile('/proc/stat'));
  const rows = text.split('\n').map((line) => line.split(/ +/));
  return {
    time: yield* secondsSinceBoot(),
    memory: yield* readMemoryUse(),
    count: (name, column = 1) => Number(rows.find(([first]) => first === name)?.[column] ?? 0),
  };
}

/** Without an earlier sample, the rates are averages since boot. */
function activityLine(now: Sample, before?: Sample): string {
  const change = (name: string, column?: number): number =>
    Math.max(0, now.count(name, column) - (before?.count(name, column) ?? 0));
  const rate = (name: string): number => change(name) / (now.time - (before?.time ?? 0));
  const [user, nice, system, idle, waiting] = [1, 2, 3, 4, 5].map((column) => change('cpu', column));
  const ticks = user + nice + system + idle + waiting;
  const shares =
    ticks === 0 ? [0, 0, 100, 0] : [user + nice, system, idle, waiting].map((part) => (100 * part) / ticks);
  // biome-ignore format: grouped as the headings are
  const cells = [
    now.count('procs_running'), now.count('procs_blocked'),
    now.memory.swapUsed, now.memory.free, 0, now.memory.cached,
    KIB_PER_PAGE * rate('pswpin'), KIB_PER_PAGE * rate('pswpout'),
    rate('pgpgin'), rate('pgpgout'),
    rate('intr'), rate('ctxt'),
    ...shares, 0,
  ];
  return cells.map((cell, index) => String(Math.round(cell)).padStart(WIDTHS[index])).join(' ');
}

function summary({ memory, count }: Sample): string[] {
  const rows: [number, string][] = [
    [memory.total, 'K total memory'],
    [memory.used, 'K used memory'],
    [memory.free, 'K free memory'],
    [memory.swapTotal, 'K total swap'],
    [memory.swapUsed, 'K used swap'],
    [memory.swapTotal - memory.swapUsed, 'K free swap'],
    [count('pgpgin'), 'K paged in'],
    [count('pgpgout'), 'K paged out'],
    [count('pswpin'), 'pages swapped in'],
    [count('pswpout'), 'pages swapped out'],
    [count('pgfault'), 'page faults'],
    [count('pgmajfault'), 'major page faults'],
    [count('pgcow'), 'pages copied on write'],
    [count('suspensions'), 'suspensions'],
    [count('oom_kill'), 'processes killed for memory'],
    [count('intr'), 'interrupts'],
    [count('ctxt'), 'CPU context switches'],
    [count('processes'), 'forks'],
  ];
  return rows.map(([value, label]) => `${String(value).padStart(13)} ${label}`);
}

export const VMSTAT = defineCommand({
  name: 'vmstat',
  summary: 'show paging, disk and CPU activity',
  synopsis: 'vmstat [OPTION...] [DELAY [COUNT]]',
  options: {
    '-s, --stats': 'the totals since boot',
    '-n, --one-header': 'print the heading once (it always is)',
  },
  notes: `With DELAY, it prints a line every DELAY seconds. The first line is the average since boot.
r: ready or running; b: in D; si, so: KiB a second swapped in and out; bi, bo: the same for the
whole disk; in, cs: interrupts and switches a second; wa: idle while a task waits for the disk.`,
  *run(args) {
    const [delayText, countText, ...extra] = args.operands;
    const delay = delayText === undefined ? Infinity : parseDuration(delayText);
    refuseExtra(extra);
    if (!delay) throw new UsageError(`the delay must be a positive number of seconds, not '${delayText}'`);
    if (countText !== undefined && !/^[1-9]\d*$/.test(countText))
      throw new UsageError(`the count must be a positive whole number, not '${countText}'`);
    const count = delayText === undefined ? 1 : Number(countText ?? Infinity);

    let sample = yield* takeSample();
    yield* printLines(args.has('s') ? summary(sample) : [...HEADINGS, activityLine(sample)]);
    for (let printed = 1; printed < count && !args.has('s'); printed++) {
      const before = sample;
      yield* sleep(delay);
      sample = yield* takeSample();
      yield* printLines([activityLine(sample, before)]);
    }
    return 0;
  },
});
