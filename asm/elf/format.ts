/** The parts of the ELF32 format that the writer and the reader share. */

export const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
export const MACHINE_RISCV = 243;
export const PAGE_SIZE = 0x1000;
/** The section that marks a program as this assembler's. */
export const NOTE_SECTION = '.note.orrery';

export const Size = { header: 52, programHeader: 32, sectionHeader: 40, symbol: 16 } as const;
export const FileType = { relocatable: 1, executable: 2 } as const;
export const SegmentType = { load: 1, stack: 0x6474e551 } as const;
export const SegmentFlag = { execute: 1, write: 2, read: 4 } as const;
export const SectionType = { bits: 1, symbols: 2, strings: 3, note: 7, noBits: 8 } as const;
export const SectionFlag = { write: 1, alloc: 2, execute: 4 } as const;
export const SymbolType = { none: 0, object: 1, function: 2 } as const;
export const SymbolBinding = { local: 0, global: 1, weak: 2 } as const;
/** The section index of a symbol that is a plain number. */
export const ABSOLUTE = 0xfff1;

/** A section that is in the running program. */
export interface LoadedSection {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly alignment: number;
  readonly writable: boolean;
  readonly executable: boolean;
  /** Absent if it holds only zeros. */
  readonly bytes?: Uint8Array;
}

export interface ElfSymbol {
  readonly name: string;
  readonly value: number;
  readonly size: number;
  readonly type: keyof typeof SymbolType;
  readonly binding: keyof typeof SymbolBinding;
  /** Absent for a plain number. */
  readonly section?: LoadedSection;
}

/** The code from `address` up to `end` came from one line. */
export interface LineRange {
  readonly address: number;
  readonly end: number;
  readonly file: string;
  readonly line: number;
}

export interface Image {
  readonly entry: number;
  /** In order of address. */
  readonly sections: readonly LoadedSection[];
  readonly symbols: readonly ElfSymbol[];
  readonly lines: readonly LineRange[];
}
