/**
 * A machine that can be rewound. Whoever hosts one creates it, runs it and gives it input through this
 * object alone, because an input that is not logged would make a replay differ.
 *
 * Rewinding replaces the Session. So read `session` and `onlooker` afresh each time, and keep whatever is
 * collected from a machine (its output, its events) in the onlooker, which is built anew for each Session
 * and sees it from boot. An onlooker that acts on the host first checks its context's `replaying`.
 */
import type { StopReason } from '../../cpu/machine';
import { Recorders, type RecordingOptions } from '../session/recorders';
import type { Session } from '../session/session';
import { Log } from './log';
import { type Onlooker, Run, type RunContext, type RunSettings } from './run';

export type { Onlooker, RunContext, RunSettings };

export class Recording<Watcher extends Onlooker = Onlooker> {
  /** The run that is the present. The debugger may put another in its place. */
  present: Run<Watcher>;
  private readonly log = new Log<Watcher>();
  private readonly recorders: Recorders;

  constructor(
    private readonly settings: RunSettings & RecordingOptions,
    private readonly createOnlooker: (context: RunContext) => Watcher,
  ) {
    this.recorders = new Recorders(settings);
    this.present = this.boot();
  }

  get session(): Session {
    return this.present.session;
  }

  get onlooker(): Watcher {
    return this.present.onlooker;
  }

  /** Whether only new input could make anything happen. */
  get isStuck(): boolean {
    return this.present.isStuck;
  }

  /** False once there has been too much input to keep. */
  get canReplay(): boolean {
    return this.log.isWhole;
  }

  /** As Machine.run. After a rewind, the old inputs come again until there is a new one. */
  run(untilCycle = Infinity): StopReason {
    return this.present.advance(untilCycle);
  }

  /** One instruction, trap entry or kernel step, however long an idle machine must wait for it. */
  step(): void {
    this.present.stepUntil(() => true);
  }

  type(bytes: Uint8Array): void {
    this.send(({ kernel }) => kernel.machine.terminal.type(bytes), bytes.length);
  }

  resize(columns: number, rows: number): void {
    this.send(({ kernel }) => kernel.machine.terminal.resize(columns, rows));
  }

  /**
   * Any other input. `action` happens as the machine next runs, and again in each replay, to that Session.
   * `bytes` is how much data it keeps alive.
   */
  send(action: (session: Session) => void, bytes = 0): void {
    this.present.give(this.present.timed(action), false, bytes);
  }

  /**
   * For a change to the onlooker that does not come from the machine. `action` happens now, and again at this
   * point of each replay that starts later.
   */
  remark(action: (onlooker: Watcher) => void): void {
    this.present.remark(action);
  }

  /** After a rewind: the old inputs will not come again. */
  forgetFuture(): void {
    this.present.give(() => {}, false);
  }

  /** Another machine with the same history, which has not yet run a cycle. */
  boot(): Run<Watcher> {
    const run = new Run(this.settings, this.log, this.createOnlooker);
    this.recorders.follow(run.session.kernel, () => !run.replaying);
    return run;
  }

  /** Finishes the files of `events` and `trace`. They are valid only after this. */
  close(): void {
    this.recorders.finish();
  }
}
