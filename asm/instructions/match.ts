/** Picks the form of an instruction that its operands fit, or explains why none does. */
import { registerNumber } from '../../cpu/isa/registers';
import { SourceError } from '../diagnostics';
import type { Unit } from '../object/unit';
import { type Operand, parseOperands, spanOfOperand } from '../syntax/parser';
import { type Statement, spanOf, textOf } from '../syntax/statements';
import { followsSemicolon, SEMICOLON_HINT } from '../syntax/syntax-errors';
import { FORMS } from './forms';
import { addressParts, fits, isRegisterKind, type Kind, registerOf } from './operands';
import type { Form } from './pseudo';
import { registerHint } from './register-hints';

export function assembleInstruction(unit: Unit, statement: Statement, forms: readonly Form[]): void {
  const operands = parseOperands(statement).filter(({ node }) => node.kind !== 'omitted');
  const candidates = forms.filter((form) => form.operands.length === operands.length);
  const misfit = (form: Form): number =>
    form.operands.findIndex((kind, index) => !fits(unit, kind, operands[index]));
  const form = candidates.find((candidate) => misfit(candidate) < 0);
  const span = spanOf(statement);
  unit.beginInstruction(statement, span);
  if (form) {
    form.emit(unit, operands, span);
    return;
  }
  if (candidates.length === 0) throw wrongCount(statement, forms, operands.length);
  const nearest = candidates.reduce((best, candidate) =>
    misfit(candidate) > misfit(best) ? candidate : best,
  );
  throw wrongOperand(unit, nearest, misfit(nearest), operands);
}

function usage(forms: readonly Form[]): string {
  const spellings = forms.map(({ name, operands }) => `${name} ${operands.join(', ')}`.trimEnd());
  return `write: ${spellings.slice(0, 3).join('  or  ')}`;
}

function wrongCount(statement: Statement, forms: readonly Form[], given: number): SourceError {
  const counts = [...new Set(forms.map(({ operands }) => operands.length))].sort();
  const wanted = counts.join(' or ').replace(/^0$/, 'no');
  const message = `${forms[0].name} takes ${wanted} operand${wanted === '1' ? '' : 's'}, but has ${given}`;
  const hasImmediateComment = /^[ \t]*#-?\d/.test(
    statement.text.content.slice(spanOf(statement).end, spanOf(statement).end + 20),
  );
  const otherwise = followsSemicolon(statement) ? SEMICOLON_HINT : usage(forms);
  const hint = hasImmediateComment ? "'#' starts a comment; write the number without it" : otherwise;
  return new SourceError(spanOf(statement), message, hint);
}

function wrongOperand(unit: Unit, form: Form, index: number, operands: readonly Operand[]): SourceError {
  const kind: Kind = form.operands[index];
  const wantsAddress = kind === 'offset(rs1)' || kind === '(rs1)';
  const base = wantsAddress ? addressParts(operands[index])?.base : undefined;
  const span = spanOfOperand(base ?? operands[index]);
  const text = textOf(span);
  const isRegister = registerOf(unit, operands[index]) !== undefined;
  const fail = (wanted: string, hint?: string): SourceError =>
    new SourceError(
      span,
      `expected ${wanted}, but found ${isRegister ? 'the register ' : ''}'${text}'`,
      hint ?? usage([form]),
    );
  if (base || isRegisterKind(kind))
    return fail('a register', registerHint(text) ?? valueHint(form, index, operands[index]));
  if (wantsAddress)
    return fail('an address such as 0(sp)', isRegister ? `write 0(${text})` : storeHint(form, operands));
  if (kind === 'pred' || kind === 'succ') return fail("some of the letters 'iorw', in that order");
  if (addressParts(operands[index]))
    return fail('a value or a label', 'only loads and stores reach memory; use lw or addi');
  const sibling = form.name === 'li' ? 'mv' : form.name.replace(/i(u?)$/, '$1');
  return fail(
    'a number',
    sibling !== form.name && FORMS.has(sibling) ? `with a register, use ${sibling}` : undefined,
  );
}

function valueHint({ name }: Form, index: number, operand: Operand): string | undefined {
  const text = textOf(spanOfOperand(operand));
  if (name === 'jr' || name === 'jalr') return 'to jump to a label, use j, jal or call';
  if (index === 0) return undefined;
  if (addressParts(operand)) return 'only loads and stores reach memory; load the value with lw first';
  if (name === 'mv') return `use li for a number, or la for an address`;
  if (name === 'sub' && index === 2) return `there is no subi; use addi with -${text}`.replace('--', '');
  return text === '0'
    ? 'the register zero always holds 0'
    : `load it into a register first: li ${spareRegister(operand)}, ${text}`;
}

function storeHint({ name }: Form, operands: readonly Operand[]): string | undefined {
  if (!/^s[bhw]$/.test(name)) return undefined;
  const written = operands.map((operand) => textOf(spanOfOperand(operand))).join(', ');
  return `a store to a label needs a spare register: ${name} ${written}, ${spareRegister(operands[0])}`;
}

/** A temporary register that the statement does not use. */
function spareRegister({ tokens }: Operand): string {
  const used = tokens.map(({ text }) => registerNumber(text));
  return ['t0', 't1', 't2'].find((name) => !used.includes(registerNumber(name))) ?? 't3';
}
