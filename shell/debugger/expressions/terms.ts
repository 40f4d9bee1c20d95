/**
 * The parts of an expression. Values are 32-bit, as in registers. As in gdb, a label of data stands for the
 * word that is there, and `&label` for its address; but where an address is wanted, a label is its address.
 */
import { registerNumber } from '../../../cpu/isa/registers';
import { ABI_CONSTANTS } from '../../../kernel/abi/constants';
import { didYouMean, refuse } from '../errors';
import { OTHER_REGISTERS, type Scope } from '../scope';

/** What a value depends on. A watchpoint collects these. */
export interface Reads {
  readonly registers: string[];
  readonly words: number[];
}

export interface Type {
  readonly width: 1 | 2 | 4;
  readonly signed: boolean;
}

export const WORD: Type = { width: 4, signed: true };

export interface Term {
  value(scope: Scope, reads?: Reads): number;
  /** Set if it is in memory. */
  readonly stored?: { readonly address: Term; readonly type: Type };
  /** Set if it is a register. */
  readonly register?: string;
  /** Set if it is an address: what it points to. */
  readonly target?: Type;
  /** Whether adding 1 moves it on by a whole target, as for a pointer in C. */
  readonly scales?: boolean;
  readonly isUnsigned?: boolean;
}

/** As in C, a narrower type becomes a signed int when it is used. */
export function staysUnsigned({ width, signed }: Type): boolean {
  return !signed && width === WORD.width;
}

export function constant(value: number): Term {
  return { value: () => value };
}

const POINTER_REGISTERS = ['pc', 'ra', 'sp', 'gp', 'sepc', 'stvec', 'stval'];

export function register(name: string): Term | undefined {
  if (registerNumber(name) === undefined && !OTHER_REGISTERS.includes(name)) return undefined;
  return {
    register: name,
    target: POINTER_REGISTERS.includes(name) ? WORD : undefined,
    value: (scope, reads) => {
      reads?.registers.push(name);
      return scope.register(name) ?? 0;
    },
  };
}

export function storedAt(address: Term, type: Type = address.target ?? WORD): Term {
  return {
    stored: { address, type },
    isUnsigned: staysUnsigned(type),
    value: (scope, reads) => {
      const at = address.value(scope, reads);
      reads?.words.push(at, at + type.width - 1);
      return narrowed(scope.read(at, type.width), type);
    },
  };
}

export function narrowed(value: number, { width, signed }: Type): number {
  const spare = 32 - 8 * width;
  return signed || width === 4 ? (value << spare) >> spare : (value << spare) >>> spare;
}

/** A label of the program or the kernel, a register without its `$`, or a constant such as SYS_write. */
export function named(name: string, scope: Scope, wantsAddress: boolean): Term {
  const symbol = scope.task.symbols?.named(name) ?? scope.moment.kernelSymbols.named(name);
  if (symbol?.section) {
    const address = { ...constant(symbol.value | 0), target: WORD };
    return wantsAddress || symbol.section.executable ? address : storedAt(address);
  }
  const value = symbol?.value ?? ABI_CONSTANTS.get(name);
  if (value !== undefined) return constant(value | 0);
  const labels = scope.task.symbols?.all.map((each) => each.name) ?? [];
  return register(name) ?? refuse(`No symbol "${name}" in ${scope.task.name}.${didYouMean(name, labels)}`);
}

type Operation = (left: number, right: number) => number | boolean;

const nonZero = (divisor: number): number => divisor || refuse('Division by zero.');

/** From the loosest binding to the tightest. */
export const BINARY: readonly Readonly<Record<string, Operation>>[] = [
  { '||': (_, b) => b !== 0 },
  { '&&': (_, b) => b !== 0 },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << b, '>>': (a, b) => (a < 0 ? a >> b : a >>> b) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': Math.imul, '/': (a, b) => a / nonZero(b), '%': (a, b) => a % nonZero(b) },
];

/** These give 0 or 1, as a signed int. */
const TESTS = ['||', '&&', '==', '!=', '<', '<=', '>', '>='];

export function binary(operator: string, operation: Operation, left: Term, right: Term): Term {
  const movesPointer = (operator === '+' || operator === '-') && left.target && !right.target;
  const scale = movesPointer && left.scales ? (left.target?.width ?? 1) : 1;
  const isTest = TESTS.includes(operator);
  const isShift = operator === '<<' || operator === '>>';
  const comparesAddresses = isTest && (left.target ?? right.target) !== undefined;
  const isUnsigned = left.isUnsigned || (right.isUnsigned && !isShift) || comparesAddresses;
  const operand = (value: number): number => (isUnsigned ? value >>> 0 : value);
  return {
    ...(movesPointer ? { target: left.target, scales: left.scales } : {}),
    isUnsigned: isUnsigned && !isTest,
    value: (scope, reads) => {
      const first = left.value(scope, reads);
      if (operator === (first === 0 ? '&&' : '||')) return Number(first !== 0);
      return Number(operation(operand(first), operand(right.value(scope, reads) * scale))) | 0;
    },
  };
}
