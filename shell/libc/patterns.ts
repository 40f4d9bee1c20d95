/** Shell patterns and POSIX regular expressions, translated into JavaScript's. */

import { Failure } from './errors';
import { UserRegex } from './patience';

const CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', '\\p{L}0-9'],
  ['alpha', '\\p{L}'],
  ['blank', ' \\t'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', '\\p{Ll}'],
  ['print', ' -~'],
  ['punct', '!-\\/:-@\\[-`\\{-~'],
  ['space', '\\s'],
  ['upper', '\\p{Lu}'],
  ['xdigit', '0-9A-Fa-f'],
]);

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** Orders text as the C locale does. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** `members` splits the inside of a bracket expression into classes and characters. */
function translateBracket(bracket: string, negation: RegExp, members: RegExp): string {
  const inside = bracket.slice(1, -1);
  const translated = inside.replace(negation, '').replace(members, (member) => {
    if (member.startsWith('[:')) return CLASSES.get(member.slice(2, -2)) ?? '';
    return member === '\\-' ? member : escapeRegex(member.replace(/^\\(?=.)/s, ''));
  });
  return `[${negation.test(inside) ? '^' : ''}${translated}]`;
}

const GLOB_TOKEN = /\\.|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\])*(?<!\[[!^]?)\]|\*+|./gsu;

function translateGlobToken(token: string): string {
  if (token.startsWith('*')) return '.*';
  if (token === '?') return '.';
  if (/^\[./s.test(token)) return translateBracket(token, /^[!^]/, /\[:\w+:\]|\\?./gsu);
  return escapeRegex(token.replace(/^\\(?=.)/s, ''));
}

/** Matches whole strings against a shell pattern, in which a backslash makes the next character plain. */
export function globRegex(pattern: string): UserRegex {
  try {
    return new UserRegex(`^${pattern.replace(GLOB_TOKEN, translateGlobToken)}$`, 'su');
  } catch {
    // A backward range, such as [z-a], matches nothing.
    return new UserRegex('(?!)');
  }
}

export function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]!^-]/g, '\\$&');
}

export function hasWildcards(pattern: string): boolean {
  return (pattern.match(GLOB_TOKEN) ?? []).some((token) => /^(\*|\?|\[.)/s.test(token));
}

const REGEX_TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\?\{\d*,?\d*\\?\}|\\.|./gsu;
const WORD_EDGES: Readonly<Record<string, string>> = { '\\<': '\\b(?=\\w)', '\\>': '\\b(?<=\\w)' };

/** In a basic expression `( ) { } | + ?` are operators only after a backslash; in an extended one, only without. */
function toExtended(token: string, index: number, tokens: readonly string[]): string {
  // Its anchors are plain characters anywhere but at the ends.
  if (token === '^') return [undefined, '\\(', '\\|'].includes(tokens[index - 1]) ? token : '\\^';
  if (token === '$') return [undefined, '\\)', '\\|'].includes(tokens[index + 1]) ? token : '\\$';
  if (/^\\[(){|+?]/.test(token)) return token.replaceAll('\\', '');
  return /^[(){|+?]/.test(token) ? `\\${token}` : token;
}

function translateRegexToken(token: string, previous: string | undefined): string {
  if (token === '[') throw new Failure('Unmatched [, [^, [:, [., or [=');
  if (token.startsWith('[')) return translateBracket(token, /^\^/, /\[:\w+:\]|./gsu);
  if (/^\\[1-9bBsSwW]/.test(token)) return token;
  if (token.startsWith('\\')) return WORD_EDGES[token] ?? escapeRegex(token.slice(1) || token);
  if (/^\{,?\d/.test(token)) return token.replace('{,', '{0,');
  const hasNothingToRepeat = previous === undefined || ['(', '|', '^'].includes(previous);
  return /^[{}\]]/.test(token) || (hasNothingToRepeat && /[*+?]/.test(token)) ? escapeRegex(token) : token;
}

/** The source of a JavaScript expression, for the `u` flag. Throws a Failure if the pattern is malformed. */
export function translateRegex(pattern: string, syntax: 'basic' | 'extended'): string {
  const written: readonly string[] = pattern.match(REGEX_TOKEN) ?? [];
  const tokens = syntax === 'basic' ? written.map(toExtended) : written;
  const source = tokens.map((token, index) => translateRegexToken(token, tokens[index - 1])).join('');
  try {
    return new RegExp(source, 'u').source;
  } catch {
    throw new Failure(`invalid regular expression '${pattern}'`);
  }
}
