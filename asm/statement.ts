/** Assembles one plain statement: a label, an assignment, a directive or an instruction. */

import { SourceError } from './diagnostics';
import { DIRECTIVES, isIgnoredDirective } from './directives';
import { LIST_DIRECTIVES } from './directives/data';
import { assign } from './directives/symbols';
import { FORMS } from './instructions/forms';
import { assembleInstruction } from './instructions/match';
import { unknownKeyword } from './instructions/unknown';
import type { Expression } from './object/expression';
import type { Unit } from './object/unit';
import type { Token } from './syntax/lexer';
import { parseOperands } from './syntax/parser';
import { isLabel, type Statement, spanOf } from './syntax/statements';

const STARTS_DATA = new Set<Token['kind']>(['number', 'sign', 'character', 'string']);

export class StatementAssembler {
  /** The directive of the latest statement, if that was a list of data: RARS lets it go on for lines. */
  private openList: Token | undefined;
  private readonly unknownKeywords = new Set<string>();

  constructor(
    private readonly unit: Unit,
    /** Macros and the directives that the reader handles itself, as candidates for a misspelling. */
    private readonly otherKeywords: () => string[],
  ) {}

  assemble(statement: Statement, keyword: string): void {
    const { unit } = this;
    const [first, second] = statement.tokens;
    if (isLabel(statement)) {
      this.defineLabel(statement);
    } else if (this.openList && STARTS_DATA.has(first.kind)) {
      const directive = { ...this.openList, start: first.start, end: first.start };
      this.assemble({ ...statement, tokens: [directive, ...statement.tokens] }, directive.text.toLowerCase());
    } else if (first.kind === 'name' && second?.kind === 'equals') {
      assign(unit, statement, true);
    } else {
      this.openList = LIST_DIRECTIVES.has(keyword) ? first : undefined;
      // A compiler's debugging data is left out of the program, and may name symbols that only GNU as defines.
      if (!this.openList || !unit.section.name.startsWith('.debug_')) this.operate(statement, keyword);
    }
  }

  private operate(statement: Statement, keyword: string): void {
    const forms = FORMS.get(keyword);
    const directive = DIRECTIVES.get(keyword);
    if (forms) assembleInstruction(this.unit, statement, forms);
    else if (directive) directive(this.unit, statement);
    else if (!isIgnoredDirective(keyword)) this.refuse(statement, keyword);
  }

  private refuse(statement: Statement, keyword: string): void {
    // What starts with no name at all is for the grammar to explain.
    if (keyword === '') parseOperands(statement);
    if (this.unit.lostInclude && this.unknownKeywords.has(keyword)) return;
    this.unknownKeywords.add(keyword);
    throw unknownKeyword(this.unit, statement, [
      ...FORMS.keys(),
      ...DIRECTIVES.keys(),
      ...this.otherKeywords(),
    ]);
  }

  private defineLabel(statement: Statement): void {
    parseOperands(statement);
    const [name] = statement.tokens;
    const span = spanOf(statement, name);
    const value: Expression = { kind: 'place', place: this.unit.section.here };
    if (name.kind === 'name') this.unit.symbols.define(name.text, value, span);
    else if (/^\d+$/.test(name.text)) this.unit.symbols.defineNumeric(Number(name.text), value, span);
    else throw new SourceError(span, `'${name.text}' cannot be a label`, 'a name cannot start with a digit');
  }
}
