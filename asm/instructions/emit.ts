/** Encodes one machine instruction from its operands, now if it can and otherwise after layout. */
import { type Fields, FORMATS, packFields } from '../../cpu/isa/formats';
import { findInstruction, type InstructionSpec, type Mnemonic } from '../../cpu/isa/instructions';
import { SourceError } from '../diagnostics';
import { wordBytes } from '../elf/bytes';
import { bind, numberNow } from '../object/bind';
import { type Evaluator, earlyNumber } from '../object/expression';
import type { Stretch } from '../object/section';
import type { Unit } from '../object/unit';
import { type Operand, spanOfOperand } from '../syntax/parser';
import type { Span } from '../syntax/statements';
import { type Immediate, immediateOf } from './immediates';
import { addressParts, fenceSet, isRegisterKind, type Kind, registerOf } from './operands';

/** A row of the instruction table, or what `.insn` spells out. */
type Encoding = Pick<InstructionSpec, 'format' | 'match'>;
type MutableFields = { -readonly [Name in keyof Fields]: number };

const BRANCH_REACH = 1 << 12;
const JUMP_REACH = 1 << 20;
/** The bit that turns a branch into its opposite. */
const OPPOSITE = { branch: 1 << 12, conditionBranch: 1 << 15 };

export function specOf(mnemonic: Mnemonic): InstructionSpec {
  const spec = findInstruction(mnemonic);
  if (!spec) throw new Error(`${mnemonic} is not in the instruction table`);
  return spec;
}

function encode({ format, match }: Encoding, fields: Partial<Fields>): number {
  return match | packFields(FORMATS[format], fields);
}

export function bytesOf(mnemonic: Mnemonic, fields: Partial<Fields>): number[] {
  return wordBytes(encode(specOf(mnemonic), fields));
}

/** The operands are known to fit their kinds. */
export function emitInstruction(
  unit: Unit,
  spec: Encoding,
  kinds: readonly Kind[],
  operands: readonly Operand[],
  fixed: Partial<Fields> | undefined,
  span: Span,
): void {
  const fields: MutableFields = { rd: 0, rs1: 0, rs2: 0, imm: 0, ...fixed };
  const pending: (readonly ['imm' | 'rs1', Exclude<Immediate, number>])[] = [];
  const set = (field: 'imm' | 'rs1', value: Immediate): void => {
    if (typeof value === 'number') fields[field] = value;
    else pending.push([field, value]);
  };
  for (const [index, kind] of kinds.entries()) {
    const operand = operands[index];
    if (kind === 'label') {
      emitTransfer(unit, spec, fields, operand);
      return;
    }
    if (isRegisterKind(kind)) fields[kind] = registerOf(unit, operand) ?? 0;
    else if (kind === 'pred' || kind === 'succ')
      fields.imm |= (fenceSet(operand) ?? 0) << (kind === 'pred' ? 4 : 0);
    else if (kind === 'offset(rs1)' || kind === '(rs1)') {
      const { base, offset } = addressParts(operand) ?? { base: operand };
      fields.rs1 = registerOf(unit, base) ?? 0;
      if (offset && kind === '(rs1)') refuseOffset(unit, offset);
      else if (offset) set('imm', immediateOf(unit, 'imm', offset));
    } else if (kind !== 'symbol') set(kind === 'uimm' ? 'rs1' : 'imm', immediateOf(unit, kind, operand));
  }
  if (pending.length === 0) unit.emit(wordBytes(encode(spec, fields)), span);
  else {
    unit.emitLater(4, span, (evaluator, address) => {
      for (const [field, resolve] of pending) fields[field] = resolve(evaluator, address) ?? 0;
      return wordBytes(encode(spec, fields));
    });
  }
}

function refuseOffset(unit: Unit, offset: Operand): void {
  if (numberNow(unit, offset) === 0) return;
  const hint = 'add it to the register first, with addi';
  throw new SourceError(spanOfOperand(offset), 'an atomic instruction takes no offset', hint);
}

/** A jump, or a branch. A branch that cannot reach becomes the opposite branch over a jump. */
function emitTransfer(unit: Unit, spec: Encoding, fields: Fields, operand: Operand): void {
  const span = spanOfOperand(operand);
  const target = bind(unit, operand);
  const { section } = unit;
  if (earlyNumber(target) !== undefined) {
    const hint = 'use a label, or write .+8 for 8 bytes ahead';
    unit.run.diagnostics.warn(span, 'a number here is an absolute address, not a distance', hint);
  }
  const distanceFrom = (evaluator: Evaluator, address: number): number =>
    Number(BigInt.asIntN(32, (evaluator.evaluate(target)?.number ?? BigInt(address)) - BigInt(address)));
  if (spec.format !== 'branch' && spec.format !== 'conditionBranch') {
    unit.emitLater(4, span, (evaluator, address) =>
      wordBytes(encode(spec, { ...fields, imm: reachable(distanceFrom(evaluator, address), span) })),
    );
    return;
  }
  const opposite = OPPOSITE[spec.format];
  const stretch: Stretch = {
    span,
    padding: false,
    size: 4,
    measure(evaluator, address) {
      const distance = distanceFrom(evaluator, address);
      // GNU as takes whatever is in another section or file to be far.
      const near =
        evaluator.evaluate(target)?.anchor === section &&
        distance >= -BRANCH_REACH &&
        distance < BRANCH_REACH;
      return near ? stretch.size : 8;
    },
    resolve(evaluator, address) {
      const imm = reachable(distanceFrom(evaluator, address + stretch.size - 4), span);
      if (stretch.size === 4) return wordBytes(encode(spec, { ...fields, imm }));
      return [...wordBytes(encode(spec, { ...fields, imm: 8 }) ^ opposite), ...bytesOf('jal', { imm })];
    },
  };
  unit.emitStretch(stretch);
}

function reachable(distance: number, span: Span): number {
  if (distance < -JUMP_REACH || distance >= JUMP_REACH) {
    const message = `the target is ${Math.abs(distance)} bytes away, and a jump reaches only 1 MiB`;
    throw new SourceError(span, message, 'call and tail reach any address');
  }
  if (distance % 2 !== 0) {
    throw new SourceError(
      span,
      'the target is an odd number of bytes away',
      'put .balign 4 after data among the code',
    );
  }
  return distance;
}
