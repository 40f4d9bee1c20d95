/** What has been typed and said, under the panes. A long answer rises over them until the next command. */
import type { Output } from '../../replay/journal';
import { rule } from '../../ui/text/layout';
import { type Line, line, styled, wrap } from '../../ui/text/line';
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
  private pagesBack = 0;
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
    this.fresh = this.pagesBack = 0;
  }

  page(by: number): void {
    this.pagesBack = Math.max(0, this.pagesBack + by);
  }

  /** The heights include the rule at the top. */
  render(width: number, { least, most }: { least: number; most: number }, withOutput: boolean): Line[] {
    const wrapped = (entries: readonly Entry[]): Line[] =>
      entries.filter(({ isOutput }) => withOutput || !isOutput).flatMap(({ text }) => wrap(text, width));
    const recent = (count: number): Entry[] => this.entries.slice(Math.max(0, this.entries.length - count));
    const wanted = this.pagesBack > 0 ? most : wrapped(recent(Math.min(this.fresh, most))).length + 1;
    const rows = Math.max(least, Math.min(most, wanted)) - 1;
    if (rows < 0) return [];
    const all = wrapped(this.pagesBack > 0 ? this.entries : recent(2 * most));
    const skipped = Math.max(
      0,
      this.pagesBack - (wrapped(recent(Math.min(this.fresh, most))).length < rows ? 1 : 0),
    );
    const end = Math.min(all.length, Math.max(rows, all.length - skipped * rows));
    if (end === rows && skipped > 0)
      this.pagesBack -= Math.max(0, skipped - Math.ceil(all.length / rows - 1));
    const shown = all.slice(Math.max(0, end - rows), end);
    const note = rows < least ? '' : end > rows && rows === most - 1 ? 'PgUp more, Esc panes' : 'Esc panes';
    return [rule(width, 'Console', note), ...Array<Line>(rows - shown.length).fill([]), ...shown];
  }

  private add(entry: Entry): void {
    if (this.entries.push(entry) > MOST_KEPT) this.entries.shift();
    this.fresh = Math.min(this.fresh + 1, this.entries.length);
  }
}
