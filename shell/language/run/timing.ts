/** `time`: the elapsed time of a pipeline, and the CPU time of the shell and its children meanwhile. */
import { Rusage } from '../../../kernel/abi/flags';
import type { Hosted } from '../../../kernel/hosted/program';
import { printError } from '../../libc/io';
import { cpuTimes } from '../../libc/processes';
import { secondsSinceBoot } from '../../libc/time';
import type { Shell } from '../state';

const FORMATS = { default: '\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS', posix: 'real %2R\nuser %2U\nsys %2S' };

/** Real, user and system seconds, under the letters that TIMEFORMAT uses. */
type Times = Readonly<Record<string, number>>;

function* readTimes(): Hosted<Times> {
  const own = yield* cpuTimes(Rusage.RUSAGE_SELF);
  const children = yield* cpuTimes(Rusage.RUSAGE_CHILDREN);
  return { R: yield* secondsSinceBoot(), U: own.user + children.user, S: own.system + children.system };
}

function formatTimes(format: string, before: Times, after: Times): string {
  const spent = (letter: string): number => Math.max(0, after[letter] - before[letter]);
  return format.replace(/%(\d?)(l?)([RUSP%])/g, (_, precision: string, long: string, letter: string) => {
    if (letter === '%') return '%';
    if (letter === 'P') return ((100 * (spent('U') + spent('S'))) / spent('R') || 0).toFixed(2);
    const digits = Math.min(Number(precision || 3), 3);
    const seconds = Math.floor(spent(letter) * 10 ** digits + 1e-6) / 10 ** digits;
    return long ? `${Math.floor(seconds / 60)}m${(seconds % 60).toFixed(digits)}s` : seconds.toFixed(digits);
  });
}

export function* timed(shell: Shell, style: keyof typeof FORMATS, body: Hosted<number>): Hosted<number> {
  const before = yield* readTimes();
  try {
    return yield* body;
  } finally {
    const format = (style === 'default' ? shell.variables.get('TIMEFORMAT') : undefined) ?? FORMATS[style];
    if (format !== '') yield* printError(`${formatTimes(format, before, yield* readTimes())}\n`);
  }
}
