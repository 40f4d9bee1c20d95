/** What passes between whoever asks for the debugger and the host that runs it. */
import { Signal } from '../../kernel/abi/signals';
import type { Recording } from '../replay/recording';
import { Cancelled, type Work } from '../replay/timeline';
import type { Session } from '../session/session';
import type { Debugger } from './debugger';
import { killing, type Target } from './target';

export interface DebugRequest {
  readonly target: Target;
  /** Commands to run in place of a prompt. */
  readonly script?: string;
  /** The `debug` command that waits for the outcome, and whether its output goes anywhere but the console. */
  readonly caller?: { readonly pid: number; readonly isRedirected: boolean };
}

/** What the `debug` command is to print, and to exit with. */
export interface Outcome {
  readonly output: string;
  readonly errors: string;
  readonly status: number;
}

export const OUTCOME_SIGNAL = Signal.SIGUSR1;

/** For each machine, the `debug` commands that wait, by pid. */
const mailboxes = new WeakMap<Session, Map<number, Outcome | undefined>>();

export function mailboxesOf(session: Session): Map<number, Outcome | undefined> {
  const known = mailboxes.get(session) ?? new Map();
  mailboxes.set(session, known);
  return known;
}

/**
 * Gives the machine back as it is at the step in view. If the replay to that step is cancelled, it is given
 * back as it was at its furthest. The outcome is an input like any other, so a replay gets it too.
 */
export function* handBack(
  session: Debugger,
  recording: Recording,
  { caller }: DebugRequest,
  outcome: Outcome,
): Work {
  session.timeline.interrupted = false;
  try {
    yield* session.timeline.makePresent();
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
  if (!caller) return;
  const kill = killing(session);
  recording.send((machine) => {
    kill(machine);
    if (!mailboxesOf(machine).has(caller.pid)) return;
    mailboxesOf(machine).set(caller.pid, outcome);
    machine.kernel.operator.signal(caller.pid, OUTCOME_SIGNAL);
  });
}
