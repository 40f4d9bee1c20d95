/** chrt: a task's scheduling policy and real-time priority. */
import { Errno } from '../../kernel/abi/errno';
import { Policy, PolicyFlag } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { Struct } from '../libc/bytes';
import { attempt, call, explain, Failure, SystemError } from '../libc/errors';
import { printLines } from '../libc/io';
import type { Arguments } from '../libc/options';
import { defineCommand } from './command';
import { executeOrFail, targetTasks } from './targets';

const POLICIES = [
  { option: 'o', name: 'SCHED_OTHER', policy: Policy.SCHED_NORMAL },
  { option: 'f', name: 'SCHED_FIFO', policy: Policy.SCHED_FIFO },
  { option: 'r', name: 'SCHED_RR', policy: Policy.SCHED_RR },
  { option: 'b', name: 'SCHED_BATCH', policy: Policy.SCHED_BATCH },
  { option: 'i', name: 'SCHED_IDLE', policy: Policy.SCHED_IDLE },
  { option: 'd', name: 'SCHED_DEADLINE', policy: Policy.SCHED_DEADLINE },
];

interface Request {
  /** With SCHED_RESET_ON_FORK, if that was asked for. */
  readonly policy: number;
  readonly priority: number;
}

export const CHRT = defineCommand({
  name: 'chrt',
  summary: 'show or change a scheduling policy and real-time priority',
  synopsis: 'chrt [OPTION...] PRIORITY COMMAND [ARG...] | chrt [OPTION...] -p [PRIORITY] PID',
  options: {
    '-f, --fifo': 'SCHED_FIFO: real time, until it blocks or yields',
    '-r, --rr': 'SCHED_RR: real time, in turns (the default)',
    '-o, --other': 'SCHED_OTHER: the ordinary fair policy',
    '-b, --batch': 'SCHED_BATCH: fair, but does not preempt when it wakes',
    '-i, --idle': 'SCHED_IDLE: fair, with the least weight',
    '-d, --deadline': 'SCHED_DEADLINE, which this kernel lacks',
    '-R, --reset-on-fork': 'children go back to the ordinary policy',
    '-p, --pid': 'act on a running process',
    '-a, --all-tasks': 'act on all of its threads',
    '-m, --max': "show each policy's range of priorities",
    '-v, --verbose': 'show the result',
  },
  notes: 'Real-time priorities run from 1 to 99, the most urgent, and need root. Other policies take 0.',
  optionsFirst: true,
  *run(args, { env }) {
    const { operands } = args;
    if (args.has('m')) return yield* showRanges();
    const tasks = yield* targetTasks(args);
    const request = operands.length > 1 ? yield* readRequest(args) : undefined;
    for (const tid of tasks) {
      if (!request || (args.has('v') && args.has('p'))) yield* show(tid, 'current');
      if (!request) continue;
      yield* apply(args.has('p') ? tid : 0, request);
      if (args.has('v')) yield* show(tid, 'new');
    }
    return args.has('p') ? 0 : yield* executeOrFail(operands.slice(1), env);
  },
});

function* rangeOf(policy: number): Hosted<[least: number, most: number]> {
  return [yield* call('sched_get_priority_min', policy), yield* call('sched_get_priority_max', policy)];
}

function* showRanges(): Hosted<number> {
  for (const { name, policy } of POLICIES)
    yield* printLines([`${name} min/max priority\t: ${(yield* rangeOf(policy)).join('/')}`]);
  return 0;
}

function* readRequest(args: Arguments): Hosted<Request> {
  const chosen = args.given.flatMap(({ key }) => POLICIES.filter(({ option }) => option === key));
  const policy = chosen.at(-1)?.policy ?? Policy.SCHED_RR;
  if (policy === Policy.SCHED_DEADLINE) throw new Failure('this kernel has no SCHED_DEADLINE; try -f or -r');
  const [text] = args.operands;
  if (!/^[-+]?\d+$/.test(text)) throw new Failure(`invalid priority argument: '${text}'`);
  const priority = Number(text);
  const [least, most] = yield* rangeOf(policy);
  if (priority < least || priority > most)
    throw new Failure(`unsupported priority value for the policy: ${text}: see --max for valid range`);
  return { policy: policy | (args.has('R') ? PolicyFlag.SCHED_RESET_ON_FORK : 0), priority };
}

function* apply(tid: number, { policy, priority }: Request): Hosted<void> {
  const result = yield* attempt(
    call('sched_setscheduler', tid, policy, new Struct(4).setInt32(0, priority).bytes),
  );
  if (!(result instanceof SystemError)) return;
  const advice = result.errno === Errno.EPERM ? "\nThis change needs root: try 'sudo chrt ...'." : '';
  throw new Failure(`failed to set pid ${tid}'s policy: ${result.message}${advice}`);
}

function* show(tid: number, when: 'current' | 'new'): Hosted<void> {
  const failure = `failed to get pid ${tid}'s policy`;
  const parameter = new Struct(4);
  const flagged = yield* explain(failure, call('sched_getscheduler', tid));
  yield* explain(failure, call('sched_getparam', tid, parameter.bytes));
  const name = POLICIES.find(({ policy }) => policy === (flagged & ~PolicyFlag.SCHED_RESET_ON_FORK))?.name;
  const flag = flagged & PolicyFlag.SCHED_RESET_ON_FORK ? '|SCHED_RESET_ON_FORK' : '';
  yield* printLines([
    `pid ${tid}'s ${when} scheduling policy: ${name}${flag}`,
    `pid ${tid}'s ${when} scheduling priority: ${parameter.int32(0)}`,
  ]);
}
