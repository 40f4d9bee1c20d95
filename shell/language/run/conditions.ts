/** The questions that `test` and `[[ ]]` can ask about strings, numbers and files. */

import { FileType, Permission } from '../../../kernel/abi/flags';
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure, optional } from '../../libc/errors';
import { type FileStatus, isAccessible, isTerminal, lstat, stat } from '../../libc/files';
import { UserRegex } from '../../libc/patience';
import { escapeRegex, globRegex, translateRegex } from '../../libc/patterns';
import { isInteger } from '../expand/arithmetic';
import { scalarValue } from '../expand/parameters';
import { expandArithmetic, expandPattern, expandPieces, expandText } from '../expand/words';
import type { Shell } from '../state';
import type { Condition, Word } from '../syntax/tree';

const SET_USER_ID = 0o4000;

const FILE_TESTS: Readonly<Record<string, (file: FileStatus) => boolean>> = {
  '-b': ({ type }) => type === FileType.S_IFBLK,
  '-c': ({ type }) => type === FileType.S_IFCHR,
  '-d': ({ type }) => type === FileType.S_IFDIR,
  '-e': () => true,
  '-f': ({ type }) => type === FileType.S_IFREG,
  '-p': ({ type }) => type === FileType.S_IFIFO,
  '-s': ({ size }) => size > 0,
  '-u': ({ permissions }) => (permissions & SET_USER_ID) !== 0,
};

const ACCESS_TESTS: Readonly<Record<string, number>> = {
  '-r': Permission.R_OK,
  '-w': Permission.W_OK,
  '-x': Permission.X_OK,
};

const NUMBER_TESTS: Readonly<Record<string, (left: bigint, right: bigint) => boolean>> = {
  '-eq': (left, right) => left === right,
  '-ne': (left, right) => left !== right,
  '-lt': (left, right) => left < right,
  '-le': (left, right) => left <= right,
  '-gt': (left, right) => left > right,
  '-ge': (left, right) => left >= right,
};

export function* testUnary(shell: Shell, operator: string, operand: string): Hosted<boolean> {
  if (operator === '-n' || operator === '-z') return (operand === '') === (operator === '-z');
  if (operator === '-v') return /^\w+$/.test(operand) && (yield* scalarValue(shell, operand)) !== undefined;
  if (operator === '-t') return /^\d+$/.test(operand) && (yield* isTerminal(Number(operand)));
  if (operator === '-h' || operator === '-L')
    return (yield* optional(lstat(operand)))?.type === FileType.S_IFLNK;
  if (operator in ACCESS_TESTS) return yield* isAccessible(operand, ACCESS_TESTS[operator]);
  const file = yield* optional(stat(operand));
  return file !== undefined && FILE_TESTS[operator](file);
}

function toInteger(text: string): bigint {
  if (!isInteger(text)) throw new Failure(`${text}: integer expression expected`, 2);
  return BigInt(text);
}

function* modifiedTime(path: string): Hosted<number> {
  return (yield* optional(stat(path)))?.modified ?? -1;
}

export function* testBinary(left: string, operator: string, right: string): Hosted<boolean> {
  if (operator in NUMBER_TESTS) return NUMBER_TESTS[operator](toInteger(left), toInteger(right));
  if (operator === '-nt') return (yield* modifiedTime(left)) > (yield* modifiedTime(right));
  if (operator === '-ot') return (yield* modifiedTime(left)) < (yield* modifiedTime(right));
  if (operator === '<') return left < right;
  if (operator === '>') return left > right;
  return (left === right) !== (operator === '!=');
}

export function* evaluateCondition(shell: Shell, condition: Condition): Hosted<boolean> {
  switch (condition.kind) {
    case '&&':
      return (
        (yield* evaluateCondition(shell, condition.left)) &&
        (yield* evaluateCondition(shell, condition.right))
      );
    case '||':
      return (
        (yield* evaluateCondition(shell, condition.left)) ||
        (yield* evaluateCondition(shell, condition.right))
      );
    case '!':
      return !(yield* evaluateCondition(shell, condition.operand));
    case 'unary':
      return yield* testUnary(shell, condition.operator, yield* expandText(shell, condition.operand));
    case 'binary':
      return yield* compareWords(shell, condition.left, condition.operator, condition.right);
  }
}

/** Inside `[[ ]]`, numbers are arithmetic expressions and the right side of `==` is a pattern. */
function* compareWords(shell: Shell, left: Word, operator: string, right: Word): Hosted<boolean> {
  if (operator in NUMBER_TESTS) {
    return NUMBER_TESTS[operator](
      yield* expandArithmetic(shell, left),
      yield* expandArithmetic(shell, right),
    );
  }
  const subject = yield* expandText(shell, left);
  if (operator.endsWith('='))
    return globRegex(yield* expandPattern(shell, right)).test(subject) !== (operator === '!=');
  if (operator !== '=~') return yield* testBinary(subject, operator, yield* expandText(shell, right));
  const pieces = yield* expandPieces(shell, right);
  const pattern = pieces.map(({ origin, text }) => (origin === 'quoted' ? escapeRegex(text) : text)).join('');
  return new UserRegex(translateRegex(pattern, 'extended'), 'su').test(subject);
}
