/** One debugging session: where it is in time, what it follows, and the moves that all commands are made of. */
import { Prot } from '../../kernel/abi/flags';
import { INIT_PID } from '../../kernel/tasks/table';
import type { Tally } from '../replay/journal';
import { findTask, inUserMode, type Moment, type TaskRecord } from '../replay/moment';
import type { Limit, Outcome, Timeline, Work } from '../replay/timeline';
import { skipEbreak } from './edits';
import { CommandError, refuse } from './errors';
import { Scope } from './scope';
import { Following } from './stops/following';
import type { Goal } from './stops/goals';
import { backwardLookout, ForwardLookout, isEbreak, type Stop } from './stops/lookouts';
import { Points } from './stops/points';
import { narrate } from './words/narration';
import { kernelPlace, placeSentence } from './words/place';
import { whereLine } from './words/state';
import { taskName } from './words/values';

export interface Console {
  print(text: string): void;
  error(text: string): void;
  /** Set if panes show where the machine is, so that it need not be said. */
  readonly hasPanes: boolean;
}

export interface Move {
  readonly goal?: Goal;
  readonly limit?: Limit;
  /** Passes breakpoints and faults by. */
  readonly isBlind?: boolean;
  readonly trace?: (moment: Moment) => void;
}

export interface Display {
  readonly number: number;
  show(): string[];
}

export class Debugger {
  readonly points = new Points();
  readonly following = new Following(undefined);
  displays: Display[] = [];
  /** The process that the debugger started, if it did. It is killed at `quit`. */
  launched: number | undefined;
  /** Where history begins, and the counts and output that came before it. */
  origin: { readonly step: number; readonly cycle: number; readonly tally?: Tally; readonly output: number } =
    { step: 0, cycle: 0, output: 0 };
  /** The task that `thread` chose. A move goes back to whichever is on the CPU. */
  selected: number | undefined;
  /** What was in view before the last move or edit, for marking changes. */
  previous: Scope | undefined;
  /** What `x` last looked at. */
  examined: number | undefined;
  cycleLimit = Infinity;
  reachedCycleLimit = false;
  /** How the user has left, once they have. */
  ending: 'quit' | 'detach' | undefined;
  /** The followed thread that was last in focus. */
  private lastThread: TaskRecord | undefined;
  /** The last move ended in a message that leaves nothing to narrate. */
  private isExplained = false;

  constructor(
    readonly timeline: Timeline,
    readonly console: Console,
  ) {}

  get now(): Moment {
    return this.timeline.now;
  }

  /** The task whose registers are shown. */
  get focus(): Scope {
    return new Scope(this.now, this.selected === undefined ? undefined : findTask(this.now, this.selected));
  }

  /** The task that labels and addresses belong to: the one in focus, unless that is no program of the user's. */
  get program(): Scope {
    const { focus } = this;
    if (this.selected !== undefined || isUsersOwn(focus.task)) return focus;
    const { thread } = this;
    return thread?.task.symbols ? thread : (this.remains ?? thread ?? focus);
  }

  /** A program that has ended still has its labels and its code, so that stops can be set for going back. */
  private get remains(): Scope | undefined {
    const { lastThread, now } = this;
    if (!lastThread) return undefined;
    const { symbols, program } = lastThread;
    const areas = lastThread.areas.filter(({ prot }) => !(prot & Prot.PROT_WRITE));
    const task: TaskRecord = findTask(now, lastThread.tid) ?? { ...lastThread, state: 'dead' };
    return new Scope(now, { ...task, symbols, program, areas, pageTable: undefined });
  }

  /** The followed thread that is in focus, or was so last. */
  get thread(): Scope | undefined {
    const { focus, following, now } = this;
    const followsOne = following.pidAt(now.step) !== undefined;
    const threads = following.threadsAt(now).filter((task) => followsOne || isUsersOwn(task));
    const task = [focus.task.tid, this.lastThread?.tid]
      .map((tid) => threads.find((each) => each.tid === tid))
      .find(Boolean);
    return threads.length > 0 ? new Scope(now, task ?? threads[0]) : undefined;
  }

  /** What just happened, and why. */
  get sentence(): string {
    const { now, launched, origin } = this;
    if (launched === undefined || now.step !== origin.step) return narrate(now);
    return `${taskName(now.cpu.task)} has been loaded, and is about to run its first instruction.`;
  }

  print(lines: string | readonly string[]): void {
    for (const text of typeof lines === 'string' ? lines.split('\n') : lines) this.console.print(text);
  }

  /** Returns whether the move got where it was going. If not, it has said why. */
  *forward({ goal, limit = {}, isBlind = false, trace }: Move): Work<boolean> {
    const { timeline, following } = this;
    const cycle = Math.min(limit.cycle ?? Infinity, this.cycleLimit);
    const stopsAtEnd = limit.step === undefined && limit.cycle === undefined;
    const mention = (text: string): void => this.print(text);
    const passes = (moment: Moment): void => {
      this.remember(moment, moment.cpu.task);
      trace?.(moment);
    };
    for (;;) {
      const points = isBlind ? [] : this.points.enabled;
      const lookout = new ForwardLookout({ following, points, goal, stopsAtEnd, mention, passes }, this.now);
      const outcome = yield* timeline.search(lookout, { step: limit.step, cycle });
      if (outcome !== 'found') return this.explainEnd(outcome);
      const isInEbreak = this.now.events.some(isEbreak) && !inUserMode(this.now.cpu);
      if (isInEbreak && timeline.isAtFrontier) yield* timeline.edit(skipEbreak(this.now.cpu.id));
      if (!isBlind || lookout.stops.some(({ message }) => message === ''))
        return this.announce(lookout.stops);
    }
  }

  /** Goes back to the latest stop, or else to the start of history. */
  *backward(goal?: Goal): Work<boolean> {
    const { timeline, following, origin } = this;
    const plan = { following, points: this.points.enabled, goal };
    const found: Stop[] = [];
    const { step } = this.now;
    yield* timeline.review(
      origin.step,
      (start) => backwardLookout(plan, start, step, found),
      () => found.length > 0,
    );
    yield* this.seek(found.at(0)?.step ?? (goal && step > origin.step ? origin.step : -1));
    return found.length > 0 && this.announce(found);
  }

  /** Goes to an earlier step, or as near to it as history allows. */
  *seek(step: number): Work {
    yield* this.timeline.seek(Math.max(step, this.origin.step));
    if (step < this.origin.step)
      this.print(`No more history: this is the start of the ${this.launched ? 'program' : 'machine'}.`);
  }

  /** Runs a move, and then says where it ended, even if it failed half way. */
  *moving(move: Work<unknown>): Work {
    const { focus } = this;
    this.remember(this.now, (this.thread ?? focus).task);
    this.isExplained = false;
    yield* move;
    this.previous = focus;
    this.selected = undefined;
    this.report();
  }

  /** Runs a change to the machine, after which the old future is gone. */
  *changing(change: Work): Work {
    const { focus } = this;
    yield* change;
    this.previous = focus;
    this.following.forgetAfter(this.now.step);
  }

  report(): void {
    const { focus, console, isExplained } = this;
    const place = kernelPlace(focus) ? ` ${placeSentence(focus)}` : '';
    if (!console.hasPanes) this.print([...(isExplained ? [] : [this.sentence + place]), whereLine(focus)]);
    for (const display of this.displays) this.showDisplay(display);
  }

  showDisplay({ number, show }: Display): void {
    try {
      this.print(`${number}: ${show().join('\n')}`);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      this.print(`${number}: ${error.message}`);
    }
  }

  /** The thread that `next` and `finish` move. */
  requireThread(): Scope {
    const { focus } = this;
    if (this.selected !== undefined || isUsersOwn(focus.task)) {
      if (focus.task.state !== 'zombie') return focus;
    }
    return this.thread ?? this.refuseAsEnded();
  }

  refuseAsEnded(): never {
    const pid = this.following.pidAt(this.now.step);
    if (pid === undefined) refuse('No program is running. Use "step", or choose a task with "thread PID".');
    return refuse(
      `The program (pid ${pid}) has ended. "back" and "restart" go back; "follow all" goes on without it.`,
    );
  }

  private remember(moment: Moment, task: TaskRecord): void {
    if (task.symbols && task.tid !== INIT_PID && this.following.includes(moment, task))
      this.lastThread = task;
  }

  /** Says why a move stopped. Returns whether it simply got where it was going. */
  announce(stops: readonly Stop[]): boolean {
    for (const { message } of stops) if (message) this.print(message);
    this.isExplained = stops.some(({ message, point }) => message !== '' && !point);
    this.points.remove(stops.flatMap(({ point }) => (point?.temporary ? point : [])));
    return stops.every(({ message }) => message === '');
  }

  private explainEnd(outcome: Outcome): boolean {
    if (outcome === 'interrupted') this.print('Interrupted.');
    else if (outcome === 'stuck') this.print(this.whyStuck());
    else if (this.now.cycle < this.cycleLimit) return true;
    else {
      this.reachedCycleLimit = true;
      this.print(`Stopped at the limit of ${this.cycleLimit} cycles.`);
    }
    return false;
  }

  private whyStuck(): string[] {
    const { now, following } = this;
    const own = now.tasks.filter(
      (task) => !task.isKernelThread && task.tid !== INIT_PID && task.state !== 'zombie',
    );
    const followed = own.filter((task) => following.includes(now, task));
    const waiting = followed.length > 0 ? followed : own;
    if (waiting.length === 0) return ['Every program has ended, so the machine has nothing more to do.'];
    const wantsInput = own.some(({ channel }) => channel === 'n_tty_read');
    return [
      ...waiting
        .slice(0, 8)
        .map((task) => `${taskName(task)} ${task.state === 'stopped' ? 'is stopped' : task.reason}.`),
      `Nothing can run until you ${wantsInput ? 'give "input TEXT" or "eof", or ' : ''}send a "signal".`,
    ];
  }
}

function isUsersOwn({ symbols, isHosted, tid }: TaskRecord): boolean {
  return symbols !== undefined && !isHosted && tid !== INIT_PID;
}
