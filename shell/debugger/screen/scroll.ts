/** What has been typed and said, under the panes. A long answer rises over them until the next command. */
import type { Output } from '../../replay/journal';
import { rule } from '../../ui/text/layout';
import { type Line, line, styled, wrapWords } from '../../ui/text/line';
import { theme } from '../../ui/text/theme';
import type { Console } from '../debugger';
import { outputLines } from './output';

export const PROMPT = '(debug) ';
const MOST_KEPT = 2000;

interface Entry {
  readonly text: Line;
  readonly isOutput?: boolean;
}

export class Scroll implements Console {
  readonly hasPanes = true;
  private readonly entries: Entry[] = [];
  /** How many of the entries answer the last command. */
  private fresh = 0;
  /** Set while the user is paging. */
  private rowsBack: number | undefined;
  private drawn = { rows: 0, hidden: 0, isFull: false };
  private outputShown = 0;

  print(text: string): void {
    this.add({ text: styled(text.replaceAll('\t', '    ')) });
  }

  error(text: string): void {
    this.add({ text: styled(text, theme.error) });
  }

  hint(text: string): void {
    this.add({ text: styled(text, theme.faint) });
  }

  echo(command: string | undefined): void {
    if (command) this.hint(PROMPT + command);
    this.fold();
  }

  /** Adds what the program has printed since the last call, ahead of the answer to the command. */
  showOutput(output: Output, isOld = false): void {
    const lines = isOld ? [] : outputLines(output, this.outputShown).slice(-3);
    const added = lines.map((text) => ({ text: line(styled('│ ', theme.user), text), isOutput: true }));
    this.entries.splice(this.entries.length - this.fresh, 0, ...added);
    this.fresh += added.length;
    this.outputShown = output.total;
  }

  fold(): void {
    this.fresh = 0;
    this.rowsBack = undefined;
  }

  /** The first page up gives the console the whole screen, if it does not have it yet. */
  page(by: 1 | -1): void {
    const { rows, hidden, isFull } = this.drawn;
    const back = (this.rowsBack ?? 0) + (by > 0 ? (isFull ? Math.min(rows, hidden) : 0) : -rows);
    if (by < 0 && !this.rowsBack) this.fold();
    else this.rowsBack = Math.max(0, back);
  }

  /** The heights include the rule at the top. */
  render(width: number, { least, most }: { least: number; most: number }, withOutput: boolean): Line[] {
    const wrapped = (count: number): Line[] =>
      this.entries
        .slice(Math.max(0, this.entries.length - count))
        .filter(({ isOutput }) => withOutput || !isOutput)
        .flatMap(({ text }) => wrapWords(text, width));
    const { rowsBack } = this;
    const wanted = rowsBack === undefined ? wrapped(Math.min(this.fresh, most)).length + 1 : most;
    const rows = Math.max(least, Math.min(most, wanted)) - 1;
    if (rows < 0) return [];
    const all = wrapped((rowsBack ?? 0) + 3 * most);
    const end = Math.max(0, all.length - (rowsBack ?? 0));
    const shown = all.slice(Math.max(0, end - rows), end);
    this.drawn = { rows, hidden: end - shown.length, isFull: rows === most - 1 };
    const note =
      rows < least ? '' : `${this.drawn.isFull && end > rows ? 'PgUp for more, ' : ''}Esc for the panes`;
    return [rule(width, 'Console', note), ...Array<Line>(rows - shown.length).fill([]), ...shown];
  }

  private add(entry: Entry): void {
    if (this.entries.push(entry) > MOST_KEPT) this.entries.shift();
    this.fresh = Math.min(this.fresh + 1, this.entries.length);
  }
}
