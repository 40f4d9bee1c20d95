/** Gives each undefined symbol its meaning: from another file, a predefined constant or the library. */
import { allocate } from '../directives/symbols';
import { constant, type Expression } from '../object/expression';
import { type AsmSymbol, redefinition } from '../object/symbols';
import type { Unit } from '../object/unit';
import type { Run } from '../run';
import type { Span } from '../syntax/statements';
import type { Library } from './library';
import { reportUndefined } from './undefined';

/** The symbols that the program's own files share. A definition beats `.comm`, which beats a weak one. */
export function collectGlobals(run: Run, units: readonly Unit[]): Map<string, AsmSymbol> {
  const globals = new Map<string, AsmSymbol>();
  const all = units.flatMap((unit) => [...unit.symbols.byName.values()]);
  for (const symbol of all.filter(({ binding, definedAt }) => binding === 'global' && definedAt)) {
    const earlier = globals.get(symbol.name)?.definedAt;
    if (earlier && symbol.definedAt) {
      const { span, message, hint } = redefinition(symbol.name, earlier, symbol.definedAt);
      run.diagnostics.error(span, message, hint);
    } else globals.set(symbol.name, symbol);
  }
  allocateCommons(units, globals);
  for (const symbol of all.filter(({ binding, definedAt }) => binding === 'weak' && definedAt)) {
    const stronger = globals.get(symbol.name);
    if (!stronger) globals.set(symbol.name, symbol);
    else Object.assign(symbol, { value: stronger.value, definedAt: undefined });
  }
  return globals;
}

/** Of the files that declare the same common storage, the one that asks for most provides it. */
function allocateCommons(units: readonly Unit[], globals: Map<string, AsmSymbol>): void {
  const declared = units.flatMap((unit) =>
    [...unit.symbols.byName.values()].flatMap((symbol) =>
      symbol.common ? [{ unit, symbol, ...symbol.common }] : [],
    ),
  );
  const largest = new Map<string, (typeof declared)[number]>();
  for (const entry of declared) {
    const other = largest.get(entry.symbol.name) ?? entry;
    const alignment = Math.max(entry.alignment, other.alignment);
    largest.set(entry.symbol.name, { ...(entry.size > other.size ? entry : other), alignment });
  }
  for (const { unit, symbol, size, alignment, span } of largest.values()) {
    if (globals.has(symbol.name) || symbol.definedAt) continue;
    unit.run.diagnostics.attempt(() => allocate(unit, symbol, size, alignment, span));
    symbol.binding = 'global';
    globals.set(symbol.name, symbol);
  }
}

export interface Scope {
  readonly run: Run;
  readonly units: readonly Unit[];
  readonly globals: ReadonlyMap<string, AsmSymbol>;
  readonly library: Library;
  /** Names such as `_end`, whose values the layout supplies. */
  readonly boundaries: ReadonlyMap<string, AsmSymbol>;
}

export function resolveSymbols(scope: Scope): void {
  const { run, globals, library, boundaries } = scope;
  const resolveUnit = (unit: Unit, find: (name: string) => AsmSymbol | undefined): void => {
    const meaningOf = ({ name, binding }: AsmSymbol, span: Span): Expression | undefined => {
      const symbol = find(name) ?? boundaries.get(name);
      if (symbol) return { kind: 'symbol', symbol, span };
      const number = run.constants.get(name) ?? (binding === 'weak' ? 0 : undefined);
      return number === undefined ? undefined : constant(number);
    };
    // A line in a macro or a repetition makes the same reference many times.
    const missing = new Set<string>();
    for (const { symbol, span } of unit.symbols.forwardReferences) {
      if (symbol.value) continue;
      const place = unit.lostInclude
        ? ''
        : `${span.statement.text.path}:${span.statement.line}:${span.start}`;
      const key = `${place}:${symbol.name}`;
      if (missing.has(key)) continue;
      symbol.value = meaningOf(symbol, span);
      if (symbol.value) continue;
      missing.add(key);
      reportUndefined(scope, unit, { symbol, span });
    }
  };
  const fromLibrary = (name: string): AsmSymbol | undefined =>
    run.constants.has(name) ? undefined : library.find(name);
  for (const unit of scope.units) resolveUnit(unit, (name) => globals.get(name) ?? fromLibrary(name));
  // The library looks to itself first, so that a program's own `exit` never captures a routine's call.
  const fromProgram = (name: string): AsmSymbol | undefined =>
    run.constants.has(name) ? undefined : globals.get(name);
  for (let index = 0; index < library.units.length; index++) {
    const member = library.units[index];
    allocateCommons([member], new Map());
    resolveUnit(member, (name) => fromLibrary(name) ?? fromProgram(name));
  }
}
