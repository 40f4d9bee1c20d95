/** The state diagram, with each task in the box of its state and the latest transition lit. */
import type { KernelEvent } from '../../../kernel/events';
import { STATE_LETTERS, type TaskState } from '../../../kernel/tasks/state';
import type { Task } from '../../../kernel/tasks/task';
import { box, columns, type Size } from '../text/layout';
import { fitted, joined, type Line, line, styled, widthOf } from '../text/line';
import { theme } from '../text/theme';
import { seconds } from './format';
import { type Picture, programsFirst, type Scene, STATE_STYLES, type View } from './view';

type Transition = KernelEvent<'state'>;
type Arrow = 'fork' | 'dispatch' | 'preempt' | 'sleep' | 'stop' | 'wake' | 'exit' | 'wait';

const WIDEST = 120;
const TALLEST_BOX = 6;
const [END_WIDTH, MIDDLE_WIDTH, EXIT_WIDTH] = [6, 12, 8];

export const STATES: View = { title: 'States', hints: [], render };

function render(scene: Scene, size: Size): Picture {
  const transitions = scene.log.find(['state']).filter(({ task }) => task !== 0);
  const boxHeight = Math.max(
    3,
    Math.min(TALLEST_BOX, Math.floor((size.height - 1) / (size.height > 12 ? 3.5 : 2))),
  );
  const lines = new Diagram(scene, transitions.at(-1), Math.min(size.width, WIDEST) - 1, boxHeight).lines();
  const room = size.height - lines.length - 1;
  const recent = room > 0 ? transitions.slice(-room) : [];
  const describe = (transition: Transition): Line => sentence(transition, scene);
  const log = recent.map((each) =>
    line(styled(seconds(each.cycle, 4).padStart(10), theme.faint), '  ', describe(each)),
  );
  return {
    lines: [...lines, [], ...log],
    caption: log.length > 0 ? '' : transitions.slice(-1).flatMap(describe),
  };
}

function sentence({ task, from, to, why }: Transition, { history }: Scene): Line {
  const name = history.tasks.findLast((each) => each.task.tid === task)?.task.name ?? '';
  return line(`${task} ${name}: ${from} → `, styled(to, STATE_STYLES[to]), styled(`: ${why}`, theme.faint));
}

function arrowOf({ from, to, why }: Transition): Arrow {
  if (from === 'new' || why === 'created') return 'fork';
  if (to === 'ready') return from === 'running' ? 'preempt' : 'wake';
  const arrows: Partial<Record<TaskState, Arrow>> = {
    running: 'dispatch',
    stopped: 'stop',
    zombie: 'exit',
    dead: 'wait',
  };
  return arrows[to] ?? 'sleep';
}

class Diagram {
  private readonly tasks: Task[];

  constructor(
    scene: Scene,
    private readonly latest: Transition | undefined,
    private readonly width: number,
    private readonly boxHeight: number,
  ) {
    this.tasks = [...scene.kernel.tasks].sort(programsFirst);
  }

  lines(): Line[] {
    const room = this.width - 2 * END_WIDTH - MIDDLE_WIDTH - EXIT_WIDTH;
    const narrow = Math.floor(room * 0.3);
    const wide = room - 2 * narrow;
    const across = (width: number, ...arrows: Line[]): { lines: Line[]; width: number } => ({
      lines: [...Array<Line>(Math.max(1, (this.boxHeight - arrows.length) >> 1)).fill([]), ...arrows],
      width,
    });
    const upper = columns([
      across(END_WIDTH, this.arrow('fork', 'fork─►')),
      this.box('ready', wide),
      across(MIDDLE_WIDTH, this.arrow('dispatch', '─dispatch──►'), this.arrow('preempt', '◄──preempt──')),
      this.box('running', narrow),
      across(EXIT_WIDTH, this.arrow('exit', '──exit─►')),
      this.box('zombie', narrow),
      across(END_WIDTH, this.arrow('wait', '─wait►')),
    ]);
    const whole = this.width - 2 * END_WIDTH;
    const [first, second] = [Math.floor(whole * 0.42), Math.floor(whole * 0.35)];
    const lower = columns([
      { lines: [], width: END_WIDTH },
      this.box('interruptible', first),
      this.box('uninterruptible', second),
      this.box('stopped', whole - first - second),
    ]);
    const between = line(
      ' '.repeat(END_WIDTH + 2),
      fitted(this.arrow('wake', '▲ wake, continue'), wide + MIDDLE_WIDTH),
      this.arrow('sleep', '▼ sleep'),
      '  ',
      this.arrow('stop', '▼ stop'),
    );
    return [...upper, between, ...lower].map((row) => line(' ', row));
  }

  private arrow(arrow: Arrow, text: string): Line {
    return styled(text, this.latest && arrowOf(this.latest) === arrow ? theme.key : theme.faint);
  }

  private box(state: TaskState, width: number): { lines: Line[]; width: number } {
    const inside = this.tasks.filter((task) => task.state === state);
    const title = styled(`${state[0].toUpperCase()}${state.slice(1)}`, {
      ...STATE_STYLES[state],
      bold: true,
    });
    const letter = styled(` ${STATE_LETTERS[state]}`, theme.faint);
    const rows = this.flow(inside, width - 4, this.boxHeight - 2).map((row) => line(' ', row));
    return { lines: box(line(title, letter), rows, { width, height: this.boxHeight }), width };
  }

  /** As many names as fit, and then a count of the rest. */
  private flow(tasks: readonly Task[], width: number, height: number): Line[] {
    const rows: Line[][] = [[]];
    for (const [index, { tid, name }] of tasks.entries()) {
      const label = styled(`${tid} ${name}`, tid === this.latest?.task ? theme.strong : theme.plain);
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
}
