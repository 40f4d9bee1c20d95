/** ps: a snapshot of the process table, read from /proc. */
import type { Hosted } from '../../../kernel/hosted/program';
import { optional, UsageError } from '../../libc/errors';
import { terminalWidth } from '../../libc/files';
import { printLines, STDOUT } from '../../libc/io';
import { type Arguments, wrapWords } from '../../libc/options';
import { labelledValues, readProcFile, readThreads } from '../../libc/proc';
import { secondsSinceBoot, secondsSinceEpoch } from '../../libc/time';
import { readUsers, type User } from '../../libc/users';
import { defineCommand } from '../command';
import { COLUMN_NAMES, type Machine } from './columns';
import { chooseColumns, formatRow } from './layout';
import { arrangeAsForest, selectProcesses, sortKeys, sortTasks } from './selection';

const OPTIONS = {
  '-e, -A': 'every process',
  '-a': 'every process on a terminal, except session leaders',
  '-p, -q, --pid PIDS': 'these processes',
  '--ppid PIDS': 'the children of these processes',
  '-s, --sid SIDS': 'the processes of these sessions',
  '-g SIDS': 'the same',
  '-u, --user USERS': 'by effective user',
  '-U, --User USERS': 'by real user',
  '-C NAMES': 'by command name',
  '-t, --tty TTYS': 'by terminal',
  '-N, --deselect': 'all but those selected',
  '-l': 'long format: state, priority, awaited event',
  '-f': 'full format: user, parent, arguments',
  '-F': 'the same, with memory and processor',
  '-j': 'add the process group and session',
  '-c': 'add the scheduling class',
  '-o, --format COLUMNS': 'these columns; NAME=TEXT sets a header and NAME:N a width',
  '--model MODELS': "each task's state in the 2, 5 or 7 state model, in linux's, or in all",
  '-L': 'a line for each thread, with LWP',
  '-T': 'a line for each thread, with SPID',
  '--forest': 'draw children under their parents',
  '-H': 'indent children under their parents',
  '--sort KEYS': 'sort by these columns; -KEY descends',
  '--no-headers, --no-heading, --no-header': 'leave out the header',
  '-w': "do not cut lines at the terminal's edge",
  '--bsd LETTERS': 'BSD options, usually written bare, as in ps aux',
};

/** BSD letters that mean the same as a Unix option. The rest select (a, x, r) or choose a format (u, l, j). */
const BSD_SYNONYMS: Readonly<Record<string, string>> = {
  f: '--forest',
  h: '--no-headers',
  w: '-w',
  H: '-T',
  o: '-o',
  p: '-p',
  k: '--sort',
  U: '-u',
  t: '-t',
};

function takesValue(word: string): boolean {
  return /^(-[eAaNlfFjcLTHw]*[pqsguUCto]|--(p?pid|sid|[uU]ser|tty|format|model|sort|bsd))$/.test(word);
}

/** Rewrites bare words as options: `aux` is three BSD letters, and `42` is `-p 42`. */
function normalize(words: readonly string[]): string[] {
  const result: string[] = [];
  for (const word of words) {
    if (takesValue(result.at(-1) ?? '') || (word.startsWith('-') && !/^-[aefuw]*x[aefuw]*$/.test(word)))
      result.push(word);
    else if (/^\d/.test(word))
      result.push('-p', word, ...(words.some((other) => other.startsWith('-')) ? [] : ['--bsd=']));
    else {
      const [, letters, valued, value] = /^-?([axruljefhwH]*)(?:([opkUt])(.*))?$/.exec(word) ?? [];
      if (letters === undefined) throw new UsageError(`unsupported option (BSD syntax): ${word}`);
      result.push(
        `--bsd=${letters}`,
        ...[...letters, valued].flatMap((letter) => BSD_SYNONYMS[letter] ?? []),
      );
      if (value) result.push(value);
    }
  }
  return result;
}

function* describeMachine(users: readonly User[]): Hosted<Machine> {
  const memory = labelledValues((yield* optional(readProcFile('/proc/meminfo'))) ?? '', 'MemTotal')[0];
  const uptime = yield* secondsSinceBoot();
  return {
    users,
    uptime,
    bootTime: (yield* secondsSinceEpoch()) - uptime,
    memory: Number(memory ?? Infinity),
  };
}

function* run(args: Arguments): Hosted<number> {
  const columns = chooseColumns(args);
  const keys = sortKeys(args);
  const details = [...columns, ...keys.map(({ column }) => column)].flatMap(({ needs }) => needs ?? []);
  const users = yield* readUsers();
  const processes = yield* selectProcesses(args, users, details);
  const unsorted = args.has('L', 'T') ? yield* readThreads(processes, details) : processes;
  const machine = yield* describeMachine(users);
  const tasks = sortTasks(unsorted, keys, machine);
  const rows = args.has('forest', 'H')
    ? arrangeAsForest(tasks, args.has('forest'))
    : tasks.map((task) => ({ task, branch: '' }));
  const lines = rows.map(({ task, branch }) =>
    formatRow(
      columns,
      columns.map(({ show, isCommand }) => (isCommand ? branch : '') + show(task, machine)),
    ),
  );
  const headers = columns.map(({ header }) => header);
  if (!args.has('no-headers') && headers.some(Boolean)) lines.unshift(formatRow(columns, headers, true));
  const width = args.has('w') ? undefined : yield* terminalWidth(STDOUT);
  yield* printLines(lines.map((line) => line.slice(0, width)));
  return rows.length > 0 ? 0 : 1;
}

export const PS = defineCommand({
  name: 'ps',
  summary: 'list processes',
  synopsis: 'ps [OPTION...] [aux | ax | axl | axjf]',
  options: OPTIONS,
  notes: [
    'With no selection, ps lists your processes on this terminal. Columns:',
    ...wrapWords(COLUMN_NAMES),
    'States: R running or ready, S sleeping, D in uninterruptible sleep, T stopped, Z zombie.',
    'After the state: < high priority, N low, s session leader, l threaded, + foreground.',
  ].join('\n'),
  normalize,
  run,
});
