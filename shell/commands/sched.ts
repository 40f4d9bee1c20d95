/** sched: each CPU's run queue, the choice of a policy, and starting a job that declares its needs. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { Wait } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { JOB_PATH } from '../../kernel/sched/exercise';
import { findPolicy, POLICIES, type PolicyInfo } from '../../kernel/sched/policies/names';
import { QUEUE_ARRANGEMENTS } from '../../kernel/sched/textbook/policy';
import { ALPHA_SCALE, LEAST_QUANTUM_MICROSECONDS, MOST_LEVELS } from '../../kernel/syscalls/policy';
import { call, Failure, UsageError } from '../libc/errors';
import { print, printError, printLines, readFile } from '../libc/io';
import { type Arguments, refuseExtra } from '../libc/options';
import { exitStatus, fork, STATUS_CANNOT_RUN, waitForChild, wasKilled } from '../libc/processes';
import { secondsSinceBoot, sleep } from '../libc/time';
import { defineCommand, reportingFailure } from './command';
import { executeOrFail } from './targets';

const MICROSECONDS_PER_MS = 1000;
const LONGEST_MS = 2_000_000;

const SUBCOMMANDS: Readonly<
  Record<string, readonly [options: string, run: (args: Arguments, env: readonly string[]) => Hosted<number>]>
> = {
  queues: ['c', showQueues],
  list: ['', listPolicies],
  use: ['q ageing levels alpha queues', selectPolicy],
  run: ['burst period deadline priority count', runJob],
};

export const SCHED = defineCommand({
  name: 'sched',
  summary: 'print the run queues, or choose a scheduling policy',
  synopsis:
    'sched [queues] [-c CPU] | sched list | sched use [POLICY] [OPTION...] | sched run OPTION... [COMMAND...]',
  options: {
    '-c, --cpu CPU': 'queues: only this CPU; may be a list such as 0,2',
    '-q, --quantum MS': 'use: the quantum (default: 10)',
    '--ageing MS': 'use: the wait that gains a step of priority (default: 10)',
    '--levels N': "use: feedback's number of levels (default: 8)",
    '--alpha WEIGHT': "use: the latest burst's weight in a prediction (default: 0.5)",
    '--queues HOW': `use: ${QUEUE_ARRANGEMENTS.join(', ')}`,
    '--burst MS': 'run: its CPU time; with no command, the job just takes that long',
    '--priority N': 'run: lower is more urgent (default: 20 plus the nice value)',
    '--deadline MS': 'run: counted from its start (default: the period)',
    '--period MS': 'run: start it again this often',
    '--count N': 'run: only so many times',
  },
  notes: [
    'A policy holds for the programs started after it; `sched use cfs` goes back.',
    'In the queues a tree lies on its side, with the task that would be picked next at the top.',
  ].join('\n'),
  normalize: (words) => {
    // The options after a command are its own. Each of those before it has a value.
    let at = 1;
    while (words[0] === 'run' && /^--./.test(words[at] ?? '')) at += words[at].includes('=') ? 1 : 2;
    return words[0] === 'run' && at < words.length && words[at] !== '--'
      ? [...words.slice(0, at), '--', ...words.slice(at)]
      : words;
  },
  run: (args, { env }) => {
    const name = args.operands.shift() ?? 'queues';
    if (/[.:]/.test(name))
      throw new UsageError("an exercise is solved outside this shell, by 'orrery sched WORKLOAD'");
    if (!Object.hasOwn(SUBCOMMANDS, name))
      throw new UsageError(
        `unknown subcommand '${name}'${findPolicy(name) ? `; try 'sched use ${name}'` : ''}`,
      );
    const [options, run] = SUBCOMMANDS[name];
    const stray = args.given.find(({ key }) => !options.split(' ').includes(key));
    if (stray) throw new UsageError(`'sched ${name}' has no option '${stray.key}'`);
    return run(args, env);
  },
});

function* showQueues(args: Arguments): Hosted<number> {
  refuseExtra(args.operands);
  const queues = (yield* readFile('/proc/sched_debug')).split(/^(?=cpu \d+:)/m);
  const chosen = args.list('c').map((cpu) => {
    if (/^\d+$/.test(cpu) && Number(cpu) < queues.length) return queues[Number(cpu)];
    throw new Failure(`there is no CPU '${cpu}'; the last is ${queues.length - 1}`);
  });
  yield* print((args.has('c') ? chosen : queues).join(''));
  return 0;
}

export function policyTable(): string[] {
  const width = Math.max(...POLICIES.map(({ name }) => name.length));
  return POLICIES.flatMap(({ name, summary, group }, index) => [
    ...(group === POLICIES[index - 1]?.group ? [] : [group]),
    `  ${name.padEnd(width)}  ${summary}`,
  ]);
}

function* listPolicies({ operands }: Arguments): Hosted<number> {
  refuseExtra(operands);
  yield* printLines(policyTable());
  return 0;
}

/** In steps of 1 / `scale`, or 0 if it is not given. */
function readNumber(name: string, text: string | undefined, least: number, most: number, scale = 1): number {
  if (text === undefined) return 0;
  const form = scale > 1 ? /^\d*\.?\d+(ms)?$/ : /^\d+$/;
  const value = Number.parseFloat(text);
  if (form.test(text) && value >= least && value <= most) return Math.round(value * scale);
  throw new Failure(`invalid ${name} '${text}'; give a number from ${least} to ${most}`);
}

/** Milliseconds, as the microseconds that the kernel takes. */
function readTime(name: string, text: string | undefined): number {
  return readNumber(
    name,
    text,
    LEAST_QUANTUM_MICROSECONDS / MICROSECONDS_PER_MS,
    LONGEST_MS,
    MICROSECONDS_PER_MS,
  );
}

function* selectPolicy(args: Arguments): Hosted<number> {
  const [name, quantum = args.value('q'), ...rest] = args.operands;
  refuseExtra(rest);
  if (name === undefined) {
    if (args.given.length > 0) throw new UsageError('missing policy');
    const policy = POLICIES.at(yield* call('sched_use', 0, 0));
    yield* printLines([policy ? `${policy.name}: ${policy.summary}` : 'a policy of your own']);
    return 0;
  }
  const policy = (args.has('ageing') && findPolicy(`${name}-ageing`)) || findPolicy(name);
  if (!policy) throw new Failure(`unknown policy '${name}'; 'sched list' shows them`);
  yield* call('sched_use', policy.name, settingsFor(policy, quantum, args));
  return 0;
}

function settingsFor(
  { name, settings }: PolicyInfo,
  quantum: string | undefined,
  args: Arguments,
): Uint8Array {
  const given = [
    ...args.given.map(({ key }) => (key === 'q' ? 'quantum' : key)),
    ...(quantum ? ['quantum'] : []),
  ];
  // The fair class is the shell's too, so only root may tune it.
  const unused = given.find((key) => name === 'cfs' || !settings.some((setting) => setting === key));
  if (unused) throw new Failure(`${name} has no ${unused}${name === 'cfs' ? "; see 'sysctl -a'" : ''}`);
  const queues = QUEUE_ARRANGEMENTS.findIndex((each) => each === (args.value('queues') ?? 'global'));
  if (queues < 0)
    throw new Failure(`invalid queues '${args.value('queues')}'; give ${QUEUE_ARRANGEMENTS.join(', ')}`);
  const words = [
    readTime('quantum', quantum),
    readTime('ageing', args.value('ageing')),
    readNumber('levels', args.value('levels'), 1, MOST_LEVELS),
    readNumber('alpha', args.value('alpha'), 1 / ALPHA_SCALE, 1, ALPHA_SCALE),
    queues,
  ];
  return new Uint8Array(Int32Array.from(words).buffer);
}

function* runJob(args: Arguments, env: readonly string[]): Hosted<number> {
  const [burst, period, given] = ['burst', 'period', 'deadline'].map((key) => readTime(key, args.value(key)));
  const priority = args.has('priority') ? readNumber('priority', args.value('priority'), 0, 1_000_000) : -1;
  const count = readNumber('count', args.value('count'), 1, 1_000_000) || Infinity;
  if (args.operands.length === 0 && burst === 0) throw new UsageError('give a command, or --burst');
  if (args.has('count') && period === 0) throw new UsageError('--count needs --period');
  const argv =
    args.operands.length > 0
      ? args.operands
      : [JOB_PATH, String((burst * CYCLES_PER_MS) / MICROSECONDS_PER_MS)];
  yield* call('sched_declare', burst, period, given, priority);
  const deadline = (given || period) / 1e6;
  if (deadline === 0) return yield* executeOrFail(argv, env);

  const start = yield* secondsSinceBoot();
  if (period === 0) return yield* supervise(argv, env, start + deadline, 'the job');
  let status = 0;
  function* collect(options: number): Hosted<void> {
    for (let child = yield* waitForChild(options); child; child = yield* waitForChild(options))
      status ||= exitStatus(child);
  }
  for (let release = 0; release < count && status < STATUS_CANNOT_RUN; release++) {
    const at = start + (release * period) / 1e6;
    yield* sleep(Math.max(0, at - (yield* secondsSinceBoot())));
    yield* fork(supervise(argv, env, at + deadline, `release ${release + 1}`));
    yield* collect(Wait.WEXITED | Wait.WNOHANG);
  }
  yield* collect(Wait.WEXITED);
  return status;
}

/** Runs the job once. A miss is reported, and gives status 1. */
function* supervise(
  argv: readonly string[],
  env: readonly string[],
  due: number,
  what: string,
): Hosted<number> {
  const ending = yield* waitForChild(
    Wait.WEXITED,
    yield* fork(reportingFailure('sched', executeOrFail(argv, env))),
  );
  const lateMs = 1000 * ((yield* secondsSinceBoot()) - due);
  if (ending && wasKilled(ending))
    yield* printError(`sched: ${what} was ${lateMs < 0 ? 'refused or killed' : 'aborted at its deadline'}\n`);
  else if (lateMs > 0) yield* printError(`sched: ${what} missed its deadline by ${lateMs.toFixed(2)} ms\n`);
  else return ending ? exitStatus(ending) : 1;
  return 1;
}
