/** Which processes ps shows, and in what order. */
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { NAME_LENGTH } from '../../../kernel/tasks/exec';
import { UsageError } from '../../libc/errors';
import type { Arguments } from '../../libc/options';
import { compareText } from '../../libc/patterns';
import {
  childrenByParent,
  type Detail,
  effectiveUser,
  readProcesses,
  realUser,
  type Task,
  terminalName,
} from '../../libc/proc';
import { parseUser, type User } from '../../libc/users';
import { COLUMNS, type Column, type Machine } from './columns';

type Test = (task: Task) => boolean;

function idList(args: Arguments, key: string): number[] {
  const items = args.list(key);
  if ((args.has(key) && items.length === 0) || items.some((item) => !/^\d+$/.test(item))) {
    throw new UsageError('process ID list syntax error');
  }
  return items.map(Number);
}

function userList(args: Arguments, key: string, users: readonly User[]): number[] {
  return args.list(key).map((item) => {
    const uid = parseUser(users, item);
    if (uid === undefined) throw new UsageError('user name does not exist');
    return uid;
  });
}

/** The options that name processes. Each adds to the selection. */
function listTests(args: Arguments, users: readonly User[]): Test[] {
  const among = <Value>(values: readonly Value[], read: (task: Task) => Value): Test[] =>
    values.length === 0 ? [] : [(task) => values.includes(read(task))];
  return [
    ...among(idList(args, 'p'), (task) => task.pid),
    ...among(idList(args, 'ppid'), (task) => task.parent),
    ...among([...idList(args, 's'), ...idList(args, 'g')], (task) => task.session),
    ...among(userList(args, 'u', users), effectiveUser),
    ...among(userList(args, 'U', users), realUser),
    ...among(
      args.list('C').map((name) => name.slice(0, NAME_LENGTH)),
      (task) => task.name,
    ),
    ...among(
      args.list('t').map((name) => name.replace(/^(\/dev\/)?(tty)?(?=\d)/, 'tty')),
      terminalName,
    ),
  ];
}

function* selectionTests(args: Arguments, users: readonly User[]): Hosted<Test[]> {
  const tests = listTests(args, users);
  const bsd = args.values('bsd').join('');
  if (args.has('e')) return [() => true];
  if (args.has('a')) return [...tests, (task) => task.terminal !== 0 && task.session !== task.pid];
  if (tests.length > 0 && !/[ax]/.test(bsd)) return tests;
  const uid = yield syscall('geteuid');
  const [self] = yield* readProcesses([], [yield syscall('getpid')]);
  const anyUser = bsd.includes('a');
  const anyTerminal = bsd.includes('x');
  return [
    ...tests,
    (task) => (anyUser || effectiveUser(task) === uid) && (anyTerminal || task.terminal === self.terminal),
  ];
}

export function* selectProcesses(
  args: Arguments,
  users: readonly User[],
  details: readonly Detail[],
): Hosted<Task[]> {
  const tests = yield* selectionTests(args, users);
  const isOnlyPids = args.has('p') && tests.length === 1 && !args.has('e', 'N');
  const ignoresUsers = args.has('e') || (args.has('p', 'ppid', 'C') && !args.has('u', 'U', 'bsd'));
  const tasks = yield* readProcesses(
    ignoresUsers ? details : [...details, 'status'],
    isOnlyPids ? idList(args, 'p') : undefined,
  );
  const onlyRunning = args.values('bsd').join('').includes('r');
  return tasks.filter(
    (task) =>
      tests.some((test) => test(task)) !== args.has('N') && (!onlyRunning || 'RD'.includes(task.state)),
  );
}

export interface SortKey {
  readonly column: Column;
  readonly direction: number;
}

export function sortKeys(args: Arguments): SortKey[] {
  return args.list('sort').map((key) => {
    const column = COLUMNS.get(key.replace(/^[-+]/, ''));
    if (!column) throw new UsageError('unknown sort specifier');
    return { column, direction: key.startsWith('-') ? -1 : 1 };
  });
}

export function sortTasks(tasks: readonly Task[], keys: readonly SortKey[], machine: Machine): Task[] {
  return tasks.toSorted((first, second) => {
    for (const { column, direction } of keys) {
      const [left, right] = [first, second].map((task) => (column.rank ?? column.show)(task, machine));
      const order =
        typeof left === 'number' && typeof right === 'number'
          ? left - right
          : compareText(String(left), String(right));
      if (order !== 0) return order * direction;
    }
    return 0;
  });
}

export interface TreeRow {
  readonly task: Task;
  /** What is drawn before the command. */
  readonly branch: string;
}

/** Puts each process under its parent. As in procps, the drawn forest shows init's children as roots. */
export function arrangeAsForest(tasks: readonly Task[], isDrawn: boolean): TreeRow[] {
  const children = childrenByParent(tasks);
  const pids = new Set(tasks.map(({ pid }) => pid));
  const rows: TreeRow[] = [];
  function visit(task: Task, branch: string, indent: string): void {
    rows.push({ task, branch });
    const below = task.tid === task.pid ? (children.get(task.pid) ?? []) : [];
    for (const child of below) {
      if (!isDrawn) visit(child, `${indent}  `, `${indent}  `);
      else if (task.pid === 1) visit(child, '', '');
      else visit(child, `${indent} \\_ `, indent + (child === below.at(-1) ? '    ' : ' |  '));
    }
  }
  for (const task of tasks) if (!pids.has(task.parent)) visit(task, '', '');
  return rows;
}
