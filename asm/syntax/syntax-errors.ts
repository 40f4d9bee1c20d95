/** Says in plain words why a statement did not parse. */
import { registerNumber } from '../../cpu/isa/registers';
import { SourceError } from '../diagnostics';
import { spell, type Token } from './lexer';
import { type Statement, spanOf } from './statements';

type Explanation = readonly [message: string, hint?: string];

export const SEMICOLON_HINT = "';' starts another statement; a comment starts with '#'";

const STRAY_HINTS: Readonly<Record<string, string>> = {
  '[': 'an address is written offset(register), as in 8(sp)',
  '\\': 'a backslash names an argument inside a .macro; is the name spelt as in its heading?',
  '@': "a comment starts with '#'",
  '{': 'assembly has no blocks: use labels and branches. Compile C with `gcc -S` first',
  "'": "a character is written 'a'",
  '`': "a character is written 'a', with straight quotes",
  '´': "a character is written 'a', with straight quotes",
  '«': 'a string is written with straight quotes: "text"',
  '×': "multiplication is '*'; a hexadecimal number starts with 0x",
  '\x1b': "it starts a terminal's colour code; copy the text again without colours",
  '…': 'the text was shortened where it was copied from',
};

/** `position` is the token that the grammar could not place, or one past the last. */
export function syntaxError(statement: Statement, tokens: readonly Token[], position: number): SourceError {
  const culprit = tokens.slice(position).find(({ kind }) => kind !== 'gap');
  const [message, hint] = culprit ? explainToken(tokens, culprit) : explainEnd(tokens);
  const span = spanOf(statement, culprit ?? tokens.at(-1));
  return new SourceError(span, message, followsSemicolon(statement) ? SEMICOLON_HINT : hint);
}

export function followsSemicolon({ text, tokens }: Statement): boolean {
  const { start } = tokens[0];
  return /;[ \t]*$/.test(text.content.slice(Math.max(0, start - 40), start));
}

function explainEnd(tokens: readonly Token[]): Explanation {
  const count = (wanted: string): number => tokens.filter(({ kind }) => kind === wanted).length;
  if (count('open') > count('close')) return ["a '(' is never closed", "add ')'"];
  if (tokens.length === 1) return explainToken(tokens, tokens[0]);
  return [`a value is missing after '${tokens[tokens.length - 1].text}'`];
}

function explainToken(tokens: readonly Token[], token: Token): Explanation {
  const previous: Token | undefined = tokens[tokens.indexOf(token) - 1];
  if (token.kind === 'openComment') return ['this comment is never closed', "end it with '*/'"];
  if (token.kind === 'openString') return explainOpenString(token.text);
  if (token.kind === 'stray') return explainStray(token.text);
  if (!previous || tokens[0].kind !== 'name') {
    const hint =
      tokens[0].kind === 'number' ? 'remove line numbers or addresses copied with the code' : undefined;
    return [`expected an instruction, a directive or a label, but found '${tokens[0].text}'`, hint];
  }
  if (previous.kind === 'character' && !token.spaced) {
    return ['single quotes hold one character', 'put a string in double quotes'];
  }
  if (token.text === '%') {
    return [
      "unexpected '%'",
      'registers have no prefix here; the operators are %hi(x), %lo(x), %pcrel_hi(x) and %pcrel_lo(x)',
    ];
  }
  if (token.kind === 'close' && previous.kind !== 'sign')
    return ["unexpected ')'", "check that each ')' has its '(' and a value"];
  return [`unexpected '${token.text}' after '${previous.text || tokens[0].text}'`, addressHint(tokens)];
}

function addressHint(tokens: readonly Token[]): string | undefined {
  const match = /(\w+) ?\( ?(-?\w+) ?\)/.exec(spell(tokens.slice(1)));
  if (match && registerNumber(match[1]) !== undefined)
    return `the offset goes first: ${match[2]}(${match[1]})`;
  return tokens.some(({ kind }) => kind === 'open') ? 'an address is written offset(register)' : undefined;
}

function explainOpenString(text: string): Explanation {
  return /[“”]/.test(text.slice(1))
    ? ['this string opens with a straight quote and closes with a curly one', 'end it with "']
    : ['this string is never closed', 'end it with " on the same line; write \\n for a line break'];
}

function explainStray(character: string): Explanation {
  const code = character.codePointAt(0) ?? 0;
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  if (code > 0x20 && code < 0x7f) return [`unexpected '${character}'`, STRAY_HINTS[character]];
  const plain = character.normalize('NFKC');
  const fallback = /^[!-~]$/.test(plain)
    ? `type a plain '${plain}' instead`
    : 'delete it, or retype the line';
  return [
    code < 0xa0
      ? `unexpected control character ${number}`
      : `unexpected character '${character}' (${number})`,
    STRAY_HINTS[character] ?? fallback,
  ];
}
