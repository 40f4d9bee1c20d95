/** A cursor over statements, which can take out the body of a `.macro` or a `.rept` unassembled. */
import { FatalError } from '../diagnostics';
import { spell } from '../syntax/lexer';
import { keywordOf, type Statement, spanOf } from '../syntax/statements';

export interface Block {
  readonly body: readonly Statement[];
  /** The directive that closed it. */
  readonly closer: string;
}

export const MACRO_BLOCK = { openers: ['.macro'], closers: ['.endm', '.end_macro', '.endmacro'] };
export const REPEAT_BLOCK = { openers: ['.rept', '.irp', '.irpc'], closers: ['.endr'] };

/** A number of statements that one round of a body is sure to reach, given the plain `.rept N` inside it. */
export function leastExpansion(body: readonly Statement[]): number {
  const rounds = [1];
  let total = 0;
  for (const statement of body) {
    const keyword = keywordOf(statement);
    const current = rounds[rounds.length - 1];
    if (/^\.(if|macro|exitm|end$)/.test(keyword)) return total;
    if (keyword === '.endr' && rounds.length > 1) rounds.pop();
    else if (REPEAT_BLOCK.openers.includes(keyword)) {
      const count = spell(statement.tokens.slice(1));
      rounds.push(/^[1-9]\d{0,8}$/.test(count) ? Math.min(current * Number(count), 2 ** 53) : 0);
    } else total += current;
  }
  return total;
}

export class Cursor {
  private position = 0;

  constructor(private readonly statements: readonly Statement[]) {}

  next(): Statement | undefined {
    return this.statements[this.position++];
  }

  /** Everything up to the directive that closes `opening`. */
  takeBlock(opening: Statement, { openers, closers }: typeof MACRO_BLOCK): Block {
    const start = this.position;
    let depth = 1;
    for (let statement = this.next(); statement; statement = this.next()) {
      const keyword = keywordOf(statement);
      if (openers.includes(keyword)) depth++;
      if (closers.includes(keyword)) depth--;
      if (depth === 0) return { body: this.statements.slice(start, this.position - 1), closer: keyword };
    }
    throw new FatalError(
      spanOf(opening),
      `this ${keywordOf(opening)} is never closed`,
      `end it with ${closers[0]}`,
    );
  }
}
