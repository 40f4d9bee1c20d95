/**
 * The user's terminal, as the stream that Ink draws on. Ink on its own moves relative to the cursor, and
 * erases the screen for a frame as tall as the terminal, which flickers. Here each row that Ink has drawn
 * is put at its own place instead, and the rest of the screen is left alone.
 */
import { Writable } from 'node:stream';
import type { Size } from '../text/layout';
import type { Position } from '../text/screen';

/** The alternate screen, bracketed paste, and no wrapping, in case the terminal finds a row wider than we do. */
const ENTER = '\x1b[?1049h\x1b[?2004h\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l';
/** Terminals that know these show nothing of a frame until they have all of it. */
const [BEGIN_FRAME, END_FRAME] = ['\x1b[?2026h', '\x1b[?2026l'];
const [HIDE_CURSOR, SHOW_CURSOR] = ['\x1b[?25l', '\x1b[?25h'];

export interface TerminalOutput extends NodeJS.EventEmitter {
  readonly columns?: number;
  readonly rows?: number;
  write(text: string): unknown;
}

export class Display extends Writable {
  /** What each row of the terminal holds. Empty when that is not known. */
  private shown: readonly string[] = [];
  private cursor = '';
  private drawn = '';
  private isOpen = false;

  constructor(
    readonly terminal: TerminalOutput,
    readonly colored: boolean,
  ) {
    super({ decodeStrings: false });
  }

  get size(): Size {
    return { width: this.terminal.columns || 80, height: this.terminal.rows || 24 };
  }

  /** Ink asks this. */
  get columns(): number {
    return this.size.width;
  }

  override _write(text: string, _encoding: string, done: () => void): void {
    this.drawn = text;
    done();
  }

  open(): void {
    this.isOpen = true;
    this.forget();
    this.terminal.write(ENTER);
  }

  close(): void {
    if (this.isOpen) this.terminal.write(LEAVE);
    this.isOpen = false;
  }

  /** Makes the next frame a whole one. */
  forget(): void {
    this.shown = [];
  }

  /** The numbers of the rows that differ from what is shown. */
  changedRows(rows: readonly string[]): number[] {
    return rows.flatMap((text, row) => (text === this.shown[row] ? [] : [row]));
  }

  /** Shows a frame, once Ink has drawn its changed rows. */
  present(rows: readonly string[], cursor: Position | undefined): void {
    const drawn = this.drawn.split('\n');
    const updates = this.changedRows(rows).map((row, index) => `\x1b[${row + 1}H\x1b[K${drawn[index]}`);
    const placing = cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H${SHOW_CURSOR}` : '';
    if (!this.isOpen || (updates.length === 0 && placing === this.cursor)) return;
    this.terminal.write(BEGIN_FRAME + HIDE_CURSOR + updates.join('') + placing + END_FRAME);
    this.shown = rows;
    this.cursor = placing;
  }
}
