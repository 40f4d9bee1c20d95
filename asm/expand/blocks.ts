/** A cursor over statements, which can take out the body of a `.macro` or a `.rept` unassembled. */
import { FatalError } from '../diagnostics';
import { keywordOf, type Statement, spanOf } from '../syntax/statements';

export interface Block {
  readonly body: readonly Statement[];
  /** The directive that closed it. */
  readonly closer: string;
}

export const MACRO_BLOCK = { openers: ['.macro'], closers: ['.endm', '.end_macro', '.endmacro'] };
export const REPEAT_BLOCK = { openers: ['.rept', '.irp', '.irpc'], closers: ['.endr'] };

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
