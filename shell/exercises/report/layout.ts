/** Lining up text for a terminal. */
import { widthOf } from '../../../asm/text-width';

/** How a report is to look. */
export interface Look {
  readonly width: number;
  readonly hasColour: boolean;
}

export function padded(text: string, width: number, side: 'left' | 'right' = 'left'): string {
  const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
  return side === 'left' ? text + padding : padding + text;
}

/** The columns named in `left` are text, and the rest are figures. */
export function tabulated(rows: readonly (readonly string[])[], left: readonly number[] = [0]): string[] {
  const widths: number[] = [];
  const isRagged = (index: number): boolean => index === rows[0].length - 1 && left.includes(index);
  for (const row of rows)
    for (const [index, cell] of row.entries())
      if (!isRagged(index)) widths[index] = Math.max(widths[index] ?? 0, widthOf(cell));
  return rows.map((row) =>
    row
      .map((cell, index) =>
        isRagged(index) ? cell : padded(cell, widths[index], left.includes(index) ? 'left' : 'right'),
      )
      .join('  ')
      .trimEnd(),
  );
}

/** Fills lines with items, after a heading that the later lines are indented to. */
export function wrapped(heading: string, items: readonly string[], width: number): string[] {
  const lines = [heading];
  for (const [index, item] of items.entries()) {
    const text = ` ${item}${index < items.length - 1 ? ',' : ''}`;
    if (index > 0 && widthOf(lines[lines.length - 1] + text) > width)
      lines.push(' '.repeat(widthOf(heading)));
    lines[lines.length - 1] += text;
  }
  return lines;
}

export function percent(share: number): string {
  return `${Number((100 * share).toFixed(1))}%`;
}

/** Sections with an empty line between them. */
export function page(sections: readonly (readonly string[])[]): string {
  return `${sections
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
