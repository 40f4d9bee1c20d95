/** Reads a file statement by statement, following its conditionals, macros, repetitions and includes. */
import { FatalError, SourceError } from '../diagnostics';
import { expectOperands, stringOf } from '../directives/operands';
import { LIMITS } from '../limits';
import { numberNow } from '../object/bind';
import { Unit } from '../object/unit';
import type { Run } from '../run';
import { StatementAssembler } from '../statement';
import type { SourceFile } from '../syntax/decode';
import {
  keywordOf,
  type Origin,
  type Span,
  type Statement,
  spanOf,
  splitStatements,
  textOf,
  withOrigin,
} from '../syntax/statements';
import { Cursor, leastExpansion, MACRO_BLOCK, REPEAT_BLOCK } from './blocks';
import { CONDITIONAL_DIRECTIVES, Conditionals } from './conditionals';
import { argumentsOf, expandMacro, type Macro, parseIteration, parseMacro } from './macros';
import { Substitutions } from './substitutions';
import { Template } from './template';

export function assembleFile(run: Run, file: SourceFile): Unit {
  const unit = new Unit(run, file.path);
  new Reader(unit).readFile(file);
  return unit;
}

class Reader {
  /** RARS lets macros share a name if they take different numbers of arguments. */
  private readonly macros = new Map<string, Macro[]>();
  private readonly substitutions: Substitutions;
  private readonly assembler: StatementAssembler;
  private readonly run: Run;
  private macroCalls = 0;
  private expansionDepth = 0;
  /** Set by `.exitm` or `.end`, until the macro or the file has been left. */
  private leaving: 'macro' | 'file' | undefined;

  private readonly directives = new Map<string, (statement: Statement, cursor: Cursor) => void>([
    ['.macro', (statement, cursor) => this.defineMacro(statement, cursor)],
    ['.purgem', ({ tokens }) => this.macros.delete(tokens[1]?.text.toLowerCase())],
    ['.exitm', (statement) => this.exitMacro(statement)],
    ['.rept', (statement, cursor) => this.repeat(statement, cursor)],
    ['.irp', (statement, cursor) => this.iterate(statement, cursor, false)],
    ['.irpc', (statement, cursor) => this.iterate(statement, cursor, true)],
    ['.include', (statement) => this.include(statement)],
    ['.eqv', (statement) => this.substitutions.define(statement)],
    ['.end', (statement) => this.end(statement)],
  ]);

  constructor(private readonly unit: Unit) {
    this.run = unit.run;
    this.substitutions = new Substitutions(unit);
    const otherKeywords = (): string[] => [
      ...this.macros.keys(),
      ...this.directives.keys(),
      ...CONDITIONAL_DIRECTIVES,
    ];
    this.assembler = new StatementAssembler(unit, otherKeywords);
  }

  readFile(file: SourceFile, origin?: Origin): void {
    const content = this.run.read(file);
    if (origin) this.run.countExpandedText(content.length, origin.call);
    const statements = splitStatements({ path: file.path, content }, origin);
    if (origin) this.run.countExpansion(statements, 1, origin.call);
    this.unit.openFiles.push(file);
    this.read(statements);
    this.unit.openFiles.pop();
  }

  private read(statements: readonly Statement[]): void {
    const cursor = new Cursor(statements);
    const conditionals = new Conditionals(this.unit);
    for (let next = cursor.next(); next && !this.leaving; next = cursor.next()) {
      const statement = next;
      this.run.diagnostics.attempt(() => {
        const keyword = keywordOf(statement);
        if (CONDITIONAL_DIRECTIVES.has(keyword))
          conditionals.handle(keyword, this.substitutions.apply(statement));
        else if (!conditionals.skipping) this.dispatch(this.substitutions.apply(statement), cursor);
      });
    }
    if (!this.leaving) conditionals.reportUnclosed();
  }

  private dispatch(statement: Statement, cursor: Cursor): void {
    const keyword = keywordOf(statement);
    const start = this.unit.section.here;
    const listed = { statement, start, end: start };
    this.run.listed?.push(listed);
    const directive = this.directives.get(keyword);
    const macros = this.macros.get(keyword);
    if (directive) directive(statement, cursor);
    else if (macros) this.callMacro(macros, statement);
    else {
      this.assembler.assemble(statement, keyword);
      listed.end = start.section.here;
    }
  }

  private defineMacro(heading: Statement, cursor: Cursor): void {
    const macro = parseMacro(heading, cursor.takeBlock(heading, MACRO_BLOCK));
    const others = this.macros.get(macro.name.toLowerCase()) ?? [];
    if (others.some(({ parameters }) => !macro.classroom || parameters.length === macro.parameters.length)) {
      const hint = 'rename one of them, or remove the first with .purgem';
      throw new SourceError(spanOf(heading), `the macro '${macro.name}' is already defined`, hint);
    }
    this.macros.set(macro.name.toLowerCase(), [...others, macro]);
  }

  private callMacro(macros: readonly Macro[], call: Statement): void {
    const fits = (macro: Macro): boolean => macro.parameters.length === argumentsOf(macro, call).length;
    const macro = (macros.length > 1 && macros.find(fits)) || macros[0];
    this.readExpansion(expandMacro(this.run, macro, call, this.macroCalls++), call);
    if (this.leaving === 'macro') this.leaving = undefined;
  }

  private exitMacro(statement: Statement): void {
    if (this.expansionDepth === 0) throw new SourceError(spanOf(statement), '.exitm outside a macro');
    this.leaving = 'macro';
  }

  /** MIPS habits put `.end NAME` after each routine, where GNU would silently drop the rest of the file. */
  private end({ tokens }: Statement): void {
    if (tokens.length === 1) this.leaving = 'file';
  }

  private repeat(heading: Statement, cursor: Cursor): void {
    const { body } = cursor.takeBlock(heading, REPEAT_BLOCK);
    const count = numberNow(this.unit, expectOperands(heading, 'COUNT')[0]);
    const origin: Origin = { kind: 'repetition', name: '.rept', call: spanOf(heading) };
    if (count < 0) throw new SourceError(origin.call, `cannot repeat ${count} times`);
    const characters = body.reduce((total, statement) => total + textOf(spanOf(statement)).length, 0);
    this.run.foreseeExpansion(count * leastExpansion(body), origin.call);
    this.run.countExpansion(body, count, origin.call);
    this.run.countExpandedText(count * characters, origin.call);
    const copy = body.map((statement) => withOrigin(statement, origin));
    for (let round = 0; round < count && !this.leaving; round++) this.readExpansion(copy, heading);
    if (this.leaving === 'macro') this.leaving = undefined;
  }

  private iterate(heading: Statement, cursor: Cursor, byCharacter: boolean): void {
    const { body } = cursor.takeBlock(heading, REPEAT_BLOCK);
    const [name, values] = parseIteration(heading, byCharacter);
    const origin: Origin = { kind: 'repetition', name: '.irp', call: spanOf(heading) };
    const template = new Template(body, 'escapes');
    for (const value of values) {
      this.readExpansion(template.fill(this.run, new Map([[`\\${name}`, value]]), origin), heading);
    }
    if (this.leaving === 'macro') this.leaving = undefined;
  }

  private readExpansion(statements: readonly Statement[], call: Statement): void {
    if (this.expansionDepth === LIMITS.macroDepth) {
      const hint = 'a macro that calls itself needs an .if that ends the recursion';
      throw new FatalError(spanOf(call), `macros are nested more than ${LIMITS.macroDepth} deep`, hint);
    }
    this.expansionDepth++;
    this.read(statements);
    this.expansionDepth--;
  }

  private include(statement: Statement): void {
    const name = stringOf(expectOperands(statement, '"FILE"')[0]);
    const call = spanOf(statement);
    if (this.unit.openFiles.length > LIMITS.includeDepth) {
      const hint = 'does a file include itself? Guard it with .ifndef';
      throw new FatalError(call, `includes are nested more than ${LIMITS.includeDepth} deep`, hint);
    }
    this.readFile(this.findInclude(name, call), { kind: 'include', name, call });
  }

  private findInclude(name: string, call: Span): SourceFile {
    try {
      return this.unit.findFile(name, call);
    } catch (error) {
      this.unit.lostInclude ??= name;
      throw error;
    }
  }
}
