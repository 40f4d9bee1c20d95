/** Tells what an instruction's operand is: a register, an address in memory or a value. */
import type { OperandKind } from '../../cpu/isa/formats';
import { registerNumber } from '../../cpu/isa/registers';
import type { Unit } from '../object/unit';
import { type Operand, partOf, soleToken } from '../syntax/parser';
import { FENCE_LETTERS } from './aliases';

/** Pseudo-instructions also take any 32-bit `value`, or the address of a `symbol`. */
export type Kind = OperandKind | 'value' | 'symbol';

export function isRegisterKind(kind: Kind): kind is 'rd' | 'rs1' | 'rs2' {
  return kind === 'rd' || kind === 'rs1' || kind === 'rs2';
}

/** GNU's register names are lower case only, so a program may well have a constant called `X1`. */
export function registerOf(unit: Unit, operand: Operand): number | undefined {
  const name = soleToken(operand, 'name')?.text;
  if (name === undefined) return undefined;
  const isConstant = name !== name.toLowerCase() && unit.symbols.byName.get(name)?.variable;
  return isConstant ? undefined : registerNumber(name);
}

export interface Address {
  readonly base: Operand;
  readonly offset?: Operand;
}

/** The parts of `8(sp)` or `(sp)`. The base may not be a register at all. */
export function addressParts(operand: Operand): Address | undefined {
  const { node } = operand;
  if (node.kind === 'memory')
    return { base: partOf(operand, node.base), offset: partOf(operand, node.offset) };
  return node.kind === 'group' && node.inner.kind === 'atom'
    ? { base: partOf(operand, node.inner) }
    : undefined;
}

function isAddress(unit: Unit, operand: Operand): boolean {
  const parts = addressParts(operand);
  return parts !== undefined && registerOf(unit, parts.base) !== undefined;
}

export function fenceSet(operand: Operand): number | undefined {
  const letters = soleToken(operand, 'name')?.text.toLowerCase();
  if (letters === undefined || !/^i?o?r?w?$/.test(letters)) return undefined;
  return [...letters].reduce((set, letter) => set | (8 >> FENCE_LETTERS.indexOf(letter)), 0);
}

export function fits(unit: Unit, kind: Kind, operand: Operand): boolean {
  if (isRegisterKind(kind)) return registerOf(unit, operand) !== undefined;
  if (kind === 'offset(rs1)' || kind === '(rs1)') return isAddress(unit, operand);
  if (kind === 'pred' || kind === 'succ') return fenceSet(operand) !== undefined;
  if (operand.node.kind === 'memory' || isAddress(unit, operand)) return false;
  // A label may be named like a register, as C's variables often are.
  if (kind === 'label' || kind === 'symbol' || registerOf(unit, operand) === undefined) return true;
  return unit.symbols.byName.get(operand.tokens[operand.node.first].text)?.variable === true;
}
