/** Evaluates `$((...))`: C's integer operators on signed 64-bit values, by precedence climbing. */
import { Failure } from '../../libc/errors';
import { isName } from '../syntax/tree';
import type { Variables } from '../variables';

type Operation = (left: bigint, right: bigint) => bigint | boolean;

/** From the loosest binding to the tightest. */
// biome-ignore format: one level of precedence a line
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { '||': (a, b) => a !== 0n || b !== 0n },
  { '&&': (a, b) => a !== 0n && b !== 0n },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
  { '**': power },
];

const OPERATORS = new Map(
  LEVELS.flatMap((level, precedence) =>
    Object.entries(level).map(([name, apply]) => [name, { precedence, apply }]),
  ),
);
const TOKEN =
  /\d[\w#]*|\w+|\+\+(?=\s*[A-Za-z_])|--(?=\s*[A-Za-z_])|(?<=[A-Za-z_]\w*\s*)(?:\+\+|--)|\*\*|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S/g;
const ASSIGNMENT = /^(<<|>>|[-+*/%&|^])?=$/;
const DEEPEST_NESTING = 200;
const MOST_DIGITS = 4096;

function power(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n) return 1n;
  const half = power(BigInt.asIntN(64, base * base), exponent / 2n);
  return BigInt.asIntN(64, exponent % 2n === 1n ? half * base : half);
}

/** Whether a builtin takes this argument for a number. It is always decimal, and never an expression. */
export function isInteger(text: string): boolean {
  return /^\s*[-+]?\d+\s*$/.test(text);
}

/** Reads `42`, `0x2a`, `052` or `2#101010`. */
export function parseInteger(text: string): bigint | undefined {
  const [, prefix = '', digits] = /^(0x|\d+#|0(?=.))?(.*)$/is.exec(text) ?? [];
  const base = prefix.endsWith('#') ? Number.parseInt(prefix, 10) : [10, 8, 16][prefix.length];
  if (digits.length > MOST_DIGITS) return undefined;
  const values = [...digits].map((digit) => Number.parseInt(digit, base));
  if (base < 2 || values.length === 0 || values.some(Number.isNaN)) return undefined;
  return values.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
}

/** Throws a Failure if the expression is malformed or divides by zero. */
export function evaluateArithmetic(text: string, variables: Pick<Variables, 'get' | 'set'>): bigint {
  return new Evaluator(text, variables, 0).evaluate();
}

class Evaluator {
  private readonly tokens: readonly string[];
  private index = 0;
  /** False in the branch that `&&`, `||` or `?:` skips: it is parsed, but has no effects and cannot fail. */
  private isLive = true;

  constructor(
    private readonly text: string,
    private readonly variables: Pick<Variables, 'get' | 'set'>,
    private depth: number,
  ) {
    this.tokens = text.match(TOKEN) ?? [];
  }

  evaluate(): bigint {
    const value = this.tokens.length === 0 ? 0n : this.sequence();
    if (this.next === '.') throw this.error('syntax error: only whole numbers are allowed');
    if (this.next !== '') throw this.error('syntax error in expression');
    return value;
  }

  private get next(): string {
    return this.tokens[this.index] ?? '';
  }

  private accept(...tokens: string[]): string | undefined {
    return tokens.includes(this.next) ? this.tokens[this.index++] : undefined;
  }

  private error(reason: string): Failure {
    const token = this.tokens[Math.min(this.index, this.tokens.length - 1)];
    return new Failure(`${this.text.trim()}: ${reason} (error token is "${token}")`);
  }

  private sequence(): bigint {
    let value = this.assignment();
    while (this.accept(',')) value = this.assignment();
    return value;
  }

  private assignment(): bigint {
    const name = this.next;
    const match = isName(name) && ASSIGNMENT.exec(this.tokens[this.index + 1] ?? '');
    if (!match) return this.conditional();
    this.index += 2;
    const value = this.assignment();
    return this.store(name, match[1] ? this.apply(match[1], this.load(name), value) : value);
  }

  private conditional(): bigint {
    const condition = this.binary(0);
    if (!this.accept('?')) return condition;
    const whenTrue = this.branch(condition !== 0n, () => this.sequence());
    if (!this.accept(':')) throw this.error("`:' expected for conditional expression");
    const whenFalse = this.branch(condition === 0n, () => this.conditional());
    return condition !== 0n ? whenTrue : whenFalse;
  }

  private branch(isTaken: boolean, rule: () => bigint): bigint {
    if (++this.depth > DEEPEST_NESTING) throw this.error('expression recursion level exceeded');
    const wasLive = this.isLive;
    this.isLive &&= isTaken;
    const value = rule();
    this.isLive = wasLive;
    this.depth--;
    return value;
  }

  private binary(loosest: number): bigint {
    let left = this.unary();
    for (;;) {
      const operator = this.next;
      const precedence = OPERATORS.get(operator)?.precedence ?? -1;
      if (precedence < loosest) return left;
      this.index++;
      const isDecided = (operator === '&&' && left === 0n) || (operator === '||' && left !== 0n);
      const right = this.branch(!isDecided, () =>
        this.binary(operator === '**' ? precedence : precedence + 1),
      );
      left = this.apply(operator, left, right);
    }
  }

  private apply(operator: string, left: bigint, right: bigint): bigint {
    if (!this.isLive) return 0n;
    if (right === 0n && (operator === '/' || operator === '%')) throw this.error('division by 0');
    if (right < 0n && operator === '**') throw this.error('exponent less than 0');
    return BigInt.asIntN(64, BigInt(OPERATORS.get(operator)?.apply(left, right) ?? 0n));
  }

  private unary(): bigint {
    const step = this.accept('++', '--');
    if (step) {
      const name = this.tokens[this.index++];
      return this.store(name, this.apply(step[0], this.load(name), 1n));
    }
    const operator = this.accept('+', '-', '!', '~');
    if (!operator) return this.primary();
    const value = this.branch(true, () => this.unary());
    if (operator === '!') return BigInt(value === 0n);
    return operator === '~' ? ~value : this.apply(operator, 0n, value);
  }

  private primary(): bigint {
    if (this.accept('(')) {
      const value = this.branch(true, () => this.sequence());
      if (!this.accept(')')) throw this.error("missing `)'");
      return value;
    }
    const token = this.next;
    if (!/^\w/.test(token)) throw this.error('syntax error: operand expected');
    const value = isName(token) ? this.load(token) : parseInteger(token);
    if (value === undefined) throw this.error('value too great for base');
    this.index++;
    const step = isName(token) && this.accept('++', '--');
    if (step) this.store(token, this.apply(step[0], value, 1n));
    return BigInt.asIntN(64, value);
  }

  /** A variable's value is itself an expression. */
  private load(name: string): bigint {
    if (!this.isLive) return 0n;
    return this.branch(true, () =>
      new Evaluator(this.variables.get(name) ?? '', this.variables, this.depth).evaluate(),
    );
  }

  private store(name: string, value: bigint): bigint {
    if (this.isLive) this.variables.set(name, String(value));
    return value;
  }
}
