/** Reads an ELF32 file for RISC-V back into sections, symbols and lines. */
import { ByteReader } from './bytes';
import { readLineTable } from './dwarf-reader';
import {
  ABSOLUTE,
  type ElfSymbol,
  FileType,
  type Image,
  type LoadedSection,
  MACHINE_RISCV,
  MAGIC,
  NOTE_SECTION,
  SectionFlag,
  SectionType,
  SegmentFlag,
  SegmentType,
  Size,
} from './format';

/** The file is not one that can be read. The message gives the cause and the repair. */
export class ElfError extends Error {}

const REBUILD = 'build it with -march=rv32ima_zicsr -mabi=ilp32 -static';
const FLAG_COMPRESSED = 1;
const SYMBOL_TYPES = ['none', 'object', 'function'] as const;
const SYMBOL_BINDINGS = ['local', 'global', 'weak'] as const;

interface RawSection {
  readonly name: string;
  readonly type: number;
  readonly link: number;
  readonly bytes: Uint8Array;
  readonly loaded: LoadedSection | undefined;
}

export interface ElfFile extends Image {
  /** Whether it may hold 16-bit instructions. */
  readonly compressed: boolean;
  /** Whether it is an object file, which has yet to be linked. */
  readonly relocatable: boolean;
  /** The word of its Orrery note, if this assembler made it. */
  readonly note: number | undefined;
}

export function readElf(elf: Uint8Array): ElfFile {
  if (MAGIC.some((byte, index) => elf[index] !== byte)) {
    throw new ElfError('not an ELF file; to make one from assembly source, use `orrery asm`');
  }
  try {
    return readContents(elf);
  } catch (error) {
    if (error instanceof RangeError)
      throw new ElfError('the ELF file is truncated or damaged; copy or build it again');
    throw error;
  }
}

function readContents(elf: Uint8Array): ElfFile {
  const header = new ByteReader(elf, 16);
  const [type, machine] = [header.u16(), header.u16()];
  if (machine !== MACHINE_RISCV || elf[5] !== 1) throw new ElfError(`not a RISC-V program; ${REBUILD}`);
  if (elf[4] !== 1) throw new ElfError(`a 64-bit program, and this CPU has 32 bits; ${REBUILD}`);
  const [, entry, segmentTable, sectionTable, flags] = Array.from({ length: 5 }, () => header.u32());
  const [, , segmentCount, , sectionCount, namesIndex] = Array.from({ length: 6 }, () => header.u16());
  const raw = readSections(elf, sectionTable, sectionCount, namesIndex);
  const loaded = raw.flatMap((section) => section.loaded ?? []);
  const sections = loaded.length > 0 ? loaded : sectionsFromSegments(elf, segmentTable, segmentCount);
  const note = raw.find(({ name }) => name === NOTE_SECTION)?.bytes;
  return {
    entry,
    sections: sections.sort((a, b) => a.address - b.address),
    symbols: readSymbols(raw),
    lines: readLineTable((wanted) => raw.find(({ name }) => name === wanted)?.bytes ?? new Uint8Array()),
    compressed: (flags & FLAG_COMPRESSED) !== 0,
    relocatable: type === FileType.relocatable,
    note: note && new ByteReader(note.subarray(-4)).u32(),
  };
}

function readRows(elf: Uint8Array, offset: number, count: number, size: number): number[][] {
  const reader = new ByteReader(elf, offset);
  return Array.from({ length: count }, () => Array.from({ length: size / 4 }, () => reader.u32()));
}

function readSections(elf: Uint8Array, table: number, count: number, namesIndex: number): RawSection[] {
  const rows = readRows(elf, table, count, Size.sectionHeader);
  const contents = rows.map(([, type, , , offset, size]) =>
    type === SectionType.noBits || size === 0 ? new Uint8Array() : new ByteReader(elf, offset).bytes(size),
  );
  if (contents.reduce((total, { length }) => total + length, 0) > elf.length)
    throw new RangeError('sections overlap');
  return rows.map(([nameOffset, type, flags, address, , size, link, , alignment], index) => {
    const name = contents[namesIndex]?.length
      ? new ByteReader(contents[namesIndex], nameOffset).string()
      : '';
    const loaded: LoadedSection = {
      name,
      address,
      size,
      alignment: Math.max(alignment, 1),
      writable: (flags & SectionFlag.write) !== 0,
      executable: (flags & SectionFlag.execute) !== 0,
      bytes: type === SectionType.noBits ? undefined : contents[index],
    };
    return {
      name,
      type,
      link,
      bytes: contents[index],
      loaded: flags & SectionFlag.alloc ? loaded : undefined,
    };
  });
}

/** A program needs no section table to run, and some tools strip it. */
function sectionsFromSegments(elf: Uint8Array, table: number, count: number): LoadedSection[] {
  const segments = readRows(elf, table, count, Size.programHeader).filter(
    ([type]) => type === SegmentType.load,
  );
  return segments.flatMap(([, offset, start, , stored, size, flags]) => {
    const [writable, executable] = [(flags & SegmentFlag.write) !== 0, (flags & SegmentFlag.execute) !== 0];
    const headers = offset === 0 ? Math.min(stored, table + count * Size.programHeader) : 0;
    const bytes = new ByteReader(elf, offset + headers).bytes(stored - headers);
    const name = executable ? '.text' : writable ? '.data' : '.rodata';
    const sections: LoadedSection[] = [
      { name, address: start + headers, size: bytes.length, alignment: 1, writable, executable, bytes },
      {
        name: '.bss',
        address: start + stored,
        size: size - stored,
        alignment: 1,
        writable: true,
        executable: false,
      },
    ];
    return sections.filter((section) => section.size > 0);
  });
}

function readSymbols(sections: readonly RawSection[]): ElfSymbol[] {
  const table = sections.find(({ type }) => type === SectionType.symbols);
  const names = table && sections[table.link]?.bytes;
  if (!table || !names) return [];
  const rows = readRows(table.bytes, 0, Math.floor(table.bytes.length / Size.symbol), Size.symbol);
  return rows.flatMap(([nameOffset, value, size, packed]) => {
    const name = new ByteReader(names, nameOffset).string();
    const [type, binding] = [SYMBOL_TYPES[packed & 0xf], SYMBOL_BINDINGS[(packed >>> 4) & 0xf]];
    const section = sections[packed >>> 16]?.loaded;
    // GNU as marks where code and data begin with `$x` and `$d`, and keeps some of its own `.L` labels.
    const named = name !== '' && !/^(\$d$|\$x(rv|$)|\.L)/.test(name);
    return named && type && binding && (section || packed >>> 16 === ABSOLUTE)
      ? { name, value, size, type, binding, section }
      : [];
  });
}
