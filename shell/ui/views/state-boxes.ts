/** What every state diagram is drawn with: a box of tasks, and the arrows between two boxes. */
import type { Task } from '../../../kernel/tasks/task';
import { box, type Size } from '../text/layout';
import { joined, type Line, line, styled, widthOf } from '../text/line';
import { theme } from '../text/theme';

export interface Block {
  readonly lines: Line[];
  readonly width: number;
}

/** `marked` is the task that moved last. */
export function taskBox(title: Line, tasks: readonly Task[], marked: number | undefined, size: Size): Block {
  const rows = flow(tasks, marked, size.width - 4, size.height - 2).map((row) => line(' ', row));
  return { lines: box(title, rows, size), width: size.width };
}

export function between(arrows: readonly Line[], { width, height }: Size): Block {
  return { lines: [...Array<Line>(Math.max(1, (height - arrows.length) >> 1)).fill([]), ...arrows], width };
}

/** As many names as fit, and then a count of the rest. */
function flow(tasks: readonly Task[], marked: number | undefined, width: number, height: number): Line[] {
  const rows: Line[][] = [[]];
  for (const [index, { tid, name }] of tasks.entries()) {
    const label = styled(`${tid} ${name}`, tid === marked ? theme.strong : theme.plain);
    const reserve =
      rows.length === height && index < tasks.length - 1 ? `  +${tasks.length - index - 1}`.length : 0;
    const row = rows[rows.length - 1];
    if (row.length === 0 || widthOf(joined([...row, label], '  ')) + reserve <= width) row.push(label);
    else if (rows.length < height) rows.push([label]);
    else {
      row.push(styled(`+${tasks.length - index}`, theme.faint));
      break;
    }
  }
  return rows.map((row) => joined(row, '  '));
}
