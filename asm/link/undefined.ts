/** Explains a use of a symbol that nothing defines. */
import { registerNumber } from '../../cpu/isa/registers';
import { didYouMean } from '../diagnostics';
import { CSR_NUMBERS } from '../instructions/csr-names';
import { registerHint } from '../instructions/register-hints';
import type { Reference } from '../object/symbols';
import type { Unit } from '../object/unit';
import { keywordOf, type Span } from '../syntax/statements';
import { absentNameHint } from './absent';
import type { Scope } from './resolve';

export function reportUndefined(scope: Scope, unit: Unit, { symbol: { name }, span }: Reference): void {
  const keyword = keywordOf(span.statement);
  const report = (message: string, hint?: string): void => scope.run.diagnostics.error(span, message, hint);
  if (/^\d/.test(name)) {
    const [direction, other] = name.endsWith('f') ? ['after', 'b looks back'] : ['before', 'f looks ahead'];
    const number = name.slice(0, -1);
    report(`there is no label '${number}:' ${direction} this line`, `${number}${other}`);
  } else if (registerNumber(name) !== undefined) {
    report(
      `'${name}' is a register, where a label or a value is needed`,
      misplacedRegisterHint(keyword, name, span),
    );
  } else {
    report(`'${name}' is not defined`, nameHint(scope, unit, keyword, name));
  }
}

function misplacedRegisterHint(keyword: string, name: string, { statement, end }: Span): string {
  if (statement.text.content[end] === '(')
    return 'an offset is a constant; add the two registers first, and use 0(sum)';
  if (/^(l[bhw]u?|s[bhw])$/.test(keyword)) return `for the memory that it points to, write 0(${name})`;
  if (keyword === 'j' || keyword === 'tail') return `to jump to the address in it, write: jr ${name}`;
  if (keyword === 'jal' || keyword === 'call') return `to call the address in it, write: jalr ${name}`;
  if (keyword === 'la') return 'to copy a register, use mv';
  if (['.equ', '.set', ''].includes(keyword)) return `to name a register, write: .eqv NAME, ${name}`;
  return 'the assembler cannot know what a register will hold; compute with instructions';
}

function nameHint(
  { run, units, globals, library }: Scope,
  unit: Unit,
  keyword: string,
  name: string,
): string {
  const owner = units.find((other) => other.symbols.isDefined(name));
  if (owner) return `${owner.path} keeps it to itself; add '.globl ${name}' there`;
  if (run.sources.get(unit.path)?.includes(`#define ${name} `)) {
    return `#define is a comment here, with no C preprocessor; write: .equ ${name}, VALUE`;
  }
  const own = [...unit.symbols.byName.keys()].filter((other) => unit.symbols.isDefined(other));
  const registers = keyword.startsWith('csr') ? [...CSR_NUMBERS.keys()] : [];
  const candidates = [...registers, ...own, ...globals.keys(), ...library.names, ...run.constants.keys()];
  return (
    registerHint(name) ??
    absentNameHint(name) ??
    didYouMean(name, candidates) ??
    unit.lostHint ??
    `define it as a label ('${name}:') or with .equ, or assemble the file that has it too`
  );
}
