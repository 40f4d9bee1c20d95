/** Each CPU's run queue, as its scheduling classes describe it, and every wait queue that has a sleeper. */
import type { Kernel } from '../../../kernel/kernel';
import type { Processor } from '../../../kernel/processors';
import { taskLabel } from '../../../kernel/sched/describe';
import type { WaitQueue } from '../../../kernel/sched/wait-queue';
import type { Task } from '../../../kernel/tasks/task';
import { columns, type Size } from '../text/layout';
import { fitted, type Line, line, styled } from '../text/line';
import { theme } from '../text/theme';
import { type Picture, programsFirst, type Scene, scrolled, type View } from './view';

const SIDE_BY_SIDE_NEEDS = 150;
const SLEEPERS_NAMED = 8;

export const QUEUES: View = { title: 'Queues', hints: [['↑/↓', 'scroll']], render };

function render(scene: Scene, size: Size): Picture {
  const { kernel } = scene;
  const running = kernel.processors.all.flatMap((processor) => runQueue(processor, kernel));
  const waiting = waitQueues(kernel);
  const caption = styled('a run queue reads downward, in the order of picking', theme.faint);
  const half = size.width >> 1;
  if (size.width >= SIDE_BY_SIDE_NEEDS) {
    const parts = [running, waiting].map((lines) => ({ lines, width: half }));
    return { ...scrolled(columns(parts), scene, size), caption };
  }
  if (scene.isFocused) return { ...scrolled([...running, [], ...waiting], scene, size), caption };
  // Where there is no scrolling, neither kind of queue may crowd out the other.
  const upper = running.slice(0, Math.max(Math.ceil(size.height * 0.6), size.height - waiting.length));
  const gap = running.length + waiting.length < size.height ? [[]] : [];
  const hidden = Math.max(0, running.length + waiting.length - size.height);
  return { lines: [...upper, ...gap, ...waiting], caption, hidden };
}

function runQueue({ id, current, idle, runnable }: Processor, { scheduler }: Kernel): Line[] {
  const classes = scheduler.classes.flatMap(({ name, queues }) => {
    const [summary, ...tasks] = queues[id].describe();
    if (summary === undefined || summary === 'empty') return [];
    return [
      line('   ', styled(name, theme.accent), styled(`: ${summary}`, theme.faint)),
      ...tasks.map(queueLine),
    ];
  });
  const state = current === idle ? 'idle' : `running ${taskLabel(current)}`;
  return [
    line(' ', styled(`Run queue of CPU ${id}`, theme.title), `  ${state}, ${runnable} runnable`),
    ...classes,
  ];
}

function queueLine(text: string): Line {
  const [, margin, mark, rest] = /^([ │┌└─]*)(running|\(red\)|\(black\))?(.*)$/s.exec(text) ?? [];
  const style = mark === 'running' ? theme.user : mark === '(red)' ? theme.kernel : theme.faint;
  return line('     ', styled(margin, theme.border), styled(mark ?? '', style), rest);
}

/** A queue's event is worded as it was when the task went to sleep, because asking again could read guest memory. */
function waitQueues({ tasks }: Kernel): Line[] {
  const sleepers = [...tasks].filter(({ sleeping, state }) => sleeping && state !== 'running');
  const queues = new Map<WaitQueue, Task>();
  for (const task of sleepers.sort(programsFirst))
    for (const queue of task.sleeping?.queues ?? []) if (!queues.has(queue)) queues.set(queue, task);
  const rows = [...queues].map(([queue, first]) => {
    const names = [...queue.waiters].slice(0, SLEEPERS_NAMED).map(taskLabel).join(', ');
    const more =
      queue.waiters.size > SLEEPERS_NAMED ? `, and ${queue.waiters.size - SLEEPERS_NAMED} more` : '';
    const event = first.sleeping?.queues[0] === queue ? first.stateReason.replace(/^waits /, '') : '';
    return line(
      '   ',
      fitted(styled(queue.channel, theme.accent), 18),
      `${names}${more}`.padEnd(14),
      styled(`  ${event}`, theme.faint),
    );
  });
  return [line(' ', styled('Wait queues', theme.title)), ...rows];
}
