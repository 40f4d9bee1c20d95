/** kill, pgrep and pkill: finding processes and sending them signals. */
import { Errno, errnoText } from '../../kernel/abi/errno';
import { Signal } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { NAME_LENGTH } from '../../kernel/tasks/exec';
import { call, explain, Failure, UsageError } from '../libc/errors';
import { print, printError, printLines } from '../libc/io';
import { parseKill, requireSignal, translateSignal } from '../libc/kill';
import type { Arguments } from '../libc/options';
import { UserRegex } from '../libc/patience';
import { translateRegex } from '../libc/patterns';
import {
  commandLine,
  type Detail,
  effectiveUser,
  readProcesses,
  readThreads,
  realUser,
  type Task,
} from '../libc/proc';
import { isPid } from '../libc/processes';
import { NAMED_SIGNALS, parseSignal, shortSignalName } from '../libc/signals';
import { parseUser, readUsers } from '../libc/users';
import { defineCommand, forEachOperand, reportingFailure } from './command';

export const KILL = defineCommand({
  name: 'kill',
  summary: 'send a signal to processes or process groups',
  synopsis: 'kill [-SIGNAL | -s SIGNAL] PID | -PGID...\n       kill -l [SIGNAL]...',
  *run(args) {
    const { signal, operands } = parseKill(args.operands);
    if (signal !== undefined) {
      return yield* forEachOperand('kill', operands, (target) => {
        if (!isPid(target)) throw new Failure(`failed to parse argument: '${target}'`);
        return explain(`(${target})`, call('kill', Number(target), signal));
      });
    }
    const names = NAMED_SIGNALS.filter((number) => number <= Signal.SIGSYS).map(shortSignalName);
    yield* printLines(
      operands.length > 0
        ? operands.map(translateSignal)
        : [names.slice(0, 16).join(' '), names.slice(16).join(' ')],
    );
    return 0;
  },
});

const CRITERIA = {
  '-P, --parent PIDS': 'only children of these processes',
  '-g, --pgroup PGIDS': 'only these process groups (0 is our own)',
  '-s, --session SIDS': 'only these sessions (0 is our own)',
  '-u, --euid USERS': 'only these effective users',
  '-U, --uid USERS': 'only these real users',
  '-r, --runstates STATES': 'only these states, such as D,S,Z',
  '-n, --newest': 'only the most recently started',
  '-o, --oldest': 'only the least recently started',
  '-f, --full': 'match the whole command line, not the name',
  '-x, --exact': 'match all of the name',
  '-i, --ignore-case': 'match either case',
  '-c, --count': 'print how many matched',
};

function patternTest(args: Arguments): (task: Task) => boolean {
  const [pattern, ...others] = args.operands;
  if (others.length > 0) throw new UsageError('only one pattern can be provided');
  if (pattern === undefined) {
    if (!args.has('P', 'g', 's', 'u', 'U', 'r', 'n', 'o'))
      throw new UsageError('no matching criteria specified');
    return () => true;
  }
  const source = translateRegex(pattern, 'extended');
  const regex = new UserRegex(args.has('x') ? `^(?:${source})$` : source, args.has('i') ? 'iu' : 'u');
  return (task) => regex.test(args.has('f') && task.cmdline ? commandLine(task) : task.name);
}

function* criteriaTest(args: Arguments): Hosted<(task: Task) => boolean> {
  const users = args.has('u', 'U') ? yield* readUsers() : [];
  const ids = (key: string, own = 0): number[] =>
    args.list(key).map((item) => {
      const id = 'uU'.includes(key) ? parseUser(users, item) : isPid(item) ? Number(item) : undefined;
      if (id === undefined)
        throw new Failure(`${'uU'.includes(key) ? 'invalid user name' : 'not a number'}: ${item}`);
      return id || own;
    });
  const criteria: [
    key: string,
    allowed: readonly (number | string)[],
    read: (task: Task) => number | string,
  ][] = [
    ['P', ids('P'), (task) => task.parent],
    ['g', ids('g', yield syscall('getpgid', 0)), (task) => task.group],
    ['s', ids('s', yield syscall('getsid', 0)), (task) => task.session],
    ['u', ids('u'), effectiveUser],
    ['U', ids('U'), realUser],
    ['r', [...args.list('r').join('')], (task) => task.state],
  ];
  return (task) => criteria.every(([key, allowed, read]) => !args.has(key) || allowed.includes(read(task)));
}

function* findMatches(name: string, args: Arguments): Hosted<Task[]> {
  const tests = [patternTest(args), yield* criteriaTest(args)];
  const details: Detail[] = [];
  if (args.has('f', 'a')) details.push('cmdline');
  if (args.has('u', 'U')) details.push('status');
  const self = yield syscall('getpid');
  const matches = (yield* readProcesses(details)).filter(
    (task) => task.pid !== self && tests.every((test) => test(task)) !== args.has('v'),
  );
  if (
    matches.length === 0 &&
    !args.has('f') &&
    /^[\w.-]+$/.test(args.operands[0] ?? '') &&
    args.operands[0].length > NAME_LENGTH
  ) {
    yield* printError(
      `${name}: a process name has at most ${NAME_LENGTH} characters; -f matches the whole command line\n`,
    );
  }
  if (!args.has('n', 'o')) return matches;
  const byAge = matches.sort((left, right) => left.startTime - right.startTime);
  return args.has('n') ? byAge.slice(-1) : byAge.slice(0, 1);
}

export const PGREP = defineCommand({
  name: 'pgrep',
  summary: 'print the pids of processes, found by name',
  synopsis: 'pgrep [OPTION...] [PATTERN]',
  options: {
    ...CRITERIA,
    '-v, --inverse': 'those that do not match',
    '-l, --list-name': 'print names too',
    '-a, --list-full': 'print command lines too',
    '-w, --lightweight': 'print the id of every thread',
    '-d, --delimiter TEXT': 'separate with this, not with newlines',
  },
  failureStatus: 2,
  *run(args) {
    const processes = yield* findMatches('pgrep', args);
    const tasks = args.has('w') ? yield* readThreads(processes, ['cmdline']) : processes;
    const describe = (task: Task): string =>
      args.has('a')
        ? `${task.tid} ${commandLine(task)}`
        : args.has('l')
          ? `${task.tid} ${task.name}`
          : String(task.tid);
    if (args.has('c')) yield* print(`${tasks.length}\n`);
    else if (tasks.length > 0) yield* print(`${tasks.map(describe).join(args.value('d') ?? '\n')}\n`);
    return tasks.length > 0 ? 0 : 1;
  },
});

export const PKILL = defineCommand({
  name: 'pkill',
  summary: 'send a signal to processes, found by name',
  synopsis: 'pkill [-SIGNAL] [OPTION...] [PATTERN]',
  options: {
    '--signal SIGNAL': 'the signal to send, in place of TERM',
    ...CRITERIA,
    '-e, --echo': 'say what was signalled',
  },
  failureStatus: 2,
  normalize: (words) =>
    words.map((word) =>
      word.startsWith('-') && parseSignal(word.slice(1)) !== undefined ? `--signal=${word.slice(1)}` : word,
    ),
  *run(args) {
    const signal = requireSignal(args.value('signal') ?? 'TERM');
    const matches = yield* findMatches('pkill', args);
    function* send({ pid, name }: Task): Hosted<number> {
      const result = yield syscall('kill', pid, signal);
      if (result === -Errno.ESRCH) return 1;
      if (result < 0) throw new Failure(`killing pid ${pid} failed: ${errnoText(-result)}`);
      if (args.has('e')) yield* print(`${name} killed (pid ${pid})\n`);
      return 0;
    }
    let status = 1;
    for (const task of matches) status = Math.min(status, yield* reportingFailure('pkill', send(task)));
    if (args.has('c')) yield* print(`${matches.length}\n`);
    return status;
  },
});
