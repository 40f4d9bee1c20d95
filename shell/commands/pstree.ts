/** pstree: the process table as a family tree, drawn as psmisc draws it. */
import type { Hosted } from '../../kernel/hosted/program';
import { Failure } from '../libc/errors';
import { isTerminal } from '../libc/files';
import { printLines, STDOUT } from '../libc/io';
import type { Arguments } from '../libc/options';
import { compareText } from '../libc/patterns';
import { childrenByParent, effectiveUser, readProcesses, readThreads, type Task } from '../libc/proc';
import { parseUser, readUsers } from '../libc/users';
import { defineCommand } from './command';

interface Branch {
  readonly label: string;
  readonly children: readonly Branch[];
}

/** What joins a child to its parent, by the child's place among its siblings. */
type Joints = Readonly<Record<'only' | 'first' | 'middle' | 'last' | 'trunk', string>>;

const ASCII: Joints = { only: '---', first: '-+-', middle: ' |-', last: ' `-', trunk: ' | ' };
const UNICODE: Joints = { only: '───', first: '─┬─', middle: ' ├─', last: ' └─', trunk: ' │ ' };

function labelOf(task: Task, name: string, args: Arguments): string {
  const ids = [...(args.has('p') ? [task.tid] : []), ...(args.has('g') ? [task.group] : [])];
  if (!args.has('a')) return ids.length > 0 ? `${name}(${ids.join(',')})` : name;
  const words = task.tid === task.pid ? task.cmdline.split('\0').slice(1, -1) : [];
  return [[name, ...ids].join(','), ...words].join(' ');
}

function growTree(root: Task, processes: readonly Task[], threads: readonly Task[], args: Arguments): Branch {
  const children = childrenByParent(processes);
  function grow(task: Task): Branch {
    const members = [
      ...(children.get(task.pid) ?? []).map((child) => ({ task: child, name: child.name })),
      ...threads
        .filter(({ pid, tid }) => pid === task.pid && tid !== pid)
        .map((thread) => ({ task: thread, name: `{${task.name}}` })),
    ].sort(
      (left, right) =>
        (args.has('n') ? 0 : compareText(left.name, right.name)) || left.task.tid - right.task.tid,
    );
    return {
      label: labelOf(task, task.name, args),
      children: members.map(({ task: member, name }) =>
        member.tid === member.pid ? grow(member) : { label: labelOf(member, name, args), children: [] },
      ),
    };
  }
  let tree = grow(root);
  const parentOf = (task: Task): Task | undefined => processes.find(({ pid }) => pid === task.parent);
  for (let ancestor = args.has('s') && parentOf(root); ancestor; ancestor = parentOf(ancestor)) {
    tree = { label: labelOf(ancestor, ancestor.name, args), children: [tree] };
  }
  return tree;
}

/** Identical drawings become one, as in `3*[spin]`. */
function merge(drawings: readonly string[][]): string[][] {
  const counts = new Map<string, number>();
  for (const text of drawings.map((lines) => lines.join('\n'))) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].map(([text, count]) => {
    const prefix = `${count}*[`;
    return (
      count === 1 ? text : `${prefix}${text.replaceAll('\n', `\n${' '.repeat(prefix.length)}`)}]`
    ).split('\n');
  });
}

/** The first child continues its parent's line; with -a, every process has a line of its own. */
function draw({ label, children }: Branch, joints: Joints, args: Arguments): string[] {
  const drawn = children.map((child) => draw(child, joints, args));
  const drawings = args.has('c', 'p') ? drawn : merge(drawn);
  const margin = args.has('a') ? ' ' : ' '.repeat(label.length);
  const lines = drawings.flatMap(([head, ...rest], index) => {
    const isLast = index === drawings.length - 1;
    const start =
      index === 0 && !args.has('a')
        ? label + (isLast ? joints.only : joints.first)
        : margin + (isLast ? joints.last : joints.middle);
    return [start + head, ...rest.map((line) => margin + (isLast ? '   ' : joints.trunk) + line)];
  });
  return args.has('a') || lines.length === 0 ? [label, ...lines] : lines;
}

/** For a user, the roots are the user's topmost processes. Pid 0 stands for the parent of init and kthreadd. */
function* findRoots(processes: readonly Task[], operand: string): Hosted<Task[]> {
  if (/^\d+$/.test(operand))
    return processes.filter(({ pid, parent }) => (operand === '0' ? parent : pid) === Number(operand));
  const uid = parseUser(yield* readUsers(), operand);
  if (uid === undefined) throw new Failure(`No such user name: ${operand}`);
  const owned = processes.filter((task) => effectiveUser(task) === uid);
  return owned.filter((task) => !owned.some(({ pid }) => pid === task.parent));
}

export const PSTREE = defineCommand({
  name: 'pstree',
  summary: 'show processes as a tree',
  synopsis: 'pstree [OPTION...] [PID | USER]',
  options: {
    '-p, --show-pids': 'show pids',
    '-g, --show-pgids': 'show process groups',
    '-a, --arguments': 'show arguments',
    '-s, --show-parents': "show the process's ancestors too",
    '-c, --compact-not': 'do not merge identical subtrees',
    '-n, --numeric-sort': 'sort by pid, not by name',
    '-T, --hide-threads': 'leave out threads',
    '-l, --long': 'do not cut long lines (they never are)',
    '-A, --ascii': 'draw with ASCII',
    '-U, --unicode': 'draw with Unicode lines',
  },
  *run(args) {
    const [operand = '1'] = args.operands;
    const processes = yield* readProcesses([
      ...(args.has('a') ? ['cmdline' as const] : []),
      ...(/^\d+$/.test(operand) ? [] : ['status' as const]),
    ]);
    const threads = args.has('T')
      ? []
      : yield* readThreads(
          processes.filter(({ threadCount }) => threadCount > 1),
          [],
        );
    const joints = args.has('U') || (!args.has('A') && (yield* isTerminal(STDOUT))) ? UNICODE : ASCII;
    const roots = yield* findRoots(processes, operand);
    if (roots.length === 0) throw new Failure('No processes found.');
    yield* printLines(roots.flatMap((root) => draw(growTree(root, processes, threads, args), joints, args)));
    return 0;
  },
});
