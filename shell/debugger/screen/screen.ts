/** The debugger's screen: keys become commands, and commands run in slices so that keys are always heard. */
import type { Recording } from '../../replay/recording';
import { type Progress, Timeline, type Work } from '../../replay/timeline';
import type { Key } from '../../ui/text/key';
import type { Size } from '../../ui/text/layout';
import type { Line } from '../../ui/text/line';
import type { Frame, FullScreen, ScreenHost } from '../../ui/text/screen';
import { Debugger } from '../debugger';
import { Interpreter } from '../interpreter';
import { type DebugRequest, handBack } from '../request';
import { begin } from '../target';
import { Transcript } from '../transcript';
import { busyBanner } from './banner';
import { arrangePanes, consoleHeight, hasOutputPane } from './layout';
import { type Entry, Prompt } from './prompt';
import { Scroll } from './scroll';

export interface ScreenOptions {
  readonly cycleLimit: number;
  /** Whether anything goes on using the machine after `quit`. */
  readonly handsBack: boolean;
}

/** A move that is over sooner than this shows no sign of being under way. */
const PATIENCE_MS = 150;
const PROGRESS_MS = 100;
const PREPARE_AFTER_MS = 50;
/** Not Ctrl-D: held a moment too long, it would end the shell as well. */
const TYPING_KEYS = ['text', 'paste', 'enter', 'backspace'];

export class DebuggerScreen implements FullScreen {
  readonly session: Debugger;
  private readonly interpreter: Interpreter;
  private readonly scroll = new Scroll();
  private readonly transcript = new Transcript();
  private readonly prompt: Prompt;
  /** Lines that were entered while another was running. */
  private readonly waiting: Entry[] = [];
  /** What is typed after `quit` is meant for the shell. */
  private readonly lateKeys: Key[] = [];
  private busy: { readonly since: number; progress?: Progress; shownAt: number } | undefined;
  private cancelPreparing: (() => void) | undefined;
  /** The panes as last drawn. They stay while the machine runs, because a moment's memory does not outlast it. */
  private panes: Line[] = [];

  constructor(
    private readonly recording: Recording,
    private readonly host: ScreenHost,
    private readonly request: DebugRequest,
    private readonly options: ScreenOptions,
  ) {
    this.session = new Debugger(
      new Timeline(recording),
      request.script === undefined ? this.scroll : this.transcript,
    );
    this.session.cycleLimit = options.cycleLimit;
    this.interpreter = new Interpreter(this.session);
    this.prompt = new Prompt(this.session, this.scroll);
    this.perform(this.open());
  }

  render(size: Size): Frame {
    const { width, height } = size;
    const input = this.prompt.render(width, this.busy !== undefined && this.isSlow);
    const room = Math.max(0, height - input.lines.length - 1);
    if (!this.busy || this.panes.length === 0) this.panes = arrangePanes(this.session, size);
    const [banner = [], ...panes] = this.panes;
    const said = this.scroll.render(
      width,
      { least: Math.min(consoleHeight(size), room), most: room - 1 },
      !hasOutputPane(size),
    );
    const top = [
      this.isSlow ? busyBanner(this.busy?.progress, width) : banner,
      ...panes,
      ...Array<Line>(height).fill([]),
    ];
    const above = [...top.slice(0, Math.max(0, room - said.length)), ...said];
    return {
      lines: [...above, ...input.lines, input.footer],
      cursor: input.cursor && { row: above.length + input.cursor.row, column: input.cursor.column },
    };
  }

  handleKey(key: Key): void {
    if (this.busy && ['ctrl+c', 'escape', 'ctrl+g'].includes(key.name)) {
      this.session.timeline.interrupted = true;
      this.waiting.length = this.lateKeys.length = 0;
      return;
    }
    if (this.session.ending) {
      if (TYPING_KEYS.includes(key.name)) this.lateKeys.push(key);
      return;
    }
    // A key that is held down must not queue moves faster than they can be made.
    const entry = this.prompt.handle(key);
    if (!entry || (this.isSlow && entry.isShortcut)) return;
    this.waiting.push(entry);
    if (!this.busy) this.carryOn();
  }

  private get isSlow(): boolean {
    return this.busy !== undefined && performance.now() - this.busy.since > PATIENCE_MS;
  }

  private *open(): Work {
    const { session, request, interpreter } = this;
    yield* interpreter.reporting(begin(session, request.target));
    this.scroll.showOutput(session.now.output, true);
    if (request.script === undefined)
      return this.scroll.hint('Type "help" for the commands. Enter repeats a move.');
    if (!interpreter.hasFailed && request.script.trim() !== '') yield* interpreter.run(request.script);
    session.ending ??= 'quit';
  }

  private *close(): Work {
    const { session, recording, request, transcript, interpreter, options } = this;
    const { output, errors } = transcript;
    const status = request.script !== undefined && interpreter.hasFailed ? 1 : 0;
    if (options.handsBack || session.ending === 'detach')
      yield* handBack(session, recording, request, { output, errors, status });
  }

  private *command(line: string): Work {
    this.scroll.echo(line.trim() || this.interpreter.repetition);
    yield* this.interpreter.run(line);
    this.scroll.showOutput(this.session.now.output);
  }

  private carryOn(): void {
    if (this.session.ending) {
      this.perform(this.close(), () => setImmediate(() => this.host.close(this.typedAhead())));
      return;
    }
    const entry = this.waiting.shift();
    if (entry) this.perform(this.command(entry.line));
    else this.prepare();
  }

  private typedAhead(): Key[] {
    const keysOf = (line: string): Key[] => Array.from(line, (text) => ({ name: 'text', text }));
    const entered = this.waiting
      .filter(({ isShortcut }) => !isShortcut)
      .flatMap(({ line }) => [...keysOf(line), { name: 'enter', text: '' }]);
    return [...entered, ...keysOf(this.prompt.text), ...this.lateKeys];
  }

  private perform(work: Work, then = (): unknown => this.carryOn()): void {
    this.cancelPreparing?.();
    const busy: typeof this.busy = { since: performance.now(), shownAt: 0 };
    this.busy = busy;
    const slice = (): void => {
      const { done, value } = work.next();
      if (done) {
        if (!this.session.ending) this.busy = undefined;
        then();
      } else {
        busy.progress = value;
        setImmediate(slice);
      }
      if (!done && performance.now() - busy.shownAt < PROGRESS_MS) return;
      busy.shownAt = performance.now();
      this.host.redraw();
    };
    slice();
  }

  /** While the user thinks, the steps before this one are made ready. */
  private prepare(): void {
    const { timeline, origin } = this.session;
    timeline.interrupted = false;
    const work = timeline.prepare(origin.step);
    const slice = (): void => {
      if (!work.next().done) timer = setTimeout(slice).unref();
    };
    let timer = setTimeout(slice, PREPARE_AFTER_MS).unref();
    this.cancelPreparing = () => clearTimeout(timer);
  }
}
