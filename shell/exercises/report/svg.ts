/** `--svg`: the Gantt chart for print. Several solutions are stacked on one scale of time. */

import { widthOf } from '../../../asm/text-width';
import { counted } from '../../wording';
import { type Figures, figuresOf } from '../figures';
import { rounded } from '../scale';
import { nameOf, type Solution } from '../solution';
import { greatest } from '../totals';
import {
  axisMarks,
  type Lane,
  lanesOf,
  MOST_LANES,
  policyLabel,
  positionOf,
  type Span,
  timelinesOf,
} from './chart';
import { percent } from './layout';
import { conditions } from './text';

const [PLOT_WIDTH, EDGE, ROW, BAR] = [720, 20, 28, 18];
const CHARACTER_WIDTH = 7.5;
const LONGEST_LABEL = 32;
/** Light enough for dark text, and distinct in hue. */
const FILLS = [
  '#8ec1e8',
  '#f5b971',
  '#8fd3b0',
  '#e5a3c8',
  '#f0e07a',
  '#b6a8e0',
  '#f0998a',
  '#9fdde0',
  '#c5d98a',
  '#d0b49a',
];
const [INK, FAINT, GRID, RED] = ['#1f2933', '#5f6b76', '#e1e5e9', '#c81e1e'];

type Attributes = Readonly<Record<string, string | number>>;

function escaped(text: string): string {
  return text.replace(
    /[&<>"']/g,
    (character) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' }[character]};`,
  );
}

function tag(name: string, attributes: Attributes, content?: string): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${list.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return tag('text', { x, y, ...attributes }, escaped(words));
}

/** Each is drawn from an x and the middle of its row. The legend uses them too. */
const SHAPES = {
  running: (x: number, y: number, width: number, fill = '#c9d1d9'): string =>
    tag('rect', {
      x,
      y: y - BAR / 2,
      width,
      height: BAR,
      fill,
      stroke: width < 3 ? 'none' : INK,
      'stroke-width': 0.75,
    }),
  ready: (x: number, y: number, width: number): string =>
    tag('rect', { x, y: y - 0.75, width, height: 1.5, fill: FAINT }),
  'I/O': (x: number, y: number, width: number): string =>
    tag('rect', { x, y: y - 5, width, height: 10, fill: '#fff', stroke: FAINT, 'stroke-dasharray': '3 2' }),
  switch: (x: number, y: number, width: number): string =>
    tag('rect', { x, y: y - BAR / 2, width, height: BAR, fill: INK }),
  arrival: (x: number, y: number): string =>
    tag('path', { d: `M${x.toFixed(2)} ${y + BAR / 2 - 1}l-4 6h8z`, fill: INK }),
  deadline: (x: number, y: number): string =>
    tag('path', { d: `M${x.toFixed(2)} ${y - BAR / 2 + 1}l-4 -6h8z`, fill: '#fff', stroke: INK }),
  'missed deadline': (x: number, y: number): string => cross(x, y, RED),
  refused: (x: number, y: number): string => cross(x, y, FAINT),
} as const;

/** The shapes that mark an instant, and how far below its row's middle each must be drawn to look centred. */
const POINTS: Readonly<Record<string, number>> = {
  arrival: -11,
  deadline: 11,
  'missed deadline': 0,
  refused: 0,
};

function cross(x: number, y: number, stroke: string): string {
  return tag('path', {
    d: `M${(x - 5).toFixed(2)} ${y - 5}l10 10m0 -10l-10 10`,
    stroke,
    'stroke-width': 2.5,
    fill: 'none',
  });
}

class Drawing {
  readonly parts: string[] = [];
  readonly used = new Set<keyof typeof SHAPES>();
  /** Some bar was too narrow for its job's name. */
  hasUnnamedBar = false;
  y = EDGE;

  constructor(
    readonly left: number,
    private readonly end: number,
  ) {}

  x(time: number): number {
    return this.left + (time / this.end) * PLOT_WIDTH;
  }

  /** In the current row. What would be too thin to see is left out, unless it is the first in its place. */
  draw(shape: keyof typeof SHAPES, spans: readonly Span[], fillOf?: (index: number) => string): void {
    let last = -1;
    for (const [index, { start, end }] of spans.entries()) {
      const [x, width] = [this.x(start), this.x(end) - this.x(start)];
      if (width < 0.5 && Math.abs(x - last) < 0.5) continue;
      last = x;
      this.used.add(shape);
      this.parts.push(SHAPES[shape](x, this.y + ROW / 2, Math.max(0.5, width), fillOf?.(index)));
    }
  }

  mark(shape: keyof typeof SHAPES, times: readonly number[]): void {
    this.draw(
      shape,
      times.map((time) => ({ start: time, end: time })),
    );
  }

  endRow(label: string, weight = 'normal'): void {
    this.parts.push(
      text(this.left - 10, this.y + ROW / 2 + 4.5, shortened(label), {
        'text-anchor': 'end',
        'font-weight': weight,
      }),
    );
    this.y += ROW;
  }
}

function shortened(label: string): string {
  return [...label].length > LONGEST_LABEL ? `${[...label].slice(0, LONGEST_LABEL - 1).join('')}…` : label;
}

export function svgOf(solutions: readonly Solution[]): string {
  const [{ exercise }] = solutions;
  const hasLanes = solutions.length === 1 && exercise.firsts.length <= MOST_LANES;
  const names = exercise.firsts.map(({ declared }) => declared.name ?? '');
  const left =
    EDGE +
    10 +
    CHARACTER_WIDTH *
      greatest(
        ['CPU 00', ...(hasLanes ? names : [])].map((name) => Math.min(widthOf(name), 2 * LONGEST_LABEL)),
      );
  const end = greatest(solutions.map((each) => each.end)) || 1;
  const drawing = new Drawing(left, end);
  for (const solution of solutions) drawPanel(drawing, solution, hasLanes, end);
  if (drawing.hasUnnamedBar && !hasLanes && names.length <= FILLS.length) drawKey(drawing, names);
  if (drawing.used.size > 1) drawLegend(drawing);
  const [width, height] = [Math.ceil(left + PLOT_WIDTH + 2 * EDGE), drawing.y + EDGE / 2];
  const title = tag(
    'title',
    {},
    escaped(`Gantt chart: ${solutions.map((each) => policyLabel(each.exercise)).join('; ')}`),
  );
  const body = [title, tag('rect', { width, height, fill: '#fff' }), ...drawing.parts].join('\n');
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13, fill: INK };
  return `${tag('svg', { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img', ...font }, `\n${body}\n`)}\n`;
}

function drawPanel(drawing: Drawing, solution: Solution, hasLanes: boolean, end: number): void {
  const { exercise } = solution;
  const { parts, left } = drawing;
  const figures = figuresOf(solution);
  const lanes = hasLanes ? lanesOf(solution, figures) : [];
  parts.push(
    text(left, drawing.y + 12, `${policyLabel(exercise)}: ${conditions(solution)}`, {
      'font-size': 15,
      'font-weight': 'bold',
    }),
  );
  parts.push(text(left, drawing.y + 30, summary(solution, figures), { 'font-size': 12, fill: FAINT }));
  drawing.y += 40;

  const bottom = drawing.y + ROW * (lanes.length + exercise.cpus) + (hasLanes ? 8 : 0);
  const marks = axisMarks(
    exercise,
    end,
    Math.max(
      end / (end > 999 * exercise.scale.unit ? 12 : 25),
      end >= 4 * exercise.scale.unit ? exercise.scale.unit : 0,
    ),
  );
  for (const { at, label } of marks) {
    const x = drawing.x(at);
    parts.push(tag('line', { x1: x, x2: x, y1: drawing.y, y2: bottom + 4, stroke: GRID }));
    parts.push(text(x, bottom + 17, label, { 'text-anchor': 'middle', 'font-size': 11, fill: FAINT }));
  }
  parts.push(tag('line', { x1: left, x2: left + PLOT_WIDTH, y1: bottom, y2: bottom, stroke: FAINT }));
  for (const lane of lanes) drawJob(drawing, lane);
  if (hasLanes) drawing.y += 8;
  drawCpus(
    drawing,
    solution,
    hasLanes ? [] : figures.jobs.flatMap(({ missed, deadline }) => (missed ? (deadline ?? []) : [])),
  );
  drawing.y += 34;
}

function summary(
  { exercise: { scale } }: Solution,
  { mean, switches, utilisation, deadlines }: Figures,
): string {
  const means = (['turnaround', 'waiting', 'response'] as const).flatMap((measure) => {
    const value = mean[measure];
    return value === undefined ? [] : [`mean ${measure} ${rounded(scale.units(value))}`];
  });
  const met = deadlines ? [`${deadlines.met} of ${counted(deadlines.total, 'deadline')} met`] : [];
  return [
    ...means,
    counted(switches, 'switch', 'switches'),
    `utilisation ${percent(utilisation)}`,
    ...met,
  ].join(' · ');
}

function fillFor(position: number): string {
  return FILLS[position % FILLS.length];
}

function drawJob(
  drawing: Drawing,
  { name, position, lives, waits, slices, deadlines, refusals }: Lane,
): void {
  const due = (isMissed: boolean): number[] =>
    deadlines.filter((each) => each.isMissed === isMissed).map(({ at }) => at);
  drawing.draw('ready', lives);
  drawing.draw('I/O', waits);
  drawing.draw('running', withoutOverlaps(slices), () => fillFor(position));
  drawing.mark(
    'arrival',
    lives.map(({ start }) => start),
  );
  drawing.mark('deadline', due(false));
  drawing.mark('missed deadline', due(true));
  drawing.mark('refused', refusals);
  drawing.endRow(name);
}

/** Threads that run at once make one bar. */
function withoutOverlaps(spans: readonly Span[]): Span[] {
  const bars: { start: number; end: number }[] = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    const last = bars.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else bars.push({ start, end });
  }
  return bars;
}

function drawCpus(drawing: Drawing, solution: Solution, misses: readonly number[]): void {
  for (const [cpu, timeline] of timelinesOf(solution).entries()) {
    const slices = timeline.flatMap(({ slice }) => slice ?? []);
    const work = slices.filter(({ isSwitch }) => !isSwitch);
    drawing.draw('running', work, (index) => fillFor(positionOf(work[index])));
    drawing.draw(
      'switch',
      slices.filter(({ isSwitch }) => isSwitch),
    );
    for (const slice of work) {
      const [from, to] = [drawing.x(slice.start), drawing.x(slice.end)];
      if (CHARACTER_WIDTH * widthOf(nameOf(slice)) + 2 > to - from) {
        drawing.hasUnnamedBar = true;
        continue;
      }
      drawing.parts.push(
        text((from + to) / 2, drawing.y + ROW / 2 + 4, nameOf(slice), {
          'text-anchor': 'middle',
          'font-size': 12,
        }),
      );
    }
    if (cpu === 0) drawing.mark('missed deadline', misses);
    drawing.endRow(`CPU ${cpu}`, 'bold');
  }
}

/** Which colour is whose, for a chart that has no row for each job. */
function drawKey(drawing: Drawing, names: readonly string[]): void {
  let x = drawing.left;
  for (const [position, name] of names.map(shortened).entries()) {
    const width = 40 + CHARACTER_WIDTH * widthOf(name);
    if (x + width > drawing.left + PLOT_WIDTH) [x, drawing.y] = [drawing.left, drawing.y + ROW];
    drawing.parts.push(
      SHAPES.running(x, drawing.y + 4, 20, fillFor(position)),
      text(x + 26, drawing.y + 8, name, { 'font-size': 12 }),
    );
    x += width;
  }
  drawing.y += ROW;
}

function drawLegend(drawing: Drawing): void {
  let x = drawing.left;
  const y = drawing.y + 4;
  for (const [meaning, shape] of Object.entries(SHAPES)) {
    if (!drawing.used.has(meaning as keyof typeof SHAPES)) continue;
    const isPoint = meaning in POINTS;
    const width = isPoint ? 10 : 20;
    drawing.parts.push(
      shape(isPoint ? x + 5 : x, y + (POINTS[meaning] ?? 0), width),
      text(x + width + 6, y + 4, meaning, { 'font-size': 12, fill: FAINT }),
    );
    x += width + 24 + 6 * meaning.length;
  }
  drawing.y += 16;
}
