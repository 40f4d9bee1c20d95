/** Cuts text into statements. A newline, a semicolon or a label's colon ends one. */
import { FatalError } from '../diagnostics';
import { LIMITS } from '../limits';
import { lexer, type Token, type TokenKind } from './lexer';

/** A whole file, or one line that a macro produced. */
export interface Text {
  readonly path: string;
  readonly content: string;
}

/** What brought a statement in, when it is not plainly in a file that the user named. */
export interface Origin {
  readonly kind: 'macro' | 'repetition' | 'include';
  readonly name: string;
  readonly call: Span;
}

export interface Statement {
  readonly text: Text;
  readonly line: number;
  readonly tokens: readonly Token[];
  readonly origin: Origin | undefined;
}

export interface Span {
  readonly statement: Statement;
  readonly start: number;
  readonly end: number;
}

export function splitStatements(text: Text, origin?: Origin, firstLine = 1): Statement[] {
  const statements: Statement[] = [];
  let tokens: Token[] = [];
  let line = firstLine;
  let spaced = false;
  let tokenCount = 0;
  const finish = (): void => {
    if (tokens.length === 0) return;
    statements.push({ text, line, tokens, origin });
    tokens = [];
  };
  lexer.reset(text.content);
  for (let found = lexer.next(); found; found = lexer.next()) {
    const kind = found.type as TokenKind;
    if (kind === 'newline' || kind === 'semicolon') {
      finish();
    } else if (kind !== 'space' && kind !== 'comment') {
      if (tokens.length === 0) line = firstLine + found.line - 1;
      const spelling = kind === 'sign' && found.text !== '+' ? '-' : found.text;
      tokens.push({ kind, text: spelling, start: found.offset, end: found.offset + spelling.length, spaced });
      if (++tokenCount > LIMITS.tokens || statements.length === LIMITS.statements) {
        const message = `the file has more than ${LIMITS.statements} statements or ${LIMITS.tokens} tokens`;
        throw new FatalError(spanOf({ text, line, tokens, origin }), message, 'split it into several');
      }
      if (kind === 'colon' && tokens.length === 2) finish();
    }
    spaced = kind === 'space' || kind === 'comment';
  }
  finish();
  return statements;
}

export function withOrigin({ text, line, tokens }: Statement, origin: Origin): Statement {
  return { text, line, tokens, origin };
}

/** The span of some tokens of a statement; of all of it by default. */
export function spanOf(statement: Statement, first?: Token, last = first): Span {
  const { tokens } = statement;
  return { statement, start: (first ?? tokens[0]).start, end: (last ?? tokens[tokens.length - 1]).end };
}

export function textOf({ statement, start, end }: Span): string {
  return statement.text.content.slice(start, end);
}

/** Where a complaint about a file as a whole points. */
export function startOfFile(path: string): Span {
  return {
    statement: { text: { path, content: '' }, line: 1, tokens: [], origin: undefined },
    start: 0,
    end: 0,
  };
}

export function isLabel({ tokens }: Statement): boolean {
  return tokens.length === 2 && tokens[1].kind === 'colon';
}

/** The mnemonic, directive or macro that a statement starts with, in lower case; otherwise ''. */
export function keywordOf(statement: Statement): string {
  const [first, second] = statement.tokens;
  const defines = isLabel(statement) || second?.kind === 'equals';
  return first.kind === 'name' && !defines ? first.text.toLowerCase() : '';
}

/** The statement that the user would point at: for a macro's line, the outermost call. */
export function outermostCall(statement: Statement): Statement {
  let outermost = statement;
  for (let from = statement.origin; from && from.kind !== 'include'; from = from.call.statement.origin) {
    if (from.kind === 'macro') outermost = from.call.statement;
  }
  return outermost;
}
