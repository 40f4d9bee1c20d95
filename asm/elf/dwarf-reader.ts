/** Reads a DWARF line table, versions 2 to 5. */
import { ByteReader } from './bytes';
import { ExtendedOpcode, LineOpcode } from './dwarf';
import type { LineRange } from './format';

/** The bytes of a section by name; empty if there is none. */
export type SectionLookup = (name: string) => Uint8Array;

interface Header {
  readonly instructionLength: number;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  readonly operandCounts: Uint8Array;
  /** Paths, by file number. */
  readonly files: readonly string[];
}

const Content = { path: 1, folder: 2 } as const;
const Form = { string: 0x08, block: 0x09, stringOffset: 0x0e, number: 0x0f, lineStringOffset: 0x1f } as const;
const FORM_SIZES: Readonly<Record<number, number>> = { 11: 1, 5: 2, 6: 4, 7: 8, 30: 16 };

/** In order of address. Damage ends the table: what was read before it is kept. */
export function readLineTable(section: SectionLookup): LineRange[] {
  const ranges: LineRange[] = [];
  const units = new ByteReader(section('.debug_line'));
  try {
    while (!units.done) {
      const unit = new ByteReader(units.bytes(units.u32()));
      runProgram(unit, readHeader(unit, section), ranges);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return ranges.sort((a, b) => a.address - b.address);
}

function readHeader(unit: ByteReader, section: SectionLookup): Header {
  const version = unit.u16();
  if (version >= 5) unit.bytes(2); // sizes of an address and a segment
  const header = new ByteReader(unit.bytes(unit.u32()));
  const instructionLength = header.u8();
  header.bytes(version >= 4 ? 2 : 1); // operations per instruction; whether rows are statements
  const lineBase = (header.u8() << 24) >> 24;
  const [lineRange, opcodeBase] = [header.u8(), header.u8()];
  if (lineRange === 0) throw new RangeError('no line range');
  const operandCounts = header.bytes(opcodeBase - 1);
  const files = version >= 5 ? readDescribedFiles(header, section) : readPlainFiles(header);
  return { instructionLength, lineBase, lineRange, opcodeBase, operandCounts, files };
}

/** Folder 0 is where the compiler ran. Leaving it off gives paths as the user typed them. */
function pathOf(name: string, folder: number, folders: readonly string[]): string {
  return folder === 0 || name.startsWith('/') || !folders[folder] ? name : `${folders[folder]}/${name}`;
}

function readPlainFiles(header: ByteReader): string[] {
  const [folders, files] = [[''], ['']];
  for (let name = header.string(); name; name = header.string()) folders.push(name);
  for (let name = header.string(); name; name = header.string()) {
    const [folder] = [header.leb128(), header.leb128(), header.leb128()];
    files.push(pathOf(name, folder, folders));
  }
  return files;
}

function readDescribedFiles(header: ByteReader, section: SectionLookup): string[] {
  const readEntries = (): Map<number, string | number>[] => {
    const fields = Array.from({ length: header.u8() }, () => [header.leb128(), header.leb128()]);
    const entries = [];
    for (let left = header.leb128(); left > 0 && fields.length > 0; left--) {
      entries.push(new Map(fields.map(([content, form]) => [content, readForm(header, form, section)])));
    }
    return entries;
  };
  const folders = readEntries().map((entry) => String(entry.get(Content.path)));
  return readEntries().map((entry) =>
    pathOf(String(entry.get(Content.path)), Number(entry.get(Content.folder) ?? 0), folders),
  );
}

function readForm(header: ByteReader, form: number, section: SectionLookup): string | number {
  if (form === Form.string) return header.string();
  if (form === Form.number) return header.leb128();
  if (form === Form.stringOffset) return new ByteReader(section('.debug_str'), header.u32()).string();
  if (form === Form.lineStringOffset)
    return new ByteReader(section('.debug_line_str'), header.u32()).string();
  const size = form === Form.block ? header.leb128() : FORM_SIZES[form];
  if (size === undefined) throw new RangeError('unknown form');
  return header.bytes(size).reduceRight((value, byte) => value * 256 + byte, 0);
}

function runProgram(program: ByteReader, header: Header, ranges: LineRange[]): void {
  const { instructionLength, lineBase, lineRange, opcodeBase } = header;
  let state = { address: 0, line: 1, file: 1 };
  let row: typeof state | undefined;
  const addRow = (): void => {
    const file = row && header.files[row.file];
    if (row && file && row.line > 0 && state.address > row.address) {
      ranges.push({ address: row.address, end: state.address, file, line: row.line });
    }
    row = { ...state };
  };
  const stepOf = (opcode: number): number =>
    Math.floor((opcode - opcodeBase) / lineRange) * instructionLength;
  while (!program.done) {
    const opcode = program.u8();
    if (opcode >= opcodeBase) {
      state.address += stepOf(opcode);
      state.line += lineBase + ((opcode - opcodeBase) % lineRange);
      addRow();
    } else if (opcode === LineOpcode.extended) {
      const operation = new ByteReader(program.bytes(program.leb128()));
      const extended = operation.u8();
      if (extended === ExtendedOpcode.setAddress) state.address = operation.u32();
      if (extended === ExtendedOpcode.endSequence) {
        addRow();
        [state, row] = [{ address: 0, line: 1, file: 1 }, undefined];
      }
    } else if (opcode === LineOpcode.copy) addRow();
    else if (opcode === LineOpcode.advancePc) state.address += program.leb128() * instructionLength;
    else if (opcode === LineOpcode.advanceLine) state.line += program.leb128(true);
    else if (opcode === LineOpcode.setFile) state.file = program.leb128();
    else if (opcode === LineOpcode.constAddPc) state.address += stepOf(0xff);
    else if (opcode === LineOpcode.fixedAdvancePc) state.address += program.u16();
    else for (let left = header.operandCounts[opcode - 1]; left > 0; left--) program.leb128();
  }
}
