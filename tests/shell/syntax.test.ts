/** Whatever is typed, the parser and the evaluators either succeed or explain. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluateArithmetic } from '../../shell/language/expand/arithmetic';
import { parseScript } from '../../shell/language/syntax/parser';
import { ParseError, Scanner } from '../../shell/language/syntax/scanner';
import { Variables } from '../../shell/language/variables';
import { decode, encode } from '../../shell/libc/bytes';
import { Failure } from '../../shell/libc/errors';

const SETTINGS = { seed: 1, numRuns: 3000 };
const textsOf = (tokens) =>
  fc
    .array(fc.constantFrom(...tokens.split(' '), ' ', '\n'), { maxLength: 14 })
    .map((parts) => parts.join(''));

function throwsOnly(kind, action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(kind);
  }
}

test('any text parses or gives a ParseError', () => {
  const tokens =
    'a 1 = $ $( $(( } { ${ ( ) (( )) [[ ]] \' " ` \\ ; ;; & && | < << > # ! :- / \r if then fi for in do done case esac time function';
  fc.assert(
    fc.property(textsOf(tokens), (text) => throwsOnly(ParseError, () => parseScript(new Scanner(text)))),
    SETTINGS,
  );
});

test.for(['( ', '$(', '$((', '${a:-', '{ '])('deep nesting of %s is refused', (opener) => {
  expect(() => parseScript(new Scanner(opener.repeat(5000)))).toThrow(ParseError);
});

test('any arithmetic evaluates or gives a Failure', () => {
  const tokens = 'a 0 1 99999999999 0x 9# 09 + - * / % ** << ++ -- = += ( ) ? : , && ! ~ .';
  fc.assert(
    fc.property(textsOf(tokens), (text) =>
      throwsOnly(Failure, () => evaluateArithmetic(text, Variables.fromEnvironment([]))),
    ),
    SETTINGS,
  );
});

test('any bytes survive decoding and encoding', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => void expect(encode(decode(bytes))).toEqual(bytes)),
    SETTINGS,
  );
});
