/** Errors and warnings: raising them, collecting each once, and suggesting a name for a misspelt one. */
import { distance } from 'fastest-levenshtein';
import { LIMITS } from './limits';
import type { Span } from './syntax/statements';

/** A stretch of one source line. Lines and columns count from 1. */
export interface Excerpt {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** The whole line; inside a macro, with the arguments filled in. */
  readonly sourceLine: string;
}

export interface Note extends Excerpt {
  readonly message: string;
}

export interface Diagnostic extends Note {
  readonly severity: 'error' | 'warning';
  /** The likely repair. */
  readonly hint?: string;
  /** How the line was reached: macro calls and includes, innermost first. */
  readonly notes: readonly Note[];
}

/** A mistake in one statement. The assembler reports it and goes on with the next. */
export class SourceError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** A mistake after which going on would take too long or report only its consequences. */
export class FatalError extends SourceError {}

const CALLS_SHOWN = 4;

export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();
  private errorCount = 0;
  private repeats = 0;

  get failed(): boolean {
    return this.errorCount > 0;
  }

  error(span: Span, message: string, hint?: string): void {
    const isNew = this.add('error', span, message, hint);
    // A mistake in a long repetition is already reported, and going on would only find it again.
    if (!isNew && ++this.repeats === LIMITS.repeatedErrors) throw new FatalError(span, message, hint);
    if (isNew && this.errorCount === LIMITS.errors) {
      throw new FatalError(span, `stopped after ${LIMITS.errors} errors`, 'is this RISC-V assembly?');
    }
  }

  warn(span: Span, message: string, hint?: string): void {
    if (this.found.size < LIMITS.errors) this.add('warning', span, message, hint);
  }

  fatal({ span, message, hint }: FatalError): void {
    this.add('error', span, message, hint);
  }

  /** Runs one step, and records its mistake if it has one. */
  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof SourceError) || error instanceof FatalError) throw error;
      this.error(error.span, error.message, error.hint);
    }
  }

  /** Everything found, by file and line, whichever pass found it. */
  sorted(paths: readonly string[]): Diagnostic[] {
    return [...this.found.values()].sort(
      (a, b) => paths.indexOf(a.file) - paths.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  private add(severity: Diagnostic['severity'], span: Span, message: string, hint?: string): boolean {
    const key = `${span.statement.text.path}:${span.statement.line}:${span.start}:${message}`;
    if (this.found.has(key)) return false;
    this.found.set(key, { severity, message, hint, ...excerptOf(span), notes: callsLeadingTo(span) });
    if (severity === 'error') this.errorCount++;
    return true;
  }
}

function excerptOf({ statement, start, end }: Span): Excerpt {
  const { path, content } = statement.text;
  const lineStart = start === 0 ? 0 : content.lastIndexOf('\n', start - 1) + 1;
  const lineEnd = content.indexOf('\n', start);
  const sourceLine = content.slice(lineStart, lineEnd < 0 ? undefined : lineEnd);
  const column = start - lineStart + 1;
  const length = Math.max(1, Math.min(end - start, sourceLine.length - column + 1));
  return { file: path, line: statement.line, column, length, sourceLine };
}

function callsLeadingTo(span: Span): Note[] {
  const notes: Note[] = [];
  for (let from = span.statement.origin; from; from = from.call.statement.origin) {
    if (from.kind === 'repetition') continue;
    const message = from.kind === 'macro' ? `in the macro '${from.name}', called here` : 'included here';
    notes.push({ message, ...excerptOf(from.call) });
  }
  // The outermost call is the user's own line, so a long chain loses its middle.
  return notes.filter((_, index) => index < CALLS_SHOWN - 1 || index === notes.length - 1);
}

/** "did you mean …?" with the candidate nearest to a name, if one is near enough to be a slip. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let bestScore = Math.min(Math.max(1, Math.floor(name.length / 3)), 3) + 0.5;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > 3 || candidate === name) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    const swapped = edits === 2 && letters(wanted) === letters(candidate.toLowerCase());
    // Among equals, a dropped letter is the likeliest slip.
    const score = (swapped ? 0.8 : edits) - (candidate.length > name.length ? 0.1 : 0);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best && `did you mean '${best}'?`;
}
