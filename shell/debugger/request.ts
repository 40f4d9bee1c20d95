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
  readonly caller?: { readonly number: number; readonly isRedirected: boolean };
}

/** What the `debug` command is to print, and to exit with. */
export interface Outcome {
  readonly output: string;
  readonly errors: string;
  readonly status: number;
}

export const OUTCOME_SIGNAL = Signal.SIGUSR1;

interface Answer {
  readonly script: string | undefined;
  readonly outcome: Outcome;
}

/** The `debug` commands of one machine, numbered in the order in which they asked for the debugger. */
class Mailboxes {
  asked = 0;
  /** The pid of each that waits, by its number. */
  readonly waiting = new Map<number, number>();
  /**
   * By number. After a session has gone back to before its own command, that command and perhaps some
   * earlier ones are run again, and find their answers here already.
   */
  answers: readonly (Answer | undefined)[] = [];
}

const mailboxes = new WeakMap<Session, Mailboxes>();
const answered = new WeakMap<Recording, Mailboxes['answers']>();

export function mailboxesOf(session: Session): Mailboxes {
  const known = mailboxes.get(session) ?? new Mailboxes();
  mailboxes.set(session, known);
  return known;
}

/**
 * Gives the machine back as it is at the step in view. It is given back as it was at its furthest if the
 * replay is cancelled, or if a script only visited a process. The outcome is an input, so a replay gets it too.
 */
export function* handBack(
  session: Debugger,
  recording: Recording,
  request: DebugRequest,
  outcome: Outcome,
): Work {
  const { target, script, caller } = request;
  session.timeline.interrupted = false;
  try {
    if (script === undefined || target.kind !== 'attach') yield* session.timeline.makePresent();
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
  if (!caller) return;
  const kill = killing(session);
  const answers = [...(answered.get(recording) ?? [])];
  answers[caller.number] = { script, outcome };
  answered.set(recording, answers);
  const action = (machine: Session): void => {
    kill(machine);
    deliver(machine, answers);
  };
  recording.send(action, outcome.output.length);
}

function deliver(machine: Session, answers: Mailboxes['answers']): void {
  const { operator, tty, events } = machine.kernel;
  const boxes = mailboxesOf(machine);
  boxes.answers = answers;
  for (const [number, pid] of boxes.waiting) {
    if (answers[number] && boxes.waiting.delete(number)) operator.signal(pid, OUTCOME_SIGNAL);
  }
  if (tty.kind !== 'terminal') return;
  // A command that the user types after this is a new one, and opens the debugger.
  const stopListening = events.on('interrupt', ({ source }) => {
    if (source !== 'terminal') return;
    boxes.answers = boxes.answers.slice(0, boxes.asked);
    stopListening();
  });
}
