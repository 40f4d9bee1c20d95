/** How many columns of a terminal some text takes. */
import { eastAsianWidth } from 'get-east-asian-width';

/** string-width would also join emoji, but loading it takes a twentieth of a short run. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = text.replace(/[\p{M}\p{Cf}]/gu, '');
  return [...visible].reduce((sum, letter) => sum + eastAsianWidth(letter.codePointAt(0) ?? 0), 0);
}
