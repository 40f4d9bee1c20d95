/** Writes a static ELF32 executable with a symbol table and DWARF line information. */
import { alignUp, ByteWriter } from './bytes';
import { writeDwarf } from './dwarf-writer';
import {
  ABSOLUTE,
  type ElfSymbol,
  FileType,
  type Image,
  type LoadedSection,
  MACHINE_RISCV,
  MAGIC,
  NOTE_SECTION,
  PAGE_SIZE,
  SectionFlag,
  SectionType,
  SegmentFlag,
  SegmentType,
  Size,
  SymbolBinding,
  SymbolType,
} from './format';

interface SectionHeader {
  readonly name: string;
  readonly type: number;
  readonly offset: number;
  readonly size: number;
  readonly alignment: number;
  readonly flags?: number;
  readonly address?: number;
  readonly link?: number;
  readonly info?: number;
  readonly entrySize?: number;
}

export function writeElf(image: Image, note?: number): Uint8Array {
  const labelled = new Set(image.symbols.map(({ section }) => section));
  const sections = image.sections.filter((section) => section.size > 0 || labelled.has(section));
  const segments = groupSegments(sections);
  const file = new ByteWriter().padTo(Size.header + Size.programHeader * (segments.length + 1));
  const headers = new Map<LoadedSection, SectionHeader>();
  const programHeaders = new ByteWriter();
  for (const segment of segments) programHeaders.u32(...writeSegment(file, segment, headers));
  programHeaders.u32(SegmentType.stack, 0, 0, 0, 0, 0, SegmentFlag.read | SegmentFlag.write, 16);

  const table = sections.map((section) => headers.get(section) ?? headerOf(section, file.length));
  for (const [name, bytes] of writeDwarf(image.lines))
    table.push(append(file, name, SectionType.bits, bytes));
  if (note !== undefined) table.push(appendNote(file, note));
  writeSymbols(file, table, image.symbols, sections);
  const tableOffset = writeSectionTable(file, table);

  const header = new ByteWriter().u8(...MAGIC, 1, 1, 1).padTo(16); // 32-bit, little-endian, version 1
  header.u16(FileType.executable, MACHINE_RISCV).u32(1, image.entry, Size.header, tableOffset, 0);
  header.u16(
    Size.header,
    Size.programHeader,
    segments.length + 1,
    Size.sectionHeader,
    table.length + 1,
    table.length,
  );
  file.view().set(header.bytes(programHeaders.view()).view());
  return file.view().slice();
}

const NOTE_OWNER = [...'Orrery\0'].map((letter) => letter.charCodeAt(0));
const NOTE_TYPE = 0x100;

function appendNote(file: ByteWriter, word: number): SectionHeader {
  const note = new ByteWriter()
    .u32(NOTE_OWNER.length, 4, NOTE_TYPE)
    .u8(...NOTE_OWNER, 0)
    .u32(word);
  return append(file, NOTE_SECTION, SectionType.note, note.view(), 4);
}

/** Neighbours share a segment if both are writable or neither is, and the file needs little to join them. */
function groupSegments(sections: readonly LoadedSection[]): LoadedSection[][] {
  const segments: LoadedSection[][] = [];
  let endOfBytes = 0;
  for (const section of sections.filter(({ size }) => size > 0)) {
    const current = segments.at(-1);
    const last = current?.at(-1);
    const from = section.bytes || !last ? endOfBytes : last.address + last.size;
    if (current && last?.writable === section.writable && section.address - from < PAGE_SIZE)
      current.push(section);
    else segments.push([section]);
    if (section.bytes) endOfBytes = section.address + section.size;
  }
  return segments;
}

/** Returns the fields of the segment's program header. */
function writeSegment(
  file: ByteWriter,
  segment: readonly LoadedSection[],
  headers: Map<LoadedSection, SectionHeader>,
): number[] {
  const [first, last] = [segment[0], segment[segment.length - 1]];
  // Pages are mapped whole, so an offset and its address must agree within the page.
  const start = file.length + ((first.address - file.length + 2 ** 32) % PAGE_SIZE);
  const bias = first.address - start;
  // The first segment takes in the headers if they share its page, for a program that reads its own.
  const offset = headers.size === 0 && start < PAGE_SIZE ? 0 : start;
  for (const section of segment) {
    if (section.bytes) file.padTo(section.address - bias).bytes(section.bytes);
    headers.set(
      section,
      headerOf(section, section.bytes ? section.address - bias : Math.max(start, file.length)),
    );
  }
  const stored = segment.some(({ bytes }) => bytes) ? file.length - offset : 0;
  const executable = segment.some((section) => section.executable);
  const flags =
    SegmentFlag.read | (first.writable ? SegmentFlag.write : 0) | (executable ? SegmentFlag.execute : 0);
  const address = offset + bias;
  const fileOffset = stored > 0 ? offset : offset % PAGE_SIZE;
  if (stored === 0) file.padTo(Math.max(file.length, fileOffset));
  return [
    SegmentType.load,
    fileOffset,
    address,
    address,
    stored,
    last.address + last.size - address,
    flags,
    PAGE_SIZE,
  ];
}

function headerOf(
  { name, address, size, alignment, writable, executable, bytes }: LoadedSection,
  offset: number,
): SectionHeader {
  const flags =
    SectionFlag.alloc | (writable ? SectionFlag.write : 0) | (executable ? SectionFlag.execute : 0);
  return {
    name,
    type: bytes ? SectionType.bits : SectionType.noBits,
    flags,
    address,
    offset,
    size,
    alignment,
  };
}

function append(
  file: ByteWriter,
  name: string,
  type: number,
  bytes: Uint8Array,
  alignment = 1,
): SectionHeader {
  const offset = alignUp(file.length, alignment);
  file.padTo(offset).bytes(bytes);
  return { name, type, offset, size: bytes.length, alignment };
}

function writeSymbols(
  file: ByteWriter,
  table: SectionHeader[],
  symbols: readonly ElfSymbol[],
  sections: readonly LoadedSection[],
): void {
  const indices = new Map(sections.map((section, index) => [section, index + 1]));
  const locals = symbols.filter(({ binding }) => binding === 'local');
  const names = new ByteWriter().u8(0);
  const entries = new ByteWriter().padTo(Size.symbol);
  // ELF wants the local symbols first.
  for (const symbol of [...locals, ...symbols.filter(({ binding }) => binding !== 'local')]) {
    entries.u32(names.length, symbol.value, symbol.size);
    entries.u8((SymbolBinding[symbol.binding] << 4) | SymbolType[symbol.type], 0);
    entries.u16((symbol.section && indices.get(symbol.section)) ?? ABSOLUTE);
    names.string(symbol.name);
  }
  const header = append(file, '.symtab', SectionType.symbols, entries.view(), 4);
  table.push({ ...header, link: table.length + 2, info: locals.length + 1, entrySize: Size.symbol });
  table.push(append(file, '.strtab', SectionType.strings, names.view()));
}

/** Adds the section of names to the table, writes the table and returns its offset. */
function writeSectionTable(file: ByteWriter, table: SectionHeader[]): number {
  const names = new ByteWriter().u8(0);
  const nameOffsets = [...table, { name: '.shstrtab' }].map(({ name }) => {
    const offset = names.length;
    names.string(name);
    return offset;
  });
  table.push(append(file, '.shstrtab', SectionType.strings, names.view()));
  const start = alignUp(file.length, 4);
  file.padTo(start + Size.sectionHeader);
  for (const [index, header] of table.entries()) {
    const {
      type,
      flags = 0,
      address = 0,
      offset,
      size,
      link = 0,
      info = 0,
      alignment,
      entrySize = 0,
    } = header;
    file.u32(nameOffsets[index], type, flags, address, offset, size, link, info, alignment, entrySize);
  }
  return start;
}
