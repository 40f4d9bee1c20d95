/** What the shell says about jobs, in bash's words and columns. */
import { ChildCode } from '../../../kernel/abi/flags';
import { Signal, signalText } from '../../../kernel/abi/signals';
import type { Hosted } from '../../../kernel/hosted/program';
import { printError } from '../../libc/io';
import { type ChildEvent, wasKilled } from '../../libc/processes';
import { complain, isAtPrompt, type Shell } from '../state';
import type { Job } from './table';

const STATE_WIDTH = 24;

function describeEvent(event: ChildEvent | undefined, isDetailed: boolean): string {
  if (!event) return 'Running';
  if (event.code === ChildCode.CLD_EXITED) return event.value === 0 ? 'Done' : `Exit ${event.value}`;
  return event.code === ChildCode.CLD_STOPPED && !isDetailed ? 'Stopped' : signalText(event.value);
}

function stateColumn(event: ChildEvent | undefined, isDetailed: boolean): string {
  return `${describeEvent(event, isDetailed).padEnd(STATE_WIDTH - 1)} `;
}

/** One line for each process, with its pid. */
function describeProcesses(job: Job): string {
  const lines = job.processes.map(({ pid, event, source }, index) => {
    if (index === 0) return `${String(pid).padStart(5)} ${stateColumn(event, true)}${source}`;
    const repeats = describeEvent(event, true) === describeEvent(job.processes[0].event, true);
    return `${String(pid).padStart(10)} ${(repeats ? '' : describeEvent(event, true)).padEnd(STATE_WIDTH - 2)}| ${source}`;
  });
  return lines.join('\n');
}

/** The job's line in `jobs`, or with `isDetailed` its lines in `jobs -l`. */
export function describeJob(shell: Shell, job: Job, isDetailed = false): string {
  const body = isDetailed ? describeProcesses(job) : ` ${stateColumn(job.outcome, false)}${job.source}`;
  return `[${job.number}]${shell.jobs.mark(job)} ${body}${job.state === 'running' ? ' &' : ''}\n`;
}

/** Notes that the user now knows the job's state. A job that is known to be done leaves the table. */
export function markReported(shell: Shell, job: Job): void {
  job.reported = job.state;
  if (job.state === 'done') shell.jobs.remove(job);
}

/** Tells an interactive user of the jobs that have stopped or ended since the last time. */
export function* announceChanges(shell: Shell, jobs: readonly Job[] = shell.jobs.all): Hosted<void> {
  const changed = jobs.filter((job) => job.state !== job.reported);
  const notices = changed.filter((job) => job.state !== 'running').map((job) => describeJob(shell, job));
  for (const job of changed) markReported(shell, job);
  if (isAtPrompt(shell)) yield* printError(notices.join(''));
}

/** Says which signal killed a foreground job. Ctrl-C and a closed pipe are too ordinary to mention. */
export function* announceDeath(shell: Shell, job: Job): Hosted<void> {
  const { outcome } = job;
  if (!outcome || !wasKilled(outcome) || [Signal.SIGINT, Signal.SIGPIPE].includes(outcome.value)) return;
  if (shell.interactive || outcome.value === Signal.SIGTERM)
    yield* printError(`${signalText(outcome.value)}\n`);
  else yield* complain(shell, describeProcesses(job));
}
