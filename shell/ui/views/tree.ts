/** The process tree, from process 0 down, with each process's threads under it. */
import type { Kernel } from '../../../kernel/kernel';
import type { Task } from '../../../kernel/tasks/task';
import type { Size } from '../text/layout';
import { fitted, line, styled } from '../text/line';
import { theme } from '../text/theme';
import {
  CHOOSING,
  doing,
  markedIfSelected,
  type Picture,
  type Scene,
  stateLetter,
  taskName,
  type View,
  windowOf,
} from './view';

interface Branch {
  readonly task: Task;
  /** The lines that lead to it. */
  readonly margin: string;
}

/** Deeper levels are drawn at this one, so that a long chain of forks leaves room for names. */
const DEEPEST_MARGIN = 30;

export const TREE: View = {
  title: 'Tree',
  hints: CHOOSING,
  render,
  tasks: ({ kernel }) => branches(kernel).map(({ task }) => task),
};

function render(scene: Scene, { width, height }: Size): Picture {
  const all = branches(scene.kernel);
  const shown = windowOf(all, height, scene);
  const names = shown.map(({ task, margin }) =>
    line(
      ' ',
      styled(margin, theme.border),
      styled(
        task.isLeader ? taskName(task) : `{${task.name}}`,
        task.state === 'running' ? theme.strong : theme.plain,
      ),
      styled(` ${task.tid}`, theme.accent),
    ),
  );
  const nameWidth = Math.max(26, ...shown.map(({ margin, task }) => margin.length + task.name.length + 10));
  const processes = all.filter(({ task }) => task.isLeader).length;
  return {
    lines: shown.map(({ task }, index) => {
      const row = line(
        fitted(names[index], nameWidth),
        stateLetter(task),
        '  ',
        styled(doing(task), theme.faint),
      );
      return markedIfSelected(fitted(row, width), task, scene);
    }),
    caption: styled(`${processes} processes, ${all.length} tasks; {braces} mark a thread`, theme.faint),
    hidden: all.length - shown.length,
  };
}

/** Depth first. It keeps its own stack, because a chain of processes can be thousands deep. */
function branches({ tasks }: Kernel): Branch[] {
  const below = new Map<number, Task[]>();
  for (const task of tasks) {
    const above = task.isLeader ? task.process.parent.process.pid : task.process.pid;
    if (!below.has(above)) below.set(above, []);
    below.get(above)?.push(task);
  }
  const result: Branch[] = [];
  const stack = (below.get(0) ?? []).map((task) => ({ task, margin: '', inner: '' })).reverse();
  for (let branch = stack.pop(); branch; branch = stack.pop()) {
    result.push(branch);
    const inner = branch.inner.slice(-DEEPEST_MARGIN);
    for (const [index, task] of (below.get(branch.task.tid) ?? []).toReversed().entries())
      stack.push({
        task,
        margin: inner + (index === 0 ? '└─ ' : '├─ '),
        inner: inner + (index === 0 ? '   ' : '│  '),
      });
  }
  return result;
}
