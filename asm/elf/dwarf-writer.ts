/** Writes the line table as DWARF 3, with the one compilation unit through which gdb finds it. */
import { ByteWriter, leb128 } from './bytes';
import { ExtendedOpcode, LineOpcode } from './dwarf';
import type { LineRange } from './format';

const VERSION = 3;
const PRODUCER = 'Orrery';
const LANGUAGE_ASSEMBLY = 0x8001;

/** One-byte opcodes from OPCODE_BASE up advance the address and the line together. */
const OPCODE_BASE = 13;
const LINE_BASE = -5;
const LINE_RANGE = 14;
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];

// biome-ignore format: an attribute and its form to a row
const ABBREVIATIONS = Uint8Array.of(
  1, 0x11, 0, // entry 1: a compilation unit without children
  0x10, 0x06, // offset of its line program: 4 bytes
  0x11, 0x01, // lowest address
  0x12, 0x01, // highest address
  0x03, 0x08, // name: a string
  0x25, 0x08, // producer: a string
  0x13, 0x05, // language: 2 bytes
  0, 0, 0,
);

/** The debugging sections, by name, for ranges that are in order of address. */
export function writeDwarf(lines: readonly LineRange[]): [name: string, bytes: Uint8Array][] {
  if (lines.length === 0) return [];
  const unit = new ByteWriter().u16(VERSION).u32(0).u8(4, 1); // 4-byte addresses; entry 1
  unit.u32(0, lines[0].address, lines[lines.length - 1].end);
  unit.string(lines[0].file).string(PRODUCER).u16(LANGUAGE_ASSEMBLY);
  return [
    ['.debug_line', lineSection(lines)],
    ['.debug_info', withLength(unit)],
    ['.debug_abbrev', ABBREVIATIONS],
  ];
}

function withLength(body: ByteWriter): Uint8Array {
  return new ByteWriter().u32(body.length).bytes(body.view()).view();
}

function lineSection(lines: readonly LineRange[]): Uint8Array {
  const files = new Map([...new Set(lines.map(({ file }) => file))].map((file, index) => [file, index + 1]));
  const header = new ByteWriter().u8(1, 1, LINE_BASE, LINE_RANGE, OPCODE_BASE, ...OPERAND_COUNTS);
  header.u8(0); // no folders: each name is a whole path
  for (const file of files.keys()) header.string(file || '?').u8(0, 0, 0);
  const body = new ByteWriter().u16(VERSION).bytes(withLength(header.u8(0)));
  let start = 0;
  for (const [index, { end }] of lines.entries()) {
    if (lines[index + 1]?.address === end) continue;
    writeSequence(body, lines.slice(start, index + 1), files);
    start = index + 1;
  }
  return withLength(body);
}

/** Ranges that follow each other without a hole. */
function writeSequence(
  program: ByteWriter,
  ranges: readonly LineRange[],
  files: ReadonlyMap<string, number>,
): void {
  const operate = (opcode: number, operand: number): void => {
    program.u8(opcode).bytes(leb128(BigInt(operand), opcode === LineOpcode.advanceLine));
  };
  let [address, line, file] = [ranges[0].address, 1, 1];
  program.u8(LineOpcode.extended, 5, ExtendedOpcode.setAddress).u32(address);
  for (const range of ranges) {
    const number = files.get(range.file) ?? file;
    if (number !== file) operate(LineOpcode.setFile, number);
    const lineStep = range.line - line - LINE_BASE;
    const special = OPCODE_BASE + lineStep + LINE_RANGE * (range.address - address);
    if (lineStep >= 0 && lineStep < LINE_RANGE && special <= 0xff) program.u8(special);
    else {
      operate(LineOpcode.advanceLine, range.line - line);
      operate(LineOpcode.advancePc, range.address - address);
      program.u8(LineOpcode.copy);
    }
    [address, line, file] = [range.address, range.line, number];
  }
  operate(LineOpcode.advancePc, ranges[ranges.length - 1].end - address);
  program.u8(LineOpcode.extended, 1, ExtendedOpcode.endSequence);
}
