/** Turns an operand's syntax into an expression, tying each name to the symbol that it means here. */
import { SourceError } from '../diagnostics';
import { characterValue, numberValue } from '../syntax/literals';
import { type Operand, partOf, spanOfOperand } from '../syntax/parser';
import { textOf } from '../syntax/statements';
import { constant, type Expression, earlyNumber } from './expression';
import type { Unit } from './unit';

export function bind(unit: Unit, operand: Operand): Expression {
  const { node, tokens } = operand;
  if (node.kind === 'atom') return bindAtom(unit, operand);
  const span = spanOfOperand(operand);
  const binary = (operator: string, left: Expression, right: Expression): Expression => {
    return { kind: 'binary', operator, left, right, span };
  };
  switch (node.kind) {
    case 'group':
      return bind(unit, partOf(operand, node.inner));
    case 'unary': {
      const inner = bind(unit, partOf(operand, node.inner));
      const operator = tokens[node.first].text;
      if (operator === '!') return binary('&', binary('==', inner, constant(0)), constant(1));
      return operator === '~' ? binary('^', inner, constant(-1)) : binary(operator, constant(0), inner);
    }
    case 'binary': {
      const left = bind(unit, partOf(operand, node.left));
      return binary(tokens[node.left.last + 1].text, left, bind(unit, partOf(operand, node.right)));
    }
    case 'relocation':
      throw new SourceError(
        span,
        `${tokens[node.first].text} cannot be used here`,
        "it gives the whole of an instruction's immediate, as in: lui t0, %hi(x) and lw a0, %lo(x)(t0)",
      );
    case 'omitted':
      throw new SourceError(span, 'a value is missing', 'is there a comma too many?');
    default:
      throw new SourceError(span, `expected a value, but found '${textOf(span)}'`);
  }
}

function bindAtom(unit: Unit, operand: Operand): Expression {
  const token = operand.tokens[operand.node.first];
  if (token.kind === 'number') return constant(numberValue(operand.statement, token));
  const span = spanOfOperand(operand);
  if (token.text === "''")
    throw new SourceError(
      span,
      'there is no character between these quotes',
      "a space is ' ', and a quote is '\\''",
    );
  if (token.kind === 'character') return constant(characterValue(token));
  if (token.kind === 'localLabel') return unit.symbols.referToNumeric(token.text, span);
  if (token.kind === 'string') {
    const hint = "one character is written 'a'; a string goes after a label, with .string";
    throw new SourceError(span, 'expected a value, but found a string', hint);
  }
  if (token.text === '.') return { kind: 'place', place: unit.section.here };
  return unit.symbols.use(unit.symbols.get(token.text.replace(/@plt$/, '')), span);
}

/** The value of an operand that decides what is assembled next, and so cannot wait for the layout. */
export function numberNow(unit: Unit, operand: Operand): number {
  const references = unit.symbols.forwardReferences;
  const before = references.length;
  const value = earlyNumber(bind(unit, operand), unit.run.constants);
  const unknown = references.splice(before).find(({ symbol }) => !unit.run.constants.has(symbol.name));
  if (value !== undefined) return Number(value);
  if (unknown) {
    const message = `the value of '${unknown.symbol.name}' is needed here, but it is not defined yet`;
    throw new SourceError(unknown.span, message, 'define it above this line');
  }
  const hint = 'addresses, and distances across branches, are settled only after the whole file is read';
  throw new SourceError(spanOfOperand(operand), 'this must be a number that is known at this line', hint);
}
