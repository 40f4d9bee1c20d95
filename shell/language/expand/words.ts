/**
 * Word expansion, in bash's order: braces; then tildes, parameters, commands and arithmetic from
 * left to right; then field splitting; then pathnames.
 */

import type { Hosted } from '../../../kernel/hosted/program';
import { hasWildcards } from '../../libc/patterns';
import { readUsers } from '../../libc/users';
import { checkFieldCount, checkLength, spend, TooLarge } from '../limits';
import { captureOutput } from '../run/subshells';
import type { Shell } from '../state';
import { bareText, literalText, plainText, type Word, type WordPart } from '../syntax/tree';
import { evaluateArithmetic } from './arithmetic';
import { expandBraces } from './braces';
import { DEFAULT_SEPARATORS, joinPieces, type Piece, piecesAsPattern, splitFields } from './fields';
import { assignVariable, computedVariable, expandParameter, refuseUnset } from './parameters';
import { expandPathname } from './pathnames';

/** Most words have none of these, and stand for themselves. */
const MAY_EXPAND = /[*?{~]|\[./s;

const CYCLES_PER_WORD = 16;
const MOST_ARITHMETIC_CYCLES = 1_000_000;

/** Every expansion, as for the arguments of a command. */
export function* expandWords(shell: Shell, words: readonly Word[]): Hosted<string[]> {
  const results: string[] = [];
  for (const written of words) {
    const text = literalText(written);
    if (text !== undefined && !MAY_EXPAND.test(text)) results.push(text);
    else for (const word of expandBraces(written)) yield* appendFields(shell, word, results);
  }
  yield* spend(CYCLES_PER_WORD * results.length);
  return results;
}

function* appendFields(shell: Shell, word: Word, results: string[]): Hosted<void> {
  const pieces = yield* expandPieces(shell, word);
  for (const field of splitFields(pieces, shell.variables.get('IFS') ?? DEFAULT_SEPARATORS)) {
    const pattern = MAY_EXPAND.test(joinPieces(field)) && piecesAsPattern(field);
    const isPattern = pattern && hasWildcards(pattern) && !shell.options.has('noglob');
    const paths = isPattern ? yield* expandPathname(pattern) : [];
    for (const text of paths.length > 0 ? paths : [joinPieces(field)]) results.push(text);
    checkFieldCount(results.length);
  }
}

/** One string, with no splitting or pathnames. */
export function* expandText(shell: Shell, word: Word): Hosted<string> {
  return joinPieces(yield* expandPieces(shell, word));
}

/** The value of an assignment, in which a tilde also counts after a colon: `PATH=$PATH:~/bin`. */
export function* expandValue(shell: Shell, word: Word): Hosted<string> {
  if (!word.some((part) => bareText(part)?.includes('~'))) return yield* expandText(shell, word);
  const items: WordPart[][] = [[]];
  for (const part of word) {
    const [first, ...others] = bareText(part)
      ?.split(':')
      .map((text) => plainText(text)) ?? [part];
    items[items.length - 1].push(first);
    for (const other of others) items.push([other]);
  }
  const texts: string[] = [];
  for (const item of items) texts.push(yield* expandText(shell, item));
  return texts.join(':');
}

export function* expandPattern(shell: Shell, word: Word): Hosted<string> {
  return piecesAsPattern(yield* expandPieces(shell, word));
}

export function* expandArithmetic(shell: Shell, expression: Word): Hosted<bigint> {
  return yield* calculate(shell, yield* expandText(shell, expression));
}

/** The evaluator makes no system calls, so those that RANDOM and SECONDS need come before and after it. */
export function* calculate(shell: Shell, expression: string): Hosted<bigint> {
  const computed = yield* readComputed(shell, expression);
  const assigned = new Map<string, string>();
  // A variable may hold an expression that names others, so a short text can stand for a huge one.
  let cycles = 0;
  const get = (name: string): string | undefined => {
    const value = computed.get(name)?.shift() ?? shell.variables.get(name);
    if (value === undefined) refuseUnset(shell, name);
    cycles += CYCLES_PER_WORD + (value?.length ?? 0);
    if (cycles > MOST_ARITHMETIC_CYCLES) throw new TooLarge('an expression refers to too many others');
    return value;
  };
  const set = (name: string, value: string): void => {
    shell.variables.set(name, value);
    assigned.set(name, value);
  };
  const result = evaluateArithmetic(expression, { get, set });
  for (const [name, value] of assigned) yield* assignVariable(shell, name, value);
  yield* spend(cycles);
  return result;
}

/** A value for each mention, so that `RANDOM % 6 + RANDOM % 6` throws two dice. */
function* readComputed(shell: Shell, expression: string): Hosted<Map<string, string[]>> {
  const values = new Map<string, string[]>();
  for (const name of expression.match(/\b[A-Z]+\b/g) ?? []) {
    const value = yield* computedVariable(shell, name);
    if (value === undefined) continue;
    if (!values.has(name)) values.set(name, []);
    values.get(name)?.push(value);
  }
  return values;
}

export function* expandPieces(shell: Shell, word: Word): Hosted<Piece[]> {
  const tilde = yield* expandTilde(shell, word);
  const pieces: Piece[][] = tilde ? [tilde] : [];
  let length = 0;
  for (const part of tilde ? word.slice(1) : word) {
    const expanded = yield* expandPart(shell, part);
    for (const { text } of expanded) length += text.length;
    checkLength(length);
    pieces.push(expanded);
  }
  yield* spend(length);
  return pieces.flat();
}

function* expandPart(shell: Shell, part: WordPart): Hosted<Piece[]> {
  const origin = part.quoted ? 'quoted' : 'expanded';
  switch (part.kind) {
    case 'text':
      return [{ origin: part.quoted ? 'quoted' : 'literal', text: part.text }];
    case 'parameter':
      return yield* expandParameter(shell, part, part.quoted);
    case 'command':
      return [{ origin, text: yield* captureOutput(shell, part.body) }];
    case 'arithmetic':
      return [{ origin, text: String(yield* expandArithmetic(shell, part.expression)) }];
  }
}

/** Expands the first part of a word if it starts with `~` or `~user`. */
function* expandTilde(shell: Shell, [first, second]: Word): Hosted<Piece[] | undefined> {
  const match = first && /^~(\w*)(\/.*)?$/s.exec(bareText(first) ?? '');
  if (!match || (second && !match[2])) return undefined;
  const [, name, rest = ''] = match;
  const home = name
    ? (yield* readUsers()).find((user) => user.name === name)?.home
    : shell.variables.get('HOME');
  if (home === undefined) return undefined;
  return [
    { origin: 'quoted', text: home },
    { origin: 'literal', text: rest },
  ];
}
