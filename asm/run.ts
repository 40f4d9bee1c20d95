/** What one call of the assembler is given, and what all its files share. */
import { Diagnostics, FatalError } from './diagnostics';
import { LIMITS } from './limits';
import type { Place } from './object/section';
import { decodeSource, type SourceFile } from './syntax/decode';
import type { Span, Statement } from './syntax/statements';

/** Code for a program without `_start`. It follows the program's own, so each begins by exiting with 0. */
export interface StartupCode {
  /** Defines `_start`, which calls `main`. */
  readonly withMain: SourceFile;
  readonly withoutMain: SourceFile;
}

/** Finds the file that `.include` or `.incbin` names, or says why it cannot be had. */
export type IncludeReader = (name: string, from: SourceFile) => SourceFile | { readonly problem: string };

export interface AssembleOptions {
  /** Predefined names. A program's own definition of one wins. */
  readonly constants?: ReadonlyMap<string, number>;
  /** Like an archive: a member is linked only if it defines a `.globl` name that is otherwise missing. */
  readonly library?: readonly SourceFile[];
  /** The address of the first byte of `.text`. By default it follows the headers at 0x10000. */
  readonly base?: number;
  readonly readInclude?: IncludeReader;
  /** Without this, a program that lacks `_start` is entered at `main` or its first instruction, as it is. */
  readonly startup?: StartupCode;
  /** The word for the ELF's Orrery note, given a way to ask whether the program uses a name. */
  readonly note?: (uses: (name: string) => boolean) => number;
  /** Whether to produce a listing of addresses, bytes and expansions. */
  readonly listing?: boolean;
  /** A lower limit on the statements that macros, repetitions and includes may produce. */
  readonly mostExpanded?: number;
  /** Is told how many statements macros, repetitions and includes have produced so far. */
  readonly onExpansion?: (statements: number) => void;
}

export interface ListedStatement {
  readonly statement: Statement;
  readonly start: Place;
  end: Place;
}

export class Run {
  readonly diagnostics = new Diagnostics();
  readonly sources = new Map<string, string>();
  readonly constants: ReadonlyMap<string, number>;
  /** Present only if a listing is wanted. */
  readonly listed: ListedStatement[] | undefined;
  private readonly expanded = { statements: 0, tokens: 0, text: 0 };
  private bytes = 0;

  constructor(readonly options: AssembleOptions) {
    this.constants = options.constants ?? new Map();
    this.listed = options.listing ? [] : undefined;
  }

  read(file: SourceFile): string {
    const text = decodeSource(file);
    this.sources.set(file.path, text);
    return text;
  }

  /** Adds to the bytes of code and data produced so far, and returns their total. */
  countBytes(count: number): number {
    this.bytes += count;
    return this.bytes;
  }

  /** Counts what an expansion is about to produce, so that a runaway is refused before the work is done. */
  countExpansion(body: readonly Statement[], times: number, call: Span): void {
    this.expanded.statements += Math.max(body.length, 1) * times;
    for (const { tokens } of body) this.expanded.tokens += tokens.length * times;
    this.checkExpansion(call);
  }

  /** Refuses now what is sure to be refused later. */
  foreseeExpansion(statements: number, call: Span): void {
    this.checkExpansion(call, statements);
  }

  countExpandedTokens(count: number, call: Span): void {
    this.expanded.tokens += count;
    this.checkExpansion(call);
  }

  countExpandedText(characters: number, call: Span): void {
    this.expanded.text += characters;
    this.checkExpansion(call);
  }

  private checkExpansion(call: Span, foreseen = 0): void {
    const { statements, tokens, text } = this.expanded;
    const { mostExpanded = LIMITS.statements } = this.options;
    const mostTokens = mostExpanded * (LIMITS.tokens / LIMITS.statements);
    const excess =
      (statements + foreseen > mostExpanded && `${mostExpanded} statements`) ||
      (tokens > mostTokens && `${mostTokens} tokens`) ||
      (text > LIMITS.expandedText && `${LIMITS.expandedText} characters`);
    if (!excess) {
      this.options.onExpansion?.(statements);
      return;
    }
    const message = `macros, repetitions and includes expand to more than the limit of ${excess}`;
    throw new FatalError(
      call,
      message,
      'use .fill or .space for repeated data, and a loop for repeated code',
    );
  }
}
