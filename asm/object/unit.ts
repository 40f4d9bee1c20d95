/** One source file on its way to becoming part of a program: its sections, symbols and lines. */
import { FatalError, SourceError } from '../diagnostics';
import { LIMITS, MEBIBYTE } from '../limits';
import type { Run } from '../run';
import type { SourceFile } from '../syntax/decode';
import { outermostCall, type Span, type Statement, startOfFile } from '../syntax/statements';
import type { Expression } from './expression';
import { type Place, type Resolver, Section, type SectionFlags, type Stretch } from './section';
import { standardFlags } from './section-names';
import { SymbolTable } from './symbols';

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
}

/** Where an instruction starts, and the line that it is credited to. */
export interface Instruction extends SourcePosition {
  readonly place: Place;
  readonly statement: Statement;
}

export class Unit {
  readonly symbols = new SymbolTable();
  readonly sections = new Map<string, Section>();
  section: Section;
  /** For `.previous` and `.popsection`. */
  previousSection: Section;
  readonly sectionStack: (readonly [current: Section, previous: Section])[] = [];

  readonly instructions: Instruction[] = [];
  /** The instructions, and the data among them, since a program may run into that too. */
  readonly lineStarts: Instruction[] = [];
  /** What each `auipc` with a `%pcrel_hi` aims at, for the `%pcrel_lo` that names its label. */
  readonly upperHalves: { readonly place: Place; readonly target: Expression }[] = [];
  /** A compiler's `.file` numbers and its latest `.loc`, which credit instructions to its own source. */
  readonly compiledFiles = new Map<number, string>();
  compiledPosition: SourcePosition | undefined;
  /** The file being read, after those that include it. */
  readonly openFiles: SourceFile[] = [];
  /** A file that could not be included. It may define any name that is missing, so each is reported only once. */
  lostInclude: string | undefined;

  constructor(
    readonly run: Run,
    readonly path: string,
  ) {
    this.section = this.sectionNamed('.text', startOfFile(path));
    this.previousSection = this.section;
  }

  sectionNamed(name: string, span: Span, flags?: SectionFlags, subsection = 0): Section {
    const key = `${name} ${subsection}`;
    let section = this.sections.get(key);
    if (!section) {
      if (this.sections.size === LIMITS.sections)
        throw new FatalError(span, `more than ${LIMITS.sections} sections`);
      section = new Section(name, flags ?? standardFlags(name), subsection, span);
      if (section.flags.executable) section.alignment = 4;
      this.sections.set(key, section);
    }
    return section;
  }

  switchTo(section: Section): void {
    this.previousSection = this.section;
    this.section = section;
  }

  emit(bytes: ArrayLike<number>, span: Span): void {
    if (this.section.flags.zeroed && Array.from(bytes).some((byte) => byte !== 0)) throw this.notZero(span);
    this.makeRoom(bytes.length, span);
    this.section.append(bytes);
  }

  emitZeros(count: number, span: Span): void {
    this.makeRoom(count, span);
    this.section.skip(count);
  }

  /** Leaves room for bytes that can be worked out only after layout. */
  emitLater(size: number, span: Span, resolve: Resolver): void {
    if (this.section.flags.zeroed) throw this.notZero(span);
    const place = this.section.here;
    this.emitZeros(size, span);
    this.section.patches.push({ place, resolve });
  }

  emitStretch(stretch: Stretch): void {
    this.section.stretches.push({ stretch, place: this.section.here, shift: 0 });
  }

  beginInstruction(statement: Statement, span: Span): void {
    if (this.section.flags.zeroed) {
      throw new SourceError(
        span,
        `an instruction cannot go in ${this.section.name}`,
        'put .text before the code',
      );
    }
    this.instructions.push(this.beginLine(statement));
  }

  beginLine(statement: Statement): Instruction {
    const { text, line } = outermostCall(statement);
    const position = this.compiledPosition ?? { file: text.path, line };
    const start = { file: position.file, line: position.line, place: this.section.here, statement };
    this.lineStarts.push(start);
    return start;
  }

  /** The file that an `.include` or an `.incbin` names. */
  findFile(name: string, span: Span): SourceFile {
    const found = this.run.options.readInclude?.(name, this.openFiles[this.openFiles.length - 1]);
    if (found && !('problem' in found)) return found;
    throw new SourceError(
      span,
      `cannot include '${name}'`,
      found?.problem ?? 'no files can be read from here',
    );
  }

  /** Where a missing name may be, if an include is missing too. */
  get lostHint(): string | undefined {
    return this.lostInclude && `is it in '${this.lostInclude}', which could not be included?`;
  }

  private makeRoom(count: number, span: Span): void {
    const { flags, length, name } = this.section;
    checkSize(name, flags, length + count, span);
    if (!flags.zeroed) checkSize('the program', flags, this.run.countBytes(count), span);
  }

  private notZero(span: Span): SourceError {
    return new SourceError(span, `${this.section.name} can hold only zeros`, 'put initialised data in .data');
  }
}

export function instructionsOf(units: readonly Unit[]): Instruction[] {
  return ([] as Instruction[]).concat(...units.map((unit) => unit.instructions));
}

export function checkSize(what: string, { zeroed }: SectionFlags, size: number, span: Span): void {
  const limit = zeroed ? LIMITS.zeroedSize : LIMITS.sectionSize;
  if (size <= limit) return;
  const hint = zeroed ? undefined : 'a large buffer of zeros belongs in .bss';
  throw new FatalError(span, `${what} would be larger than the limit of ${limit / MEBIBYTE} MiB`, hint);
}
