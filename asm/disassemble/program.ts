/** A whole program as assembly that assembles to the same bytes. */
import { type Decoded, decode } from '../../cpu/isa/instructions';
import { alignUp, ByteReader, hex } from '../elf/bytes';
import { type DebugInfo, debugInfoOf } from '../elf/debug-info';
import type { LoadedSection } from '../elf/format';
import { ElfError, readElf } from '../elf/reader';
import { LIMITS } from '../limits';
import { dataAddress, firstAddress, rankOf } from '../link/layout';
import { isThreadLocal, outputSectionName } from '../object/section-names';
import { dataRow, type Row, repeatedRow } from './data';
import { spellAddress, spellWord } from './instruction';
import { Labels } from './labels';

const INDENT = ' '.repeat(8);

interface Placement {
  /** Whether the section's address must be spelt out. */
  readonly pinned: boolean;
  /** Whether an earlier section has the same name. */
  readonly isRepeat: boolean;
}

/** Throws an ElfError, whose message gives the cause and the repair, if the file cannot be read. */
export function disassemble(elf: Uint8Array): string {
  const file = readElf(elf);
  if (file.compressed) {
    throw new ElfError(
      'built with compressed instructions, which this CPU lacks; build it with -march=rv32ima_zicsr',
    );
  }
  if (file.relocatable)
    throw new ElfError('an object file, whose addresses are not filled in; link it first');
  const labels = new Labels(file);
  const debugInfo = debugInfoOf(file);
  // `.tbss` only says how much each thread needs: its addresses belong to the section after it.
  const sections = file.sections.filter(({ name, bytes }) => bytes || !isThreadLocal(name));
  const pinned = !hasDefaultLayout(sections);
  const seen = new Set<string>();
  const parts = sections.map((section) => {
    const isRepeat = seen.has(section.name);
    seen.add(section.name);
    return new SectionPrinter(section, labels, debugInfo).print({ pinned, isRepeat });
  });
  return parts.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

/** Whether the assembler would put each section where it is now. Code has those addresses built into it. */
function hasDefaultLayout(sections: readonly LoadedSection[]): boolean {
  const rank = (section: LoadedSection): number => rankOf({ ...section, zeroed: !section.bytes });
  let next = firstAddress(sections.some(({ writable, size }) => writable && size > 0));
  return sections.every((section, index) => {
    const { name, address, size, alignment, writable, executable } = section;
    const previous: LoadedSection | undefined = sections[index - 1];
    const expected = alignUp(writable && !previous?.writable ? dataAddress(next) : next, alignment);
    next = address + size;
    const inOrder = !previous || (rank(previous) <= rank(section) && previous.name !== name);
    return (
      inOrder &&
      address === expected &&
      outputSectionName(name) === name &&
      (!executable || size % alignment === 0)
    );
  });
}

class SectionPrinter {
  private readonly end: number;

  constructor(
    private readonly section: LoadedSection,
    private readonly labels: Labels,
    private readonly debugInfo: DebugInfo,
  ) {
    this.end = section.address + section.size;
  }

  print(placement: Placement): string[] {
    const { section } = this;
    // A first look at the code makes labels for its targets, some of which lie behind their branches.
    if (section.executable) this.printRows(section.address, this.end, []);
    const labels = this.labels.in(section);
    const stops = [...new Set([section.address, ...labels.keys(), this.end])].sort((a, b) => a - b);
    const lines = this.heading(placement);
    for (const [index, start] of stops.entries()) {
      for (const { name, binding } of labels.get(start) ?? []) {
        if (binding !== 'local') lines.push(`${INDENT}.globl ${name}`);
        lines.push(`${name}:`);
      }
      this.printRows(start, stops[index + 1] ?? start, lines);
    }
    return lines;
  }

  private heading({ pinned, isRepeat }: Placement): string[] {
    const { address, writable, executable, bytes, alignment } = this.section;
    const isTemplate = isThreadLocal(this.section.name);
    const name = isTemplate ? `.template${this.section.name}` : this.section.name;
    const flags = `"a${writable ? 'w' : ''}${executable ? 'x' : ''}"${bytes ? '' : ', @nobits'}`;
    const standard = { '.text': '"ax"', '.data': '"aw"', '.bss': '"aw", @nobits' }[name] === flags;
    const quoted = /^[.a-z_][\w.]*$/i.test(name) ? name : `"${name.replace(/[^\w.-]/g, '_')}"`;
    const lines = [INDENT + (standard ? name : `.section ${quoted}, ${flags}`)];
    if (isTemplate) lines.push(`${INDENT}# The first values of thread-local variables, as plain data.`);
    if (isRepeat) lines.push(`${INDENT}.subsection ${hex(address)}`);
    if (pinned) lines.push(`${INDENT}.address ${hex(address)}`);
    if (alignment > (executable ? 4 : 1) && alignment <= LIMITS.alignment && address % alignment === 0)
      lines.push(`${INDENT}.balign ${alignment}`);
    return lines;
  }

  private printRows(start: number, stop: number, lines: string[]): void {
    for (let address = start; address < stop; ) {
      if (lines.length > LIMITS.disassemblyLines) {
        throw new ElfError(
          `${this.section.name} would take more than ${LIMITS.disassemblyLines} lines; use objdump`,
        );
      }
      const run = repeatedRow(this.bytesBetween(address, stop) ?? new Uint8Array());
      const instruction = run ? undefined : this.instructionAt(address, stop);
      const { name, operands, size } = run ?? instruction ?? this.dataAt(address, stop);
      const word = instruction
        ? `  ${this.wordAt(address).toString(16).padStart(8, '0')}${this.remark(address)}`
        : '';
      const text = `${name.padEnd(7)} ${operands.join(', ')}`;
      lines.push(`${INDENT}${text.padEnd(35)} # ${address.toString(16).padStart(8, '0')}${word}`);
      address += size;
    }
  }

  private bytesBetween(start: number, stop: number): Uint8Array | undefined {
    return this.section.bytes?.subarray(start - this.section.address, stop - this.section.address);
  }

  private wordAt(address: number): number {
    const bytes = address < this.section.address ? undefined : this.bytesBetween(address, address + 4);
    return bytes?.length === 4 ? new ByteReader(bytes).u32() : 0;
  }

  private instructionAt(address: number, stop: number): Row | undefined {
    if (!this.section.executable || address % 4 !== 0 || address + 4 > stop) return undefined;
    const spelling = spellWord(this.wordAt(address), (distance) => {
      const target = address + distance;
      const inside = target >= this.section.address && target <= this.end && target % 4 === 0;
      return inside ? this.labels.nameOf(this.section, target) : `.${distance < 0 ? '' : '+'}${distance}`;
    });
    return spelling && { ...spelling, size: 4 };
  }

  private dataAt(address: number, stop: number): Row {
    const bytes = this.bytesBetween(address, stop);
    if (!bytes) return { name: '.zero', operands: [String(stop - address)], size: stop - address };
    // Among code, a string must not swallow the start of the next instruction.
    const mayBeCode =
      this.section.executable && (this.wordAt(address) !== 0 || this.wordAt(address + 4) !== 0);
    return dataRow(mayBeCode ? bytes.subarray(0, 4 - (address % 4)) : bytes, address);
  }

  /** The address that an instruction completes, with the `auipc` or `lui` before it. */
  private remark(address: number): string {
    const [upper, lower] = [decode(this.wordAt(address - 4)), decode(this.wordAt(address))];
    if (!upper || !lower || upper.spec.format !== 'upper' || !addsOffset(lower) || lower.rs1 !== upper.rd)
      return '';
    const relative = upper.spec.mnemonic === 'auipc';
    const target = ((relative ? address - 4 : 0) + (upper.imm << 12) + lower.imm) >>> 0;
    return `  = ${spellAddress(target, this.debugInfo)}`;
  }
}

function addsOffset({ spec }: Decoded): boolean {
  return spec.mnemonic === 'addi' || spec.format === 'load' || spec.format === 'store';
}
