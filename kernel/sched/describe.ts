/** The run queues as text, for /proc/sched_debug. */
import type { Processor } from '../processors';
import type { Task } from '../tasks/task';
import { milliseconds } from '../time/units';
import type { SchedClass } from './class';
import type { Entity, FairQueue } from './fair-queue';

export function taskLabel({ tid, name }: Task): string {
  return `${tid} ${name}`;
}

const indent = (lines: readonly string[], by: string): string[] => lines.map((line) => by + line);

export function describeRunQueue(processor: Processor, classes: readonly SchedClass[]): string[] {
  const { id, current, idle, runnable } = processor;
  const heading = `cpu ${id}: ${current === idle ? 'idle' : `running ${taskLabel(current)}`}, ${runnable} runnable`;
  const sections = classes.flatMap(({ name, queues }) => {
    const [first, ...rest] = queues[id].describe();
    return first === undefined ? [] : [`${name}: ${first}`, ...indent(rest, '  ')];
  });
  return [heading, ...indent(sections, '  ')];
}

/** The tree lies on its side with the leftmost at the top, so it reads downward in the order of picking. */
export function describeFairQueue(queue: FairQueue): string[] {
  if (queue.count === 0) return ['empty'];
  const running = queue.running ? entityLines(queue, queue.running, 'running  ', '  ') : [];
  const summary = `load ${queue.load}, min_vruntime ${milliseconds(queue.minVruntime)}`;
  return [summary, ...running, ...treeLines(queue, queue.tree.root, '', 'root')];
}

function treeLines(
  queue: FairQueue,
  node: Entity | undefined,
  margin: string,
  side: 'root' | 'left' | 'right',
): string[] {
  if (!node) return [];
  const link = { root: '', left: '┌─', right: '└─' }[side];
  const above = margin + { root: '', left: '  ', right: '│ ' }[side];
  const below = margin + { root: '', left: '│ ', right: '  ' }[side];
  const prefix = `${margin}${link}${node.red ? '(red)' : '(black)'} `;
  return [
    ...treeLines(queue, node.left, above, 'left'),
    ...entityLines(queue, node, prefix, below + (node.right ? '│ ' : '  ')),
    ...treeLines(queue, node.right, below, 'right'),
  ];
}

function entityLines(queue: FairQueue, entity: Entity, prefix: string, margin: string): string[] {
  const name = entity.task ? taskLabel(entity.task) : entity.name;
  const figures = `vruntime ${milliseconds(entity.vruntime)}, weight ${entity.weight}, slice ${milliseconds(queue.sliceOf(entity))}`;
  const members = entity.group ? describeFairQueue(entity.group.members) : [];
  return [`${prefix}${name}: ${figures}`, ...indent(members, `${margin}  `)];
}
