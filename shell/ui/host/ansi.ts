/** Styled lines as the escape sequences that a terminal reads. */
import type { Line } from '../text/line';
import { COLORS, type Style } from '../text/theme';

export function toAnsi(line: Line, colored: boolean): string {
  let result = '';
  let open = '';
  for (const { text, style } of line) {
    if (text === '') continue;
    const wanted = sequencesFor(style, colored);
    if (wanted !== open) result += (open && RESET) + wanted;
    result += text;
    open = wanted;
  }
  return open ? result + RESET : result.trimEnd();
}

const RESET = '\x1b[0m';

function sequencesFor({ bold, dim, underline, inverse, color }: Style, colored: boolean): string {
  const codes = [
    bold && 1,
    dim && 2,
    underline && 4,
    inverse && 7,
    colored && color && 30 + COLORS.indexOf(color),
  ];
  return codes.map((code) => (code ? `\x1b[${code}m` : '')).join('');
}
