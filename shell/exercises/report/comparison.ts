/** `--compare`: one workload under several policies, side by side. */

import { type Figures, figuresOf } from '../figures';
import { rounded } from '../scale';
import type { Solution } from '../solution';
import { greatest } from '../totals';
import { policyLabel, timelinesOf } from './chart';
import { explanation } from './explanation';
import { axis, cpuLane, Grid } from './gantt';
import { type Look, padded, page, percent, tabulated } from './layout';
import { conditions, runName } from './text';

const MOST_JOBS_LISTED = 16;

type Criterion = readonly [
  heading: string,
  value: (figures: Figures) => number | undefined,
  show: (value: number) => string,
  best: (...values: number[]) => number,
];

export function comparison(solutions: readonly Solution[], look: Look): string {
  const figures = solutions.map(figuresOf);
  const labels = solutions.map(({ exercise }) => policyLabel(exercise).replace(', quantum ', ' q='));
  return page([
    [conditions(solutions[0])],
    charts(solutions, labels, look),
    criteria(solutions, figures, labels, look),
    finishes(solutions, figures, labels),
    ...solutions.map((each, index) =>
      each.exercise.settings.explains ? [`Under ${labels[index]}`, ...explanation(each)] : [],
    ),
  ]);
}

function charts(solutions: readonly Solution[], labels: readonly string[], look: Look): string[] {
  const rows = solutions.flatMap((solution, index) =>
    timelinesOf(solution).map((timeline, cpu, { length }) => ({
      timeline,
      label: length > 1 ? `${labels[index]}, CPU ${cpu}` : labels[index],
    })),
  );
  const margin = greatest(rows.map(({ label }) => label.length)) + 2;
  const grid = new Grid(solutions, Math.max(20, look.width - margin - 4));
  return [
    ' '.repeat(margin) + axis(solutions[0], grid),
    ...rows.map(({ timeline, label }) => (padded(label, margin) + cpuLane(timeline, grid, look)).trimEnd()),
  ];
}

function criteria(
  [{ exercise }]: readonly Solution[],
  figures: readonly Figures[],
  labels: readonly string[],
  { width }: Look,
): string[] {
  const time = (cycles: number): string => exercise.scale.units(cycles).toFixed(2);
  const all: Criterion[] = [
    ['Turnaround', ({ mean }) => mean.turnaround, time, Math.min],
    ['Normalised', ({ mean }) => mean.normalised, (value) => value.toFixed(2), Math.min],
    ['Waiting', ({ mean }) => mean.waiting, time, Math.min],
    ['Response', ({ mean }) => mean.response, time, Math.min],
    ['Spread', ({ spread }) => spread?.deviation, time, Math.min],
    ['Switches', ({ switches }) => switches, String, Math.min],
    ['Fairness', ({ fairness }) => fairness, (value) => value.toFixed(3), Math.max],
    ['Utilisation', ({ utilisation }) => utilisation, percent, Math.max],
    ['Throughput', ({ throughput }) => throughput, (value) => rounded(value, 3), Math.max],
    ['Deadlines met', ({ deadlines }) => deadlines?.met, String, Math.max],
  ];
  const columns = all.flatMap(([heading, valueIn, show, best]) => {
    const values = figures.map(valueIn);
    const known = values.filter((value) => value !== undefined);
    if (known.length === 0) return [];
    const winner = known.every((value) => value === known[0]) ? undefined : best(...known);
    return [
      [
        `${heading} `,
        ...values.map((value) =>
          value === undefined ? '- ' : `${show(value)}${value === winner ? '*' : ' '}`,
        ),
      ],
    ];
  });
  const table = (some: readonly string[][]): string[] =>
    tabulated(['Policy', ...labels].map((label, row) => [label, ...some.map((column) => column[row])]));
  const whole = table(columns);
  const parts =
    whole[0].length <= width ? whole : [...table(columns.slice(0, 5)), '', ...table(columns.slice(5))];
  return [...parts, 'Turnaround to response are means. * marks the best.'];
}

function finishes(
  [{ exercise }]: readonly Solution[],
  figures: readonly Figures[],
  labels: readonly string[],
): string[] {
  if (figures[0].jobs.length > MOST_JOBS_LISTED) return [];
  const rows = figures.map(({ jobs }, index) => [
    labels[index],
    ...jobs.map(({ finish, run, missed }) =>
      finish === undefined ? run.status : `${exercise.scale.show(finish)}${missed ? ' late' : ''}`,
    ),
  ]);
  return tabulated([['Finish', ...figures[0].jobs.map(runName)], ...rows]);
}
