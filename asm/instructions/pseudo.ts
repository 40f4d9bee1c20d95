/** Pseudo-instructions that may take two machine instructions. They expand as in GNU as. */
import type { Fields } from '../../cpu/isa/formats';
import type { Mnemonic } from '../../cpu/isa/instructions';
import { Reg } from '../../cpu/isa/registers';
import { bind } from '../object/bind';
import { type Expression, earlyNumber } from '../object/expression';
import type { Stretch } from '../object/section';
import type { Unit } from '../object/unit';
import { type Operand, spanOfOperand } from '../syntax/parser';
import type { Span } from '../syntax/statements';
import { bytesOf, emitInstruction, specOf } from './emit';
import { highPart, inRange, lowPart } from './immediates';
import { isRegisterKind, type Kind, registerOf } from './operands';

/** One way to write an instruction. */
export interface Form {
  readonly name: string;
  readonly operands: readonly Kind[];
  emit(unit: Unit, operands: readonly Operand[], span: Span): void;
}

type Registers = Omit<Fields, 'imm'>;

function registersOf(unit: Unit, kinds: readonly Kind[], operands: readonly Operand[]): Registers {
  const registers = { rd: 0, rs1: 0, rs2: 0 };
  for (const [index, kind] of kinds.entries()) {
    if (isRegisterKind(kind)) registers[kind] = registerOf(unit, operands[index]) ?? 0;
  }
  return registers;
}

function loadPair(rd: number, value: number): number[] {
  return [
    ...bytesOf('lui', { rd, imm: highPart(value) }),
    ...bytesOf('addi', { rd, rs1: rd, imm: lowPart(value) }),
  ];
}

function loadShortest(rd: number, value: number): number[] {
  if (highPart(value) === 0) return bytesOf('addi', { rd, imm: value });
  return lowPart(value) === 0 && rd !== Reg.zero
    ? bytesOf('lui', { rd, imm: highPart(value) })
    : loadPair(rd, value);
}

/** Unlike GNU's `li`, this takes a value that is defined further down, or an address. */
function emitLoadImmediate(unit: Unit, rd: number, expression: Expression, span: Span): void {
  const known = earlyNumber(expression);
  if (known !== undefined) {
    unit.emit(loadShortest(rd, inRange('value', { number: known }, span)), span);
    return;
  }
  const stretch: Stretch = {
    span,
    padding: false,
    size: 4,
    measure: (evaluator) => stretch.resolve(evaluator, 0)?.length ?? stretch.size,
    resolve(evaluator) {
      const value = evaluator.evaluate(expression);
      return value && (stretch.size === 8 ? loadPair : loadShortest)(rd, inRange('value', value, span));
    },
  };
  unit.emitStretch(stretch);
}

/** `auipc` puts the high part of the distance in `rs1`, and a second instruction adds the low part. */
function emitRelative(
  unit: Unit,
  second: Mnemonic,
  registers: Registers,
  target: Expression,
  span: Span,
): void {
  unit.emitLater(8, span, (evaluator, address) => {
    const value = evaluator.evaluate(target);
    if (!value) return undefined;
    const distance = (inRange('value', value, span) - address) | 0;
    const upper = bytesOf('auipc', { rd: registers.rs1, imm: highPart(distance) });
    return [...upper, ...bytesOf(second, { ...registers, imm: lowPart(distance) })];
  });
}

function relative(
  name: string,
  kinds: Kind[],
  second: Mnemonic,
  choose?: (given: Registers) => Partial<Registers>,
): Form {
  return {
    name,
    operands: kinds,
    emit(unit, operands) {
      const given = registersOf(unit, kinds, operands);
      const symbol = operands[kinds.indexOf('symbol')];
      const [target, span] = [bind(unit, symbol), spanOfOperand(symbol)];
      if (second === 'addi' && earlyNumber(target) !== undefined)
        emitLoadImmediate(unit, given.rd, target, span);
      else emitRelative(unit, second, { ...given, ...choose?.(given) }, target, span);
    },
  };
}

/** Shifts the low bits to the top and back again. */
function extension(name: string, back: Mnemonic, imm: number): Form {
  return {
    name,
    operands: ['rd', 'rs1'],
    emit(unit, operands, span) {
      const { rd, rs1 } = registersOf(unit, this.operands, operands);
      unit.emit([...bytesOf('slli', { rd, rs1, imm }), ...bytesOf(back, { rd, rs1: rd, imm })], span);
    },
  };
}

const loadImmediate: Form = {
  name: 'li',
  operands: ['rd', 'value'],
  emit(unit, operands, span) {
    const [register, value] = operands;
    if (value.node.kind === 'relocation')
      emitInstruction(unit, specOf('addi'), ['rd', 'imm'], operands, {}, span);
    else emitLoadImmediate(unit, registerOf(unit, register) ?? 0, bind(unit, value), spanOfOperand(value));
  },
};

const throughResult = ({ rd }: Registers): Partial<Registers> => ({ rs1: rd });

export const PSEUDO_FORMS: readonly Form[] = [
  loadImmediate,
  relative('la', ['rd', 'symbol'], 'addi', throughResult),
  relative('lla', ['rd', 'symbol'], 'addi', throughResult),
  ...(['lb', 'lh', 'lw', 'lbu', 'lhu'] as const).map((load) =>
    relative(load, ['rd', 'symbol'], load, throughResult),
  ),
  ...(['sb', 'sh', 'sw'] as const).map((store) => relative(store, ['rs2', 'symbol', 'rs1'], store)),
  relative('call', ['symbol'], 'jalr', () => ({ rd: Reg.ra, rs1: Reg.ra })),
  relative('call', ['rd', 'symbol'], 'jalr', () => ({ rs1: Reg.t1 })),
  relative('tail', ['symbol'], 'jalr', () => ({ rs1: Reg.t1 })),
  relative('jump', ['symbol', 'rs1'], 'jalr'),
  extension('sext.b', 'srai', 24),
  extension('sext.h', 'srai', 16),
  extension('zext.h', 'srli', 16),
];
