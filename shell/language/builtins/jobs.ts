/** Builtins that list, move and await jobs. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure } from '../../libc/errors';
import { print } from '../../libc/io';
import { describeUsage, parseArguments } from '../../libc/options';
import { exitStatus, isPid, STATUS_NOT_FOUND, STATUS_SIGNAL_BASE } from '../../libc/processes';
import { bringToForeground, continueJob, reapChildren } from '../jobs/control';
import { announceChanges, describeJob, markReported } from '../jobs/notices';
import { type Job, type JobState, processState } from '../jobs/table';
import { adoptTerminal } from '../jobs/terminal';
import { waitInterruptibly } from '../signals';
import { complain, type Shell } from '../state';
import { type Builtin, forEachOperand } from './builtin';

const JOBS_OPTIONS = {
  '-l': 'show process ids too',
  '-p': "show only each job's first process id",
  '-r': 'show only running jobs',
  '-s': 'show only stopped jobs',
};

function* listJobs(shell: Shell, args: readonly string[]): Hosted<number> {
  const parsed = parseArguments(args, JOBS_OPTIONS);
  yield* reapChildren(shell);
  const named =
    parsed.operands.length > 0 ? parsed.operands.map((spec) => shell.jobs.find(spec)) : shell.jobs.all;
  const jobs = named.filter(
    ({ state }) => !parsed.has('r', 's') || (state !== 'done' && parsed.has(state[0])),
  );
  if (parsed.has('p')) {
    yield* print(jobs.map((job) => `${job.processes[0].pid}\n`).join(''));
    return 0;
  }
  yield* print(jobs.map((job) => describeJob(shell, job, parsed.has('l'))).join(''));
  for (const job of jobs) markReported(shell, job);
  return 0;
}

function* findLiveJob(shell: Shell, spec: string | undefined): Hosted<Job> {
  yield* reapChildren(shell);
  const job = shell.jobs.find(spec);
  if (!shell.jobs.own.includes(job)) throw new Failure('no job control in a subshell');
  if (job.state === 'done' && shell.interactive) throw new Failure('job has terminated');
  return job;
}

function* foreground(shell: Shell, [spec]: readonly string[]): Hosted<number> {
  const job = yield* findLiveJob(shell, spec);
  yield* print(`${job.source}\n`);
  yield* adoptTerminal(shell);
  return yield* bringToForeground(shell, job);
}

function* resumeInBackground(shell: Shell, spec: string | undefined): Hosted<void> {
  const job = yield* findLiveJob(shell, spec);
  if (job.state === 'done') throw new Failure('job has terminated');
  if (job.state === 'running') return yield* complain(shell, `bg: job ${job.number} already in background`);
  yield* print(`[${job.number}]${shell.jobs.mark(job)} ${job.source} &\n`);
  yield* continueJob(job);
}

/** With job control a stop ends the wait too: the user may be the only one who could continue the job. */
function endsWait(shell: Shell, state: JobState): boolean {
  return state === 'done' || (state === 'stopped' && shell.options.has('monitor'));
}

/** Something to wait for. `status` is undefined until the wait is over. */
interface Awaited {
  readonly job?: Job;
  readonly status: () => number | undefined;
}

function awaitedJob(shell: Shell, job: Job): Awaited {
  return { job, status: () => (endsWait(shell, job.state) ? job.status : undefined) };
}

function findAwaited(shell: Shell, operand: string): Awaited {
  if (operand.startsWith('%')) {
    const job = shell.jobs.find(operand);
    if (shell.jobs.own.includes(job)) return awaitedJob(shell, job);
    throw new Failure(`${operand}: no such job`);
  }
  if (!isPid(operand)) throw new Failure(`\`${operand}': not a pid or valid job spec`, 1);
  for (const job of shell.jobs.own.reverse()) {
    const process = job.processes.find(({ pid }) => pid === Number(operand));
    if (!process) continue;
    if (process === job.processes.at(-1)) return awaitedJob(shell, job);
    return {
      job,
      status: () =>
        process.event && endsWait(shell, processState(process)) ? exitStatus(process.event) : undefined,
    };
  }
  const status = shell.jobs.endedStatus(Number(operand));
  if (status === undefined) throw new Failure(`pid ${operand} is not a child of this shell`);
  return { status: () => status };
}

/** Waits until one of the candidates is over, and gives its status. */
function* waitForAny(
  shell: Shell,
  candidates: readonly Awaited[],
): Hosted<{ status: number; wasInterrupted?: boolean }> {
  const findOver = (): Awaited | undefined => candidates.find(({ status }) => status() !== undefined);
  const signal = yield* waitInterruptibly(shell, () => candidates.length === 0 || findOver() !== undefined);
  if (signal !== undefined) return { status: STATUS_SIGNAL_BASE + signal, wasInterrupted: true };
  const over = findOver();
  if (over?.job) yield* announceChanges(shell, [over.job]);
  return { status: over?.status() ?? STATUS_NOT_FOUND };
}

function* wait(shell: Shell, args: readonly string[]): Hosted<number> {
  const parsed = parseArguments(args, { '-n': '' }, true);
  const { operands } = parsed;
  yield* reapChildren(shell);
  const awaited = operands.length === 0 ? shell.jobs.own.map((job) => awaitedJob(shell, job)) : [];
  for (const operand of operands) {
    try {
      awaited.push(findAwaited(shell, operand));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      yield* complain(shell, `wait: ${error.message}`);
      awaited.push({ status: () => error.status ?? STATUS_NOT_FOUND });
    }
  }
  if (parsed.has('n')) return (yield* waitForAny(shell, awaited)).status;
  let last = 0;
  for (const candidate of awaited) {
    const { status, wasInterrupted } = yield* waitForAny(shell, [candidate]);
    if (wasInterrupted) return status;
    last = status;
  }
  return operands.length === 0 ? 0 : last;
}

export const JOB_BUILTINS: readonly Builtin[] = [
  {
    name: 'jobs',
    summary: "list the shell's jobs",
    usage: describeUsage('jobs [-lprs] [%JOB...]', JOBS_OPTIONS),
    run: listJobs,
  },
  { name: 'fg', summary: 'bring a job to the foreground', usage: 'fg [%JOB]', run: foreground },
  {
    name: 'bg',
    summary: 'continue stopped jobs in the background',
    usage: 'bg [%JOB...]',
    run: (shell, args) =>
      forEachOperand(shell, 'bg', args.length > 0 ? args : [''], (spec) =>
        resumeInBackground(shell, spec || undefined),
      ),
  },
  {
    name: 'wait',
    summary: 'wait for jobs to end, and give the status of the last one named',
    usage: describeUsage('wait [-n] [PID | %JOB]...', { '-n': 'wait for whichever ends first' }),
    run: wait,
  },
  {
    name: 'disown',
    summary: 'forget jobs, leaving them running',
    usage: describeUsage('disown [-a] [%JOB...]', { '-a': 'forget every job' }),
    run(shell, args) {
      const parsed = parseArguments(args, { '-a': '' });
      const specs = parsed.operands.length > 0 ? parsed.operands : [undefined];
      for (const job of parsed.has('a') ? shell.jobs.all : specs.map((spec) => shell.jobs.find(spec)))
        shell.jobs.remove(job);
      return 0;
    },
  },
];
