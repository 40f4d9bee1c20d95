/** All that the interactive shell collects from one run of the machine. A rewind brings a new one. */
import type { OutputStream } from '../../cpu/devices/terminal';
import { Ioctl } from '../../kernel/abi/flags';
import { assert } from '../../kernel/errors';
import type { Command } from '../commands/index';
import { type DebugRequest, debuggerCommands } from '../debugger/index';
import { learnCommand } from '../learn/command';
import type { Lesson } from '../learn/lesson';
import type { Onlooker, RunContext } from '../replay/recording';
import type { Session } from '../session/session';
import { type Editor, editCommand } from './commands/edit';
import { topCommand } from './commands/top';
import { DeadlockAlarm } from './console/deadlock';
import { Scrollback } from './console/scrollback';
import { EventLog } from './models/event-log';
import { History } from './models/history';
import { Urgency } from './pace/urgency';
import type { Line } from './text/line';

/** What a command wants of the screen. The machine stops until it has been dealt with. */
export type Request = DebugRequest | 'top' | { readonly lesson: Lesson | undefined };

export class Watcher implements Onlooker {
  readonly scrollback = new Scrollback();
  readonly deadlockAlarm = new DeadlockAlarm();
  readonly commands: readonly Command[];
  request: Request | undefined;
  /** A program has looked for input since the terminal last gave any. */
  inputWanted = false;
  /** For the reader to clear. */
  hasNewOutput = false;
  lastError: Uint8Array = new Uint8Array(0);
  private models: { history: History; log: EventLog; urgency: Urgency } | undefined;

  constructor(
    private readonly context: RunContext,
    editor: Editor,
    welcome: readonly Line[],
  ) {
    this.scrollback.insert(welcome);
    this.commands = [
      editCommand((path) => context.fromHost(() => editor(path))),
      topCommand(() => this.ask('top')),
      learnCommand((lesson) => this.ask({ lesson })),
      ...debuggerCommands(context, (request) => this.ask(request)),
    ];
  }

  get history(): History {
    return this.attached.history;
  }

  get log(): EventLog {
    return this.attached.log;
  }

  get urgency(): Urgency {
    return this.attached.urgency;
  }

  attach(session: Session): void {
    const { kernel } = session;
    this.models = {
      history: new History(kernel),
      log: new EventLog(kernel.events),
      urgency: new Urgency(session),
    };
    kernel.events.on('interrupt', ({ source }) => {
      if (source === 'terminal') this.inputWanted = false;
    });
    kernel.events.on('syscall', ({ name, args }) => {
      if (name === 'ioctl' && args[1] === Ioctl.FIONREAD) this.inputWanted = true;
    });
  }

  write(bytes: Uint8Array, stream: OutputStream): void {
    this.scrollback.write(bytes);
    this.hasNewOutput = true;
    if (stream === 'stderr') this.lastError = bytes;
  }

  inputRequested(): void {
    this.inputWanted = true;
  }

  private get attached(): NonNullable<Watcher['models']> {
    assert(this.models, 'the watcher is attached before it is read');
    return this.models;
  }

  private ask(request: Request): void {
    if (this.context.replaying) return;
    this.request = request;
    this.context.session.kernel.machine.pause();
  }
}
