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
import { literalText, type Word, type WordPart } from '../syntax/tree';
import { evaluateArithmetic } from './arithmetic';
import { expandBraces } from './braces';
import { DEFAULT_SEPARATORS, joinPieces, type Piece, piecesAsPattern, splitFields } from './fields';
import { computedVariable, expandParameter } from './parameters';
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

/** One string, with no splitting or pathnames, as for the value of an assignment. */
export function* expandText(shell: Shell, word: Word): Hosted<string> {
  return joinPieces(yield* expandPieces(shell, word));
}

export function* expandPattern(shell: Shell, word: Word): Hosted<string> {
  return piecesAsPattern(yield* expandPieces(shell, word));
}

export function* expandArithmetic(shell: Shell, expression: Word): Hosted<bigint> {
  return yield* calculate(shell, yield* expandText(shell, expression));
}

export function* calculate(shell: Shell, expression: string): Hosted<bigint> {
  // The evaluator makes no system calls, so variables such as RANDOM are read beforehand.
  const computed = new Map<string, string | undefined>();
  for (const name of expression.match(/\b[A-Z]+\b/g) ?? [])
    computed.set(name, yield* computedVariable(shell, name));
  // A variable may hold an expression that names others, so a short text can stand for a huge one.
  let cycles = 0;
  const get = (name: string): string | undefined => {
    const value = computed.get(name) ?? shell.variables.get(name);
    cycles += CYCLES_PER_WORD + (value?.length ?? 0);
    if (cycles > MOST_ARITHMETIC_CYCLES) throw new TooLarge('an expression refers to too many others');
    return value;
  };
  const result = evaluateArithmetic(expression, {
    get,
    set: (name, value) => shell.variables.set(name, value),
  });
  yield* spend(cycles);
  return result;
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
  const match = first?.kind === 'text' && !first.quoted && /^~(\w*)(\/.*)?$/s.exec(first.text);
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
