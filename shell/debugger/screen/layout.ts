/** Where the panes go. A small screen has strips in place of some panes, and a wide one a third column. */
import { block, columns, rule, type Size } from '../../ui/text/layout';
import { type Line, line } from '../../ui/text/line';
import type { Debugger } from '../debugger';
import { tallySince } from '../words/state';
import { modeBanner, sentence } from './banner';
import {
  type Change,
  pswPane,
  REGISTERS_WIDTH,
  registersPane,
  statusStrip,
  switchesPane,
  trapPane,
} from './cpu-panes';
import { outputLines } from './output';
import { sourcePane } from './source';
import { callsPane, kernelPane, memoryPane, stackAndMemoryStrip, stackPane, tasksPane } from './task-panes';

const GAP = ' ';
const STRIP_HEIGHT = 3;
const THIRD_WIDTH = 42;
const LARGE = { width: 100, height: 40 };
const WIDE = 150;

export function hasOutputPane({ width, height }: Size): boolean {
  return width >= LARGE.width && height >= LARGE.height;
}

/** With its rule. */
export function consoleHeight(size: Size): number {
  return hasOutputPane(size)
    ? Math.max(6, Math.floor(size.height / 6))
    : Math.max(3, Math.floor((size.height - 12) / 3));
}

/** Everything above the console, on a screen of this size. */
export function arrangePanes(session: Debugger, screen: Size): Line[] {
  const { width } = screen;
  const panes = new Panes(session);
  const top = [
    modeBanner(session.focus, width),
    ...block(sentence(session.sentence, width), { width, height: 2 }),
  ];
  const size = { width, height: Math.max(0, screen.height - top.length - consoleHeight(screen) - 2) };
  return [...top, ...block(hasOutputPane(screen) ? panes.large(size) : panes.small(size), size)];
}

type Pane = (size: Size) => Line[];

/** Panes one above another. The one without a height takes what is left. */
function stacked(
  { width, height }: Size,
  panes: readonly (readonly [Pane, number?])[],
): { lines: Line[]; width: number } {
  const left = panes.reduce((rest, [, rows = 0]) => rest - rows, height);
  const lines = panes.flatMap(([pane, rows = left]) =>
    rows < 2 ? [] : block(pane({ width, height: rows }), { width, height: rows }),
  );
  return { lines, width };
}

class Panes {
  private readonly cpu: Change;
  private readonly memory: Change;

  constructor(private readonly session: Debugger) {
    const { focus, program, previous } = session;
    this.cpu = { scope: focus, previous };
    const showsProgram = focus.task.isKernelThread || focus.task.tid === program.task.tid;
    this.memory = { scope: showsProgram ? program : focus, previous };
  }

  small({ width, height }: Size): Line[] {
    const { session, cpu, memory } = this;
    const rows = Math.max(0, height - STRIP_HEIGHT);
    const strip: Pane = (size) => stackAndMemoryStrip(memory, session.examined, size.width);
    const isTall = rows >= 18;
    const kernel: [Pane, number][] = cpu.scope.inUserMode ? [] : [[this.kernel, Math.ceil(rows / 2) + 1]];
    const left = stacked({ width: width - REGISTERS_WIDTH - 1, height: rows }, [
      [this.source],
      ...kernel,
      ...(cpu.scope.inUserMode && !isTall ? [[strip, STRIP_HEIGHT] as const] : []),
    ]);
    const below = rows - 12;
    const right = stacked({ width: REGISTERS_WIDTH, height: rows }, [
      [this.registers, Math.min(rows, 12)],
      ...(isTall ? [[this.stack, below - 3] as const, [this.data, 3] as const] : []),
    ]);
    return [
      ...block(columns([left, right], GAP), { width, height: rows }),
      ...statusStrip(cpu, this.tally, width),
    ];
  }

  large({ width, height }: Size): Line[] {
    const { cpu, memory } = this;
    const isWide = width >= WIDE;
    const leftWidth = width - REGISTERS_WIDTH - 1 - (isWide ? THIRD_WIDTH + 1 : 0);
    const share = (fraction: number): number => Math.max(3, Math.round(height * fraction));
    const switches: Pane = (size) => switchesPane(this.tally, size.width);
    const middle = stacked({ width: REGISTERS_WIDTH, height }, [
      [this.registers, 12],
      [(size) => pswPane(cpu, size.width), 10],
      [(size) => trapPane(cpu, size.width), Math.min(7, height - 25)],
      [switches],
    ]);

    const pair: Pane = (size) =>
      columns(
        [
          stacked({ width: leftWidth - REGISTERS_WIDTH - 1, height: size.height }, [[this.stack]]),
          stacked({ width: REGISTERS_WIDTH, height: size.height }, [[this.data]]),
        ],
        GAP,
      );
    const left = stacked({ width: leftWidth, height }, [
      [this.source],
      [this.kernel, share(0.3)],
      ...(isWide ? [] : [[pair, share(0.15)] as const]),
      [this.output, share(0.14)],
    ]);
    const third = stacked({ width: THIRD_WIDTH, height }, [
      [this.stack, share(0.28)],
      [this.data, share(0.2)],
      [(size) => callsPane(memory.scope, size), share(0.2)],
      [(size) => tasksPane(cpu.scope, size)],
    ]);
    return columns(isWide ? [left, middle, third] : [left, middle], GAP);
  }

  private get tally(): ReturnType<typeof tallySince> {
    return tallySince(this.session.now.tally, this.session.origin.tally);
  }

  private readonly registers: Pane = ({ width }) => registersPane(this.cpu, width);
  private readonly kernel: Pane = (size) => kernelPane(this.cpu.scope, size);
  private readonly stack: Pane = (size) => stackPane(this.memory, size);
  private readonly data: Pane = (size) => memoryPane(this.memory, this.session.examined, size);

  /** While the CPU runs no program, this stays on the one that is followed. */
  private readonly source: Pane = (size) => {
    const { scope } = this.memory;
    if (scope.task.symbols && scope.task.state !== 'dead')
      return sourcePane(scope, scope.userPc, this.session.points, size);
    return sourcePane(this.cpu.scope, this.cpu.scope.pc, this.session.points, size);
  };

  private readonly output: Pane = ({ width, height }) => {
    const lines = outputLines(this.session.now.output, this.session.origin.output);
    return [rule(width, 'Terminal'), ...lines.slice(-(height - 1)).map((text) => line(' ', text))];
  };
}
