/**
 * Commas are optional. This decides which spaces separate operands and marks each with a `gap`
 * token, so that the grammar itself never has to guess whether `t0 -1` is one operand or two.
 */
import { registerNumber } from '../../cpu/isa/registers';
import type { Token, TokenKind } from './lexer';

const VALUES: readonly TokenKind[] = ['name', 'number', 'character', 'localLabel', 'string'];
const ENDS_OPERAND = new Set<TokenKind>([...VALUES, 'close']);
const STARTS_OPERAND = new Set<TokenKind>([...VALUES, 'relocation', 'tilde']);

/** Whether a token is a sign that clings to what follows it alone, as in `3 -4`. */
export function isClingingSign(tokens: readonly Token[], index: number): boolean {
  const { kind, spaced } = tokens[index];
  return kind === 'sign' && spaced && tokens[index + 1]?.spaced === false;
}

/** The tokens of a statement, its keyword included, with the gaps put in. */
export function markGaps(tokens: readonly Token[]): readonly Token[] {
  if (tokens[1]?.kind === 'equals') return tokens;
  const marked = insertGaps(tokens, false);
  // A list that has shown that it does without commas, like `1 -2 3`, holds no subtraction.
  const commaless = marked.length > tokens.length && !tokens.some(({ kind }) => kind === 'comma');
  return commaless && tokens[0].text.startsWith('.') ? insertGaps(tokens, true) : marked;
}

function insertGaps(tokens: readonly Token[], signsSeparate: boolean): Token[] {
  const marked: Token[] = [];
  let depth = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (index > 1 && depth === 0 && startsOperand(tokens, index, signsSeparate)) {
      marked.push({ ...token, kind: 'gap', text: '', spaced: false });
    }
    if (token.kind === 'open') depth++;
    if (token.kind === 'close') depth--;
    marked.push(token);
  }
  return marked;
}

function startsOperand(tokens: readonly Token[], index: number, signsSeparate: boolean): boolean {
  const [previous, token] = [tokens[index - 1], tokens[index]];
  if (!ENDS_OPERAND.has(previous.kind)) return false;
  if (token.kind === 'string') return true;
  if (!token.spaced) return false;
  if (STARTS_OPERAND.has(token.kind)) return true;
  const clinging = isClingingSign(tokens, index);
  if (clinging && signsSeparate) return true;
  if (token.kind !== 'open') return clinging && isRegister(previous);
  // `4 (sp)` is one operand; `t0 (sp)` and `4 (1 + 2)` are two.
  return isRegister(previous) || !(isRegister(tokens[index + 1]) && tokens[index + 2]?.kind === 'close');
}

function isRegister(token: Token | undefined): boolean {
  return token !== undefined && registerNumber(token.text) !== undefined;
}

/** The tokens between commas and gaps, for statements whose operands are not expressions. */
export function splitAtSeparators(tokens: readonly Token[]): Token[][] {
  const fields: Token[][] = tokens.length > 0 ? [[]] : [];
  let depth = 0;
  for (const token of tokens) {
    if (token.kind === 'open') depth++;
    if (token.kind === 'close') depth--;
    if (depth <= 0 && (token.kind === 'comma' || token.kind === 'gap')) fields.push([]);
    else fields[fields.length - 1].push(token);
  }
  return fields;
}

/** The operands of a statement as plain tokens. */
export function fieldsOf(tokens: readonly Token[]): Token[][] {
  return splitAtSeparators(markGaps(tokens).slice(1));
}
