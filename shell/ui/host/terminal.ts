/** Taking over the user's terminal, and giving it back however Orrery ends. */
import { Signal } from '../../../kernel/abi/signals';
import type { Size } from '../text/layout';
import type { FullScreen } from '../text/screen';
import { Display, type TerminalOutput } from './display';
import { FrameClock } from './frame-clock';

export interface Application extends FullScreen {
  /** Is told the size at the start, and whenever it changes. */
  resize?(size: Size): void;
}

/** What an application can ask of the terminal that shows it. */
export interface Host {
  /** Asks for a frame, no sooner than this many milliseconds after the last. */
  redraw(interval?: number): void;
  finish(status: number): void;
  /** Gives the terminal to another program, for as long as `action` takes. */
  lend<Result>(action: () => Result): Result;
}

const ENDING_SIGNALS = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP'] as const;
const SHORTEST_FRAME_MS = 30;

export class HostTerminal implements Host {
  private readonly display: Display;
  private readonly clock = new FrameClock();
  private wasJustLent = false;
  private settle: (outcome: number | Error) => void = () => {};
  private readonly outcome = new Promise<number | Error>((resolve) => {
    this.settle = resolve;
  });

  constructor(
    private readonly input: NodeJS.ReadStream = process.stdin,
    output: TerminalOutput = process.stdout,
  ) {
    this.display = new Display(output, !process.env.NO_COLOR);
  }

  /** Shows an application until it finishes or a signal comes. Gives the exit status. */
  async show(application: Application): Promise<number> {
    const { startApp } = await import('./app');
    const stopListening = this.listen();
    this.display.open();
    const ink = startApp({ application, clock: this.clock, display: this.display }, this.input);
    ink.waitUntilExit().catch(this.settle);
    const outcome = await this.outcome;
    this.display.close();
    ink.unmount();
    stopListening();
    if (typeof outcome !== 'number') throw outcome;
    return outcome;
  }

  redraw(interval: number = SHORTEST_FRAME_MS): void {
    this.clock.request(interval);
  }

  finish(status: number): void {
    this.settle(status);
  }

  lend<Result>(action: () => Result): Result {
    this.display.close();
    this.input.setRawMode(false);
    try {
      return action();
    } finally {
      this.wasJustLent = true;
      // Node hears of a signal that came meanwhile in the next whole turn of its event loop.
      setImmediate(() => setImmediate(() => (this.wasJustLent = false)));
      this.reclaim();
    }
  }

  private reclaim(): void {
    // Node skips a change to the mode that it believes is set already.
    this.input.setRawMode(false);
    this.input.setRawMode(true);
    this.display.open();
    this.redraw(0);
  }

  /** Returns the function that stops listening. */
  private listen(): () => void {
    const { input, display } = this;
    const hangUp = (): void => this.finish(128 + Signal.SIGHUP);
    const listeners: [NodeJS.EventEmitter, string, (error: Error) => void][] = [
      ...ENDING_SIGNALS.map((name): [NodeJS.EventEmitter, string, () => void] => [
        process,
        name,
        () => this.signalled(name),
      ]),
      [process, 'SIGCONT', () => this.reclaim()],
      [process, 'uncaughtException', this.settle],
      [process, 'exit', () => display.close()],
      [input, 'end', hangUp],
    ];
    for (const [emitter, name, listener] of listeners) emitter.on(name, listener);
    // These stay, because restoring a terminal that has gone fails too.
    for (const stream of [input, display.terminal]) stream.on('error', hangUp);
    return () => {
      for (const [emitter, name, listener] of listeners) emitter.off(name, listener);
    };
  }

  /** Ctrl-C and Ctrl-\ in the user's editor reach Orrery too, but were not meant for it. */
  private signalled(name: (typeof ENDING_SIGNALS)[number]): void {
    const isFromKeyboard = name === 'SIGINT' || name === 'SIGQUIT';
    if (!isFromKeyboard || !this.wasJustLent) this.finish(128 + Signal[name]);
  }
}
