/** Directives that define symbols or say who may see them. */
import { SourceError } from '../diagnostics';
import { bind, numberNow } from '../object/bind';
import { constant, earlyNumber } from '../object/expression';
import type { AsmSymbol } from '../object/symbols';
import type { Unit } from '../object/unit';
import { spell, type Token } from '../syntax/lexer';
import { parseOperands } from '../syntax/parser';
import { type Span, type Statement, spanOf } from '../syntax/statements';
import { type Directive, expectOperands, nameOf, optionalNumber } from './operands';
import { advanceTo, checkAlignment, emitAlignment, emitRepeated } from './space';

/** `NAME = VALUE`, or a directive such as `.equ NAME, VALUE`, whose comma is optional. */
export function assign(unit: Unit, statement: Statement, variable: boolean): void {
  const assignment = asAssignment(statement);
  const [name] = assignment.tokens;
  if (name.text === '.') {
    advanceTo(unit, parseOperands(assignment)[0]);
    return;
  }
  let value = constant(0);
  // A faulty definition still defines the name, or each use of it would be one more error.
  unit.run.diagnostics.attempt(() => {
    const expression = bind(unit, parseOperands(assignment)[0]);
    const known = earlyNumber(expression);
    value = known === undefined ? expression : constant(known);
  });
  unit.symbols.define(name.text, value, spanOf(statement, name), variable);
}

function asAssignment(statement: Statement): Statement {
  const [keyword, name, ...rest] = statement.tokens;
  if (name?.kind === 'equals') return statement;
  const value = rest[0]?.kind === 'comma' || rest[0]?.kind === 'equals' ? rest.slice(1) : rest;
  if (name?.kind !== 'name' || value.length === 0) {
    throw new SourceError(
      spanOf(statement),
      `${keyword.text} needs a name and a value`,
      `write: ${keyword.text} NAME, VALUE`,
    );
  }
  const equals: Token = { ...name, kind: 'equals', text: ',' };
  return { ...statement, tokens: [name, equals, ...value] };
}

function binding(kind: AsmSymbol['binding']): Directive {
  return (unit, statement) => {
    for (const operand of parseOperands(statement)) {
      const symbol = unit.symbols.get(nameOf(operand));
      if (symbol.binding !== 'weak' || kind !== 'global') symbol.binding = kind;
    }
  };
}

/** `.weakref ALIAS, TARGET`: the alias is 0 if nothing defines the target. */
const weakReference: Directive = (unit, statement) => {
  const target = unit.symbols.get(nameOf(expectOperands(statement, 'ALIAS, TARGET')[1]));
  if (!target.definedAt) target.binding ??= 'weak';
  assign(unit, statement, false);
};

const type: Directive = (unit, statement) => {
  const [, name, ...rest] = statement.tokens;
  if (name?.kind !== 'name')
    throw new SourceError(spanOf(statement), '.type needs a name', 'write: .type NAME, @function');
  if (/func/i.test(spell(rest))) unit.symbols.get(name.text).type = 'function';
  if (/object/i.test(spell(rest))) unit.symbols.get(name.text).type = 'object';
};

const size: Directive = (unit, statement) => {
  const [name, value] = expectOperands(statement, 'NAME, SIZE');
  unit.symbols.get(nameOf(name)).size = bind(unit, value);
};

/** Reserves zeroed storage in `.bss`, and defines the symbol there. */
export function allocate(unit: Unit, symbol: AsmSymbol, bytes: number, alignment: number, span: Span): void {
  const current = unit.section;
  unit.section = unit.sectionNamed('.bss', span, undefined, Number.MAX_SAFE_INTEGER);
  try {
    emitAlignment(unit, alignment, span);
    unit.symbols.define(symbol.name, { kind: 'place', place: unit.section.here }, span);
    Object.assign(symbol, { type: 'object', size: constant(bytes) });
    emitRepeated(unit, [0], bytes, span);
  } finally {
    unit.section = current;
  }
}

function common(local: boolean): Directive {
  return (unit, statement) => {
    const [name, sized, aligned] = expectOperands(statement, 'NAME, SIZE[, ALIGNMENT]');
    const span = spanOf(statement);
    const symbol = unit.symbols.get(nameOf(name));
    const bytes = numberNow(unit, sized);
    const natural = Math.min(2 ** Math.ceil(Math.log2(Math.max(bytes, 1))), local ? 8 : 16);
    const alignment = optionalNumber(unit, aligned) || natural;
    checkAlignment(alignment, span);
    if (local || symbol.binding === 'local') allocate(unit, symbol, bytes, alignment, span);
    else if (!symbol.common || bytes > symbol.common.size) symbol.common = { size: bytes, alignment, span };
  };
}

export const SYMBOL_DIRECTIVES: Readonly<Record<string, Directive>> = {
  '.equ': (unit, statement) => assign(unit, statement, true),
  '.set': (unit, statement) => assign(unit, statement, true),
  '.equiv': (unit, statement) => assign(unit, statement, false),
  '.globl': binding('global'),
  '.global': binding('global'),
  '.weak': binding('weak'),
  '.weakref': weakReference,
  '.local': binding('local'),
  '.type': type,
  '.size': size,
  '.comm': common(false),
  '.common': common(false),
  '.lcomm': common(true),
};
