/** Directives that leave room: `.space`, `.fill`, `.org` and the alignments. */
import { SourceError } from '../diagnostics';
import { alignUp, integerBytes, wordBytes } from '../elf/bytes';
import { LIMITS } from '../limits';
import { bind } from '../object/bind';
import { type Evaluator, earlyNumber } from '../object/expression';
import type { Stretch } from '../object/section';
import { checkSize, type Unit } from '../object/unit';
import { type Operand, spanOfOperand } from '../syntax/parser';
import { type Span, spanOf } from '../syntax/statements';
import { type Directive, expectOperands, optionalNumber } from './operands';

const NOP = 0x00000013;

function repeat(pattern: ArrayLike<number>, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let index = 0; index < Math.min(pattern.length, size); index++) bytes[index] = pattern[index];
  for (let done = pattern.length; done < size; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}

function checkCount(count: number, span: Span): void {
  if (count < 0) throw new SourceError(span, `a size cannot be negative, and this is ${count}`);
}

export function emitRepeated(unit: Unit, pattern: readonly number[], count: number, span: Span): void {
  checkCount(count, span);
  const size = pattern.length * count;
  checkSize(unit.section.name, unit.section.flags, size, span);
  if (pattern.every((byte) => byte === 0)) unit.emitZeros(size, span);
  else unit.emit(repeat(pattern, unit.section.flags.zeroed ? pattern.length : size), span);
}

/** Room whose size is known only after layout. `sizeOf` throws if it is impossible. */
function emitRoom(
  unit: Unit,
  span: Span,
  sizeOf: Stretch['measure'],
  fill: (size: number) => Uint8Array,
): void {
  const { zeroed } = unit.section.flags;
  const resolve: Stretch['resolve'] = (evaluator, address) => {
    const size = sizeOf(evaluator, address);
    return zeroed ? undefined : fill(size);
  };
  unit.emitStretch({ span, padding: true, size: 0, measure: sizeOf, resolve });
}

function emitCounted(unit: Unit, counted: Operand, pattern: readonly number[]): void {
  const span = spanOfOperand(counted);
  const expression = bind(unit, counted);
  const known = earlyNumber(expression);
  const sizeOf = (evaluator: Evaluator): number => {
    const value = evaluator.evaluate(expression);
    if (value?.anchor) throw new SourceError(span, 'a size must be a number, and this is an address');
    const count = Number(value?.number ?? 0);
    checkCount(count, span);
    return count * pattern.length;
  };
  if (known !== undefined) emitRepeated(unit, pattern, Number(known), span);
  else emitRoom(unit, span, sizeOf, (size) => repeat(pattern, size));
}

function space(itemSize: number): Directive {
  return (unit, statement) => {
    const [count, value] = expectOperands(statement, 'COUNT[, VALUE]');
    emitCounted(unit, count, integerBytes(BigInt(optionalNumber(unit, value) ?? 0), itemSize));
  };
}

/** As in GNU as, only the low four bytes of each item come from the value. */
const fill: Directive = (unit, statement) => {
  const [count, sized, value] = expectOperands(statement, 'COUNT[, SIZE[, VALUE]]');
  const size = optionalNumber(unit, sized) ?? 1;
  if (size < 0 || size > 8) throw new SourceError(spanOfOperand(sized), 'the size of an item must be 0 to 8');
  if (size > 0)
    emitCounted(unit, count, integerBytes(BigInt((optionalNumber(unit, value) ?? 0) >>> 0), size));
};

/** Moves on to an offset from the start of this file's part of the section. */
export function advanceTo(unit: Unit, target: Operand, filler = 0): void {
  const span = spanOfOperand(target);
  const expression = bind(unit, target);
  const { section } = unit;
  const sizeOf = (evaluator: Evaluator, address: number): number => {
    const value = evaluator.evaluate(expression);
    if (!value) return 0;
    if (value.anchor && value.anchor !== section) throw new SourceError(span, 'this is in another section');
    const size = Number(value.number) + (value.anchor ? 0 : section.address) - address;
    if (size < 0) throw new SourceError(span, `cannot move backwards, by ${-size} bytes`);
    return size;
  };
  emitRoom(unit, span, sizeOf, (size) => repeat([filler], size));
}

const origin: Directive = (unit, statement) => {
  const [target, filler] = expectOperands(statement, 'OFFSET[, BYTE]');
  advanceTo(unit, target, optionalNumber(unit, filler));
};

/** Padding that can be run through. A remainder of two bytes gets a compressed nop, as from GNU as. */
function nops(size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  if (size % 4 >= 2) bytes[size % 2] = 1;
  bytes.set(repeat(wordBytes(NOP), size - (size % 4)), size % 4);
  return bytes;
}

export function emitAlignment(unit: Unit, boundary: number, span: Span, pattern?: number[], most = 0): void {
  const { section } = unit;
  const sizeAt = (offset: number): number => {
    const size = alignUp(offset, boundary) - offset;
    return most > 0 && size > most ? 0 : size;
  };
  const padding = (size: number): Uint8Array =>
    section.flags.executable && !pattern ? nops(size) : repeat(pattern ?? [0], size);
  section.alignment = Math.max(section.alignment, boundary);
  if (section.stretches.length === 0) unit.emit(padding(sizeAt(section.length)), span);
  else emitRoom(unit, span, (_, address) => sizeAt(address), padding);
}

export function checkAlignment(boundary: number, span: Span, hint?: string): void {
  if (boundary < 1 || boundary > LIMITS.alignment || !Number.isInteger(Math.log2(boundary))) {
    throw new SourceError(span, `an alignment must be a power of two, up to ${LIMITS.alignment} bytes`, hint);
  }
}

function alignment(unitOfMeasure: 'bytes' | 'power', patternSize = 1): Directive {
  return (unit, statement) => {
    const operands = expectOperands(statement, `${unitOfMeasure.toUpperCase()}[, FILL[, MOST]]`);
    const [amount = 0, filler, most] = operands.map((operand) => optionalNumber(unit, operand));
    const boundary = unitOfMeasure === 'power' ? 2 ** amount : amount || 1;
    const hint = `${statement.tokens[0].text} N aligns to 2 to the power of N; .balign takes a number of bytes`;
    checkAlignment(boundary, spanOfOperand(operands[0]), unitOfMeasure === 'power' ? hint : undefined);
    const pattern = filler === undefined ? undefined : integerBytes(BigInt(filler), patternSize);
    emitAlignment(unit, boundary, spanOf(statement), pattern, most);
  };
}

export const SPACE_DIRECTIVES: Readonly<Record<string, Directive>> = {
  '.space': space(1),
  '.skip': space(1),
  '.zero': space(1),
  '.ds.b': space(1),
  '.ds.w': space(2),
  '.ds.l': space(4),
  '.dcb.b': space(1),
  '.dcb.w': space(2),
  '.dcb.l': space(4),
  '.fill': fill,
  '.org': origin,
  '.align': alignment('power'),
  '.p2align': alignment('power'),
  '.p2alignw': alignment('power', 2),
  '.p2alignl': alignment('power', 4),
  '.balign': alignment('bytes'),
  '.balignw': alignment('bytes', 2),
  '.balignl': alignment('bytes', 4),
};
