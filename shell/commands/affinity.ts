/** taskset and nproc: the CPUs that a task may use. A set of CPUs is a mask, with bit n for CPU n. */
import { Errno } from '../../kernel/abi/errno';
import type { Hosted } from '../../kernel/hosted/program';
import { attempt, call, explain, Failure, SystemError } from '../libc/errors';
import { printLines, readFile } from '../libc/io';
import { refuseExtra } from '../libc/options';
import { defineCommand } from './command';
import { executeOrFail, targetTasks } from './targets';

const MOST_CPUS = 64;
const EVERY_CPU = Array.from({ length: MOST_CPUS }, (_, cpu) => cpu);

export const TASKSET = defineCommand({
  name: 'taskset',
  summary: 'show or change the CPUs that a process may use',
  synopsis: 'taskset [OPTION...] CPUS COMMAND [ARG...] | taskset [OPTION...] -p [CPUS] PID',
  options: {
    '-c, --cpu-list': 'CPUS is a list such as 0,2-3, not a hexadecimal mask such as d',
    '-p, --pid': 'act on a running process',
    '-a, --all-tasks': 'act on all of its threads',
  },
  notes: "Start Orrery with '--cpus N' to have more than one.",
  optionsFirst: true,
  *run(args, { env }) {
    const { operands } = args;
    const tasks = yield* targetTasks(args);
    const wanted = operands.length > 1 ? (args.has('c') ? parseList : parseMask)(operands[0]) : undefined;
    for (const tid of tasks) {
      if (args.has('p')) yield* show(tid, 'current', args.has('c'));
      if (!wanted) continue;
      yield* setAffinity(tid, wanted);
      if (args.has('p')) yield* show(tid, 'new', args.has('c'));
    }
    return args.has('p') ? 0 : yield* executeOrFail(operands.slice(1), env);
  },
});

export const NPROC = defineCommand({
  name: 'nproc',
  summary: 'print how many CPUs this process may use',
  synopsis: 'nproc [--all] [--ignore N]',
  options: { '--all': "count all of the machine's", '--ignore N': 'leave out N, but never the last' },
  *run(args) {
    refuseExtra(args.operands);
    const ignored = args.value('ignore') ?? '0';
    if (!/^\d+$/.test(ignored)) throw new Failure(`invalid number: '${ignored}'`);
    const count = args.has('all') ? yield* countCpus() : (yield* getAffinity(0)).length;
    yield* printLines([String(Math.max(1, count - Number(ignored)))]);
    return 0;
  },
});

function* countCpus(): Hosted<number> {
  return (yield* readFile('/proc/cpuinfo')).match(/^processor/gm)?.length ?? 1;
}

function* getAffinity(tid: number): Hosted<number[]> {
  const mask = new Uint8Array(MOST_CPUS / 8);
  yield* explain(`failed to get pid ${tid}'s affinity`, call('sched_getaffinity', tid, mask.length, mask));
  return EVERY_CPU.filter((cpu) => (mask[cpu >> 3] >> (cpu & 7)) & 1);
}

function* setAffinity(tid: number, cpus: readonly number[]): Hosted<void> {
  const mask = new Uint8Array(MOST_CPUS / 8);
  for (const cpu of cpus) mask[cpu >> 3] |= 1 << (cpu & 7);
  const result = yield* attempt(call('sched_setaffinity', tid, mask.length, mask));
  if (!(result instanceof SystemError)) return;
  const existing = formatList(EVERY_CPU.slice(0, yield* countCpus()));
  const advice = result.errno === Errno.EINVAL ? `\nThis machine has only CPU ${existing}; see --cpus.` : '';
  throw new Failure(`failed to set pid ${tid}'s affinity: ${result.message}${advice}`);
}

function* show(tid: number, when: 'current' | 'new', asList: boolean): Hosted<void> {
  const cpus = yield* getAffinity(tid);
  const text = asList ? `list: ${formatList(cpus)}` : `mask: ${formatMask(cpus)}`;
  yield* printLines([`pid ${tid}'s ${when} affinity ${text}`]);
}

/** /proc writes long masks with commas, so they are allowed. */
function parseMask(text: string): number[] {
  const digits = text.replace(/^0x/i, '').replaceAll(',', '');
  if (!/^[\da-f]+$/i.test(digits)) throw new Failure(`failed to parse CPU mask: ${text}`);
  const mask = BigInt(`0x${digits}`);
  return EVERY_CPU.filter((cpu) => (mask >> BigInt(cpu)) & 1n);
}

/** Each item is N, FIRST-LAST or FIRST-LAST:STRIDE. */
function parseList(text: string): number[] {
  return text.split(',').flatMap((item) => {
    const [, from, to = from, step = '1'] = /^(\d+)(?:-(\d+)(?::(\d+))?)?$/.exec(item) ?? [];
    const [first, last, stride] = [from, to, step].map(Number);
    if (!(first <= last && stride > 0)) throw new Failure(`failed to parse CPU list: ${text}`);
    return EVERY_CPU.filter((cpu) => cpu >= first && cpu <= last && (cpu - first) % stride === 0);
  });
}

function formatMask(cpus: readonly number[]): string {
  return cpus.reduce((mask, cpu) => mask | (1n << BigInt(cpu)), 0n).toString(16);
}

/** Three or more in a row become a range. */
function formatList(cpus: readonly number[]): string {
  const runs: number[][] = [];
  for (const cpu of cpus) {
    if (cpus.includes(cpu - 1)) runs[runs.length - 1].push(cpu);
    else runs.push([cpu]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(','))).join(',');
}
