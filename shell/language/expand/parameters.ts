/** Parameter expansion: `$name`, the special parameters, and the operators of `${name...}`. */

import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { Struct } from '../../libc/bytes';
import { Failure } from '../../libc/errors';
import { patiently } from '../../libc/patience';
import { globRegex } from '../../libc/patterns';
import { secondsSinceBoot, secondsSinceEpoch } from '../../libc/time';
import { checkLength, spend } from '../limits';
import { FatalError, OPTION_LETTERS, type Shell } from '../state';
import { isName, type ParameterPart, type Word } from '../syntax/tree';
import type { Piece } from './fields';
import { expandArithmetic, expandPattern, expandPieces, expandText } from './words';

/** Variables that have a fresh value each time they are read. */
export function* computedVariable(shell: Shell, name: string): Hosted<string | undefined> {
  switch (name) {
    case 'BASHPID':
      return String(yield syscall('getpid'));
    case 'EPOCHREALTIME':
      return (yield* secondsSinceEpoch()).toFixed(6);
    case 'LINENO':
      return String(shell.line);
    case 'RANDOM': {
      const random = new Struct(2);
      yield syscall('getrandom', random.bytes, 2, 0);
      return String(random.uint16(0) >> 1);
    }
    case 'SECONDS': {
      // Assigning to SECONDS stores an offset from the shell's age.
      const age = (yield* secondsSinceBoot()) - shell.startTime;
      return String(Math.floor(age + (Number(shell.variables.get(name)) || 0)));
    }
    default:
      return undefined;
  }
}

/** Every assignment that a script makes comes here, because of `set -a` and SECONDS. */
export function* assignVariable(shell: Shell, name: string, value: string): Hosted<void> {
  const stored =
    name === 'SECONDS' ? String(Number(value) - (yield* secondsSinceBoot()) + shell.startTime) : value;
  shell.variables.update(
    name,
    shell.options.has('allexport') ? { value: stored, exported: true } : { value: stored },
  );
}

export function refuseUnset(shell: Shell, name: string): void {
  if (shell.options.has('nounset'))
    throw new FatalError(`${isName(name) ? name : `$${name}`}: unbound variable`);
}

export function* scalarValue(shell: Shell, name: string): Hosted<string | undefined> {
  if (/^\d+$/.test(name)) return Number(name) === 0 ? shell.name : shell.positional[Number(name) - 1];
  switch (name) {
    case '?':
      return String(shell.status);
    case '$':
      return String(shell.pid);
    case '!':
      return shell.lastBackground?.toString();
    case '#':
      return String(shell.positional.length);
    case '-':
      return (
        [...shell.options].map((option) => OPTION_LETTERS[option]).join('') + (shell.interactive ? 'i' : '')
      );
    default:
      return (yield* computedVariable(shell, name)) ?? shell.variables.get(name);
  }
}

function isList(name: string): boolean {
  return name === '@' || name === '*';
}

/** An unset parameter has no values, and only `$@` and `$*` can have several. */
function* valuesOf(shell: Shell, name: string): Hosted<readonly string[]> {
  if (isList(name)) return shell.positional;
  const value = yield* scalarValue(shell, name);
  return value === undefined ? [] : [value];
}

export function* expandParameter(shell: Shell, part: ParameterPart, quoted: boolean): Hosted<Piece[]> {
  const { name, operator } = part;
  let values = yield* valuesOf(shell, name);
  if (/[-=?+]/.test(operator)) {
    const isMissing = operator.startsWith(':') ? values.join(' ') === '' : values.length === 0;
    if (isMissing !== operator.endsWith('+')) return yield* expandAlternative(shell, part, quoted);
    if (isMissing) values = [];
  } else {
    if (values.length === 0 && !isList(name)) refuseUnset(shell, name);
    if (operator !== '') values = yield* transform(shell, part, values);
  }

  const origin = quoted ? 'quoted' : 'expanded';
  const joint = name === '*' ? (shell.variables.get('IFS') ?? ' ').slice(0, 1) : ' ';
  if (name !== '@' && (name !== '*' || quoted)) return [{ origin, text: values.join(joint) }];
  return values
    .flatMap((text): Piece[] => [
      { origin: 'boundary', text: joint },
      { origin, text },
    ])
    .slice(1);
}

/** The word after `-`, `=`, `?` or `+`, once it is known to be needed. */
function* expandAlternative(shell: Shell, part: ParameterPart, quoted: boolean): Hosted<Piece[]> {
  const {
    name,
    operator,
    operands: [word],
  } = part;
  const origin = quoted ? 'quoted' : 'expanded';
  if (operator.endsWith('?')) {
    const reason = operator === '?' ? 'parameter not set' : 'parameter null or not set';
    throw new FatalError(`${name}: ${(yield* expandText(shell, word)) || reason}`);
  }
  if (operator.endsWith('=')) {
    if (!isName(name)) throw new Failure(`$${name}: cannot assign in this way`);
    const text = yield* expandText(shell, word);
    yield* assignVariable(shell, name, text);
    return [{ origin, text }];
  }
  const pieces = yield* expandPieces(shell, word);
  if (pieces.length === 0) return [{ origin, text: '' }];
  return pieces.map((piece) => (piece.origin === 'literal' ? { origin, text: piece.text } : piece));
}

function* transform(shell: Shell, part: ParameterPart, values: readonly string[]): Hosted<readonly string[]> {
  const { name, operator, operands } = part;
  yield* spend(values.reduce((sum, { length }) => sum + length, 0));
  if (operator === 'length') return [String(isList(name) ? values.length : [...values.join('')].length)];
  if (operator === 'indirect') return yield* valuesOf(shell, values.join(''));
  if (operator === ':') {
    if (isList(name)) return yield* slice(shell, [shell.name, ...values], operands);
    return [(yield* slice(shell, [...values.join('')], operands)).join('')];
  }
  const glob = yield* expandPattern(shell, operands[0]);
  if (/[\^,]/.test(operator)) return values.map((value) => changeCase(value, operator, glob));
  const pattern = globRegex(glob);
  const replacement = yield* expandText(shell, operands[1] ?? []);
  return values.map((value) =>
    patiently(value.length * pattern.mostSteps(value.length), () =>
      replace(value, operator, pattern, replacement),
    ),
  );
}

function* slice(shell: Shell, items: readonly string[], [from, count]: readonly Word[]): Hosted<string[]> {
  const offset = Number(yield* expandArithmetic(shell, from));
  const rest = offset < -items.length ? [] : items.slice(offset);
  return count ? rest.slice(0, Number(yield* expandArithmetic(shell, count))) : rest;
}

/** Changes the first character, or with a doubled operator every one. With a pattern, only those that match it. */
function changeCase(value: string, operator: string, glob: string): string {
  const pattern = glob === '' ? undefined : globRegex(glob);
  const every = pattern ? /./gsu : /.+/su;
  return value.replace(operator.length === 1 ? /^./su : every, (text) => {
    if (pattern && !pattern.test(text)) return text;
    return operator.startsWith('^') ? text.toUpperCase() : text.toLowerCase();
  });
}

/** The length of the shortest or longest piece at one end of `value` that matches. */
function matchLength(value: string, pattern: RegExp, atEnd: boolean, longest: boolean): number | undefined {
  for (let step = 0; step <= value.length; step++) {
    const length = longest ? value.length - step : step;
    if (pattern.test(atEnd ? value.slice(value.length - length) : value.slice(0, length))) return length;
  }
  return undefined;
}

/** `#` and `%` remove a match, which is to replace it with nothing. */
function replace(value: string, operator: string, pattern: RegExp, replacement: string): string {
  if (operator === '/' || operator === '//')
    return replaceWithin(value, pattern, replacement, operator === '//');
  const atEnd = operator.endsWith('%');
  const length = matchLength(value, pattern, atEnd, operator.length === 2);
  if (length === undefined) return value;
  return atEnd ? value.slice(0, value.length - length) + replacement : replacement + value.slice(length);
}

function replaceWithin(value: string, pattern: RegExp, replacement: string, everywhere: boolean): string {
  // Without its anchors the pattern finds the longest match, since its only repetition is a greedy `.*`.
  const unanchored = new RegExp(pattern.source.replace(/^\^|\$$/g, '') || '(?!)', everywhere ? 'gsu' : 'su');
  let added = 0;
  return value.replace(unanchored, (match) => {
    added += replacement.length;
    checkLength(added);
    return match === '' && value !== '' ? '' : replacement;
  });
}
