/** A recorded machine on the host's standard streams, and the debugger at work on it without a screen. */
import { setImmediate } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { encodeText } from '../../kernel/text';
import { type Console, Debugger } from '../debugger/debugger';
import { Interpreter } from '../debugger/interpreter';
import { type DebugRequest, handBack } from '../debugger/request';
import { debuggerCommands } from '../debugger/shell-commands';
import { begin } from '../debugger/target';
import { Transcript } from '../debugger/transcript';
import { learnCommand } from '../learn/command';
import { type Onlooker, Recording, type RunContext } from '../replay/recording';
import { type Progress, Timeline, type Work } from '../replay/timeline';
import type { Session } from '../session/session';
import { editCommand } from '../ui/commands/edit';
import { topCommand } from '../ui/commands/top';
import type { Headless, HeadlessSettings } from './headless';
import { HostStreams } from './host-streams';

const PROGRESS_AFTER_MS = 1000;

export class Debuggable implements Headless {
  readonly streams = new HostStreams();
  readonly recording: Recording;
  /** Set while a screen has the terminal, and shows the programs' output itself. */
  isMuted = false;
  /** Clear if standard input holds the debugger's commands. */
  passesInput = true;
  private readonly requests: DebugRequest[] = [];
  /** Standard input so far, and how much of it each machine has had. A new future gets the rest again. */
  private readonly pieces = new Map<number, Uint8Array | 'end'>();
  private piecesRead = 0;
  private readonly given = new WeakMap<Session, number>();

  constructor(
    settings: HeadlessSettings,
    private readonly cycleLimit = Infinity,
  ) {
    this.recording = new Recording(settings, (context) => this.createOnlooker(context));
  }

  get session(): Session {
    return this.recording.session;
  }

  readonly keyboard = {
    type: (bytes: Uint8Array): void => this.addPiece(bytes),
    endInput: (): void => this.addPiece('end'),
  };

  /** Prints among the programs' own output. */
  readonly console: Console = {
    hasPanes: false,
    print: (text) => this.streams.writeLine(encodeText(`${text}\n`), 'stdout'),
    error: (text) => this.streams.writeLine(encodeText(`${text}\n`), 'stderr'),
  };

  run(untilCycle: number): void {
    this.recording.run(untilCycle);
  }

  close(): void {
    this.recording.close();
  }

  /** Serves a `debug` command of the machine's shell. */
  async attend(): Promise<boolean> {
    const request = this.requests.shift();
    if (!request) return false;
    const transcript = new Transcript();
    const interpreter = await this.open(request, request.caller?.isRedirected ? transcript : this.console);
    if (!interpreter.hasFailed) await this.perform(interpreter.run(request.script ?? ''));
    const { output, errors } = transcript;
    await this.perform(
      handBack(interpreter.session, this.recording, request, {
        output,
        errors,
        status: Number(interpreter.hasFailed),
      }),
    );
    return true;
  }

  /** Starts a debugging session, and brings it to its first stop. */
  async open({ target }: DebugRequest, console: Console): Promise<Interpreter> {
    const session = new Debugger(new Timeline(this.recording), console);
    session.cycleLimit = this.cycleLimit;
    const interpreter = new Interpreter(session);
    await this.perform(interpreter.reporting(begin(session, target)));
    return interpreter;
  }

  /** Carries out a move, passing input and output as it goes. */
  async perform(work: Work): Promise<void> {
    const { streams } = this;
    const start = performance.now();
    for (const progress of work) {
      if (performance.now() - start > PROGRESS_AFTER_MS) showProgress(progress);
      await streams.flushListening();
      if (streams.outputClosed) break;
      await (this.offerInput(progress.isStuck ?? false) ?? setImmediate());
    }
    streams.flush();
  }

  private offerInput(isIdle: boolean): Promise<unknown> | undefined {
    const given = this.given.get(this.session) ?? 0;
    if (!this.streams.inputWanted && !isIdle) return undefined;
    if (given === this.piecesRead)
      return this.passesInput ? this.streams.offerInput(this.keyboard, isIdle) : undefined;
    this.streams.inputWanted = false;
    this.givePiece(given);
    return undefined;
  }

  private addPiece(piece: Uint8Array | 'end'): void {
    if (!this.recording.canReplay) this.pieces.clear();
    this.pieces.set(this.piecesRead, piece);
    this.givePiece(this.piecesRead++);
  }

  private givePiece(index: number): void {
    const piece = this.pieces.get(index) ?? 'end';
    this.recording.send((session) => {
      if ((this.given.get(session) ?? 0) !== index) return;
      this.given.set(session, index + 1);
      if (piece === 'end') session.kernel.machine.terminal.endInput();
      else session.kernel.machine.terminal.type(piece);
    }, piece.length);
  }

  private createOnlooker(context: RunContext): Onlooker {
    return {
      commands: [
        ...debuggerCommands(context, (request) => this.requests.push(request), false),
        editCommand(),
        topCommand(),
        learnCommand(),
      ],
      write: (bytes, stream) => {
        if (!context.replaying && !this.isMuted) this.streams.write(bytes, stream);
      },
      inputRequested: () => {
        if (context.replaying) return;
        this.streams.inputRequested();
        context.session.kernel.machine.pause();
      },
    };
  }
}

/** The cursor is left at the start of the line, so that the next output covers it. */
function showProgress({ fraction }: Progress): void {
  if (fraction !== undefined && isatty(2)) process.stderr.write(`replaying ${Math.floor(100 * fraction)}%\r`);
}
