/** Parses the expression inside `[[ ]]`, and names the operators that it shares with `test`. */
import { expectWord } from './compound';
import { skipNewlines } from './redirects';
import type { Scanner } from './scanner';
import type { Condition } from './tree';
import { parseRegexWord } from './words';

export const UNARY_TESTS: readonly string[] = [...'bcdefhLnprstuvwxz'].map((letter) => `-${letter}`);
export const BINARY_TESTS: readonly string[] = '= == != < > -eq -ne -lt -le -gt -ge -nt -ot'.split(' ');

export function parseCondition(scanner: Scanner, closer: string): Condition {
  let left = parseConjunction(scanner);
  while (scanner.accept('||')) left = { kind: '||', left, right: parseConjunction(scanner) };
  scanner.expect(closer);
  return left;
}

function parseConjunction(scanner: Scanner): Condition {
  let left = parseTerm(scanner);
  for (skipNewlines(scanner); scanner.accept('&&'); skipNewlines(scanner))
    left = { kind: '&&', left, right: parseTerm(scanner) };
  return left;
}

function parseTerm(scanner: Scanner): Condition {
  skipNewlines(scanner);
  if (scanner.accept('!')) return { kind: '!', operand: scanner.nested(() => parseTerm(scanner)) };
  if (scanner.accept('(')) return scanner.nested(() => parseCondition(scanner, ')'));
  const unary = scanner.accept(...UNARY_TESTS);
  if (scanner.nextToken() === ']]') throw scanner.unexpected();
  const left = expectWord(scanner);
  const operator = unary ? undefined : scanner.accept(...BINARY_TESTS, '=~');
  if (!operator) return { kind: 'unary', operator: unary ?? '-n', operand: left };
  return {
    kind: 'binary',
    operator,
    left,
    right: operator === '=~' ? parseRegexWord(scanner) : expectWord(scanner),
  };
}
