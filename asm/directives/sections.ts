/** Directives that choose the section in which what follows is placed. */
import { SourceError } from '../diagnostics';
import { LIMITS } from '../limits';
import { numberNow } from '../object/bind';
import type { Section, SectionFlags } from '../object/section';
import { isStandardSection, isThreadLocal, standardFlags } from '../object/section-names';
import { spell, type Token } from '../syntax/lexer';
import { numberValue, stringText } from '../syntax/literals';
import { parseOperands } from '../syntax/parser';
import { fieldsOf } from '../syntax/separators';
import { type Span, spanOf } from '../syntax/statements';
import { type Directive, expectOperands, optionalNumber } from './operands';

/** GNU's largest subsection number. A larger number in the same position is an address, as in RARS. */
const LAST_SUBSECTION = 8191;

function standard(name: string): Directive {
  return (unit, statement) => {
    const span = spanOf(statement);
    unit.switchTo(unit.sectionNamed(name, span));
    const number = optionalNumber(unit, parseOperands(statement)[0]) ?? 0;
    const isAddress = number > LAST_SUBSECTION;
    if (!isAddress || !isFresh(unit.section)) unit.section = unit.sectionNamed(name, span, undefined, number);
    if (isAddress) pin(unit.section, number, span);
  };
}

function isFresh({ length, stretches, pinned }: Section): boolean {
  return length === 0 && stretches.length === 0 && pinned === undefined;
}

function pin(section: Section, address: number, span: Span): void {
  if (address !== address >>> 0) throw new SourceError(span, 'an address must fit in 32 bits');
  if (!isFresh(section)) {
    throw new SourceError(
      span,
      `${section.name} has already begun`,
      'give its address once, before its contents',
    );
  }
  section.pinned = address;
}

const address: Directive = (unit, statement) =>
  pin(unit.section, numberNow(unit, expectOperands(statement, 'ADDRESS')[0]), spanOf(statement));

const section: Directive = (unit, statement) => {
  const span = spanOf(statement);
  const [named, ...rest] = fieldsOf(statement.tokens);
  const isNumbered = rest[0]?.[0]?.kind === 'number';
  const number = isNumbered ? Number(numberValue(statement, rest[0][0])) : 0;
  const [letters, type] = rest.slice(Number(isNumbered));
  if (!named?.length) throw new SourceError(span, 'the section has no name', 'write: .section .rodata');
  const name = named[0].kind === 'string' ? stringText(named[0]) : spell(named);
  if (isThreadLocal(name)) {
    unit.run.diagnostics.error(span, 'thread-local variables are not supported', 'use an ordinary variable');
  }
  const given = letters?.[0]?.kind === 'string' ? flagsFrom(name, letters[0], type) : undefined;
  unit.switchTo(unit.sectionNamed(name, span, given, number));
};

/** Letters add to what a standard name implies. */
function flagsFrom(name: string, letters: Token, type: readonly Token[] = []): SectionFlags {
  const implied: Partial<SectionFlags> = isStandardSection(name) ? standardFlags(name) : {};
  return {
    loaded: implied.loaded || letters.text.includes('a'),
    writable: implied.writable || letters.text.includes('w'),
    executable: implied.executable || letters.text.includes('x'),
    zeroed: implied.zeroed || spell(type).includes('nobits'),
  };
}

const pushSection: Directive = (unit, statement) => {
  if (unit.sectionStack.length === LIMITS.sections) {
    throw new SourceError(spanOf(statement), 'too many sections are pushed', 'is a .popsection missing?');
  }
  unit.sectionStack.push([unit.section, unit.previousSection]);
  section(unit, statement);
};

const popSection: Directive = (unit, statement) => {
  const saved = unit.sectionStack.pop();
  if (!saved) throw new SourceError(spanOf(statement), '.popsection without .pushsection');
  [unit.section, unit.previousSection] = saved;
};

const subsection: Directive = (unit, statement) => {
  const number = numberNow(unit, expectOperands(statement, 'NUMBER')[0]);
  unit.switchTo(unit.sectionNamed(unit.section.name, spanOf(statement), unit.section.flags, number));
};

export const SECTION_DIRECTIVES: Readonly<Record<string, Directive>> = {
  '.text': standard('.text'),
  '.data': standard('.data'),
  '.rodata': standard('.rodata'),
  '.bss': standard('.bss'),
  '.section': section,
  '.pushsection': pushSection,
  '.popsection': popSection,
  '.previous': (unit) => unit.switchTo(unit.previousSection),
  '.subsection': subsection,
  '.address': address,
};
