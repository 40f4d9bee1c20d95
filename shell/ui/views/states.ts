/** The state diagram, in Linux's model or the textbook's, with each task in its box and the latest transition lit. */
import type { KernelEvent } from '../../../kernel/events';
import { MODELS, type TextbookModel, TRANSITION_KINDS, transitionsIn } from '../../../kernel/tasks/models';
import { STATE_LETTERS, type TaskState } from '../../../kernel/tasks/state';
import type { Task } from '../../../kernel/tasks/task';
import { columns, type Size } from '../text/layout';
import { fitted, type Line, line, styled } from '../text/line';
import { type Style, theme } from '../text/theme';
import { seconds } from './format';
import { type Block, between, taskBox } from './state-boxes';
import { MODEL_STYLES, TextbookDiagram } from './state-models';
import { type Picture, programsFirst, type Scene, STATE_STYLES, type View } from './view';

type Transition = KernelEvent<'state'>;
type Arrow = 'fork' | 'dispatch' | 'preempt' | 'sleep' | 'stop' | 'wake' | 'exit' | 'wait';

interface Move {
  readonly cycle: number;
  readonly task: number;
  readonly from: string;
  readonly to: string;
  readonly why: string;
}

const WIDEST = 120;
const TALLEST_BOX = 6;
const [END_WIDTH, MIDDLE_WIDTH, EXIT_WIDTH] = [6, 12, 8];
const STYLES: Readonly<Record<string, Style>> = { ...STATE_STYLES, ...MODEL_STYLES };

export const STATES: View = { title: 'States', hints: [['m', 'model']], render };

function render(scene: Scene, size: Size): Picture {
  const model = MODELS[(scene.model ?? 0) % MODELS.length];
  // Seven states take a third row of boxes.
  const height = size.height - 1 - (model === '7' ? 4 : 0);
  const boxHeight = Math.max(3, Math.min(TALLEST_BOX, Math.floor(height / (size.height > 12 ? 3.5 : 2))));
  const boxes = { width: Math.min(size.width, WIDEST) - 1, height: boxHeight };
  const { lines, moves } =
    model === 'linux' ? drawLinux(scene, boxes) : drawTextbook(model, scene, boxes, size.height);
  const room = size.height - lines.length - 1;
  const recent = room > 0 ? moves.slice(-room) : [];
  const describe = (move: Move): Line => sentence(move, scene);
  const log = recent.map((each) =>
    line(styled(seconds(each.cycle, 4).padStart(10), theme.faint), '  ', describe(each)),
  );
  const name = styled(model === 'linux' ? "Linux's states" : `the ${model}-state model`, theme.faint);
  return {
    lines: [...lines, [], ...log],
    caption: log.length > 0 ? name : moves.slice(-1).flatMap(describe),
  };
}

function drawLinux(scene: Scene, { width, height }: Size): { lines: Line[]; moves: Move[] } {
  const moves = scene.log.find(['state']).filter(({ task }) => task !== 0);
  return { lines: new Diagram(scene, moves.at(-1), width, height).lines(), moves };
}

function drawTextbook(
  model: TextbookModel,
  scene: Scene,
  { width, height }: Size,
  rows: number,
): { lines: Line[]; moves: Move[] } {
  // The swapper and the disk's thread change state so often that they would hide everything else.
  const moves = transitionsIn(model, scene.log.find(TRANSITION_KINDS)).filter(
    ({ task }) => !scene.kernel.tasks.find(task)?.isKernelThread,
  );
  const tasks = [...scene.kernel.tasks].sort(programsFirst);
  const lines = new TextbookDiagram(model, tasks, moves.at(-1), width, height).lines();
  // In a short panel it is the row of New and Exit that gives way.
  return { lines: lines.slice(-rows).map((row) => line(' ', row)), moves };
}

function sentence({ task, from, to, why }: Move, { history }: Scene): Line {
  const name = history.tasks.findLast((each) => each.task.tid === task)?.task.name ?? '';
  return line(`${task} ${name}: ${from} → `, styled(to, STYLES[to]), styled(`: ${why}`, theme.faint));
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
    const across = (width: number, ...arrows: Line[]): Block =>
      between(arrows, { width, height: this.boxHeight });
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
    const middle = line(
      ' '.repeat(END_WIDTH + 2),
      fitted(this.arrow('wake', '▲ wake, continue'), wide + MIDDLE_WIDTH),
      this.arrow('sleep', '▼ sleep'),
      '  ',
      this.arrow('stop', '▼ stop'),
    );
    return [...upper, middle, ...lower].map((row) => line(' ', row));
  }

  private arrow(arrow: Arrow, text: string): Line {
    return styled(text, this.latest && arrowOf(this.latest) === arrow ? theme.key : theme.faint);
  }

  private box(state: TaskState, width: number): Block {
    // Linux has no box for a job that waits for admission, or for a suspended task.
    const shown = (task: Task): TaskState =>
      STATE_LETTERS[task.state] === 'D' ? 'uninterruptible' : task.state;
    const inside = this.tasks.filter((task) => shown(task) === state);
    const title = styled(`${state[0].toUpperCase()}${state.slice(1)}`, {
      ...STATE_STYLES[state],
      bold: true,
    });
    const letter = styled(` ${STATE_LETTERS[state]}`, theme.faint);
    return taskBox(line(title, letter), inside, this.latest?.task, { width, height: this.boxHeight });
  }
}
