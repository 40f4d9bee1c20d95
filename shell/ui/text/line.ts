/** Styled lines of text, measured and cut by the terminal cells that they fill. */
import stringWidth from 'string-width';
import { type Style, theme } from './theme';

export interface Span {
  readonly text: string;
  readonly style: Style;
}

export type Line = readonly Span[];
export type Text = string | Line;

const ASCII = /^[ -~]*$/;
/** Latin letters, punctuation, arrows, boxes and blocks: one cell for each, which saves asking. */
const NARROW =
  /^[ -~\u00a0-\u00ac\u00ae-\u02ff\u2010-\u2027\u2190-\u2193\u2500-\u25a9\u25b2-\u25b5\u25b8-\u25bf\u25c2-\u25c5\u25cb\u25cf]*$/;
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
/** A flag, or a code point and what joins on to it. Intl.Segmenter is too slow for a flood of output. */
const CHARACTER =
  /\p{RI}{2}|.(?:[\p{M}\p{Emoji_Modifier}\u1160-\u11ff]|\u200d\p{Extended_Pictographic}?)*/gsu;
/** In UTF-16 units for each cell; an emoji of a family comes near it. */
const LONGEST_CHARACTER = 8;
const WIDTHS_KEPT = 10_000;
const knownWidths = new Map<string, number>();

/** A control character, such as a program might put in its own name, never reaches the terminal. */
export function styled(text: string, style: Style = theme.plain): Line {
  return [{ text: ASCII.test(text) ? text : text.replaceAll('\t', ' ').replace(CONTROLS, '?'), style }];
}

export function line(...parts: readonly Text[]): Line {
  // Every row of every frame comes through here several times, and `flatMap` is much slower.
  const spans: Span[] = [];
  for (const part of parts)
    for (const span of typeof part === 'string' ? styled(part) : part) spans.push(span);
  return spans;
}

export function joined(parts: readonly Text[], separator: Text): Line {
  return line(...parts.flatMap((part, index) => (index === 0 ? [part] : [separator, part])));
}

/** Lays a style over those that the text has. */
export function restyled(text: Text, style: Style): Line {
  return line(text).map((span) => ({ text: span.text, style: { ...span.style, ...style } }));
}

export function plainText(text: Text): string {
  return typeof text === 'string' ? text : text.map((span) => span.text).join('');
}

export function widthOf(text: Text): number {
  if (typeof text !== 'string') return text.reduce((sum, span) => sum + widthOf(span.text), 0);
  if (NARROW.test(text)) return text.length;
  return characters(text).reduce((sum, character) => sum + characterWidth(character), 0);
}

/** string-width takes microseconds for each character, which a flood of output would multiply. */
function characterWidth(character: string): number {
  if (knownWidths.size > WIDTHS_KEPT) knownWidths.clear();
  const width = knownWidths.get(character) ?? (NARROW.test(character) ? 1 : stringWidth(character));
  knownWidths.set(character, width);
  return width;
}

/** What a reader takes for single characters: a letter with its accents, or a whole emoji. */
export function characters(text: string): string[] {
  return text.match(CHARACTER) ?? [];
}

/** The part that fits in `width` cells, and the rest. */
export function splitAt(text: Text, width: number): [Line, Line] {
  const spans = line(text);
  let room = Math.max(0, width);
  for (const [index, span] of spans.entries()) {
    const length = lengthThatFits(span.text, room);
    if (length < span.text.length) {
      return [
        [...spans.slice(0, index), { text: span.text.slice(0, length), style: span.style }],
        [{ text: span.text.slice(length), style: span.style }, ...spans.slice(index + 1)],
      ];
    }
    room -= widthOf(span.text);
  }
  return [spans, []];
}

/** Only the start of the text is looked at, so that wrapping a long line takes time in proportion to it. */
function lengthThatFits(text: string, width: number): number {
  if (NARROW.test(text.slice(0, width + 1))) return width;
  let [length, used] = [0, 0];
  for (const character of characters(text.slice(0, (width + 2) * LONGEST_CHARACTER))) {
    used += characterWidth(character);
    if (used > width) break;
    length += character.length;
  }
  return length;
}

/** At most `width` cells, ending in an ellipsis if something was cut. */
export function clip(text: Text, width: number): Line {
  if (widthOf(text) <= width) return line(text);
  if (width <= 0) return [];
  const [head] = splitAt(text, width - 1);
  return line(head, styled('…', head.at(-1)?.style));
}

/** Exactly `width` cells. */
export function fitted(text: Text, width: number, align: 'left' | 'right' | 'center' = 'left'): Line {
  const clipped = clip(text, width);
  const spare = Math.max(0, width - widthOf(clipped));
  if (spare === 0) return clipped;
  const before = { left: 0, right: spare, center: spare >> 1 }[align];
  return line(' '.repeat(before), clipped, ' '.repeat(spare - before));
}

/** Breaks at the edge, as a terminal does. There is always at least one line. */
export function wrap(text: Text, width: number): Line[] {
  return breakLines(text, (rest) => splitAt(rest, Math.max(2, width)));
}

/** Breaks between words. */
export function wrapWords(text: Text, width: number): Line[] {
  return breakLines(text, (rest) => {
    if (widthOf(rest) <= width) return [rest, []];
    const start = plainText(splitAt(rest, width + 1)[0]);
    const space = start.lastIndexOf(' ');
    if (space <= 0) return splitAt(rest, Math.max(2, width));
    const [head, tail] = splitAt(rest, widthOf(start.slice(0, space)));
    return [head, splitAt(tail, 1)[1]];
  });
}

function breakLines(text: Text, split: (rest: Line) => [Line, Line]): Line[] {
  const lines: Line[] = [];
  let rest = line(text);
  do {
    const [head, tail] = split(rest);
    lines.push(head);
    rest = tail;
  } while (rest.some((span) => span.text !== ''));
  return lines;
}
