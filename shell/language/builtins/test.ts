/** `test` and `[`. Up to four arguments are read by their count, as POSIX lays down; more by a grammar. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure } from '../../libc/errors';
import { testBinary, testUnary } from '../run/conditions';
import type { Shell } from '../state';
import { BINARY_TESTS, UNARY_TESTS } from '../syntax/conditions';
import type { Builtin } from './builtin';

const EXPRESSIONS = `
  -e -f -d FILE           it exists; is a regular file; is a directory
  -r -w -x -s FILE        it is readable; writable; executable; not empty
  -z -n TEXT              it is empty; is not empty
  A = B, A != B           the strings are equal; differ
  A -eq B                 the numbers are equal (also -ne -lt -le -gt -ge)
  ! E, E -a E, E -o E     not, and, or`;

function malformed(message: string): Failure {
  return new Failure(message, 2);
}

function* evaluate(shell: Shell, args: readonly string[]): Hosted<boolean> {
  const [first, second, third] = args;
  if (args.length <= 1) return Boolean(first);
  if (args.length === 3 && BINARY_TESTS.includes(second)) return yield* testBinary(first, second, third);
  if (args.length === 3 && second === '-a') return first !== '' && third !== '';
  if (args.length === 3 && second === '-o') return first !== '' || third !== '';
  if (args.length <= 4 && first === '!') return !(yield* evaluate(shell, args.slice(1)));
  if (args.length === 3 && first === '(' && third === ')') return second !== '';
  if (args.length === 2 && !UNARY_TESTS.includes(first)) throw malformed(`${first}: unary operator expected`);
  const rest = [...args];
  const result = yield* disjunction(shell, rest);
  if (rest.length === 0) return result;
  throw malformed(args.length === 3 ? `${second}: binary operator expected` : 'too many arguments');
}

function accept(rest: string[], word: string): boolean {
  return rest[0] === word && rest.shift() !== undefined;
}

function* disjunction(shell: Shell, rest: string[]): Hosted<boolean> {
  let result = yield* conjunction(shell, rest);
  while (accept(rest, '-o')) result = (yield* conjunction(shell, rest)) || result;
  return result;
}

function* conjunction(shell: Shell, rest: string[]): Hosted<boolean> {
  let result = yield* term(shell, rest);
  while (accept(rest, '-a')) result = (yield* term(shell, rest)) && result;
  return result;
}

function* term(shell: Shell, rest: string[]): Hosted<boolean> {
  if (rest.length === 0) throw malformed('argument expected');
  if (accept(rest, '!')) return !(yield* term(shell, rest));
  if (accept(rest, '(')) {
    const result = yield* disjunction(shell, rest);
    if (!accept(rest, ')')) throw malformed("`)' expected");
    return result;
  }
  if (rest.length >= 3 && BINARY_TESTS.includes(rest[1])) {
    const [left, operator, right] = rest.splice(0, 3);
    return yield* testBinary(left, operator, right);
  }
  if (rest.length >= 2 && UNARY_TESTS.includes(rest[0])) {
    const [operator, operand] = rest.splice(0, 2);
    return yield* testUnary(shell, operator, operand);
  }
  return rest.shift() !== '';
}

function* test(shell: Shell, args: readonly string[]): Hosted<number> {
  return (yield* evaluate(shell, args)) ? 0 : 1;
}

export const TEST_BUILTINS: readonly Builtin[] = [
  {
    name: 'test',
    summary: 'check files, strings and numbers',
    usage: `test EXPRESSION${EXPRESSIONS}`,
    ignoresHelp: true,
    run: test,
  },
  {
    name: '[',
    summary: 'check files, strings and numbers',
    usage: `[ EXPRESSION ]${EXPRESSIONS}`,
    ignoresHelp: true,
    run(shell, args) {
      if (args.at(-1) !== ']') throw malformed("missing `]'");
      return test(shell, args.slice(0, -1));
    },
  },
];
