/** Turns sections that have their addresses into final bytes, symbols and line ranges. */
import type { Diagnostics } from '../diagnostics';
import type { ElfSymbol, LineRange, LoadedSection } from '../elf/format';
import type { Evaluator, Value } from '../object/expression';
import { addressOf, type Place, type Resolver, type Section } from '../object/section';
import type { Unit } from '../object/unit';
import type { OutputSection } from './layout';

export function fillSection(
  output: OutputSection,
  evaluator: Evaluator,
  diagnostics: Diagnostics,
): LoadedSection {
  const { name, address, size, alignment, flags } = output;
  const bytes = flags.zeroed ? undefined : new Uint8Array(size);
  const write = (place: Place, resolve: Resolver): void =>
    diagnostics.attempt(() => {
      const resolved = resolve(evaluator, addressOf(place));
      if (resolved) bytes?.set(resolved, addressOf(place) - address);
    });
  for (const part of output.parts) {
    const fixed = part.fixed.view();
    let from: Place = { section: part, offset: 0, after: undefined };
    for (const placed of part.stretches) {
      bytes?.set(fixed.subarray(from.offset, placed.place.offset), addressOf(from) - address);
      write(placed.place, placed.stretch.resolve);
      from = { ...placed.place, after: placed };
    }
    bytes?.set(fixed.subarray(from.offset), addressOf(from) - address);
    for (const { place, resolve } of part.patches) write(place, resolve);
  }
  return { name, address, size, alignment, writable: flags.writable, executable: flags.executable, bytes };
}

/** Where the library and the program both export a name, the program's comes first and stays global. */
export function listSymbols(
  units: readonly Unit[],
  homes: ReadonlyMap<Value['anchor'], LoadedSection>,
  evaluator: Evaluator,
): ElfSymbol[] {
  const symbols: ElfSymbol[] = [];
  const exported = new Set<string>();
  for (const unit of units) {
    for (const symbol of unit.symbols.byName.values()) {
      const { name, definedAt: span, type = 'none' } = symbol;
      if (!span) continue;
      unit.run.diagnostics.attempt(() => {
        const value = evaluator.evaluate({ kind: 'symbol', symbol, span });
        const section = homes.get(value?.anchor);
        if (!value || name.startsWith('.L') || (value.anchor && !section)) return;
        const size = Number((symbol.size && evaluator.evaluate(symbol.size)?.number) ?? 0);
        const binding = exported.has(name) ? 'local' : (symbol.binding ?? 'local');
        if (binding !== 'local') exported.add(name);
        symbols.push({ name, value: Number(BigInt.asUintN(32, value.number)), size, type, binding, section });
      });
    }
  }
  return symbols;
}

/** Each instruction's line holds until the next instruction of its section. */
export function listLines(units: readonly Unit[]): LineRange[] {
  const ranges: { -readonly [Key in keyof LineRange]: LineRange[Key] }[] = [];
  const latest = new Map<Section, (typeof ranges)[number]>();
  for (const { place, file, line } of units.flatMap(({ lineStarts }) => lineStarts)) {
    const { section } = place;
    const previous = latest.get(section);
    if (!section.flags.loaded || (previous?.line === line && previous.file === file)) continue;
    const range = { address: addressOf(place), end: section.address + section.size, file, line };
    if (previous) previous.end = range.address;
    latest.set(section, range);
    ranges.push(range);
  }
  return ranges.sort((a, b) => a.address - b.address);
}
