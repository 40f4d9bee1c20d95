/** What every live view is: a pure function from the machine's state and a size to lines. */
import type { Kernel } from '../../../kernel/kernel';
import { STATE_LETTERS, type TaskState } from '../../../kernel/tasks/state';
import type { Task } from '../../../kernel/tasks/task';
import type { EventLog } from '../models/event-log';
import { type History, isProgram } from '../models/history';
import type { Track } from '../models/track';
import type { Hint, Size } from '../text/layout';
import { type Line, restyled, styled, type Text } from '../text/line';
import { type Style, theme } from '../text/theme';
import { percent } from './format';

export interface Scene {
  readonly kernel: Kernel;
  readonly history: History;
  readonly log: EventLog;
  /** Nothing will happen until a key is pressed. */
  readonly isIdle: boolean;
  /** The cycles in one cell of the timeline. */
  readonly scale: number;
  /** The cycles over which shares of the CPU are measured. */
  readonly shareWindow: number;
  /** The thread id that the user has chosen. */
  readonly selected?: number;
  /** Whether the view has the keyboard, and so should mark that choice. */
  readonly isFocused: boolean;
  readonly filter: string;
  /** How many lines the user has scrolled past. */
  readonly scroll: number;
  /** How many times the user has asked for the next state model. */
  readonly model?: number;
}

export interface Picture {
  readonly lines: readonly Line[];
  /** For the rule below the view. */
  readonly caption?: Text;
  /** How many tasks or lines did not fit. */
  readonly hidden?: number;
}

export interface View {
  readonly title: string;
  /** The keys that mean something here, besides those of every view. */
  readonly hints: readonly Hint[];
  render(scene: Scene, size: Size): Picture;
  /** If present, Up and Down choose among these. Otherwise they scroll. */
  tasks?(scene: Scene): Task[];
}

export const CHOOSING: readonly Hint[] = [
  ['↑/↓', 'task'],
  ['Enter', 'open'],
];

export const STATE_STYLES: Readonly<Record<TaskState, Style>> = {
  new: theme.blocked,
  ready: theme.user,
  running: { ...theme.user, bold: true },
  interruptible: theme.blocked,
  uninterruptible: { ...theme.kernel, bold: true },
  stopped: { ...theme.stopped, bold: true },
  suspended: theme.stopped,
  zombie: theme.error,
  dead: theme.faint,
};

export function stateLetter({ state }: Task): Line {
  return styled(STATE_LETTERS[state], STATE_STYLES[state]);
}

/** As in ps, a kernel thread is in brackets. */
export function taskName({ name, isKernelThread }: Task): string {
  return isKernelThread ? `[${name}]` : name;
}

/** For sorting: the user's programs, then the shell and its commands, then the system's own tasks. */
export function programsFirst(left: Task, right: Task): number {
  const rank = (task: Task): number => (isProgram(task) ? 0 : task.hosted ? 1 : 2);
  return rank(left) - rank(right);
}

/** The part of one CPU that a task or a CPU has used lately. */
export function shareOf(track: Track | undefined, { kernel, shareWindow }: Scene): number {
  const { now } = kernel.machine;
  const spent = track?.between(now - shareWindow, now);
  return spent ? Math.min(1, (spent.user + spent.kernel) / Math.max(1, Math.min(now, shareWindow))) : 0;
}

/** In percent, and faint if it is next to nothing. */
export function shareFigure(share: number): Line {
  return styled(percent(share), share >= 0.005 ? theme.strong : theme.faint);
}

/** What a task is doing or waiting for, in a few words. */
export function doing(task: Task): string {
  if (task.state === 'running') return `on CPU ${task.scheduling.cpu}`;
  if (task.state === 'ready') return `ready for CPU ${task.scheduling.cpu}`;
  if (task.process.suspension) return `suspended: ${task.process.suspension.why}`;
  if (task.state === 'zombie') return `ended; pid ${task.process.parent.process.pid} has not waited`;
  return task.state === 'stopped' ? 'waits for SIGCONT' : task.stateReason;
}

export function markedIfSelected(text: Line, { tid }: Task, { selected, isFocused }: Scene): Line {
  return isFocused && tid === selected
    ? restyled(text, { ...theme.selected, color: undefined, dim: false })
    : text;
}

/** As many items as fit, moved along if that is needed to show the selected one. */
export function windowOf<Item extends { task: Task }>(
  items: readonly Item[],
  count: number,
  scene: Scene,
): Item[] {
  const index = scene.isFocused ? items.findIndex(({ task }) => task.tid === scene.selected) : -1;
  const start = Math.max(0, Math.min(index - (count >> 1), items.length - count));
  return items.slice(start, start + Math.max(0, count));
}

export function scrolled(lines: readonly Line[], { scroll }: Scene, { height }: Size): Picture {
  const hidden = Math.max(0, lines.length - height);
  const start = Math.min(scroll, hidden);
  return { lines: lines.slice(start, start + height), hidden };
}
