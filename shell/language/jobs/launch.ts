/** Starts a job: one fork for each stage of a pipeline, with pipes between them and a process group round them. */
import { Handler, Open } from '../../../kernel/abi/flags';
import { Signal } from '../../../kernel/abi/signals';
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { explain, optional } from '../../libc/errors';
import { close, moveDescriptor, open, pipe } from '../../libc/files';
import { read, STDIN, STDOUT } from '../../libc/io';
import { fork } from '../../libc/processes';
import { setHandler } from '../../libc/signals';
import { runToExit } from '../run/scripts';
import { releaseSignals } from '../signals';
import { copyForChild, type Shell } from '../state';
import { Job } from './table';
import { giveTerminal, takeTerminalBack } from './terminal';

export interface Stage {
  readonly source: string;
  /** What the child does, with its own copy of the shell. */
  readonly run: (child: Shell) => Hosted<number>;
  /** Whether the child is likely to go straight to execve. */
  readonly isSimple?: boolean;
}

export type Placement = 'foreground' | 'background' | 'substitution';

/** Among this many children a new one waits long for its first turn, so the shell does not wait with it. */
const CROWD = 16;

interface Plumbing {
  readonly input?: number;
  readonly output?: number;
  /** The reading end of the output pipe, which belongs to the next stage. */
  readonly spare?: number;
}

/** A subshell's jobs stay in its group, so that a signal to the outer job reaches them all. */
function needsOwnGroup(shell: Shell, placement: Placement): boolean {
  if (placement === 'substitution') return false;
  return shell.options.has('monitor') || (placement === 'background' && !shell.isSubshell);
}

export function* launchJob(
  shell: Shell,
  source: string,
  stages: readonly Stage[],
  placement: Placement,
): Hosted<Job> {
  yield* reportStarted(shell);
  const job = new Job(source, shell.options.has('pipefail'));
  let input: number | undefined;
  try {
    for (const stage of stages) {
      const [spare, output] = stage === stages.at(-1) ? [] : yield* explain('pipe error', pipe());
      const plumbing = { input, output, spare };
      input = spare;
      try {
        yield* launchStage(shell, job, stage, placement, plumbing);
      } finally {
        for (const fd of [plumbing.input, output]) if (fd !== undefined) yield* close(fd);
      }
    }
    return job;
  } catch (error) {
    // Half a pipeline is of no use.
    if (input !== undefined) yield* close(input);
    for (const pid of job.livePids) yield syscall('kill', pid, Signal.SIGKILL);
    if (job.group !== undefined) yield* takeTerminalBack(shell, true);
    throw error;
  }
}

function* launchStage(
  shell: Shell,
  job: Job,
  stage: Stage,
  placement: Placement,
  plumbing: Plumbing,
): Hosted<void> {
  const child = copyForChild(shell);
  const group = needsOwnGroup(shell, placement) ? (job.group ?? 0) : undefined;
  const awaitsStart = placement === 'background' && stage.isSimple && shell.jobs.childCount < CROWD;
  const startPipe = awaitsStart ? yield* optional(pipe(Open.O_CLOEXEC)) : undefined;
  child.startPipe = startPipe && { fd: startPipe[1] };
  // The child's first steps need the parent's traps and terminal, as they were at the fork.
  const terminal = shell.terminal && { ...shell.terminal };
  const parent = { ...shell, terminal, traps: new Map(shell.traps), options: new Set(shell.options) };
  function* childBody(): Hosted<number> {
    if (startPipe) yield* close(startPipe[0]);
    if (group !== undefined) yield* joinGroup(parent, 0, group, placement);
    else if (placement === 'background') yield* ignoreKeyboard();
    yield* releaseSignals(parent);
    yield* connect(plumbing, placement === 'background' && !parent.options.has('monitor'));
    return yield* stage.run(child);
  }
  try {
    const pid = yield* explain('fork', fork(runToExit(child, childBody())));
    shell.jobs.addProcess(job, { pid, source: stage.source });
    if (group === undefined) return;
    job.group ??= pid;
    yield* joinGroup(shell, pid, group, placement);
  } finally {
    if (startPipe) yield* awaitStart(startPipe);
  }
}

/** Parent and child both do this, since either may run first. Group 0 means a new one, led by the child. */
function* joinGroup(shell: Shell, pid: number, group: number, placement: Placement): Hosted<void> {
  yield syscall('setpgid', pid, group);
  if (group === 0 && placement === 'foreground') yield* giveTerminal(shell, pid || (yield syscall('getpid')));
}

/** A background command that shares the foreground's group must not die of a Ctrl-C meant for others. */
function* ignoreKeyboard(): Hosted<void> {
  yield* setHandler(Signal.SIGINT, Handler.SIG_IGN);
  yield* setHandler(Signal.SIGQUIT, Handler.SIG_IGN);
}

function* connect({ input, output, spare }: Plumbing, detachesInput: boolean): Hosted<void> {
  if (spare !== undefined) yield* close(spare);
  const source = input ?? (detachesInput ? yield* optional(open('/dev/null')) : undefined);
  if (source !== undefined) yield* moveDescriptor(source, STDIN);
  if (output !== undefined) yield* moveDescriptor(output, STDOUT);
}

/**
 * Waits until the child closes its end of the pipe, which execve does. So after `spin &` the very
 * next command finds a process named spin, and never a second shell that is about to become one.
 */
function* awaitStart([reader, writer]: readonly [number, number]): Hosted<void> {
  yield* close(writer);
  yield* optional(read(reader, 1));
  yield* close(reader);
}

/** Lets the parent go on, in a child that turns out to have more to do than execve. */
export function* reportStarted(shell: Shell): Hosted<void> {
  if (shell.startPipe) yield* close(shell.startPipe.fd);
  shell.startPipe = undefined;
}
