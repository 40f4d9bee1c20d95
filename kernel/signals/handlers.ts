/** What a process has asked each signal to do. Threads share one table. */
import { Handler } from '../abi/flags';
import { defaultAction } from '../abi/signals';
import { type SignalSet, setOf } from './set';

export interface SignalAction {
  /** An address, or SIG_DFL or SIG_IGN. */
  readonly handler: number;
  readonly flags: number;
  /** Blocked as well while the handler runs. */
  readonly mask: SignalSet;
}

export const DEFAULT_ACTION: SignalAction = { handler: Handler.SIG_DFL, flags: 0, mask: 0n };

export type Disposition = 'handler' | 'ignore' | 'stop' | 'terminate';

export class SignalHandlers {
  users = 1;

  constructor(private readonly actions = new Map<number, SignalAction>()) {}

  get(signal: number): SignalAction {
    return this.actions.get(signal) ?? DEFAULT_ACTION;
  }

  set(signal: number, action: SignalAction): void {
    this.actions.set(signal, action);
  }

  /** What delivering the signal would do now. */
  dispositionOf(signal: number): Disposition {
    const { handler } = this.get(signal);
    if (handler !== Handler.SIG_DFL) return handler === Handler.SIG_IGN ? 'ignore' : 'handler';
    const action = defaultAction(signal);
    return action === 'core' ? 'terminate' : action;
  }

  /** The signals that have been set to SIG_IGN. */
  get ignored(): SignalSet {
    return setOf(
      ...[...this.actions.keys()].filter((signal) => this.get(signal).handler === Handler.SIG_IGN),
    );
  }

  /** The signals that have a handler. */
  get caught(): SignalSet {
    return setOf(...[...this.actions.keys()].filter((signal) => this.dispositionOf(signal) === 'handler'));
  }

  share(): SignalHandlers {
    this.users++;
    return this;
  }

  copy(): SignalHandlers {
    return new SignalHandlers(new Map(this.actions));
  }

  drop(): void {
    this.users--;
  }

  /** A handler's address means nothing in a new program, but an ignored signal stays ignored. */
  forNewProgram(): SignalHandlers {
    this.drop();
    const kept = new SignalHandlers();
    for (const [signal, { handler }] of this.actions) {
      if (handler === Handler.SIG_IGN) kept.set(signal, { ...DEFAULT_ACTION, handler });
    }
    return kept;
  }
}
