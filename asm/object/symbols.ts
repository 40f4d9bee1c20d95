/** The symbols of one file: labels, numeric labels and names for values. */
import { SourceError } from '../diagnostics';
import { outermostCall, type Span } from '../syntax/statements';
import type { Expression } from './expression';

export interface AsmSymbol {
  readonly name: string;
  /** The linker sets this for a symbol that another file defines. */
  value?: Expression;
  /** Where this file defines it. */
  definedAt?: Span;
  /** `.set` and `=` may give it another value later. */
  variable?: boolean;
  binding?: 'local' | 'global' | 'weak';
  type?: 'function' | 'object';
  size?: Expression;
  /** Storage from `.comm`, which several files may declare. */
  common?: { readonly size: number; readonly alignment: number; readonly span: Span };
}

export interface Reference {
  readonly symbol: AsmSymbol;
  readonly span: Span;
}

export class SymbolTable {
  readonly byName = new Map<string, AsmSymbol>();
  /** Uses of symbols that had no definition at the time. */
  readonly forwardReferences: Reference[] = [];
  /** For each numeric label, its latest definition and its next. */
  private readonly numeric = new Map<number, { previous?: AsmSymbol; next: AsmSymbol }>();

  get(name: string): AsmSymbol {
    let symbol = this.byName.get(name);
    if (!symbol) {
      symbol = { name };
      this.byName.set(name, symbol);
    }
    return symbol;
  }

  isDefined(name: string): boolean {
    return this.byName.get(name)?.definedAt !== undefined;
  }

  use(symbol: AsmSymbol, span: Span): Expression {
    if (!symbol.value) this.forwardReferences.push({ symbol, span });
    return { kind: 'symbol', symbol, span };
  }

  /** A new value makes a new symbol, so that earlier uses keep the value that they saw. */
  define(name: string, value: Expression, span: Span, variable = false): AsmSymbol {
    let symbol = this.get(name);
    if (symbol.definedAt) {
      if (!symbol.variable) throw redefinition(name, symbol.definedAt, span);
      symbol = { ...symbol };
      this.byName.set(name, symbol);
    }
    symbol.value = value;
    symbol.definedAt = span;
    symbol.variable = variable;
    return symbol;
  }

  defineNumeric(number: number, value: Expression, span: Span): void {
    const label = this.numericLabel(number);
    label.previous = Object.assign(label.next, { value, definedAt: span });
    label.next = { name: `${number}f` };
  }

  /** `1b` is the nearest `1:` behind, and `1f` the nearest ahead. */
  referToNumeric(text: string, span: Span): Expression {
    const { previous, next } = this.numericLabel(Number.parseInt(text, 10));
    return this.use(text.endsWith('f') ? next : (previous ?? { name: text }), span);
  }

  private numericLabel(number: number): { previous?: AsmSymbol; next: AsmSymbol } {
    const label = this.numeric.get(number) ?? { next: { name: `${number}f` } };
    this.numeric.set(number, label);
    return label;
  }
}

export function redefinition(name: string, first: Span, second: Span): SourceError {
  const repeated = first.statement.origin && first.statement.line === second.statement.line;
  const { text, line } = outermostCall(first.statement);
  const where = text.path === second.statement.text.path ? `on line ${line}` : `at ${text.path}:${line}`;
  const hint = repeated
    ? 'this line is assembled more than once; use a numeric label such as 1:, with 1b or 1f'
    : 'rename one of them';
  return new SourceError(second, `'${name}' is already defined, ${where}`, hint);
}
