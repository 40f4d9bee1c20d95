/** The timeline: a lane for each CPU and each task, beside the columns of a process table. */
import { INIT_PID } from '../../../kernel/tasks/table';
import type { TaskTrack } from '../models/history';
import type { TimeSpent, Track } from '../models/track';
import type { Size } from '../text/layout';
import { fitted, joined, type Line, line, restyled, type Span, styled, type Text } from '../text/line';
import { theme } from '../text/theme';
import { duration, percent } from './format';
import {
  CHOOSING,
  markedIfSelected,
  type Picture,
  type Scene,
  shareFigure,
  shareOf,
  stateLetter,
  taskName,
  type View,
  windowOf,
} from './view';

const LABEL_WIDTH = 30;
const TICK_SPACING = 10;
/** A bar's height is the part of the cell that was spent running. The tallest leaves a gap between lanes. */
const BARS = [...'▁▂▃▄▅▆▇'].map((text): Span => ({ text, style: theme.user }));
const CELLS = {
  kernel: { text: '▒', style: theme.kernel },
  ready: { text: '─', style: theme.ready },
  blocked: { text: '·', style: theme.blocked },
  stopped: { text: '×', style: theme.stopped },
  idle: { text: ' ', style: theme.plain },
} as const satisfies Record<string, Span>;
/** A switch runs a little past the tick, and that sliver should not blur the next cell. */
const SLIVER = 0.06;

const LEGEND = joined(
  [
    line([BARS[6]], ' user'),
    ...(['kernel', 'ready', 'blocked', 'stopped'] as const).map((name) => line([CELLS[name]], ` ${name}`)),
  ],
  '  ',
);

interface Interval {
  readonly start: number;
  readonly end: number;
  readonly cells: number;
  readonly scale: number;
}

export const TIMELINE: View = {
  title: 'Timeline',
  hints: [['+/-', 'zoom'], ...CHOOSING],
  render,
  tasks: ({ kernel }) => [...kernel.tasks].sort((left, right) => left.tid - right.tid),
};

function render(scene: Scene, { width, height }: Size): Picture {
  const interval = shownInterval(scene, Math.max(1, width - LABEL_WIDTH));
  const tasks = tasksOfInterest(scene, interval);
  const cpus = scene.history.cpus.slice(0, Math.max((height - 1) >> 1, height - 1 - tasks.length));
  const room = Math.max(0, height - 1 - cpus.length);
  const shown = scene.isFocused ? windowOf(tasks.sort(byId), room, scene) : tasks.slice(0, room).sort(byId);
  return {
    lines: [
      restyled(line(label('PID', 'COMMAND', 'S', 'NI', '%CPU'), axis(interval)), theme.faint),
      ...cpus.map((track, id) => {
        const share = percent(shareOf(track, scene));
        return line(label('', styled(`CPU ${id}`, theme.strong), '', '', share), lane(track, interval));
      }),
      ...shown.map((entry) => line(taskLabel(entry, scene), lane(entry.track, interval))),
    ],
    caption: line(LEGEND, styled(`  cell ${duration(scene.scale)}`, theme.faint)),
    hidden: tasks.length - shown.length + scene.history.cpus.length - cpus.length,
  };
}

/** An idle machine's timeline stands still at its last activity, so that a short program can be studied. */
function shownInterval({ kernel, history, scale, isIdle }: Scene, cells: number): Interval {
  const end = isIdle
    ? Math.max(...history.cpus.map(({ changedAt }) => changedAt)) + scale
    : kernel.machine.now;
  return { start: (Math.ceil(end / scale) - cells) * scale, end, cells, scale };
}

/** The most telling first. The order does not depend on who is running, so rows stay put. */
function tasksOfInterest(scene: Scene, { start }: Interval): TaskTrack[] {
  const rank = ({ task, track, wasProgram }: TaskTrack): number => {
    const isRecent = track.changedAt >= start;
    if (task.state === 'dead') return isRecent ? (wasProgram ? 2 : 4) : Infinity;
    if (task.isKernelThread || task.tid === INIT_PID) return isRecent || scene.isFocused ? 5 : Infinity;
    return wasProgram || task.state !== 'interruptible' ? 1 : 3;
  };
  return scene.history.tasks
    .map((entry) => ({ entry, rank: rank(entry) }))
    .filter((each) => each.rank !== Infinity)
    .sort((left, right) => left.rank - right.rank || right.entry.task.startedAt - left.entry.task.startedAt)
    .map(({ entry }) => entry);
}

function byId(left: TaskTrack, right: TaskTrack): number {
  return left.task.tid - right.task.tid;
}

function label(pid: Text, name: Text, state: Text, nice: Text, share: Text): Line {
  const cells = [fitted(pid, 5, 'right'), fitted(name, 10), fitted(state, 1), fitted(nice, 3, 'right')];
  return line(joined([...cells, fitted(share, 5, 'right')], ' '), '  ');
}

function taskLabel({ task, track }: TaskTrack, scene: Scene): Line {
  const text = label(
    String(task.tid),
    taskName(task),
    stateLetter(task),
    String(task.scheduling.nice),
    shareFigure(shareOf(track, scene)),
  );
  return task.state === 'dead'
    ? restyled(text, { dim: true, bold: false })
    : markedIfSelected(text, task, scene);
}

/** Marks count back from the right edge, and each label ends at its mark. */
function axis({ cells, scale }: Interval): string {
  const marksEvery = (spacing: number): string[] =>
    Array.from({ length: Math.floor(cells / spacing) }, (_, index) =>
      ` ${index === 0 ? 'now' : `-${duration(index * spacing * scale)}`}╷`.padStart(spacing),
    );
  const close = marksEvery(TICK_SPACING);
  const marks = close.every(({ length }) => length === TICK_SPACING) ? close : marksEvery(2 * TICK_SPACING);
  return marks.reverse().join('').padStart(cells);
}

function lane(track: Track, { start, end, cells, scale }: Interval): Line {
  const spans: Span[] = [];
  for (let index = 0; index < cells; index++) {
    const from = start + index * scale;
    const length = Math.min(scale, end - from);
    const cell = cellFor(track.between(from, from + length), length);
    const last = spans.at(-1);
    if (last?.style === cell.style)
      spans[spans.length - 1] = { text: last.text + cell.text, style: cell.style };
    else spans.push(cell);
  }
  return spans;
}

function cellFor({ user, kernel, ready, blocked, stopped }: TimeSpent, length: number): Span {
  const running = user + kernel;
  const isSliver = running < length * SLIVER && ready > length / 2;
  if (running > 0 && !isSliver)
    return kernel > user
      ? CELLS.kernel
      : BARS[Math.min(BARS.length, Math.ceil((running / length) * BARS.length)) - 1];
  const longest = Math.max(ready, blocked, stopped);
  if (longest === 0) return CELLS.idle;
  return longest === ready ? CELLS.ready : longest === blocked ? CELLS.blocked : CELLS.stopped;
}
