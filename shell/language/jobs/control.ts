/** Waiting for jobs, and moving them between the foreground and the background. */
import { ChildCode, Wait } from '../../../kernel/abi/flags';
import { Signal } from '../../../kernel/abi/signals';
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { call } from '../../libc/errors';
import { printError } from '../../libc/io';
import { waitForChild, wasKilled } from '../../libc/processes';
import { Interrupt, isAtPrompt, LoopJump, type Shell } from '../state';
import { launchJob, type Stage } from './launch';
import { announceChanges, announceDeath } from './notices';
import { type Job, processState } from './table';
import { giveTerminal, takeTerminalBack } from './terminal';

const ANY_CHANGE = Wait.WEXITED | Wait.WSTOPPED | Wait.WCONTINUED;

/** Collects the news of children without waiting, so that none stays a zombie. Says whether there was any. */
export function* reapChildren(shell: Shell): Hosted<boolean> {
  let hadNews = false;
  while (shell.jobs.childCount > 0) {
    const event = yield* waitForChild(ANY_CHANGE | Wait.WNOHANG);
    if (!event) break;
    shell.jobs.record(event);
    hadNews = true;
  }
  return hadNews;
}

/** Waits for any child, not only the wanted ones, so that background jobs are reaped as they end. */
export function* waitUntil(shell: Shell, isOver: () => boolean): Hosted<void> {
  while (!isOver()) {
    const event = yield* waitForChild(ANY_CHANGE);
    if (!event) return;
    shell.jobs.record(event);
  }
}

export function* runInForeground(shell: Shell, source: string, stages: readonly Stage[]): Hosted<number> {
  return yield* awaitForeground(shell, yield* launchJob(shell, source, stages, 'foreground'));
}

export function* runInBackground(shell: Shell, source: string, stages: readonly Stage[]): Hosted<void> {
  const job = yield* launchJob(shell, source, stages, 'background');
  shell.jobs.promote(job);
  shell.lastBackground = job.processes.at(-1)?.pid;
  if (isAtPrompt(shell)) yield* printError(`[${job.number}] ${shell.lastBackground}\n`);
}

/** A job in the shell's own group stops and continues with the shell, so only its end counts. */
function* awaitForeground(shell: Shell, job: Job): Hosted<number> {
  yield* waitUntil(shell, () => (job.group === undefined ? job.state === 'done' : job.state !== 'running'));
  const { outcome } = job;
  if (job.group !== undefined) yield* takeTerminalBack(shell, outcome?.code !== ChildCode.CLD_EXITED);
  if (job.state === 'stopped') return yield* setAside(shell, job);
  shell.jobs.remove(job);
  yield* announceDeath(shell, job);
  if (isAtPrompt(shell) && outcome && wasKilled(outcome) && outcome.value === Signal.SIGINT)
    throw new Interrupt();
  // A user hears of other jobs now, which frees their numbers. A script gets the same numbers.
  if (isAtPrompt(shell)) yield* announceChanges(shell);
  else shell.jobs.expireEnded();
  return job.status;
}

function* setAside(shell: Shell, job: Job): Hosted<number> {
  shell.jobs.promote(job);
  if (isAtPrompt(shell)) yield* printError('\n');
  yield* announceChanges(shell, [job]);
  shell.status = job.status;
  // Otherwise Ctrl-Z in a loop would only start the next round.
  if (isAtPrompt(shell) && shell.loopDepth > 0) throw new LoopJump(shell.loopDepth, false);
  return job.status;
}

export function* signalJob(job: Job, signal: number): Hosted<void> {
  if (job.group !== undefined) yield* call('kill', -job.group, signal);
  else for (const pid of job.livePids) yield syscall('kill', pid, signal);
}

export function* continueJob(job: Job): Hosted<void> {
  yield* signalJob(job, Signal.SIGCONT);
  for (const process of job.processes) if (processState(process) === 'stopped') process.event = undefined;
  job.reported = 'running';
}

export function* bringToForeground(shell: Shell, job: Job): Hosted<number> {
  if (job.group !== undefined) yield* giveTerminal(shell, job.group);
  try {
    if (job.state === 'stopped') yield* continueJob(job);
  } catch (error) {
    yield* takeTerminalBack(shell, false);
    throw error;
  }
  return yield* awaitForeground(shell, job);
}
