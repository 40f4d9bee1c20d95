/** Checks of the operands that directives take. */
import { SourceError } from '../diagnostics';
import { numberNow } from '../object/bind';
import type { Unit } from '../object/unit';
import type { Token } from '../syntax/lexer';
import { stringText } from '../syntax/literals';
import { type Operand, parseOperands, soleToken, spanOfOperand } from '../syntax/parser';
import { type Statement, spanOf, textOf } from '../syntax/statements';

export type Directive = (unit: Unit, statement: Statement) => void;

/** The operands, if there are as many as `usage` shows. It puts optional ones in brackets. */
export function expectOperands(statement: Statement, usage: string): Operand[] {
  const operands = parseOperands(statement);
  const most = usage.split(',').length;
  const least = usage.split('[')[0].split(',').length;
  if (operands.length >= least && operands.length <= most) return operands;
  const keyword = statement.tokens[0].text;
  const hint = `write: ${keyword} ${usage}`;
  if (operands.length < least)
    throw new SourceError(spanOf(statement), `too few operands for ${keyword}`, hint);
  throw new SourceError(spanOfOperand(operands[most]), `too many operands for ${keyword}`, hint);
}

function isGiven(operand: Operand | undefined): operand is Operand {
  return operand !== undefined && operand.node.kind !== 'omitted';
}

/** The value of an optional operand that must be known at once. */
export function optionalNumber(unit: Unit, operand: Operand | undefined): number | undefined {
  return isGiven(operand) ? numberNow(unit, operand) : undefined;
}

export function nameOf(operand: Operand): string {
  const token = soleToken(operand, 'name');
  const span = spanOfOperand(operand);
  if (!token) throw new SourceError(span, `expected a name, but found '${textOf(span)}'`);
  return token.text;
}

export function stringToken(operand: Operand): Token {
  const token = soleToken(operand, 'string');
  const span = spanOfOperand(operand);
  if (!token)
    throw new SourceError(span, `expected a string, but found '${textOf(span)}'`, 'put it in double quotes');
  return token;
}

export function stringOf(operand: Operand): string {
  return stringText(stringToken(operand));
}
