/** The Gantt chart in text: a lane for each CPU and each job, and then the exact times. */

import { widthOf } from '../../../asm/text-width';
import { greatestCommonDivisor } from '../../../kernel/sched/textbook/planner';
import type { Figures } from '../figures';
import { nameOf, type Solution } from '../solution';
import { greatest } from '../totals';
import {
  axisMarks,
  type Lane,
  lanesOf,
  MOST_LANES,
  positionOf,
  type Span,
  type Stretch,
  timelinesOf,
} from './chart';
import { type Look, padded, wrapped } from './layout';

const MOST_LISTED = 150;
const WIDEST_UNIT = 4;
const COLOURS = [34, 33, 32, 35, 36, 31, 94, 93, 92, 95, 96, 91];
const MARKS = {
  running: '█',
  ready: '─',
  'I/O': '·',
  switch: '▒',
  'missed deadline': '!',
  refused: '×',
} as const;

/** Which columns a stretch of time gets. */
export class Grid {
  readonly end: number;
  readonly columns: number;
  /** Whether every change falls exactly between two columns. */
  readonly isExact: boolean;

  constructor(solutions: readonly Solution[], room: number) {
    this.end = greatest(solutions.map(({ end }) => end));
    let grain = this.end;
    for (const { slices, waits, runs } of solutions) {
      const times = [...slices, ...waits].flatMap((span) => [span.start, span.end]);
      for (const time of [...times, ...runs.map(({ release }) => release.arrival)])
        if (time % grain !== 0) grain = Number(greatestCommonDivisor(BigInt(grain), BigInt(time)));
    }
    const grains = this.end / grain;
    this.isExact = grains <= room;
    this.columns = this.isExact
      ? grains * Math.min(Math.floor(room / grains), Math.max(WIDEST_UNIT, Math.ceil(40 / grains)))
      : room;
  }

  at(time: number): number {
    return Math.round((time / this.end) * this.columns);
  }
}

export function ganttChart(solution: Solution, figures: Figures, look: Look): string[] {
  const everyLane = lanesOf(solution, figures);
  const lanes = everyLane.length <= MOST_LANES ? everyLane : [];
  const timelines = timelinesOf(solution);
  const margin =
    Math.min(
      24,
      greatest([...lanes.map(({ name }) => widthOf(name)), `CPU ${timelines.length - 1}`.length]),
    ) + 2;
  const grid = new Grid([solution], Math.max(20, look.width - margin - 4));
  const rows = lanes.map((lane) => jobLane(lane, grid));
  const strips = timelines.map((timeline) => cpuLane(timeline, grid, look));
  const used = [...rows.flat(), ...strips].join('');
  const legend = Object.entries(MARKS).flatMap(([meaning, mark]) =>
    used.includes(mark) ? [`${mark} ${meaning}`] : [],
  );
  const notes = [...legend, ...(grid.isExact ? [] : ['(drawn to the nearest column)'])];
  return [
    ' '.repeat(margin) + axis(solution, grid),
    ...strips.map((strip, cpu) => padded(`CPU ${cpu}`, margin) + strip),
    ...lanes.map(({ name, position }, index) => {
      const cells = rows[index].join('').replace(/█+/g, (bar) => painted(bar, position, look));
      return padded(clipped(name, margin - 2), margin) + cells;
    }),
    ' '.repeat(margin) + notes.join('  '),
  ].map((line) => line.trimEnd());
}

function clipped(name: string, width: number): string {
  const characters = [...name].slice(0, width + 1);
  if (widthOf(name) <= width) return name;
  while (widthOf(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}

function painted(text: string, position: number, { hasColour }: Look, isReversed = false): string {
  return hasColour
    ? `\x1b[${isReversed ? '7;' : ''}${COLOURS[position % COLOURS.length]}m${text}\x1b[0m`
    : text;
}

export function axis({ exercise }: Solution, grid: Grid): string {
  const perColumn = grid.end / grid.columns;
  // Labels need more room as they grow, and whole units are marked where there are enough of them.
  for (let apart = 3; ; apart++) {
    const least = Math.max(apart * perColumn, grid.end >= 4 * exercise.scale.unit ? exercise.scale.unit : 0);
    const marks = axisMarks(exercise, grid.end, least);
    if (marks.length > 1 && marks.some(({ label }) => label.length >= apart)) continue;
    return marks.reduce((line, { at, label }) => line.padEnd(grid.at(at)) + label, '');
  }
}

/** Each turn begins with its job's name, if there is room for that. */
export function cpuLane(timeline: readonly Stretch[], grid: Grid, look: Look): string {
  const cells = timeline.map(({ start, end, slice }) => {
    const width = grid.at(end) - grid.at(start);
    if (!slice || width === 0) return ' '.repeat(width);
    if (slice.isSwitch) return MARKS.switch.repeat(width);
    const name =
      [nameOf(slice), slice.run.release.declared.name ?? ''].find((each) => widthOf(each) <= width) ?? '';
    const filler = look.hasColour ? ' ' : '=';
    return painted(name + filler.repeat(width - widthOf(name)), positionOf(slice), look, true);
  });
  return cells.join('');
}

function jobLane({ lives, waits, slices, deadlines, refusals }: Lane, grid: Grid): string[] {
  const cells: string[] = new Array(grid.columns + 1).fill(' ');
  const draw = (spans: readonly Span[], mark: string, least = 0): void => {
    for (const { start, end } of spans)
      cells.fill(mark, grid.at(start), Math.max(grid.at(start) + least, grid.at(end)));
  };
  draw(lives, MARKS.ready);
  draw(waits, MARKS['I/O']);
  draw(slices, MARKS.running, 1);
  for (const { at, isMissed } of deadlines) if (isMissed) cells[grid.at(at)] = MARKS['missed deadline'];
  for (const at of refusals) cells[grid.at(at)] = MARKS.refused;
  return cells;
}

export function exactTimes(solution: Solution, { width }: Look): string[] {
  const { show } = solution.exercise.scale;
  return timelinesOf(solution).flatMap((timeline, cpu) => {
    const items = timeline.slice(0, MOST_LISTED).map(({ start, end, slice }) => {
      const name = slice ? (slice.isSwitch ? '(switch)' : nameOf(slice)) : '(idle)';
      return `${name} ${show(start)}-${show(end)}`;
    });
    const more =
      timeline.length > MOST_LISTED ? [`and ${timeline.length - MOST_LISTED} more, which --json lists`] : [];
    return wrapped(`CPU ${cpu}:`, [...items, ...more], width);
  });
}
