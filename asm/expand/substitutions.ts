/**
 * `.eqv` in both dialects. In RARS it names any text, often a register; in GNU as it names an
 * expression that is worked out afresh at each use. Replacing the name by its tokens does both.
 */
import { registerNumber } from '../../cpu/isa/registers';
import { SourceError } from '../diagnostics';
import { assign } from '../directives/symbols';
import { LIMITS } from '../limits';
import type { Unit } from '../object/unit';
import type { Token } from '../syntax/lexer';
import { fieldsOf } from '../syntax/separators';
import { keywordOf, type Statement, spanOf } from '../syntax/statements';

/** Directives whose first operand is a name as such. */
const NAMING = /^\.(eqv|equ|equiv|set|ifdef|ifndef|ifnotdef|globl|global|macro)$/;

export class Substitutions {
  private readonly texts = new Map<string, readonly Token[]>();

  constructor(private readonly unit: Unit) {}

  define(statement: Statement): void {
    const [keyword, name, ...rest] = statement.tokens;
    const body = rest[0]?.kind === 'comma' ? rest.slice(1) : rest;
    if (name?.kind !== 'name' || body.length === 0 || body.length > LIMITS.operandTokens) {
      throw new SourceError(spanOf(statement), '.eqv needs a name and a short text', '.eqv NAME, VALUE');
    }
    const isValue = fieldsOf([keyword, ...body]).length === 1 && body.every(belongsInValue);
    if (!isValue) {
      this.texts.set(name.text, body);
      return;
    }
    // The symbol serves uses that came earlier, and is all that a value without names needs.
    assign(this.unit, statement, true);
    if (!body.some(({ kind }) => kind === 'name')) return;
    const [open, close]: Token[] = [
      { ...name, kind: 'open', text: '(' },
      { ...name, kind: 'close', text: ')', spaced: false },
    ];
    this.texts.set(name.text, body.length === 1 ? body : [open, ...body, close]);
  }

  apply(statement: Statement): Statement {
    if (this.texts.size === 0 || !statement.tokens.some(({ text }) => this.texts.has(text))) return statement;
    const keyword = keywordOf(statement);
    const protectedIndex = NAMING.test(keyword) ? 1 : keyword === '' ? 0 : -1;
    const tokens = statement.tokens.flatMap((token, index) => {
      const text = index === protectedIndex ? undefined : this.texts.get(token.text);
      const { start, end } = token;
      this.unit.run.countExpandedTokens(text?.length ?? 0, { statement, start, end });
      return (
        text?.map((part, at) => ({ ...part, start, end, spaced: at === 0 ? token.spaced : part.spaced })) ??
        token
      );
    });
    return { ...statement, tokens };
  }
}

function belongsInValue({ kind, text }: Token): boolean {
  return kind !== 'string' && kind !== 'relocation' && registerNumber(text) === undefined;
}
