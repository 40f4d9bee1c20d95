/**
 * Gives everything an address, as GNU ld does: code and constants after the headers, then data on
 * the next page. Sizes and addresses depend on each other, so it goes round until they settle.
 */
import { FatalError, SourceError } from '../diagnostics';
import { alignUp } from '../elf/bytes';
import { PAGE_SIZE, Size } from '../elf/format';
import { LIMITS } from '../limits';
import { Evaluator } from '../object/expression';
import { addressOf, type PlacedStretch, type Section, type SectionFlags } from '../object/section';
import { outputSectionName } from '../object/section-names';
import { checkSize, type Unit } from '../object/unit';
import type { Span } from '../syntax/statements';

const DEFAULT_BASE = 0x10000;
const ADDRESS_SPACE = 2 ** 32;

/** A section of the program, made of the files' sections of that family. */
export interface OutputSection {
  readonly name: string;
  readonly parts: readonly Section[];
  readonly flags: SectionFlags;
  readonly alignment: number;
  address: number;
  size: number;
}

export function groupSections(units: readonly Unit[]): OutputSection[] {
  const groups: { name: string; parts: Section[] }[] = [];
  const latest = new Map<string, Section[]>();
  for (const unit of units) {
    const loaded = [...unit.sections.values()].filter(({ flags }) => flags.loaded);
    for (const section of loaded.sort((a, b) => a.subsection - b.subsection)) {
      const family = outputSectionName(section.name);
      // A section with an address of its own starts afresh, and the rest of its family follows it.
      if (section.pinned === undefined && latest.get(family)?.push(section)) continue;
      const parts = [section];
      groups.push({ name: section.pinned === undefined ? family : section.name, parts });
      latest.set(family, parts);
    }
  }
  return groups
    .map(({ name, parts }) => merge(name, parts))
    .sort((a, b) => rankOf(a.flags) - rankOf(b.flags));
}

/** Code comes first, then constants, data and zeros. */
export function rankOf({ zeroed, writable, executable }: Omit<SectionFlags, 'loaded'>): number {
  if (zeroed) return 3;
  if (writable) return 2;
  return executable ? 0 : 1;
}

function merge(name: string, parts: readonly Section[]): OutputSection {
  const any = (flag: keyof SectionFlags): boolean => parts.some(({ flags }) => flags[flag]);
  const zeroed = parts.every(({ flags }) => flags.zeroed);
  const flags = { loaded: true, writable: any('writable') || zeroed, executable: any('executable'), zeroed };
  const alignment = parts.reduce((most, part) => Math.max(most, part.alignment), 1);
  return { name, parts, flags, alignment, address: 0, size: 0 };
}

/** The first address after the headers of a program with one segment, or with a second for data. */
export function firstAddress(hasData: boolean): number {
  return DEFAULT_BASE + Size.header + Size.programHeader * (hasData ? 3 : 2);
}

/** Data starts on a page of its own, at the same offset in it as the code ends, so the file needs no padding. */
export function dataAddress(endOfCode: number): number {
  return alignUp(endOfCode, PAGE_SIZE) + (endOfCode % PAGE_SIZE);
}

/** `afterPass` may update symbols that depend on the layout. */
export function layOut(
  outputs: readonly OutputSection[],
  base: number | undefined,
  afterPass: () => void,
): void {
  const stretches = outputs.flatMap(({ parts }) => parts.flatMap((part) => part.stretches));
  for (let pass = 1; ; pass++) {
    const moved = placeAll(outputs, base);
    afterPass();
    const evaluator = new Evaluator(true);
    // Padding may depend on what follows it, so nothing else is measured until the padding is still.
    const unsettled =
      moved ?? stretches.filter((placed) => !placed.stretch.padding && remeasure(placed, evaluator))[0];
    if (!unsettled && pass > 1) break;
    if (unsettled && pass >= LIMITS.layoutPasses) {
      const message = `the size of this has not settled after ${LIMITS.layoutPasses} passes`;
      throw new FatalError(unsettled.stretch.span, message, 'does it depend on a label that it moves?');
    }
  }
  checkLimits(outputs);
}

/** Returns some padding whose size changed, if any did. */
function placeAll(outputs: readonly OutputSection[], base: number | undefined): PlacedStretch | undefined {
  const hasData = outputs.some(({ flags, size }) => flags.writable && size > 0);
  const firstWritable = outputs.find(({ flags }) => flags.writable);
  let address = base ?? firstAddress(hasData);
  let moved: PlacedStretch | undefined;
  for (const output of outputs) {
    if (output === firstWritable && output !== outputs[0]) address = dataAddress(address);
    address = output.parts[0].pinned ?? alignUp(address, output.alignment);
    output.address = address;
    for (const part of output.parts) {
      part.address = alignUp(address, part.alignment);
      moved = placeStretches(part) ?? moved;
      address = part.address + part.size;
    }
    output.size = address - output.address;
  }
  return moved;
}

function placeStretches(section: Section): PlacedStretch | undefined {
  let shift = 0;
  let moved: PlacedStretch | undefined;
  for (const placed of section.stretches) {
    if (placed.stretch.padding && remeasure(placed, new Evaluator(true))) moved = placed;
    shift += placed.stretch.size;
    placed.shift = shift;
  }
  return moved;
}

/** Whether the size changed. A mistake is left for when the bytes are written, with true addresses. */
function remeasure({ stretch, place }: PlacedStretch, evaluator: Evaluator): boolean {
  const before = stretch.size;
  try {
    stretch.size = Math.min(stretch.measure(evaluator, addressOf(place)), ADDRESS_SPACE);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
  }
  return stretch.size !== before;
}

/** What to point at when a section is too large: its largest stretch, or else where it begins. */
function blame(parts: readonly Section[]): Span {
  const part = parts.reduce((largest, other) => (other.size > largest.size ? other : largest));
  return part.stretches.find(({ stretch }) => stretch.size > part.size / 2)?.stretch.span ?? part.span;
}

function checkLimits(outputs: readonly OutputSection[]): void {
  let stored = 0;
  let previous: OutputSection | undefined;
  for (const output of outputs.filter(({ size }) => size > 0).sort((a, b) => a.address - b.address)) {
    const { name, flags, address, size, alignment, parts } = output;
    const span = blame(parts);
    checkSize(name, flags, size, span);
    if (!flags.zeroed) stored += size + alignment - 1;
    if (!flags.zeroed) checkSize('the program', flags, stored, span);
    if (address + size > ADDRESS_SPACE)
      throw new FatalError(span, `${name} does not fit in 32-bit addresses`);
    if (previous && address < previous.address + previous.size) {
      throw new FatalError(
        span,
        `${name} overlaps ${previous.name}`,
        'move one of them, or leave out its address',
      );
    }
    previous = output;
  }
}
