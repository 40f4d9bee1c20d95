/** Conditional assembly: `.if` in all its spellings, `.elseif`, `.else` and `.endif`. */

import { SourceError } from '../diagnostics';
import { expectOperands, nameOf } from '../directives/operands';
import { numberNow } from '../object/bind';
import type { Unit } from '../object/unit';
import { spell } from '../syntax/lexer';
import { splitAtSeparators } from '../syntax/separators';
import { type Statement, spanOf } from '../syntax/statements';

type Test = (unit: Unit, statement: Statement) => boolean;

function comparing(holds: (value: number) => boolean): Test {
  return (unit, statement) => holds(numberNow(unit, expectOperands(statement, 'CONDITION')[0]));
}

function not(test: Test): Test {
  return (unit, statement) => !test(unit, statement);
}

const isDefined: Test = (unit, statement) => {
  const name = nameOf(expectOperands(statement, 'NAME')[0]);
  return unit.symbols.isDefined(name) || unit.run.constants.has(name);
};

const isBlank: Test = (_, { tokens }) => tokens.length === 1;

const isSameText: Test = (_, statement) => {
  const texts = splitAtSeparators(statement.tokens.slice(1)).map(spell);
  if (texts.length < 2)
    throw new SourceError(spanOf(statement), 'expected two texts with a comma between them');
  return texts[0] === texts.slice(1).join(',');
};

const isNonZero = comparing((value) => value !== 0);

const TESTS = new Map<string, Test>([
  ['.if', isNonZero],
  ['.ifne', isNonZero],
  ['.ifeq', not(isNonZero)],
  ['.ifgt', comparing((value) => value > 0)],
  ['.ifge', comparing((value) => value >= 0)],
  ['.iflt', comparing((value) => value < 0)],
  ['.ifle', comparing((value) => value <= 0)],
  ['.ifdef', isDefined],
  ['.ifndef', not(isDefined)],
  ['.ifnotdef', not(isDefined)],
  ['.ifb', isBlank],
  ['.ifnb', not(isBlank)],
  ['.ifc', isSameText],
  ['.ifnc', not(isSameText)],
  ['.ifeqs', isSameText],
  ['.ifnes', not(isSameText)],
]);

export const CONDITIONAL_DIRECTIVES: ReadonlySet<string> = new Set([
  ...TESTS.keys(),
  '.elseif',
  '.else',
  '.endif',
]);

interface OpenConditional {
  readonly opening: Statement;
  /** Looking for a branch whose test holds, inside that branch, or past any chance of one. */
  state: 'seeking' | 'taking' | 'done';
  hadElse: boolean;
}

/** The conditionals that are open in one file or one expansion. */
export class Conditionals {
  private readonly open: OpenConditional[] = [];

  constructor(private readonly unit: Unit) {}

  get skipping(): boolean {
    return (this.open.at(-1)?.state ?? 'taking') !== 'taking';
  }

  handle(keyword: string, statement: Statement): void {
    const test = TESTS.get(keyword);
    if (test) {
      const conditional: OpenConditional = {
        opening: statement,
        state: this.skipping ? 'done' : 'seeking',
        hadElse: false,
      };
      this.open.push(conditional);
      this.enterBranch(conditional, test, statement);
      return;
    }
    const current = this.open.at(-1);
    if (!current)
      throw new SourceError(spanOf(statement), `${keyword} without .if`, 'remove it, or add the .if');
    if (keyword === '.endif') {
      this.open.pop();
      return;
    }
    if (current.hadElse)
      throw new SourceError(spanOf(statement), `${keyword} after .else`, 'is an .endif missing?');
    current.hadElse = keyword === '.else';
    this.enterBranch(current, current.hadElse ? () => true : isNonZero, statement);
  }

  reportUnclosed(): void {
    for (const { opening } of this.open) {
      this.unit.run.diagnostics.error(
        spanOf(opening),
        'this conditional is never closed',
        'end it with .endif',
      );
    }
  }

  private enterBranch(conditional: OpenConditional, test: Test, statement: Statement): void {
    const seeking = conditional.state === 'seeking';
    // If the test itself is faulty, no branch is assembled.
    conditional.state = 'done';
    if (seeking) conditional.state = test(this.unit, statement) ? 'taking' : 'seeking';
  }
}
