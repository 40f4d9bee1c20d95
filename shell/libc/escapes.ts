/** Backslash escapes, as `echo -e`, printf and `$'...'` read them. */
import { rawByte } from './bytes';

const LETTERS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  E: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};
const HEXADECIMAL = 'x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}';
const C_ESCAPE = new RegExp(`\\\\([0-7]{1,3}|${HEXADECIMAL}|[abeEfnrtv\\\\'"?])`, 'g');
const ECHO_ESCAPE = new RegExp(`\\\\(0[0-7]{0,3}|${HEXADECIMAL}|[abeEfnrtv\\\\])`, 'g');

function translate(whole: string, body: string): string {
  if (/^[0-7]/.test(body)) return rawByte(Number.parseInt(body, 8) & 0xff);
  if (body.length === 1) return LETTERS[body] ?? body;
  const code = Number.parseInt(body.slice(1), 16);
  if (body.startsWith('x')) return rawByte(code);
  return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
}

export function interpretEscapes(text: string): string {
  return text.replace(C_ESCAPE, translate);
}

/** Here an octal escape starts with 0, and `\c` stops all output. */
export function interpretEchoEscapes(text: string): { text: string; stops: boolean } {
  const stop = [...text.matchAll(/\\./gs)].find(([pair]) => pair === '\\c');
  return { text: text.slice(0, stop?.index).replace(ECHO_ESCAPE, translate), stops: stop !== undefined };
}

/** What echo prints for these arguments. */
export function echoText(args: readonly string[]): string {
  const firstOperand = args.findIndex((word) => !/^-[neE]+$/.test(word));
  const optionCount = firstOperand < 0 ? args.length : firstOperand;
  const flags = args.slice(0, optionCount).join('');
  const line = args.slice(optionCount).join(' ');
  const interprets = flags.lastIndexOf('e') > flags.lastIndexOf('E');
  const { text, stops } = interprets ? interpretEchoEscapes(line) : { text: line, stops: false };
  return stops || flags.includes('n') ? text : `${text}\n`;
}
