/** Joins assembled files, start-up code and the library members that they need into one program. */
import { emitAlignment } from '../directives/space';
import type { Image, LoadedSection } from '../elf/format';
import { constant, Evaluator, type Value } from '../object/expression';
import { addressOf, type Section } from '../object/section';
import type { AsmSymbol } from '../object/symbols';
import { instructionsOf, type Unit } from '../object/unit';
import type { Run } from '../run';
import { spanOf } from '../syntax/statements';
import { chooseEntry, type Entry } from './entry';
import { fillSection, listLines, listSymbols } from './image';
import { groupSections, layOut, type OutputSection } from './layout';
import { Library } from './library';
import { collectGlobals, resolveSymbols } from './resolve';

const endOfLast = (outputs: readonly OutputSection[]): number =>
  outputs.reduce((end, { address, size }) => Math.max(end, address + size), 0);
const endOfData = (outputs: readonly OutputSection[]): number =>
  endOfLast(outputs.filter(({ flags }) => !flags.zeroed));

/** Addresses that GNU ld also defines. Its `end` is left out: that is likelier a forgotten label. */
const BOUNDARIES: Readonly<Record<string, (outputs: readonly OutputSection[]) => number>> = {
  _etext: (outputs) => endOfLast(outputs.filter(({ flags }) => flags.executable)),
  _edata: endOfData,
  __bss_start: endOfData,
  _end: endOfLast,
  __global_pointer$: (outputs) =>
    (outputs.find(({ flags }) => flags.writable)?.address ?? endOfLast(outputs)) + 0x800,
};

/** Undefined if there are errors, whether from linking or from before. */
export function link(run: Run, own: readonly Unit[]): Image | undefined {
  const globals = collectGlobals(run, own);
  const entry = chooseEntry(run, own, globals);
  const library = new Library(run);
  const boundaries = new Map(Object.keys(BOUNDARIES).map((name): [string, AsmSymbol] => [name, { name }]));
  const program = entry.startup ? [...own, entry.startup] : own;
  resolveSymbols({ run, units: program, globals, library, boundaries });

  const units = [...program, ...library.units];
  for (const unit of units) padCode(unit);
  if (!entry.startup && library.units.length > 0) fenceOffLibrary(own[own.length - 1]);
  const outputs = groupSections(units);
  layOut(outputs, run.options.base, () => {
    for (const [name, symbol] of boundaries) symbol.value = constant(BOUNDARIES[name](outputs));
  });

  const evaluator = new Evaluator(true);
  const homes = new Map<Value['anchor'], LoadedSection>();
  const sections = outputs.map((output) => {
    const section = fillSection(output, evaluator, run.diagnostics);
    for (const part of output.parts) homes.set(part, section);
    return section;
  });
  sections.sort((a, b) => a.address - b.address);
  const symbols = listSymbols(units, homes, evaluator);
  if (run.diagnostics.failed) return undefined;
  checkCode(run, own, entry, homes.get(evaluator.evaluate(entry.own)?.anchor));
  const address = evaluator.evaluate(entry.address)?.number ?? 0n;
  return { entry: Number(BigInt.asUintN(32, address)), sections, symbols, lines: listLines(units) };
}

/** Code ends on its own alignment, as from GNU as, so that it runs on into whatever follows. */
function padCode(unit: Unit): void {
  for (const section of unit.sections.values()) {
    unit.section = section;
    if (section.flags.executable && section.pinned === undefined)
      emitAlignment(unit, section.alignment, section.span);
  }
}

/** An illegal instruction, so that code that runs off its end faults instead of entering the library. */
function fenceOffLibrary(last: Unit): void {
  last.sectionNamed('.text', last.section.span, undefined, Number.MAX_SAFE_INTEGER).skip(4);
}

/** Warns of instructions that would fault as soon as they were fetched. */
function checkCode(run: Run, units: readonly Unit[], entry: Entry, home: LoadedSection | undefined): void {
  if (home && !home.executable) {
    const message = `the program starts in ${home.name}, where instructions cannot run`;
    run.diagnostics.warn(entry.span, message, 'put .text before the code');
  }
  const warned = new Set<Section>();
  for (const { place, statement } of instructionsOf(units)) {
    if (addressOf(place) % 4 === 0 || !place.section.flags.executable || warned.has(place.section)) continue;
    warned.add(place.section);
    const hint = 'move the data before it to .data, or follow that data with .balign 4';
    run.diagnostics.warn(spanOf(statement), 'this instruction is not on a 4-byte boundary', hint);
  }
}
