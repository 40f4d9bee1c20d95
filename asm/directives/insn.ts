/** `.insn`: an instruction spelt out by its fields, for trying one that the assembler has no name for. */
import { FORMATS, type FormatName } from '../../cpu/isa/formats';
import { SourceError } from '../diagnostics';
import { integerBytes } from '../elf/bytes';
import { emitInstruction } from '../instructions/emit';
import { fits, type Kind } from '../instructions/operands';
import { numberNow } from '../object/bind';
import type { Unit } from '../object/unit';
import { type Operand, parseOperands, soleToken, spanOfOperand } from '../syntax/parser';
import { type Statement, spanOf } from '../syntax/statements';
import type { Directive } from './operands';

/** The specification's names of the 32-bit opcodes, indexed by bits 6:2. */
// biome-ignore format: as in the specification's opcode map
const OPCODE_NAMES = [
  'LOAD', 'LOAD_FP', 'CUSTOM_0', 'MISC_MEM', 'OP_IMM', 'AUIPC', 'OP_IMM_32', '',
  'STORE', 'STORE_FP', 'CUSTOM_1', 'AMO', 'OP', 'LUI', 'OP_32', '',
  'MADD', 'MSUB', 'NMSUB', 'NMADD', 'OP_FP', '', 'CUSTOM_2', '',
  'BRANCH', 'JALR', '', 'JAL', 'SYSTEM', '', 'CUSTOM_3', '',
];

const NUMBERED_FIELDS = [
  { name: 'opcode', shift: 0, most: 0x7f },
  { name: 'funct3', shift: 12, most: 7 },
  { name: 'funct7', shift: 25, most: 0x7f },
];

/** For each letter: how many of the numbered fields come first, and the formats of what follows. */
const LAYOUTS = new Map<string, readonly [numbered: number, ...formats: FormatName[]]>([
  ['r', [3, 'register']],
  ['i', [2, 'immediate', 'load']],
  ['s', [2, 'store']],
  ['b', [2, 'branch']],
  ['sb', [2, 'branch']],
  ['u', [1, 'upper']],
  ['j', [1, 'jump']],
  ['uj', [1, 'jump']],
]);

export const insn: Directive = (unit, statement) => {
  const span = spanOf(statement);
  const [keyword, letter, ...rest] = statement.tokens;
  const layout = LAYOUTS.get(letter?.text);
  unit.beginInstruction(statement, span);
  if (!layout) {
    emitWholeWord(unit, statement);
    return;
  }
  const [count, ...formats] = layout;
  const all = parseOperands({ ...statement, tokens: [keyword, ...rest] });
  const operands = all.slice(count);
  const accepts = (kinds: readonly Kind[]): boolean =>
    kinds.length === operands.length && kinds.every((kind, index) => fits(unit, kind, operands[index]));
  const format = formats.find((name) => accepts(FORMATS[name].operands));
  if (!format) {
    const usage = [
      ...NUMBERED_FIELDS.slice(0, count).map(({ name }) => name),
      ...FORMATS[formats[0]].operands,
    ];
    throw new SourceError(
      span,
      'these operands do not fit the format',
      `write: .insn ${letter.text} ${usage.join(', ')}`,
    );
  }
  const match = all
    .slice(0, count)
    .reduce((bits, operand, index) => bits | fieldBits(unit, operand, index), 0);
  emitInstruction(unit, { format, match }, FORMATS[format].operands, operands, {}, span);
};

function fieldBits(unit: Unit, operand: Operand, index: number): number {
  const { name, shift, most } = NUMBERED_FIELDS[index];
  const named = index === 0 ? OPCODE_NAMES.indexOf(soleToken(operand, 'name')?.text ?? '?') : -1;
  const value = named < 0 ? numberNow(unit, operand) : (named << 2) | 3;
  if (value < 0 || value > most) throw new SourceError(spanOfOperand(operand), `${name} takes 0 to ${most}`);
  return value << shift;
}

function emitWholeWord(unit: Unit, statement: Statement): void {
  const [word, length = 4, extra] = parseOperands(statement)
    .map((operand) => numberNow(unit, operand))
    .reverse();
  if (length !== 4 || extra !== undefined || word !== word >>> 0 || word % 4 !== 3) {
    const hint = 'give a word whose low two bits are 1, or a format (r, i, s, b, u or j) and its fields';
    throw new SourceError(spanOf(statement), 'this is not a 32-bit instruction', hint);
  }
  unit.emit(integerBytes(BigInt(word), 4), spanOf(statement));
}
