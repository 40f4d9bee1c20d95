/** Decides where a program starts: at `_start`, else by calling `main`, else at its first instruction. */
import { assembleFile } from '../expand/reader';
import type { Expression } from '../object/expression';
import type { AsmSymbol } from '../object/symbols';
import { instructionsOf, type Unit } from '../object/unit';
import type { Run } from '../run';
import { type Span, spanOf, startOfFile } from '../syntax/statements';

export interface Entry {
  readonly address: Expression;
  /** The program's own first instruction to run, and what to point at if that cannot be run. */
  readonly own: Expression;
  readonly span: Span;
  readonly startup?: Unit;
}

export function chooseEntry(
  run: Run,
  units: readonly Unit[],
  globals: ReadonlyMap<string, AsmSymbol>,
): Entry {
  // Beginners leave out `.globl`, so a local label serves too.
  const find = (name: string): AsmSymbol | undefined =>
    globals.get(name) ?? units.find(({ symbols }) => symbols.isDefined(name))?.symbols.get(name);
  const start = find('_start');
  const { value, definedAt } = start ?? find('main') ?? {};
  const { startup: code } = run.options;
  warnOfRivals(run, units, globals, start ? '_start' : 'main');
  if (!value || !definedAt) {
    return { ...firstInstruction(run, units), startup: code && assembleFile(run, code.withoutMain) };
  }
  if (start || !code) return { address: value, own: value, span: definedAt };
  const startup = assembleFile(run, code.withMain);
  startup.symbols.get('main').value = value;
  return { address: startup.symbols.get('_start').value ?? value, own: value, span: definedAt, startup };
}

/** Files may each keep a label to themselves, but only one of them can be where the program starts. */
function warnOfRivals(
  run: Run,
  units: readonly Unit[],
  globals: ReadonlyMap<string, AsmSymbol>,
  name: string,
): void {
  if (globals.has(name)) return;
  const [first, ...rivals] = units.filter(({ symbols }) => symbols.isDefined(name));
  for (const { symbols } of rivals) {
    const { definedAt } = symbols.get(name);
    const message = `the program starts at the '${name}' of ${first.path}, not at this one`;
    if (definedAt)
      run.diagnostics.warn(definedAt, message, `write '.globl ${name}' in the file that is meant`);
  }
}

function firstInstruction(run: Run, units: readonly Unit[]): Entry {
  const instructions = instructionsOf(units);
  const first = instructions.find(({ place }) => place.section.flags.executable) ?? instructions.at(0);
  const span = first ? spanOf(first.statement) : startOfFile(units[0].path);
  const text = units[0].sectionNamed('.text', span);
  if (!first && text.size === 0 && !run.diagnostics.failed)
    run.diagnostics.warn(span, 'the program has no instructions');
  const address: Expression = {
    kind: 'place',
    place: first?.place ?? { section: text, offset: 0, after: undefined },
  };
  return { address, own: address, span };
}
