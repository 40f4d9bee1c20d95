/** The textbook's diagrams of two, five and seven states. */
import { type ModelState, stateIn, type TextbookModel, type Transition } from '../../../kernel/tasks/models';
import type { Task } from '../../../kernel/tasks/task';
import { columns } from '../text/layout';
import { fitted, type Line, line, styled } from '../text/line';
import { type Style, theme } from '../text/theme';
import { type Block, between, taskBox } from './state-boxes';
import { STATE_STYLES } from './view';

export const MODEL_STYLES: Readonly<Record<ModelState, Style>> = {
  New: theme.plain,
  Ready: STATE_STYLES.ready,
  Running: STATE_STYLES.running,
  Blocked: STATE_STYLES.interruptible,
  'Ready/Suspended': STATE_STYLES.suspended,
  'Blocked/Suspended': STATE_STYLES.suspended,
  Exit: STATE_STYLES.zombie,
  'Not running': theme.plain,
};

const GAP = 11;

/**
 * Five and seven states take two rows. Admission and suspension are on the left, the CPU is on the right,
 * and the events that end a wait lead upward.
 */
export class TextbookDiagram {
  constructor(
    private readonly model: TextbookModel,
    private readonly tasks: readonly Task[],
    private readonly latest: Transition | undefined,
    private readonly width: number,
    private readonly boxHeight: number,
  ) {}

  lines(): Line[] {
    if (this.model === '2') return this.twoStates();
    return this.model === '5' ? this.fiveStates() : this.sevenStates();
  }

  private twoStates(): Line[] {
    const running = Math.floor((this.width - GAP) * 0.35);
    return columns([
      this.box('Not running', this.width - GAP - running),
      this.across('Not running', 'Running', 'dispatch', 'pause'),
      this.box('Running', running),
    ]);
  }

  private fiveStates(): Line[] {
    const [admit, release] = [8, 10];
    const room = this.width - admit - GAP - release;
    const side = Math.floor(room * 0.22);
    const running = Math.max(13, side);
    const ready = room - 2 * side - running;
    return [
      ...columns([
        this.box('New', side),
        this.across('New', 'Ready', 'admit', undefined, admit),
        this.box('Ready', ready),
        this.across('Ready', 'Running', 'dispatch', 'timeout'),
        this.box('Running', running),
        this.across('Running', 'Exit', 'release', undefined, release),
        this.box('Exit', side),
      ]),
      line(
        ' '.repeat(side + admit + 2),
        fitted(this.arrow('Blocked', 'Ready', '▲ event occurs'), ready + GAP),
        this.arrow('Running', 'Blocked', '▼ event wait'),
      ),
      ...columns([{ lines: [], width: side + admit }, this.box('Blocked', ready + GAP + running)]),
    ];
  }

  private sevenStates(): Line[] {
    const left = Math.max(22, Math.floor((this.width - 2 * GAP) * 0.34));
    const right = Math.floor((this.width - 2 * GAP - left) * 0.45);
    const middle = this.width - 2 * GAP - left - right;
    const under = (first: Line, second: Line, third: Line): Line =>
      line('  ', fitted(first, left + GAP), fitted(second, middle + GAP), third);
    const top = Math.min(3, this.boxHeight);
    return [
      ...columns([
        this.box('New', left + GAP + middle, top),
        { lines: [], width: GAP },
        this.box('Exit', right, top),
      ]),
      under(
        this.arrow('New', 'Ready/Suspended', '▼ admit'),
        this.arrow('New', 'Ready', '▼ admit'),
        styled('▲ release', this.latest?.to === 'Exit' ? theme.key : theme.faint),
      ),
      ...columns([
        this.box('Ready/Suspended', left),
        this.across('Ready/Suspended', 'Ready', 'activate', 'suspend'),
        this.box('Ready', middle),
        this.across('Ready', 'Running', 'dispatch', 'timeout'),
        this.box('Running', right),
      ]),
      under(
        line(
          this.arrow('Blocked/Suspended', 'Ready/Suspended', '▲ event'),
          '  ',
          this.arrow('Running', 'Ready/Suspended', '▲ from Running'),
        ),
        this.arrow('Blocked', 'Ready', '▲ event occurs'),
        this.arrow('Running', 'Blocked', '▼ event wait'),
      ),
      ...columns([
        this.box('Blocked/Suspended', left),
        this.across('Blocked/Suspended', 'Blocked', 'activate', 'suspend'),
        this.box('Blocked', middle + GAP + right),
      ]),
    ];
  }

  private box(state: ModelState, width: number, height = this.boxHeight): Block {
    const inside = this.tasks.filter((task) => stateIn(this.model, task) === state);
    const title = styled(state, { ...MODEL_STYLES[state], bold: true });
    return taskBox(title, inside, this.latest?.task, { width, height });
  }

  private across(left: ModelState, right: ModelState, forth: string, back?: string, width = GAP): Block {
    const arrows = [this.arrow(left, right, `${`─${forth}`.padEnd(width - 1, '─')}►`)];
    if (back) arrows.push(this.arrow(right, left, `◄─${back}`.padEnd(width, '─')));
    return between(arrows, { width, height: this.boxHeight });
  }

  private arrow(from: ModelState, to: ModelState, text: string): Line {
    return styled(text, this.latest?.from === from && this.latest.to === to ? theme.key : theme.faint);
  }
}
