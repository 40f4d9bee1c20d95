/** `top`: opens the live view of that name, or where there is no screen prints tables made from /proc. */
import type { Hosted } from '../../../kernel/hosted/program';
import { type Command, defineCommand } from '../../commands/command';
import { UsageError } from '../../libc/errors';
import { isTerminal } from '../../libc/files';
import { printLines, STDOUT } from '../../libc/io';
import { effectiveUser, readProcesses, type Task } from '../../libc/proc';
import { parseDuration, secondsSinceBoot, sleep } from '../../libc/time';
import { readUsers, type User, userName } from '../../libc/users';
import { type Heading, table } from '../text/layout';
import { plainText } from '../text/line';
import { cpuTimeText, percent, priorityText, stateCounts } from '../views/format';

interface Sample {
  readonly time: number;
  readonly tasks: readonly Task[];
}

const HEADINGS: readonly Heading[] = [
  { title: 'PID', align: 'right', width: 7 },
  { title: 'USER', width: 7 },
  { title: 'PR', align: 'right', width: 3 },
  { title: 'NI', align: 'right', width: 3 },
  { title: 'VIRT', align: 'right', width: 7 },
  { title: 'RES', align: 'right', width: 7 },
  { title: 'S' },
  { title: '%CPU', align: 'right', width: 7 },
  { title: 'TIME+', align: 'right', width: 7 },
  { title: 'COMMAND' },
];

export function topCommand(showView?: () => void): Command {
  return defineCommand({
    name: 'top',
    summary: 'show which processes use the CPU',
    synopsis: 'top [-b] [-n COUNT] [-d SECONDS]',
    options: {
      '-b': 'print tables instead of opening the live view',
      '-n COUNT': 'print this many (default: 1)',
      '-d SECONDS': 'measure each over this time (default: 1)',
    },
    *run(args) {
      const count = Number(args.value('n') ?? 1);
      const delay = parseDuration(args.value('d') ?? '1');
      if (!Number.isInteger(count) || count < 1) throw new UsageError('-n takes a whole number, 1 or more');
      if (!delay) throw new UsageError('-d takes a time in seconds, more than 0');
      if (args.operands.length > 0) throw new UsageError(`unexpected argument '${args.operands[0]}'`);
      if (showView && !args.has('b', 'n', 'd') && (yield* isTerminal(STDOUT))) showView();
      else yield* printTables(count, delay);
      return 0;
    },
  });
}

function* takeSample(): Hosted<Sample> {
  return { tasks: yield* readProcesses(['status']), time: yield* secondsSinceBoot() };
}

function* printTables(count: number, delay: number): Hosted<void> {
  const users = yield* readUsers();
  let before = yield* takeSample();
  for (let index = 0; index < count; index++) {
    yield* sleep(delay);
    const after = yield* takeSample();
    yield* printLines([...(index > 0 ? [''] : []), ...describe(before, after, users)]);
    before = after;
  }
}

function describe(before: Sample, after: Sample, users: readonly User[]): string[] {
  const earlier = new Map(before.tasks.map(({ pid, cpuTime }) => [pid, cpuTime]));
  const share = ({ pid, cpuTime }: Task): number =>
    (cpuTime - (earlier.get(pid) ?? 0)) / (after.time - before.time);
  const rows = after.tasks
    .toSorted((left, right) => share(right) - share(left))
    .map((task) => [
      String(task.pid),
      userName(users, effectiveUser(task)),
      priorityText(task.priority),
      ...[task.nice, task.virtualSize, task.residentSize].map(String),
      task.state,
      percent(share(task)),
      cpuTimeText(task.cpuTime),
      task.name,
    ]);
  return [
    `Tasks: ${stateCounts(after.tasks.map(({ state }) => state))}`,
    ...table(HEADINGS, rows).map(plainText),
  ];
}
