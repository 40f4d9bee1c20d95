/** The source pane: the lines around the program's place, with the instructions that they became. */
import { basename } from 'node:path';
import { hex } from '../../../kernel/text';
import { rule, type Size } from '../../ui/text/layout';
import { fitted, type Line, line, restyled, styled } from '../../ui/text/line';
import { type Style, theme } from '../../ui/text/theme';
import { INSTRUCTION_SIZE, type Scope } from '../scope';
import type { Points } from '../stops/points';
import { briefInstructionAt } from '../words/values';

/** From this width on every line has its instructions beside it. Below it, only the current line, underneath. */
const SIDE_BY_SIDE = 72;
const CODE_WIDTH = 36;
const MOST_INSTRUCTIONS = 6;

interface Row {
  readonly text: Line;
  readonly isCurrent: boolean;
}

/** `pc` is the instruction to mark. */
export function sourcePane(scope: Scope, pc: number, points: Points, size: Size): Line[] {
  const source = scope.lineAt(pc);
  const lines = source && scope.symbolsAt(pc)?.linesOf(source.file);
  const height = size.height - 1;
  const listing = new Listing(scope, pc, points, size.width);
  const rows =
    source && lines ? listing.source(source.file, lines, source.line, height) : listing.code(height);
  const current = rows.findIndex(({ isCurrent }) => isCurrent);
  const first = Math.max(0, Math.min(current - (height >> 1), rows.length - height));
  const title = source ? `${basename(source.file)}:${source.line}` : 'Code';
  return [
    rule(
      size.width,
      title,
      scope.cpu || scope.task.state === 'running'
        ? (scope.labelAt(pc) ?? '')
        : `pid ${scope.task.tid}, ${scope.task.state}`,
    ),
    ...rows.slice(first, first + height).map(({ text }) => text),
  ];
}

class Listing {
  private readonly currentStyle: Style;

  constructor(
    private readonly scope: Scope,
    private readonly pc: number,
    private readonly points: Points,
    private readonly width: number,
  ) {
    this.currentStyle = scope.cpu && scope.pc === pc ? theme.selected : theme.strong;
  }

  code(reach: number): Row[] {
    const addresses = this.around(reach).filter((address) => this.scope.peek(address) !== undefined);
    if (!addresses.includes(this.pc))
      return [{ text: styled(`No memory at ${hex(this.pc)}.`, theme.faint), isCurrent: true }];
    return addresses.map((address) => this.row([address], this.instruction(address)));
  }

  source(file: string, lines: readonly string[], current: number, reach: number): Row[] {
    const addresses = new Map<number, number[]>();
    for (const address of this.around(4 * reach)) {
      const place = this.scope.symbolsAt(address)?.info.lineAt(address);
      if (place?.file === file) addresses.set(place.line, [...(addresses.get(place.line) ?? []), address]);
    }
    const last = Math.min(lines.at(-1) === '' ? lines.length - 1 : lines.length, current + reach);
    const rows: Row[] = [];
    for (let number = Math.max(1, current - reach); number <= last; number++)
      rows.push(...this.rowsOfLine(number, lines[number - 1], this.nearest(addresses.get(number) ?? [])));
    return rows;
  }

  private rowsOfLine(number: number, text: string, addresses: readonly number[]): Row[] {
    const isWide = this.width >= SIDE_BY_SIDE;
    const written = line(styled(`${String(number).padStart(3)} `, theme.faint), sourceText(text));
    if (!isWide) {
      if (!addresses.includes(this.pc)) return [this.row(addresses, written)];
      const heading = {
        text: line(this.mark(addresses), ' ', restyled(written, theme.strong)),
        isCurrent: false,
      };
      return [
        heading,
        ...addresses.map((address) => this.row([address], line('    ', this.instruction(address)), false)),
      ];
    }
    const room = this.width - CODE_WIDTH - 3;
    if (addresses.length === 0) return [this.row([], written)];
    return addresses.map((address, index) =>
      this.row([address], line(fitted(index === 0 ? written : '', room), ' ', this.instruction(address))),
    );
  }

  private row(addresses: readonly number[], text: Line, showsMark = true): Row {
    const isCurrent = addresses.includes(this.pc);
    const body = isCurrent
      ? restyled(fitted(line('►', text), this.width - 1), {
          ...this.currentStyle,
          dim: false,
          color: undefined,
        })
      : line(' ', text);
    return { text: line(showsMark ? this.mark(addresses) : ' ', body), isCurrent };
  }

  private mark(addresses: readonly number[]): Line {
    const points = addresses.flatMap((address) => this.points.at(this.scope, address));
    if (points.length === 0) return styled(' ');
    return styled(points.some(({ enabled }) => enabled) ? '●' : '○', theme.error);
  }

  private instruction(address: number): Line {
    const text = briefInstructionAt(this.scope, address) ?? '';
    return line(styled(`${hex(address).slice(2)} `, theme.faint), styled(text, theme.accent));
  }

  private around(reach: number): number[] {
    const all = Array.from(
      { length: 2 * reach + 1 },
      (_, index) => this.pc + (index - reach) * INSTRUCTION_SIZE,
    );
    return all.filter((address) => address >= 0 && address < 2 ** 32);
  }

  /** A macro can be hundreds of instructions on one line. */
  private nearest(addresses: readonly number[]): readonly number[] {
    const first = Math.max(0, Math.min(addresses.indexOf(this.pc) - 2, addresses.length - MOST_INSTRUCTIONS));
    return addresses.slice(first, first + MOST_INSTRUCTIONS);
  }
}

/** The wide gaps of an assembly listing would leave no room for its comments. */
function sourceText(text: string): Line {
  const [, code = text, comment = ''] =
    /^((?:"(?:\\.|[^"\\])*"|'\\?.'?|[^"'#])*?)\s*(#.*)$/.exec(text.slice(0, 300)) ?? [];
  const tidy = code
    .replace(/("(?:\\.|[^"\\])*")|\s+/g, (_, quoted?: string) => quoted ?? ' ')
    .replace(/^ /, '  ')
    .trimEnd();
  return line(tidy, styled(tidy && comment ? `  ${comment}` : comment, theme.faint));
}
