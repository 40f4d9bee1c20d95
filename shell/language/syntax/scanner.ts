/** A position in a script. The shell's tokens depend on their context, so the parser reads characters directly. */
import type { Redirect } from './tree';

const DEEPEST_NESTING = 100;

export class ParseError extends Error {
  /** `isIncomplete` means that more input could still make it right. */
  constructor(
    message: string,
    readonly line: number,
    readonly isIncomplete = false,
  ) {
    super(message);
  }
}

const BLANKS = /(?:[ \t]|\\\n|\r(?=\n))*(?:#[^\n]*)?/y;
const TOKEN = /;;&|;;|;&|&&|\|\||\|&|>>|<<|[;&|()<>\n]|(?:[^ \t\r\n;&|()<>]|\r(?!\n))+/y;

export class Scanner {
  position = 0;
  /** Here-documents whose bodies start after the next newline. */
  readonly pendingDocuments: Redirect[] = [];
  private depth = 0;
  private counted = 0;

  /** `isFinal` says that no more text will follow, so the end of it also ends a here-document. */
  constructor(
    readonly text: string,
    private countedLine = 1,
    readonly isFinal = true,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  get line(): number {
    for (; this.counted < this.position; this.counted++)
      if (this.text[this.counted] === '\n') this.countedLine++;
    for (; this.counted > this.position; this.counted--)
      if (this.text[this.counted - 1] === '\n') this.countedLine--;
    return this.countedLine;
  }

  /** What a sticky pattern matches here, without moving. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  /** Moves past the text or sticky pattern if it is next. */
  take(expected: string | RegExp): string | undefined {
    if (typeof expected === 'string' && !this.text.startsWith(expected, this.position)) return undefined;
    const found = typeof expected === 'string' ? expected : this.peek(expected);
    this.position += found?.length ?? 0;
    return found;
  }

  /** Skips blanks and a comment, and shows the next operator or bare word: empty at the end. */
  nextToken(): string {
    this.take(BLANKS);
    return this.peek(TOKEN) ?? '';
  }

  /** Moves past the next token if it is one of these. */
  accept<Token extends string>(...tokens: Token[]): Token | undefined {
    const next = this.nextToken();
    const token = tokens.find((candidate) => candidate === next);
    this.position += token?.length ?? 0;
    return token;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`\`${token}'`);
  }

  sourceFrom(start: number): string {
    return this.text.slice(start, this.position).trim();
  }

  /** Runs one level of a recursive rule, within a bound that keeps the host's stack safe. */
  nested<Result>(rule: () => Result): Result {
    if (++this.depth > DEEPEST_NESTING) throw this.error('syntax error: nested too deeply');
    const result = rule();
    this.depth--;
    return result;
  }

  error(message: string): ParseError {
    return new ParseError(message, this.line);
  }

  unexpected(wanted = 'a command'): ParseError {
    const token = this.nextToken();
    if (this.atEnd)
      return new ParseError(`syntax error: unexpected end of file (expected ${wanted})`, this.line, true);
    return this.error(`syntax error near unexpected token \`${token === '\n' ? 'newline' : token}'`);
  }

  unclosed(closer: string): ParseError {
    return new ParseError(`unexpected EOF while looking for matching \`${closer}'`, this.line, true);
  }

  unsupported(feature: string, repair: string): ParseError {
    return this.error(`${feature} not supported: ${repair}`);
  }
}
