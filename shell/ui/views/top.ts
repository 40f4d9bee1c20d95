/** top: every task, busiest first. */
import { PAGE_SIZE } from '../../../cpu/bus';
import { CYCLES_PER_SECOND } from '../../../cpu/clock';
import { STATE_LETTERS } from '../../../kernel/tasks/state';
import type { Task } from '../../../kernel/tasks/task';
import { type Heading, type Size, table } from '../text/layout';
import { fitted, type Line, line, restyled, styled, type Text } from '../text/line';
import { theme } from '../text/theme';
import { cpuTimeText, duration, percent, priorityText, stateCounts } from './format';
import {
  CHOOSING,
  doing,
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

const HEADINGS: readonly Heading[] = [
  { title: 'PID', align: 'right', width: 5 },
  { title: 'UID', align: 'right', width: 4 },
  { title: 'PR', align: 'right', width: 3 },
  { title: 'NI', align: 'right', width: 3 },
  { title: 'RES', align: 'right', width: 5 },
  { title: 'S' },
  { title: '%CPU', align: 'right', width: 5 },
  { title: 'TIME+', align: 'right', width: 8 },
  { title: 'COMMAND', width: 10 },
  { title: 'DOING' },
];
const SUMMARY_NEEDS = 12;
const METER_WIDTH = 20;

export const TOP: View = {
  title: 'Top',
  hints: CHOOSING,
  render,
  tasks: (scene) => busiestFirst(scene).map(({ task }) => task),
};

function render(scene: Scene, { width, height }: Size): Picture {
  const tasks = busiestFirst(scene);
  const heading = height >= SUMMARY_NEEDS ? summary(scene) : [];
  const shown = windowOf(tasks, height - heading.length - 1, scene);
  const [titles, ...rows] = table(
    HEADINGS,
    shown.map(({ task, share }) => cells(task, share)),
  );
  return {
    lines: [
      ...heading,
      titles,
      ...rows.map((row, index) => markedIfSelected(fitted(row, width), shown[index].task, scene)),
    ],
    caption: styled(stateCounts(tasks.map(({ task }) => STATE_LETTERS[task.state])), theme.faint),
    hidden: tasks.length - shown.length,
  };
}

/** Shares are compared in steps of 5%, so that tasks with about the same do not keep changing places. */
function busiestFirst(scene: Scene): { task: Task; share: number }[] {
  const weight = ({ task, share }: { task: Task; share: number }): number =>
    Math.round(share * 20) +
    (task.state === 'interruptible' ? 0 : 0.5) -
    (task.credentials.user.real === 0 ? 0.25 : 0);
  return [...scene.kernel.tasks]
    .map((task) => ({ task, share: shareOf(scene.history.trackOf(task), scene) }))
    .sort((left, right) => weight(right) - weight(left));
}

function cells(task: Task, share: number): Text[] {
  const { scheduling, addressSpace, usage } = task;
  return [
    String(task.tid),
    String(task.credentials.user.effective),
    priorityText(scheduling.priority - 100),
    String(scheduling.nice),
    size((addressSpace?.residentPages ?? 0) * PAGE_SIZE),
    stateLetter(task),
    shareFigure(share),
    cpuTimeText(usage.cpuTime / CYCLES_PER_SECOND),
    taskName(task),
    styled(doing(task), theme.faint),
  ];
}

function size(bytes: number): string {
  return bytes < 2 ** 20
    ? `${bytes / 1024}K`
    : `${(bytes / 2 ** 20).toFixed(bytes < 100 * 2 ** 20 ? 1 : 0)}M`;
}

function summary({ kernel, history, shareWindow }: Scene): Line[] {
  const { machine, statistics, memory } = kernel;
  const spent = history.cpus.map((track) => track.between(machine.now - shareWindow, machine.now));
  const whole = Math.max(1, Math.min(machine.now, shareWindow)) * spent.length;
  const [user, system] = (['user', 'kernel'] as const).map(
    (mode) => spent.reduce((sum, each) => sum + each[mode], 0) / whole,
  );
  const { total, free } = memory.frames;
  const swapped = memory.swap.total - memory.swap.free;
  const loads = statistics.loadAverages(machine.now).map((load) => load.toFixed(2));
  const row = (name: string, ...parts: Text[]): Line =>
    line(' ', restyled(name.padEnd(7), theme.faint), ...parts);
  const idle = percent(Math.max(0, 1 - user - system));
  return [
    row(
      'CPU',
      meter(user + system),
      ` ${percent(user)}% user, ${percent(system)}% kernel, ${idle}% idle in ${duration(shareWindow)}`,
    ),
    row(
      'Memory',
      meter(1 - free / total),
      ` ${size((total - free) * PAGE_SIZE)} used of ${size(total * PAGE_SIZE)}`,
      swapped > 0 ? `, and ${size(swapped * PAGE_SIZE)} in swap` : '',
    ),
    row(
      'Load',
      `${loads.join(' ')}; ${statistics.switches} process switches and ${statistics.forks} forks since boot`,
    ),
    [],
  ];
}

function meter(share: number): Line {
  const filled = Math.min(METER_WIDTH, Math.round(share * METER_WIDTH));
  return line(styled('▇'.repeat(filled), theme.user), styled('·'.repeat(METER_WIDTH - filled), theme.faint));
}
