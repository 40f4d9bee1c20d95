/** `ulimit`: the resource limits of the shell, which everything that it starts inherits. */
import { Rlimit } from '../../../kernel/abi/flags';
import type { Hosted } from '../../../kernel/hosted/program';
import { explain, Failure } from '../../libc/errors';
import { printLines } from '../../libc/io';
import { type Arguments, describeUsage, parseArguments } from '../../libc/options';
import { getLimit, setLimit } from '../../libc/processes';
import type { Builtin } from './builtin';

type Resource = readonly [
  letter: string,
  resource: number,
  name: string,
  unit?: 'blocks' | 'kbytes' | 'seconds',
];

const RESOURCES: readonly Resource[] = [
  ['c', Rlimit.RLIMIT_CORE, 'core file size', 'blocks'],
  ['d', Rlimit.RLIMIT_DATA, 'data seg size', 'kbytes'],
  ['e', Rlimit.RLIMIT_NICE, 'scheduling priority'],
  ['f', Rlimit.RLIMIT_FSIZE, 'file size', 'blocks'],
  ['i', Rlimit.RLIMIT_SIGPENDING, 'pending signals'],
  ['l', Rlimit.RLIMIT_MEMLOCK, 'max locked memory', 'kbytes'],
  ['m', Rlimit.RLIMIT_RSS, 'max memory size', 'kbytes'],
  ['n', Rlimit.RLIMIT_NOFILE, 'open files'],
  ['r', Rlimit.RLIMIT_RTPRIO, 'real-time priority'],
  ['s', Rlimit.RLIMIT_STACK, 'stack size', 'kbytes'],
  ['t', Rlimit.RLIMIT_CPU, 'cpu time', 'seconds'],
  ['u', Rlimit.RLIMIT_NPROC, 'max user processes'],
  ['v', Rlimit.RLIMIT_AS, 'virtual memory', 'kbytes'],
];

const OPTIONS = {
  '-S': 'the soft limit only (shown by default)',
  '-H': 'the hard limit only',
  '-a': 'show every limit',
  ...Object.fromEntries(
    RESOURCES.map(([letter, , name, unit]) => [`-${letter}`, unit ? `${name}, in ${unit}` : name]),
  ),
};

function scaleOf([, , , unit]: Resource): number {
  return unit === 'blocks' || unit === 'kbytes' ? 1024 : 1;
}

function* show(row: Resource, parsed: Arguments, isLabelled: boolean): Hosted<void> {
  const [letter, resource, name, unit] = row;
  const limit = (yield* getLimit(resource))[parsed.has('H') ? 'hard' : 'soft'];
  const label = `${name}${`(${unit ? `${unit}, ` : ''}-${letter})`.padStart(40 - name.length)} `;
  yield* printLines([
    `${isLabelled ? label : ''}${limit === Infinity ? 'unlimited' : Math.floor(limit / scaleOf(row))}`,
  ]);
}

function* change(row: Resource, parsed: Arguments, text: string): Hosted<void> {
  const [, resource, name] = row;
  const old = yield* getLimit(resource);
  const words = new Map([
    ['unlimited', Infinity],
    ['soft', old.soft],
    ['hard', old.hard],
  ]);
  const value = /^\d+$/.test(text) ? Number(text) * scaleOf(row) : words.get(text);
  if (value === undefined) throw new Failure(`${text}: invalid number`);
  const limit = {
    soft: parsed.has('S') || !parsed.has('H') ? value : old.soft,
    hard: parsed.has('H') || !parsed.has('S') ? value : old.hard,
  };
  yield* explain(`${name}: cannot modify limit`, setLimit(resource, limit));
}

export const ULIMIT: Builtin = {
  name: 'ulimit',
  summary: 'show or set resource limits',
  usage: describeUsage('ulimit [-SHa] [-cdefilmnrstuv [LIMIT | unlimited]]...', OPTIONS),
  *run(_shell, args) {
    const parsed = parseArguments(args, OPTIONS);
    const letters = parsed.given.map(({ key }) => key).filter((key) => !'SH'.includes(key));
    const rows = (letters.length > 0 ? letters : ['f']).flatMap((wanted) =>
      RESOURCES.filter(([letter]) => wanted === 'a' || letter === wanted),
    );
    for (const [index, row] of rows.entries()) {
      const value = parsed.has('a') ? undefined : parsed.operands[index];
      yield* value === undefined ? show(row, parsed, rows.length > 1) : change(row, parsed, value);
    }
    return 0;
  },
};
