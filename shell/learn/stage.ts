/** A lesson's own machine, with a shell to type at. The student's machine is not touched, so nothing is left running there. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import type { Task } from '../../kernel/tasks/task';
import { decodeText, encodeText } from '../../kernel/text';
import { Scope } from '../debugger/scope';
import { debuggerCommands } from '../debugger/shell-commands';
import { Recording } from '../replay/recording';
import { Reel } from '../replay/reel';
import { shellProgram } from '../session/first-program';
import type { MachineSettings } from '../session/session';
import { Scrollback } from '../ui/console/scrollback';
import { EventLog } from '../ui/models/event-log';
import { History } from '../ui/models/history';
import { type Cue, type EventPattern, meets, type TaskName } from './lesson';

/** The machine has not done what the lesson waits for. Someone has changed the kernel or an example. */
export class LessonError extends Error {}

/** Yields after each slice of simulated time. */
export type Performance = Generator<void, void, void>;

export const SLICE = 10 * CYCLES_PER_MS;
const PATIENCE = 120 * CYCLES_PER_SECOND;
const PROMPT = /orrery\$ $/;

export class Stage {
  readonly recording: Recording;
  readonly kernel: Kernel;
  readonly history: History;
  readonly log: EventLog;
  readonly scrollback = new Scrollback();
  /** All that the terminal has shown. */
  printed = '';
  /** Every task that there has been, oldest first. */
  private readonly tasks: Task[] = [];
  private atLastStop: Task | undefined;
  private typedAt = 0;
  private onPrint: (() => void) | undefined;

  constructor(settings: MachineSettings = {}) {
    const program = shellProgram(['-i']);
    this.recording = new Recording(
      { memory: 16 * 2 ** 20, ...settings, program, console: 'terminal' },
      (context) => ({
        commands: debuggerCommands(context, () => {}, false),
        write: (bytes) => (context.replaying ? undefined : this.print(bytes)),
      }),
    );
    const { kernel } = this.recording.session;
    this.kernel = kernel;
    this.history = new History(kernel);
    this.log = new EventLog(kernel.events);
    kernel.events.on('fork', ({ child }) => {
      const task = kernel.tasks.find(child);
      if (task) this.tasks.push(task);
    });
  }

  /** The CPU as the debugger sees it. Its memory is good only until the machine moves. */
  look(): Scope {
    return new Scope(new Reel(this.recording.present, 1).last);
  }

  find(taskName: TaskName): Task | undefined {
    if (taskName === 'same') return this.atLastStop;
    const [name, number = 1] = taskName.split('#');
    return this.tasks.filter((task) => task.name === name)[Number(number) - 1];
  }

  /** To be asked as the event happens. */
  matches(event: KernelEvent, pattern: EventPattern): boolean {
    if (event.kind !== pattern.kind) return false;
    const { in: running, line, about, ...fields } = pattern;
    const { current } = this.kernel.processors.here;
    return (
      Object.entries(fields).every(([field, expected]) =>
        meets(event[field as keyof KernelEvent], expected),
      ) &&
      (running === undefined || current === this.find(running)) &&
      (about === undefined || ('task' in event && event.task === this.find(about)?.tid)) &&
      (line === undefined || line.test(this.sourceAt(current, current.context.pc)))
    );
  }

  *perform(cues: readonly Cue[]): Performance {
    this.atLastStop = this.kernel.processors.here.current;
    if (this.printed === '') yield* this.waitForText(PROMPT);
    for (const cue of cues) yield* this.follow(cue);
  }

  private *follow(cue: Cue): Performance {
    if (cue === 'clear') this.scrollback.turnPage();
    else if ('run' in cue || 'type' in cue) {
      this.typedAt = this.printed.length;
      this.recording.type(encodeText(`${'run' in cue ? cue.run : cue.type}\n`));
      if ('run' in cue) yield* this.waitForText(PROMPT);
    } else if ('printed' in cue) yield* this.waitForText(cue.printed);
    else if ('event' in cue) yield* this.waitForEvent(cue.event);
    else if ('line' in cue) yield* this.waitForLine(cue.in, cue.line);
    else {
      const end = this.kernel.machine.now + cue.ms * CYCLES_PER_MS;
      yield* this.runUntil(() => this.kernel.machine.now >= end, `${cue.ms} ms`, end);
    }
  }

  private *waitForText(pattern: RegExp): Performance {
    const hasCome = (): boolean => pattern.test(this.printed.slice(this.typedAt));
    this.onPrint = () => hasCome() && this.kernel.machine.pause();
    yield* this.runUntil(hasCome, `the terminal to show ${pattern}`);
    this.onPrint = undefined;
  }

  private *waitForEvent(pattern: EventPattern): Performance {
    let hasCome = false;
    const stopListening = this.kernel.events.on(pattern.kind, (event) => {
      hasCome ||= this.matches(event, pattern);
      if (hasCome) this.kernel.machine.pause();
    });
    yield* this.runUntil(() => hasCome, `a ${pattern.kind} event`);
    stopListening();
  }

  /** Single steps are slow, so they are taken only while the task is in user mode. */
  private *waitForLine(name: TaskName, line: RegExp): Performance {
    const { machine, processors } = this.kernel;
    const isRunning = (): boolean => machine.active.inUserMode && processors.here.current === this.find(name);
    const isThere = (): boolean => {
      const { current, cpu } = processors.here;
      const isMapped = isRunning() && current.memory.table.frameAt(cpu.pc) !== undefined;
      return isMapped && line.test(this.sourceAt(current, cpu.pc));
    };
    for (const end = machine.now + SLICE + PATIENCE; !isThere(); ) {
      if (machine.now > end) throw new LessonError(`${name} never came to ${line}`);
      if (isRunning()) this.recording.step();
      else yield* this.waitForEvent({ kind: 'sret', to: 'user', in: name });
    }
  }

  private *runUntil(isDone: () => boolean, awaited: string, limit = Infinity): Performance {
    const { machine } = this.kernel;
    for (const end = machine.now + PATIENCE; !isDone(); ) {
      if (machine.now > end) throw new LessonError(`it waited in vain for ${awaited}`);
      this.recording.run(Math.min(limit, end + 1, Math.max(machine.now, machine.nextActivityAt) + SLICE));
      if (!isDone()) yield;
    }
  }

  private sourceAt(task: Task, pc: number): string {
    return this.recording.session.symbolsOf(task)?.lineAt(pc)?.text ?? '';
  }

  private print(bytes: Uint8Array): void {
    this.scrollback.write(bytes);
    this.printed += decodeText(bytes).replaceAll('\r', '');
    this.onPrint?.();
  }
}
