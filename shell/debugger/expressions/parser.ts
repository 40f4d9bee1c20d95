/** Expressions in C's syntax, such as `$a0 == 3 && *(char*)($sp + 4) != 'x'`. */
import { REGISTER_NAMES } from '../../../cpu/isa/registers';
import { didYouMean, refuse } from '../errors';
import { OTHER_REGISTERS, type Scope } from '../scope';
import {
  BINARY,
  binary,
  constant,
  named,
  narrowed,
  register,
  staysUnsigned,
  storedAt,
  type Term,
  type Type,
  WORD,
} from './terms';

const TOKEN = /'(?:\\.|[^'\\])'|\$?[\w.]+|[<>=!]=|<<|>>|&&|\|\||\S/g;
const TYPE_WORDS = ['unsigned', 'signed', 'char', 'short', 'int', 'long', 'void'];
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0' };
const MOST_TOKENS = 500;
const UNARY = new Map<string, (value: number) => number>([
  ['-', (value) => -value | 0],
  ['+', (value) => value],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);

/** `scope` gives the labels their addresses. `wantsAddress` makes every label stand for its address. */
export function parseExpression(text: string, scope: Scope, wantsAddress = false): Term {
  const tokens = text.match(TOKEN) ?? refuse('An expression is needed, such as $a0 or *($sp + 4).');
  if (tokens.length > MOST_TOKENS) refuse('The expression is too long.');
  return new Parser(tokens, scope).whole(wantsAddress);
}

export function evaluate(text: string, scope: Scope, wantsAddress = false): number {
  return parseExpression(text, scope, wantsAddress).value(scope);
}

class Parser {
  private index = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly scope: Scope,
  ) {}

  whole(wantsAddress: boolean): Term {
    const term = this.level(0, wantsAddress);
    if (this.next === '=') refuse('To compare, write ==. To change a value, use "set".');
    return this.next === undefined ? term : this.unexpected();
  }

  private get next(): string | undefined {
    return this.tokens.at(this.index);
  }

  private accept(token: string): boolean {
    const found = this.next === token;
    if (found) this.index++;
    return found;
  }

  private expect(token: string): void {
    if (!this.accept(token)) refuse(`A "${token}" is missing in the expression.`);
  }

  private unexpected(): never {
    const rest = this.tokens.slice(this.index).join(' ');
    return refuse(
      rest ? `A syntax error in the expression, near "${rest}".` : 'The expression ends too soon.',
    );
  }

  private level(depth: number, wantsAddress: boolean): Term {
    if (depth === BINARY.length) return this.unary(wantsAddress);
    let left = this.level(depth + 1, wantsAddress);
    for (let operator = this.next; operator && Object.hasOwn(BINARY[depth], operator); operator = this.next) {
      this.index++;
      left = binary(operator, BINARY[depth][operator], left, this.level(depth + 1, wantsAddress));
    }
    return left;
  }

  private unary(wantsAddress: boolean): Term {
    if (this.accept('*')) return storedAt(this.unary(true));
    if (this.accept('&')) return addressOf(this.unary(false));
    if (this.accept('{')) {
      const type = this.type();
      this.expect('}');
      return storedAt(this.unary(true), type);
    }
    if (this.next === '(' && TYPE_WORDS.includes(this.tokens[this.index + 1])) return this.cast(wantsAddress);
    const operation = UNARY.get(this.next ?? '');
    if (!operation) return this.indexed(wantsAddress);
    const isTest = this.tokens[this.index++] === '!';
    const operand = this.unary(wantsAddress);
    return {
      value: (scope, reads) => operation(operand.value(scope, reads)),
      isUnsigned: operand.isUnsigned && !isTest,
    };
  }

  private cast(wantsAddress: boolean): Term {
    this.expect('(');
    const type = this.type();
    const isPointer = this.accept('*');
    this.expect(')');
    const operand = this.unary(isPointer || wantsAddress);
    if (isPointer) return { value: operand.value, target: type, scales: true };
    if (operand.stored && type.width <= operand.stored.type.width)
      return storedAt(operand.stored.address, type);
    return {
      value: (scope, reads) => narrowed(operand.value(scope, reads), type),
      isUnsigned: staysUnsigned(type),
    };
  }

  private type(): Type {
    const words: string[] = [];
    while (TYPE_WORDS.includes(this.next ?? '')) words.push(this.tokens[this.index++]);
    if (words.length === 0) refuse('The types are char, short and int, each signed or unsigned.');
    const isByte = words.includes('char') || words.includes('void');
    return { width: isByte ? 1 : words.includes('short') ? 2 : 4, signed: !words.includes('unsigned') };
  }

  /** `array[2]` is the third word at a label, or the third item at a pointer. */
  private indexed(wantsAddress: boolean): Term {
    let term = this.primary(wantsAddress || this.tokens[this.index + 1] === '[');
    while (this.accept('[')) {
      const base = { value: term.value, target: term.target ?? WORD, scales: true };
      term = storedAt(binary('+', (a, b) => a + b, base, { value: this.level(0, false).value }));
      this.expect(']');
    }
    return term;
  }

  private primary(wantsAddress: boolean): Term {
    if (this.accept('(')) {
      const inner = this.level(0, wantsAddress);
      this.expect(')');
      return inner;
    }
    const token = this.next ?? '';
    if (!/^(\$?[\w.]|'.+')/.test(token)) return this.unexpected();
    this.index++;
    if (token.startsWith("'")) return constant(characterCode(token.slice(1, -1)));
    if (/^\d/.test(token)) return numeral(token);
    if (!token.startsWith('$')) return named(token, this.scope, wantsAddress);
    const name = token.slice(1).toLowerCase();
    const advice = didYouMean(name, [...REGISTER_NAMES, ...OTHER_REGISTERS]);
    return register(name) ?? refuse(`There is no register ${token}.${advice}`);
  }
}

function addressOf(term: Term): Term {
  if (term.stored) return { value: term.stored.address.value, target: term.stored.type };
  // The label of some code is an address already.
  return term.target && !term.register ? term : refuse('Only what is in memory has an address.');
}

function characterCode(text: string): number {
  return (text.startsWith('\\') ? (ESCAPES[text[1]] ?? text[1]) : text).charCodeAt(0);
}

/** As in C, 0xffffffff is unsigned, and equals -1. A large decimal is left as it is, to compare with $cycle. */
function numeral(token: string): Term {
  const digits = token.replaceAll('_', '').replace(/^0(?=\d)/, '0o');
  const value = /^\d+$|^0[xbo]/i.test(digits) ? Number(digits) : Number.NaN;
  if (!Number.isSafeInteger(value)) refuse(`Invalid number "${token}".`);
  if (/^\d+$/.test(digits)) return constant(value);
  if (value >= 2 ** 32) refuse(`The number ${token} does not fit in 32 bits.`);
  return { ...constant(value | 0), isUnsigned: value >= 2 ** 31 };
}
