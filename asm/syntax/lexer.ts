/** The tokens of the language. Every character belongs to one, so lexing never fails. */
import moo from 'moo';

/** Letters beyond ASCII: everything but the blocks of spaces, punctuation and operators. */
const ACCENTED = '\\u00aa\\u00b5\\u00ba\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u1fff\\u3040-\\ufdff';
export const NAME_CHARACTER = `[\\w.$${ACCENTED}]`;

// Slides and word processors replace quotes and minus signs with typographic ones; those work too.
const RULES = {
  space: /[ \t\f\v\u00a0\u00ad\u2000-\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+/,
  newline: { match: '\n', lineBreaks: true },
  comment: { match: /#[^\n]*|\/\/[^\n]*|\/\*[\s\S]*?\*\//, lineBreaks: true },
  openComment: { match: /\/\*[\s\S]*/, lineBreaks: true },
  name: new RegExp(`[A-Za-z_.$${ACCENTED}]${NAME_CHARACTER}*(?:@plt)?`),
  localLabel: /[0-9]+[bf](?![\w.$])/,
  number: /[0-9]+(?:\.[0-9]*)?[eE][-+][0-9]+|[0-9][\w.]*/,
  string: /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[“”„][^"“”\\\n]*(?:\\.[^"“”\\\n]*)*["“”]/,
  openString: /["“”„][^\n]*/,
  character: /['‘’](?:\\(?:x[0-9a-fA-F]+|[0-7]{1,3}|.)|[^\\\n])['‘’]?/,
  relocation: /%(?:[a-z_]+_)?(?:hi|lo|HI|LO)(?=[ \t]*\()|%tprel_add/,
  comparison: /[=!<>]=|<>|<(?!<)|>(?!>)/,
  product: /[*/%]|<<|>>/,
  and: /&&/,
  or: /\|\|/,
  bitwise: /[|&^]/,
  sign: /[-+\u2010-\u2015\u2212]/,
  bang: /!/,
  equals: /=/,
  tilde: '~',
  open: '(',
  close: ')',
  comma: ',',
  colon: ':',
  semicolon: ';',
  stray: /[\ud800-\udbff][\udc00-\udfff]|[^\n]/,
} satisfies moo.Rules;

/** A `gap` is a space that stands for a comma; separators.ts decides which spaces do. */
export type TokenKind = keyof typeof RULES | 'gap';

export const TOKEN_KINDS = [...Object.keys(RULES), 'gap'] as readonly TokenKind[];

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** Offsets into the text that the statement came from. */
  readonly start: number;
  readonly end: number;
  /** Whether a space or a comment precedes it. */
  readonly spaced: boolean;
}

export const lexer: moo.Lexer = moo.compile(RULES);

/** Tokens as source text again. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text)).join('');
}
