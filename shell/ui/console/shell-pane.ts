/** The shell's part of the screen: the end of the scrollback and the line being typed, or an earlier page. */
import type { Size } from '../text/layout';
import { type Line, wrap } from '../text/line';
import type { Frame, Position } from '../text/screen';
import type { Scrollback } from './scrollback';

/** Draws the terminal's unfinished line, with what the user is typing after it. */
export type InputRenderer = (prompt: Line, width: number) => { lines: Line[]; cursor: Position };

/** A row of the screen: the number of a line, and which of its wrapped parts. */
interface Place {
  readonly number: number;
  readonly part: number;
}

interface Row extends Place {
  readonly text: Line;
}

export class ShellPane {
  /** The bottom row while the user has scrolled back. New output does not move it. */
  private anchor: Place | undefined;

  constructor(
    private readonly scrollback: () => Scrollback,
    private readonly input: InputRenderer,
  ) {}

  get isScrolled(): boolean {
    return this.anchor !== undefined;
  }

  render({ width, height }: Size): Frame {
    if (this.anchor) return { lines: this.rowsUpTo(this.anchor, height, width).map(({ text }) => text) };
    const { earlier, input, cursor } = this.lastPage({ width, height });
    return {
      lines: [...earlier.map(({ text }) => text), ...input],
      cursor: { row: earlier.length + cursor.row, column: cursor.column },
    };
  }

  pageUp(size: Size): void {
    const { width, height } = size;
    const [top = this.end] = this.anchor
      ? this.rowsUpTo(this.anchor, height, width)
      : this.lastPage(size).earlier;
    const above = this.rowsUpTo(top, height + 1, width);
    if (above.length <= 1) return;
    // The first page is a full one, if there is that much.
    this.anchor = above.length >= height ? top : this.rowsFrom(above[0], height, width).at(-1);
  }

  pageDown({ width, height }: Size): void {
    const below = this.anchor ? this.rowsFrom(this.anchor, height + 1, width) : [];
    this.anchor = below.length > height ? below[height - 1] : undefined;
  }

  scrollToEnd(): void {
    this.anchor = undefined;
  }

  private get end(): Place {
    const { finished, first } = this.scrollback().contents();
    return { number: first + finished.length - 1, part: Infinity };
  }

  private lastPage({ width, height }: Size): { earlier: Row[]; input: Line[]; cursor: Position } {
    const { current, pageStart } = this.scrollback().contents();
    const { lines, cursor } = this.input(current, width);
    const skipped = Math.max(0, Math.min(cursor.row, lines.length - height));
    const input = lines.slice(skipped, skipped + height);
    const earlier = this.rowsUpTo(this.end, height - input.length, width).filter(
      ({ number }) => number >= pageStart,
    );
    return { earlier, input, cursor: { row: cursor.row - skipped, column: cursor.column } };
  }

  private rowsOf(number: number, width: number): Row[] {
    const { finished, first } = this.scrollback().contents();
    const text = finished[number - first];
    return text ? wrap(text, width).map((row, part) => ({ text: row, number, part })) : [];
  }

  /** Up to `count` rows that end at a place. If that has been forgotten, the oldest rows. */
  private rowsUpTo(last: Place, count: number, width: number): Row[] {
    const { first } = this.scrollback().contents();
    if (last.number < first) return this.rowsFrom({ number: first, part: 0 }, count, width);
    const rows = this.rowsOf(last.number, width).slice(0, last.part + 1);
    for (let number = last.number - 1; number >= first && rows.length < count; number--)
      rows.unshift(...this.rowsOf(number, width));
    return rows.slice(Math.max(0, rows.length - count));
  }

  private rowsFrom(start: Place, count: number, width: number): Row[] {
    const from = Math.max(start.number, this.scrollback().contents().first);
    const rows = this.rowsOf(from, width).slice(start.part);
    for (let number = from + 1; number <= this.end.number && rows.length < count; number++)
      rows.push(...this.rowsOf(number, width));
    return rows.slice(0, count);
  }
}
