/** Fills in the body of a macro or an `.irp`. As in GNU as this is done on text, which is then lexed again. */
import type { Run } from '../run';
import { NAME_CHARACTER } from '../syntax/lexer';
import {
  type Origin,
  type Statement,
  spanOf,
  splitStatements,
  textOf,
  withOrigin,
} from '../syntax/statements';

/** What may be replaced: GNU's `\name`, `\@` and `\()`, or any word outside a string. */
const ESCAPE = new RegExp(`(\\\\(?:\\(\\)|@|\\\\|${NAME_CHARACTER}+))`);
const WORD = new RegExp(`("(?:[^"\\\\]|\\\\.)*"|'\\\\?.'|%?${NAME_CHARACTER}+)`);

const LONGEST_INDENTATION = 200;
const RESULTS_KEPT = 100;

interface Line {
  readonly statement: Statement;
  /** Text to keep and text that may be replaced, by turns. */
  readonly pieces: readonly string[];
  /** Calls tend to repeat their arguments, and lexing is the costly part. */
  readonly results: Map<string, readonly Statement[]>;
}

export class Template {
  private readonly lines: readonly Line[];

  constructor(
    readonly body: readonly Statement[],
    replaces: 'escapes' | 'words',
  ) {
    this.lines = body.map((statement) => {
      const pieces = textOf(spanOf(statement)).split(replaces === 'escapes' ? ESCAPE : WORD);
      pieces[0] = indentationOf(statement) + pieces[0];
      return { statement, pieces, results: new Map() };
    });
  }

  /** `values` is keyed by the text to replace, with its `\` or `%`. */
  fill(run: Run, values: ReadonlyMap<string, string>, origin: Origin): Statement[] {
    const statements: Statement[] = [];
    for (const line of this.lines) {
      let content = line.pieces[0];
      for (let index = 1; index < line.pieces.length; index += 2) {
        const piece = line.pieces[index];
        // `\()` only marks the end of a name.
        const value = piece === '\\()' ? '' : (values.get(piece) ?? piece);
        run.countExpandedText(value.length + line.pieces[index + 1].length, origin.call);
        content += value + line.pieces[index + 1];
      }
      run.countExpandedText(line.pieces[0].trimStart().length, origin.call);
      const filled = line.pieces.length === 1 ? [line.statement] : lexed(line, content);
      for (const statement of filled) statements.push(withOrigin(statement, origin));
    }
    run.countExpansion(statements, 1, origin.call);
    return statements;
  }
}

function lexed({ statement, results }: Line, content: string): readonly Statement[] {
  let statements = results.get(content);
  if (!statements) {
    statements = splitStatements({ path: statement.text.path, content }, undefined, statement.line);
    if (results.size < RESULTS_KEPT) results.set(content, statements);
  }
  return statements;
}

/** Keeping it keeps the columns of diagnostics true to the macro's own text. */
function indentationOf({ text, tokens: [{ start }] }: Statement): string {
  const lead = text.content.slice(Math.max(0, start - LONGEST_INDENTATION), start);
  return lead.slice(lead.lastIndexOf('\n') + 1).replace(/[^\t]/g, ' ');
}
