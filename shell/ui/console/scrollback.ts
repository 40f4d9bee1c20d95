/**
 * What the machine has written to its terminal, as lines. Of a program's escape sequences, those for
 * colour, erasing and moving along the line are obeyed here and the rest are dropped: none reaches
 * the real terminal. Output is only stored until somebody looks, so a flood costs little.
 */
import { type Line, line, type Span, splitAt, styled, widthOf } from '../text/line';
import { COLORS, type Style, theme } from '../text/theme';

export const LINES_KEPT = 2000;
const LONGEST_LINE = 4000;
const BYTES_KEPT = 256 * 1024;
const LONGEST_SEQUENCE = 256;
/** A control character takes about as long to obey as this many letters take to print. */
const CONTROL_COST = 64;
const [TAB, NEWLINE, SPACE] = [9, 10, 32];
const TAB_WIDTH = 8;

const ESCAPE = '\x1b';
const PRINTABLE = /\P{Cc}{1,1000}/uy;
/** What may follow an escape: a control sequence, a string such as a window title, or one short command. */
const SEQUENCE = /\[([0-?]*)[ -/]*([@-~])|[\]PX^_]\P{Cc}*|[ -/]*[0-~]/uy;
const UNFINISHED = /(?:\[[0-?]*[ -/]*|[\]PX^_]\P{Cc}*|[ -/]*)$/uy;

export class Scrollback {
  private finished: Line[] = [];
  private dropped = 0;
  private pageStart = 0;
  private current: Span[] = [];
  private width = 0;
  private column = 0;
  private style: Style = theme.plain;

  private unread: Uint8Array[] = [];
  private unreadSize = 0;
  private unfinished = '';
  private readonly decoder = new TextDecoder();

  write(bytes: Uint8Array): void {
    this.unread.push(bytes);
    this.unreadSize += bytes.length;
    if (this.unreadSize > 2 * BYTES_KEPT) this.keepLatest();
  }

  /** Adds lines of the host's own, above the unfinished line. */
  insert(lines: readonly Line[]): void {
    if (lines.length > 0) this.catchUp();
    this.finished.push(...lines);
  }

  /** Starts an empty page, with the unfinished line at its top. Earlier lines can still be scrolled to. */
  turnPage(): void {
    this.catchUp();
    this.pageStart = this.dropped + this.finished.length;
  }

  /** Lines are numbered from the first ever written. `first` is the number of `finished[0]`. */
  contents(): { finished: readonly Line[]; first: number; pageStart: number; current: Line } {
    this.catchUp();
    const current = line(this.current, ' '.repeat(Math.max(0, this.column - this.width)));
    return { finished: this.finished, first: this.dropped, pageStart: this.pageStart, current };
  }

  /** Drops what would scroll out of reach anyway, or would take too long to interpret for one frame. */
  private keepLatest(): Uint8Array {
    const all = Buffer.concat(this.unread);
    let start = all.length;
    for (let [lines, cost] = [0, 0]; start > 0 && lines <= LINES_KEPT && cost < BYTES_KEPT; ) {
      const byte = all[--start];
      if (byte === NEWLINE) lines++;
      cost += byte < SPACE && byte !== NEWLINE && byte !== TAB ? CONTROL_COST : 1;
    }
    const bytes = all.subarray(start);
    this.unread = [bytes];
    this.unreadSize = bytes.length;
    return bytes;
  }

  private catchUp(): void {
    if (this.unreadSize === 0) return;
    const text = this.unfinished + this.decoder.decode(this.keepLatest(), { stream: true });
    this.unread = [];
    this.unreadSize = 0;
    this.unfinished = '';
    for (let at = 0; at < text.length; ) at = this.interpret(text, at);
    this.dropped += this.finished.splice(0, Math.max(0, this.finished.length - LINES_KEPT)).length;
  }

  /** Acts on what stands at `at`, and returns where the next thing starts. */
  private interpret(text: string, at: number): number {
    const printable = matchAt(PRINTABLE, text, at)?.[0];
    if (printable) this.print(printable);
    else if (text[at] !== ESCAPE) this.control(text[at]);
    else if (text.length - at < LONGEST_SEQUENCE && matchAt(UNFINISHED, text, at + 1)) {
      this.unfinished = text.slice(at);
      return text.length;
    } else {
      const [sequence = '', parameters, command] = matchAt(SEQUENCE, text, at + 1) ?? [];
      if (command) this.command(command, parameters.split(';').map(Number));
      return at + 1 + sequence.length;
    }
    return at + (printable?.length ?? 1);
  }

  private print(text: string): void {
    if (this.column >= LONGEST_LINE || this.current.length >= LONGEST_LINE) this.finishLine();
    const [span] = styled(text, this.style);
    const end = this.column + widthOf(span.text);
    if (this.column > this.width)
      this.append({ text: ' '.repeat(this.column - this.width), style: theme.plain });
    if (this.column >= this.width) this.append(span);
    else {
      const spans = [...splitAt(this.current, this.column)[0], span, ...splitAt(this.current, end)[1]];
      this.current = [];
      for (const each of spans) this.append(each);
    }
    this.column = end;
    this.width = Math.max(this.width, end);
  }

  private append(span: Span): void {
    const last = this.current.at(-1);
    if (last?.style === span.style && last.text.length < LONGEST_LINE)
      this.current[this.current.length - 1] = { text: last.text + span.text, style: span.style };
    else if (span.text !== '') this.current.push(span);
  }

  private control(character: string): void {
    if (character === '\n') this.finishLine();
    else if (character === '\r') this.moveTo(0);
    else if (character === '\b') this.moveTo(this.column - 1);
    else if (character === '\t') this.moveTo(this.column + TAB_WIDTH - (this.column % TAB_WIDTH));
  }

  private command(command: string, numbers: readonly number[]): void {
    const [first, second = 0] = numbers;
    if (command === 'm') this.style = styleAfter(this.style, numbers);
    else if (command === 'C') this.moveTo(this.column + (first || 1));
    else if (command === 'D') this.moveTo(this.column - (first || 1));
    else if (command === 'G') this.moveTo((first || 1) - 1);
    else if (command === 'K' && first !== 1) this.eraseFrom(first === 2 ? 0 : this.column);
    else if (command === 'J' && first === 3) this.dropped += this.finished.splice(0).length;
    else if ((command === 'J' && first === 2) || (command === 'H' && first <= 1 && second <= 1)) {
      if (this.width > 0) this.finishLine();
      this.pageStart = this.dropped + this.finished.length;
    }
  }

  private moveTo(column: number): void {
    this.column = Math.max(0, Math.min(column, LONGEST_LINE));
  }

  private eraseFrom(column: number): void {
    this.current = [...splitAt(this.current, column)[0]];
    this.width = Math.min(this.width, column);
  }

  private finishLine(): void {
    this.finished.push(this.current);
    this.current = [];
    this.column = this.width = 0;
  }
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const ATTRIBUTES: Readonly<Record<number, Style>> = {
  1: { bold: true },
  2: { dim: true },
  4: { underline: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  24: { underline: false },
  27: { inverse: false },
};

/** Black, white and backgrounds are left out, because they could make text invisible. */
function styleAfter(before: Style, codes: readonly number[]): Style {
  let style = before;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index];
    const shade = code >= 90 ? code - 90 : code - 30;
    if (code === 0) style = theme.plain;
    else if (code === 38 || code === 48) index += codes[index + 1] === 5 ? 2 : 4;
    else if (shade >= 0 && shade <= 9)
      style = { ...style, color: shade > 0 && shade < 7 ? COLORS[shade] : undefined };
    else style = { ...style, ...ATTRIBUTES[code] };
  }
  return style;
}
