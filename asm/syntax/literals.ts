/** The values of number, character and string tokens. */
import { SourceError } from '../diagnostics';
import type { Token } from './lexer';
import { type Statement, spanOf } from './statements';

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const STRING_PART = /\\[xX]([0-9a-fA-F]+)|\\([0-7]{1,3})|\\(.)|[^\\]+/gsu;
const INTEGER = /^(0x[0-9a-f]+|0b[01]+|0[0-7]*|[1-9][0-9]*)u?l{0,2}$/i;
const LONGEST_NUMBER = 140;

const encoder = new TextEncoder();

export function numberValue(statement: Statement, token: Token): bigint {
  return BigInt.asIntN(64, unsignedValue(statement, token, 64));
}

export function unsignedValue(statement: Statement, token: Token, bits: number): bigint {
  const digits = INTEGER.exec(token.text)?.[1];
  if (digits === undefined) {
    throw new SourceError(
      spanOf(statement, token),
      `'${token.text}' is not an integer`,
      numberHint(token.text),
    );
  }
  const value =
    digits.length > LONGEST_NUMBER ? undefined : BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (value === undefined || value >> BigInt(bits) !== 0n) {
    throw new SourceError(spanOf(statement, token), `this number does not fit in ${bits} bits`);
  }
  return value;
}

function numberHint(text: string): string {
  if (/^0\d+$/.test(text)) return `a leading 0 means octal; write ${text.replace(/^0+/, '')} for decimal`;
  if (/^[0-9a-f]+h$/i.test(text)) return `write 0x${text.slice(0, -1)}`;
  if (/^\d+\.\d/.test(text)) return 'this CPU has no floating point; only .float and .double take fractions';
  if (text.includes('_')) return `write ${text.replaceAll('_', '')}`;
  return 'numbers are written 42, 0x2a, 0b101010 or 052, and a name cannot start with a digit';
}

/** A character beyond ASCII has the value of its Unicode code point. */
export function characterValue({ text }: Token): bigint {
  if (text[1] !== '\\') return BigInt(text.charCodeAt(1));
  return BigInt(unescaped(text.length > 3 ? text.slice(1).replace(/['‘’]$/, '') : text.slice(1))[0]);
}

/** The bytes between the quotes, as UTF-8. */
export function stringBytes({ text }: Token): Uint8Array {
  return unescaped(text.slice(1, -1));
}

export function stringText(token: Token): string {
  return new TextDecoder().decode(stringBytes(token));
}

function unescaped(text: string): Uint8Array {
  if (!text.includes('\\')) return encoder.encode(text);
  const bytes: number[] = [];
  for (const [whole, hexadecimal, octal, letter] of text.matchAll(STRING_PART)) {
    if (hexadecimal) bytes.push(Number.parseInt(hexadecimal.slice(-2), 16));
    else if (octal) bytes.push(Number.parseInt(octal, 8));
    else if (letter in ESCAPES) bytes.push(ESCAPES[letter]);
    else for (const byte of encoder.encode(letter ?? whole)) bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}
