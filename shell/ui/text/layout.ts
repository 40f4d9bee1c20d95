/** Putting lines together: blocks, columns, rules, boxes and tables. */
import { clip, fitted, joined, type Line, line, restyled, styled, type Text, widthOf } from './line';
import { theme } from './theme';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Exactly that many lines, each of exactly that width. */
export function block(lines: readonly Text[], { width, height }: Size): Line[] {
  return Array.from({ length: Math.max(0, height) }, (_, row) => fitted(lines[row] ?? '', width));
}

export interface Column {
  readonly lines: readonly Text[];
  readonly width: number;
}

/** Side by side, as tall as the tallest. */
export function columns(parts: readonly Column[], gap: Text = ''): Line[] {
  const height = Math.max(0, ...parts.map(({ lines }) => lines.length));
  return Array.from({ length: height }, (_, row) =>
    joined(
      parts.map(({ lines, width }) => fitted(lines[row] ?? '', width)),
      gap,
    ),
  );
}

/** One text at each edge. The right one is dropped if both do not fit. */
export function spread(left: Text, right: Text, width: number): Line {
  const room = width - widthOf(right);
  return widthOf(left) < room ? line(fitted(left, room), right) : fitted(left, width);
}

/** `─ Title ─────── note ─`. The note is dropped if both do not fit. */
export function rule(width: number, title: Text = '', note: Text = ''): Line {
  const dashes = (count: number): Line => styled('─'.repeat(Math.max(0, count)), theme.border);
  const heading = typeof title === 'string' ? styled(title, theme.title) : title;
  const remark = typeof note === 'string' ? styled(note, theme.faint) : note;
  const left = widthOf(title) > 0 ? line(dashes(1), ' ', clip(heading, width - 3), ' ') : [];
  const fits = widthOf(note) > 0 && widthOf(left) + widthOf(note) + 4 <= width;
  const right = fits ? line(' ', remark, ' ', dashes(1)) : [];
  return clip(line(left, dashes(width - widthOf(left) - widthOf(right)), right), width);
}

/** `size` includes the border, so the lines have two rows and two columns less. */
export function box(title: Text, lines: readonly Text[], size: Size, note: Text = ''): Line[] {
  const width = Math.max(0, size.width - 2);
  const edge = (text: string): Line => styled(text, theme.border);
  const framed = [
    line(edge('╭'), rule(width, title, note), edge('╮')),
    ...block(lines, { width, height: size.height - 2 }).map((row) => line(edge('│'), row, edge('│'))),
    line(edge('╰'), rule(width), edge('╯')),
  ];
  return block(framed, size);
}

export interface Heading {
  readonly title: string;
  readonly align?: 'left' | 'right';
  /** The least width, which keeps a column still while its figures change. */
  readonly width?: number;
}

/** A line of headings, then a line for each row. A column is as wide as its widest cell. */
export function table(headings: readonly Heading[], rows: readonly (readonly Text[])[]): Line[] {
  const widths = headings.map(({ title, width = 0 }, index) =>
    Math.max(width, title.length, ...rows.map((row) => widthOf(row[index]))),
  );
  const layOut = (cells: readonly Text[]): Line =>
    joined(
      cells.map((cell, index) => {
        const { align = 'left' } = headings[index];
        return index === cells.length - 1 && align === 'left' ? cell : fitted(cell, widths[index], align);
      }),
      ' ',
    );
  return [restyled(layOut(headings.map(({ title }) => title)), theme.faint), ...rows.map(layOut)];
}

export type Hint = readonly [key: string, action: string];

/** A footer that names keys: as many as fit, from the first. */
export function hints(all: readonly Hint[], width: number): Line {
  const items = all.map(([key, action]) => line(styled(key, theme.key), ' ', styled(action, theme.faint)));
  while (items.length > 1 && widthOf(joined(items, '  ')) > width) items.pop();
  return clip(joined(items, '  '), width);
}
