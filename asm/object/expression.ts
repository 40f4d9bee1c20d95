/** Expressions over symbols, and their values. Arithmetic is 64-bit, as in GNU as. */
import { SourceError } from '../diagnostics';
import { LIMITS } from '../limits';
import type { Span } from '../syntax/statements';
import { addressOf, type Place, type PlacedStretch, type Section } from './section';
import type { AsmSymbol } from './symbols';

export type Expression =
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'place'; readonly place: Place }
  | { readonly kind: 'symbol'; readonly symbol: AsmSymbol; readonly span: Span }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
      readonly span: Span;
    };

export interface Value {
  readonly number: bigint;
  /** Absent in a plain number. An address has its section here; before layout, what it counts from. */
  readonly anchor?: Section | PlacedStretch;
}

export function constant(value: bigint | number): Expression {
  return { kind: 'constant', value: BigInt(value) };
}

const truth = (holds: boolean): bigint => (holds ? -1n : 0n);
const isShiftCount = (count: bigint): boolean => count >= 0n && count < 64n;

const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => (isShiftCount(b) ? a << b : 0n),
  '>>': (a, b) => (isShiftCount(b) ? BigInt.asUintN(64, a) >> b : 0n),
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '!': (a, b) => a | ~b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '==': (a, b) => truth(a === b),
  '!=': (a, b) => truth(a !== b),
  '<>': (a, b) => truth(a !== b),
  '<': (a, b) => truth(a < b),
  '>': (a, b) => truth(a > b),
  '<=': (a, b) => truth(a <= b),
  '>=': (a, b) => truth(a >= b),
  '&&': (a, b) => BigInt(a !== 0n && b !== 0n),
  '||': (a, b) => BigInt(a !== 0n || b !== 0n),
};

/** Operators for which the starting point of two addresses cancels out. */
const CANCELLING = new Set(['-', '==', '!=', '<>', '<', '>', '<=', '>=']);

/**
 * Evaluates while the source is being read, when only distances between nearby labels are known,
 * or once there is a layout. It remembers the values of symbols, so it serves one such moment.
 */
export class Evaluator {
  private known: Map<AsmSymbol, Value | undefined | 'pending'> | undefined;

  constructor(
    private readonly laidOut: boolean,
    /** Values for symbols that have no definition so far. */
    private readonly fallback?: ReadonlyMap<string, number>,
  ) {}

  /** Undefined if it cannot be known yet, or needs a symbol that has no definition. */
  evaluate(expression: Expression, depth = 0): Value | undefined {
    switch (expression.kind) {
      case 'constant':
        return { number: expression.value };
      case 'place':
        return this.locate(expression.place);
      case 'symbol':
        return this.lookUp(expression.symbol, expression.span, depth);
      case 'binary': {
        checkDepth(depth, expression.span);
        const left = this.evaluate(expression.left, depth + 1);
        const right = left && this.evaluate(expression.right, depth + 1);
        return left && right && this.combine(expression.operator, left, right, expression.span);
      }
    }
  }

  private locate(place: Place): Value {
    if (this.laidOut) return { number: BigInt(addressOf(place)), anchor: place.section };
    return { number: BigInt(place.offset), anchor: place.after ?? place.section };
  }

  private lookUp(symbol: AsmSymbol, span: Span, depth: number): Value | undefined {
    const { value } = symbol;
    if (!value) {
      const predefined = this.fallback?.get(symbol.name);
      return predefined === undefined ? undefined : { number: BigInt(predefined) };
    }
    if (value.kind === 'constant' || value.kind === 'place') return this.evaluate(value);
    checkDepth(depth, span);
    this.known ??= new Map();
    const known = this.known.get(symbol);
    if (known === 'pending' && !this.laidOut) return undefined;
    if (known === 'pending') throw new SourceError(span, `'${symbol.name}' is defined in terms of itself`);
    if (this.known.has(symbol)) return known;
    let result: Value | undefined;
    this.known.set(symbol, 'pending');
    try {
      result = this.evaluate(value, depth + 1);
    } finally {
      // A definition that fails is reported at its first use, and merely unknown at later ones.
      this.known.set(symbol, result);
    }
    return result;
  }

  private combine(operator: string, left: Value, right: Value, span: Span): Value | undefined {
    const moves = (operator === '+' && !(left.anchor && right.anchor)) || (operator === '-' && !right.anchor);
    const cancels = left.anchor === right.anchor && (!left.anchor || CANCELLING.has(operator));
    if (!this.laidOut && !moves && !cancels) return undefined;
    if ((operator === '/' || operator === '%') && right.number === 0n) {
      throw new SourceError(span, 'division by zero');
    }
    const number = BigInt.asIntN(64, OPERATORS[operator](left.number, right.number));
    return { number, anchor: moves ? (left.anchor ?? right.anchor) : undefined };
  }
}

function checkDepth(depth: number, span: Span): void {
  if (depth < LIMITS.expressionDepth) return;
  throw new SourceError(span, `this value depends on a chain of more than ${LIMITS.expressionDepth} others`);
}

/** The value of an expression that is a plain number already. */
export function earlyNumber(
  expression: Expression,
  fallback?: ReadonlyMap<string, number>,
): bigint | undefined {
  if (expression.kind === 'constant') return expression.value;
  const value = new Evaluator(false, fallback).evaluate(expression);
  return value?.anchor ? undefined : value?.number;
}
