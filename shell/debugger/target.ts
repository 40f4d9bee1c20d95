/** Beginning and ending a debugging session: getting to the first stop, and handing the machine back. */

import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { Signal } from '../../kernel/abi/signals';
import { frameAt } from '../replay/memory';
import { findTask, inUserMode, type Moment } from '../replay/moment';
import type { Recording } from '../replay/recording';
import type { Lookout, Work } from '../replay/timeline';
import type { Debugger } from './debugger';
import type { Edit } from './edits';
import { refuse } from './errors';
import { Scope } from './scope';
import { whereLine } from './words/state';
import { taskName } from './words/values';

export type Target =
  /** A process that has just called execve, for the debugger. */
  | { readonly kind: 'launch'; readonly pid: number }
  | { readonly kind: 'attach'; readonly pid: number }
  /** The whole machine. If it was not paused, the moment is arbitrary to within a few steps. */
  | { readonly kind: 'running' | 'paused' };

/** A replay of fewer steps is over before anyone notices. */
const SHORT_HISTORY = 500_000;

/** Boots until the first program has been loaded, and gives its pid. If it cannot be, the console has said why. */
export function runToExecve(recording: Recording): number | undefined {
  const { session } = recording;
  let pid: number | undefined;
  const stopListening = session.kernel.events.on('exec', (event) => {
    if (event.pid !== session.firstPid) return;
    pid = event.pid;
    session.kernel.machine.pause();
  });
  while (pid === undefined && session.status === undefined && !session.policyFailed && !recording.isStuck)
    recording.run();
  stopListening();
  return pid;
}

export function* begin(session: Debugger, target: Target): Work {
  if (target.kind === 'launch') yield* launch(session, target.pid);
  else if (target.kind === 'attach') yield* attach(session, target.pid);
  else if (target.kind === 'running' && session.now.step > SHORT_HISTORY) session.timeline.leadOut();
  if (!session.console.hasPanes) session.print(whereLine(session.focus));
}

/** Stops when the thread is in user mode at a moment that `accepts` likes, or has ended. */
function arrival(tid: number, accepts: (moment: Moment) => boolean, addresses: number[] = []): Lookout {
  return {
    sieve: () => ({
      addresses,
      events: ({ kind, pid }) => pid === tid && (kind === 'sret' || kind === 'exit'),
    }),
    stopsAt: (moment) => {
      const { cpu, events } = moment;
      return (
        cpu.task.tid === tid &&
        (inUserMode(cpu) ? accepts(moment) : events.some(({ kind }) => kind === 'exit'))
      );
    },
  };
}

/** The first stop is after the fault that brings the code in, so that the first step is the program's own. */
function* launch(session: Debugger, pid: number): Work {
  const { timeline } = session;
  const task = findTask(session.now, pid);
  if (!task?.symbols) refuse(`pid ${pid} ended before the debugger could stop it.`);
  session.launched = pid;
  session.following.switchTo(pid);
  const isMapped = (moment: Moment): boolean => frameAt(moment, moment.cpu.task, moment.cpu.pc) !== undefined;
  yield* timeline.search(arrival(pid, isMapped));

  const entry = session.now;
  const main = mainOf(new Scope(entry));
  if (main !== undefined) {
    const isAtMain = (moment: Moment): boolean => moment.cpu.pc === main && isMapped(moment);
    yield* timeline.search(arrival(pid, isAtMain, [main]), { cycle: entry.cycle + CYCLES_PER_SECOND });
    if (session.now.cpu.pc !== main) yield* timeline.seek(entry.step);
  }
  const { step, cycle, tally, output } = session.now;
  session.origin = { step, cycle, tally, output: output.total };
}

/** The address of `main`, unless the code before it is the author's own. */
function mainOf(scope: Scope): number | undefined {
  const main = scope.task.symbols?.named('main');
  if (!main?.section?.executable || main.value === scope.pc) return undefined;
  const file = scope.lineAt(scope.pc)?.file;
  return file !== undefined && file === scope.lineAt(main.value)?.file ? undefined : main.value;
}

/** A task that can run is stopped at its next instruction. Any other is shown where it waits. */
function* attach(session: Debugger, tid: number): Work {
  const task = findTask(session.now, tid) ?? refuse(`There is no task ${tid} any more.`);
  session.following.switchTo(task.pid);
  session.print(`Attached to ${taskName(task)}.`);
  if (task.symbols && (task.state === 'ready' || task.state === 'running'))
    yield* session.timeline.search(
      arrival(tid, () => true),
      { cycle: session.now.cycle + CYCLES_PER_SECOND },
    );
  session.selected = tid;
}

/** What `quit` kills: the program that the debugger started, and its descendants. */
export function killing({ launched, following, ending, now }: Debugger): Edit {
  const doomed = new Set(launched === undefined || ending === 'detach' ? [] : [launched]);
  const followed = following.forkMode === 'child' ? following.pidAt(now.step) : undefined;
  if (doomed.size > 0 && followed !== undefined) doomed.add(followed);
  for (const { pid, parent } of now.tasks) if (doomed.has(parent)) doomed.add(pid);
  const living = [...doomed].filter((pid) =>
    now.tasks.some((task) => task.pid === pid && task.state !== 'zombie'),
  );
  return ({ kernel }) => {
    for (const pid of living) kernel.operator.signal(pid, Signal.SIGKILL);
  };
}
