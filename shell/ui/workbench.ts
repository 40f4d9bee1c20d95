/** The interactive shell: one machine kept in step with the wall clock, its terminal, and the views beside it. */
import { encodeText } from '../../kernel/text';
import { type DebugRequest, openDebugger } from '../debugger/index';
import { CourseScreen, type Progress } from '../learn/course';
import { Recording, type RunSettings } from '../replay/recording';
import { ExitStatus } from '../session/batch';
import { shellProgram } from '../session/first-program';
import { openHostFolder } from '../session/host-folder';
import type { RecordingOptions } from '../session/recorders';
import type { FirstProgram, MachineSettings } from '../session/session';
import { type Arrangement, arrange, openViewSize } from './arrangement';
import { composeOpenView, composeShell, SIDE_VIEWS } from './compose';
import { Keyboard } from './console/keyboard';
import { ShellPane } from './console/shell-pane';
import { WELCOME } from './console/welcome';
import { hostEditor } from './host/editor';
import type { Application, Host } from './host/terminal';
import { Pacer } from './pace/pacer';
import { nearestSpeed, REAL_TIME, SPEEDS } from './pace/speeds';
import { Panel, VIEWS } from './panel';
import type { Key } from './text/key';
import type { Size } from './text/layout';
import { type Line, line } from './text/line';
import type { Frame, FullScreen } from './text/screen';
import { subjectOf } from './views/control-block';
import { KEYS } from './views/keys';
import { TOP } from './views/top';
import type { Scene, View } from './views/view';
import { type Request, Watcher } from './watcher';

export interface WorkbenchOptions extends MachineSettings, RecordingOptions {
  readonly folder: string;
  readonly maxCycles?: number;
  readonly show?: Show;
}

/** A run to watch in place of the shell. It starts paused, with the timeline open. */
export interface Show {
  readonly program: FirstProgram;
  /** What the terminal says first. */
  readonly welcome: readonly string[];
  /** In cycles a second. The nearest speed is taken. */
  readonly rate: number;
  /** The cycles in one cell of the timeline. */
  readonly scale: number;
}

/** At real time a frame shows a wholly new stretch of the timeline, and more frames would only flicker. */
const [FAST_FRAME_MS, SLOW_FRAME_MS] = [200, 50];
const SHARE_CELLS = 100;

export class Workbench implements Application {
  readonly recording: Recording<Watcher>;
  /** Why Orrery has stopped, to be printed once the terminal is the host's again. */
  farewell = '';
  private readonly pacer: Pacer;
  private readonly keyboard: Keyboard;
  private readonly shell: ShellPane;
  private readonly panel = new Panel();
  /** The debugger or a lesson. While it is open it has the screen and the keys, and the pacer is stopped. */
  private screen: FullScreen | undefined;
  private readonly progress: Progress = new Map();
  private readonly drawn = new Map<View, Line[]>();
  /** The next frame is to echo a key, and gets there sooner by leaving the views as they are. */
  private isEchoing = false;
  private size: Size = { width: 80, height: 24 };
  /** As the terminal driver keeps it: rows << 16 | columns. */
  private sizeSent = 0;

  constructor(
    private readonly options: WorkbenchOptions,
    private readonly host: Host,
  ) {
    const editor = hostEditor(options.folder, (action) => host.lend(action));
    const { show } = options;
    const program = show?.program ?? shellProgram(['-i']);
    const welcome = show?.welcome.map((text) => line(text)) ?? WELCOME;
    const settings: RunSettings = { ...options, program, console: 'terminal' };
    this.recording = new Recording(settings, (context) => new Watcher(context, editor, welcome));
    this.pacer = new Pacer(this.recording, options.maxCycles ?? Infinity, () => this.afterSlice());
    this.keyboard = new Keyboard(this.recording, openHostFolder(options.folder), (text) =>
      this.pacer.type(encodeText(text)),
    );
    this.shell = new ShellPane(
      () => this.recording.onlooker.scrollback,
      (prompt, width) => this.keyboard.render(prompt, width),
    );
    if (show) {
      this.pacer.bootToFirstSleep();
      this.pacer.setSpeed(nearestSpeed(show.rate), true);
      this.panel.scale = show.scale;
      this.panel.open();
    } else this.pacer.boot();
    this.pacer.start();
  }

  /** Powers the machine off, and finishes the files of `--events` and `--trace`. */
  close(): void {
    this.pacer.stop();
    try {
      this.recording.session.powerOff();
    } finally {
      this.recording.close();
    }
  }

  resize(size: Size): void {
    this.size = size;
    this.rearrange();
  }

  render(size: Size): Frame {
    if (this.screen) return this.screen.render(size);
    const { panel, pacer, shell } = this;
    if (!this.isEchoing) this.drawn.clear();
    this.isEchoing = false;
    const isReplaying = this.recording.present.replaying;
    const parts = { scene: this.scene, panel, pacer, shell, isReplaying, drawn: this.drawn };
    return panel.isFocused ? composeOpenView(parts, size) : composeShell(parts, this.arrangement(size), size);
  }

  handleKey(key: Key): void {
    if (this.screen) this.screen.handleKey(key);
    else if (key.name === 'ctrl+g') this.serve(this.recording.onlooker.request ?? this.presentMoment);
    else if (this.globalKey(key.name)) this.rearrange();
    else if (this.panel.isFocused) this.viewKey(key);
    else this.shellKey(key);
  }

  private get scene(): Scene {
    const { session, onlooker, isStuck } = this.recording;
    const { scale, selected, isFocused, filter, scroll, model } = this.panel;
    const shareWindow = Math.max(SHARE_CELLS * scale, Math.min(this.pacer.speed.rate, REAL_TIME.rate));
    const { history, log } = onlooker;
    const choices = { scale, selected, isFocused, filter, scroll, model };
    return { kernel: session.kernel, history, log, isIdle: isStuck, shareWindow, ...choices };
  }

  private arrangement(size: Size): Arrangement {
    return arrange(size, this.panel, this.recording.session.kernel.processors.all.length);
  }

  /** The machine's terminal is as large as the shell's part of the screen. */
  private rearrange(): void {
    this.drawn.clear();
    const { width, height } = this.arrangement(this.size).shell;
    if (this.screen || this.sizeSent === ((height << 16) | width)) return;
    this.sizeSent = (height << 16) | width;
    this.pacer.resize(width, height);
  }

  /** Returns whether the key is one of those that work everywhere. */
  private globalKey(name: string): boolean {
    const { panel, pacer } = this;
    const among = !panel.isFocused && this.arrangement(this.size).side ? SIDE_VIEWS : VIEWS;
    if (name === 'ctrl+t') panel.cycle(1, among);
    else if (name === 'shift+tab') panel.cycle(-1, among);
    else if (/^f[2-8]$/.test(name)) panel.show(VIEWS[Number(name[1]) - 2]);
    else if (name === 'f1' && panel.view !== KEYS) panel.open(KEYS);
    else if (name === 'ctrl+o' && !panel.isFocused) panel.open();
    else if (name === 'ctrl+o' || name === 'f1') panel.close();
    else if (name === 'ctrl+x') panel.toggleHidden();
    else if (name === 'ctrl+s') pacer.setSpeed(pacer.speed, !pacer.paused);
    else if (name === 'shift+left') this.changeSpeed(-1);
    else if (name === 'shift+right') this.changeSpeed(1);
    else if (name === 'shift+up') panel.zoom(1);
    else if (name === 'shift+down') panel.zoom(-1);
    else return false;
    return true;
  }

  private viewKey(key: Key): void {
    const { panel, pacer } = this;
    const character = key.name === 'text' && !panel.filterEditor ? key.text : '';
    if (character === ' ') pacer.setSpeed(pacer.speed, !pacer.paused);
    else if (character === '<') this.changeSpeed(-1);
    else if (character === '>') this.changeSpeed(1);
    else if (character === '.') pacer.stepOnce();
    else if (character === 'd') this.debugSelected();
    else panel.handle(key, this.scene, openViewSize(this.size));
    this.drawn.clear();
  }

  private shellKey(key: Key): void {
    const { shell } = this;
    this.isEchoing = true;
    if (key.name === 'pageup' || key.name === 'alt+up') shell.pageUp(this.arrangement(this.size).shell);
    else if (key.name === 'pagedown' || key.name === 'alt+down')
      shell.pageDown(this.arrangement(this.size).shell);
    else {
      if (key.name !== 'escape' || !shell.isScrolled) this.keyboard.handle(key);
      shell.scrollToEnd();
    }
  }

  private changeSpeed(by: number): void {
    const { pacer } = this;
    const speed = SPEEDS[SPEEDS.indexOf(pacer.speed) + by] ?? pacer.speed;
    if (speed.scale !== pacer.speed.scale) this.panel.scale = speed.scale;
    pacer.setSpeed(speed, pacer.paused);
  }

  private afterSlice(): void {
    const { session, onlooker } = this.recording;
    if (this.finishIfOver()) return;
    if (onlooker.request) this.serve(onlooker.request);
    if (this.screen) return;
    this.keyboard.release();
    const report = onlooker.deadlockAlarm.check(session, this.arrangement(this.size).shell.width);
    if (report)
      this.recording.remark(({ scrollback, deadlockAlarm }) =>
        scrollback.insert(deadlockAlarm.announce(report)),
      );
    if (onlooker.hasNewOutput) this.host.redraw();
    else this.host.redraw(this.pacer.speed.rate < REAL_TIME.rate ? SLOW_FRAME_MS : FAST_FRAME_MS);
    onlooker.hasNewOutput = false;
  }

  private get presentMoment(): DebugRequest {
    const { paused, speed } = this.pacer;
    return { target: { kind: paused || speed.rate < REAL_TIME.rate ? 'paused' : 'running' } };
  }

  private debugSelected(): void {
    const { session, onlooker } = this.recording;
    const task = subjectOf(session.kernel, this.panel.selected);
    if (task) this.serve(onlooker.request ?? { target: { kind: 'attach', pid: task.tid } });
  }

  private serve(request: Request): void {
    const { recording, pacer, host } = this;
    recording.onlooker.request = undefined;
    if (request === 'top') {
      this.panel.open(TOP);
      pacer.start();
    } else if ('lesson' in request) {
      pacer.stop();
      const close = (): void => {
        const words = course.partingWords(this.arrangement(this.size).shell.width);
        recording.remark(({ scrollback }) => scrollback.insert(words));
        this.leaveScreen();
      };
      const course = new CourseScreen(request.lesson, this.progress, { redraw: () => host.redraw(), close });
      this.screen = course;
      host.redraw();
    } else {
      pacer.stop();
      const close = (typedAhead: readonly Key[] = []): void => {
        this.leaveScreen(request.caller);
        // An open view would take them for its own commands.
        if (!this.panel.isFocused) for (const key of typedAhead) this.shellKey(key);
      };
      this.screen = openDebugger(
        recording,
        { redraw: () => host.redraw(), close },
        request,
        this.options.maxCycles,
      );
    }
  }

  /** After the debugger, the machine may be another one, at any point of its history. */
  private leaveScreen(caller?: DebugRequest['caller']): void {
    this.screen = undefined;
    this.shell.scrollToEnd();
    this.pacer.start();
    if (caller) this.pacer.awaitAnswer('operator');
    this.sizeSent = this.recording.session.kernel.tty.size;
    this.rearrange();
    this.host.redraw();
  }

  private finishIfOver(): boolean {
    const { session, onlooker } = this.recording;
    const { maxCycles = Infinity } = this.options;
    if (session.status !== undefined) this.host.finish(session.status);
    else if (session.policyFailed) {
      this.farewell = Buffer.from(onlooker.lastError).toString();
      this.host.finish(ExitStatus.CANNOT_START);
    } else if (session.kernel.machine.now >= maxCycles) {
      this.farewell = `orrery: stopped at the limit of ${maxCycles} cycles\n`;
      this.host.finish(ExitStatus.OUT_OF_TIME);
    } else return false;
    return true;
  }
}
