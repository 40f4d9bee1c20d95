/** Immediate operands: their ranges, and the operators that cut an address into two of them. */
import { SourceError } from '../diagnostics';
import { hex } from '../elf/bytes';
import { bind } from '../object/bind';
import { constant, type Evaluator, type Expression, earlyNumber, type Value } from '../object/expression';
import { addressOf } from '../object/section';
import type { Unit } from '../object/unit';
import { type Operand, partOf, soleToken, spanOfOperand } from '../syntax/parser';
import { keywordOf, type Span, textOf } from '../syntax/statements';
import { CSR_NUMBERS } from './csr-names';

const RANGES = {
  imm: [-2048, 2047],
  shamt: [0, 31],
  uimm: [0, 31],
  upper: [0, 0xfffff],
  csr: [0, 0xfff],
  value: [-0x80000000, 0x7fffffff],
} as const;

export type ImmediateKind = keyof typeof RANGES;

/** A field's value, or the way to it once the instruction has an address. */
export type Immediate = number | ((evaluator: Evaluator, address: number) => number | undefined);

/** The low 12 bits are added as a signed number, so the high 20 make up for a negative one. */
export const lowPart = (value: number): number => (value << 20) >> 20;
export const highPart = (value: number): number => (value - lowPart(value)) >>> 12;

export function immediateOf(unit: Unit, kind: ImmediateKind, operand: Operand): Immediate {
  let { node } = operand;
  while (node.kind === 'group') node = node.inner;
  if (node.kind === 'relocation' && (kind === 'imm' || kind === 'upper')) {
    const operator = operand.tokens[node.first].text.toLowerCase();
    return relocated(unit, kind, operator, bind(unit, partOf(operand, node.inner)), spanOfOperand(operand));
  }
  const register =
    kind === 'csr' ? CSR_NUMBERS.get(soleToken(operand, 'name')?.text.toLowerCase() ?? '') : undefined;
  return checkedImmediate(
    kind,
    register === undefined ? bind(unit, operand) : constant(register),
    spanOfOperand(operand),
  );
}

function checkedImmediate(kind: ImmediateKind, expression: Expression, span: Span): Immediate {
  const known = earlyNumber(expression);
  if (known !== undefined) return inRange(kind, { number: known }, span);
  return (evaluator) => {
    const value = evaluator.evaluate(expression);
    return value && inRange(kind, value, span);
  };
}

/** On a 32-bit machine 0xffffffff is another way to write -1. */
export function inRange(kind: ImmediateKind, { number, anchor }: Value, span: Span): number {
  const excess = number >> 32n;
  const value =
    excess === 0n || (excess === -1n && kind === 'value')
      ? Number(BigInt.asIntN(32, number))
      : Number(number);
  const [least, most] = RANGES[kind];
  if (anchor && kind !== 'value') {
    const hint = `load it into a register with la; lw and sw can then use 0(register)`;
    throw new SourceError(
      span,
      `'${textOf(span)}' is an address, which does not fit in this instruction`,
      hint,
    );
  }
  if (value >= least && value <= most) return value;
  if (kind === 'value')
    throw new SourceError(span, `${number} does not fit in 32 bits`, 'registers have 32 bits here');
  const written = /^0[xb]\w+$/i.test(textOf(span)) ? `${textOf(span)} (${number})` : number;
  const range = kind === 'upper' ? `0 to ${hex(most)}` : `${least} to ${most}`;
  throw new SourceError(
    span,
    `${written} is out of range: this operand takes ${range}`,
    rangeHint(kind, value, span),
  );
}

function rangeHint(kind: ImmediateKind, value: number, span: Span): string | undefined {
  const keyword = keywordOf(span.statement);
  if (kind === 'upper')
    return `${keyword} takes the upper 20 bits alone; li loads a whole value, and %hi(x) gives those bits`;
  if (kind === 'shamt') return 'registers have 32 bits here';
  if (kind !== 'imm') return undefined;
  if (/^(l[bhw]|s[bhw]$|j)/.test(keyword))
    return 'load the offset with li, add the base to it, and use 0(register)';
  const repair = `load it into a register with li, then use ${keyword.replace(/i(u?)$/, '$1')}`;
  const asSigned =
    value >= 2048 && value < 4096 ? `write ${value - 4096} for these 12 bits sign-extended, or ` : '';
  return `the 12 bits are signed: ${asSigned}${repair}`;
}

function relocated(
  unit: Unit,
  kind: 'imm' | 'upper',
  operator: string,
  target: Expression,
  span: Span,
): Immediate {
  if (!/^%(pcrel_)?(hi|lo)$/.test(operator)) {
    const hint =
      'programs here are static and have no thread-local variables: use %hi, %lo, %pcrel_hi or %pcrel_lo';
    throw new SourceError(span, `${operator} is not supported`, hint);
  }
  if (operator.endsWith('hi') !== (kind === 'upper')) {
    const hint = 'the high part goes with lui or auipc, and the low part with addi, jalr, a load or a store';
    throw new SourceError(span, `${operator} does not fit this instruction`, hint);
  }
  if (operator === '%pcrel_hi') unit.upperHalves.push({ place: unit.section.here, target });
  if (operator === '%pcrel_lo') return (evaluator) => lowPartAfter(unit, target, evaluator, span);
  return (evaluator, address) => {
    const number = evaluator.evaluate(target)?.number;
    if (number === undefined) return undefined;
    const value = Number(BigInt.asUintN(32, number));
    return operator === '%lo' ? lowPart(value) : highPart(operator === '%hi' ? value : value - address);
  };
}

const upperHalvesByAddress = new WeakMap<Unit, Map<number, Expression>>();

/**
 * `%pcrel_lo` names the `auipc`, because the distance that it completes was measured from there.
 * A number added to that label moves the target: GCC reaches a `long long`'s high word so.
 */
function lowPartAfter(unit: Unit, operand: Expression, evaluator: Evaluator, span: Span): number | undefined {
  const hasAddend = operand.kind === 'binary' && operand.left.kind === 'symbol';
  const [label, whole] = [
    evaluator.evaluate(hasAddend ? operand.left : operand),
    evaluator.evaluate(operand),
  ];
  if (!label || !whole) return undefined;
  const halves =
    upperHalvesByAddress.get(unit) ??
    new Map(unit.upperHalves.map(({ place, target }) => [addressOf(place), target]));
  upperHalvesByAddress.set(unit, halves);
  const target = halves.get(Number(label.number));
  if (!target) {
    const hint = 'write: 1: auipc a0, %pcrel_hi(x) and then addi a0, a0, %pcrel_lo(1b)';
    throw new SourceError(span, '%pcrel_lo takes the label of an instruction with %pcrel_hi', hint);
  }
  const value = evaluator.evaluate(target);
  if (!value) return undefined;
  const low = lowPart(Number(BigInt.asIntN(32, value.number - label.number)));
  return inRange('imm', { number: BigInt(low) + whole.number - label.number }, span);
}
