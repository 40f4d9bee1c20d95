/** The commands that show values, memory and code. */
import { hex } from '../../../kernel/text';
import type { Debugger, Display } from '../debugger';
import { refuse } from '../errors';
import { evaluate, parseExpression } from '../expressions/parser';
import type { Term } from '../expressions/terms';
import { INSTRUCTION_SIZE, type Scope } from '../scope';
import { resolveLocation } from '../stops/breakpoints';
import { formatNumber, instructionAt, NUMBER_FORMATS, stringAt } from '../words/values';
import type { DebugCommand } from './command';

const WIDTHS: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4 };
const MOST_ITEMS = 65536;
const LONGEST_STRING = 200;
const LISTED_LINES = 10;
const LONGEST_ROUTINE = 200;

interface Format {
  readonly count?: number;
  readonly letter?: string;
  readonly width?: number;
}

/** What these commands carry from one use to the next, as gdb's do. */
class Habits {
  values = 0;
  displays = 0;
  format = { count: 1, letter: 'x', width: 4 };
  nextAddress: number | undefined;
  nextListing: { readonly step: number; readonly address: number; readonly line: number } | undefined;
}

const habits = new WeakMap<Debugger, Habits>();

function habitsOf(session: Debugger): Habits {
  const known = habits.get(session) ?? new Habits();
  habits.set(session, known);
  return known;
}

/** Splits `/4xw REST`. */
function splitFormat(text: string): [Format, string] {
  const [, digits, letters, rest] = /^\/(\d*)(\S*)\s*(.*)$/s.exec(text) ?? ['', '', '', text];
  const unknown = [...letters].find((letter) => !`${NUMBER_FORMATS}sibhw`.includes(letter));
  if (unknown)
    refuse(`Undefined format "${unknown}". The formats are x d u o t c a s i, and the sizes b h w.`);
  if (Number(digits) > MOST_ITEMS) refuse(`At most ${MOST_ITEMS} items can be shown at once.`);
  const format = {
    count: digits ? Number(digits) : undefined,
    letter: /[^bhw]/.exec(letters)?.[0],
    width: WIDTHS[/[bhw]/.exec(letters)?.[0] ?? ''],
  };
  return [format, rest];
}

/** Registers alone are the CPU's, even while it is idle. Labels and memory are the program's. */
function scopeFor(session: Debugger, text: string): Scope {
  return /^\$\w+$/.test(text) ? session.focus : session.program;
}

function valueText(term: Term, scope: Scope, letter: string | undefined): string {
  const value = term.value(scope);
  if (letter === 'i') refuse('The format "i" is for "x", as in "x/4i $pc".');
  if (letter === 's') return stringAt(scope, term.stored?.address.value(scope) ?? value, LONGEST_STRING).text;
  if (letter) return formatNumber(value, letter, scope, term.stored?.type.width);
  if (term.target) return scope.named(value);
  if (term.stored?.type.width === 1) return formatNumber(value, 'c', scope);
  return String(term.isUnsigned ? value >>> 0 : value);
}

function codeLine(scope: Scope, address: number): string {
  const mark = address === scope.pc || address === scope.userPc ? '=>' : '  ';
  scope.read(address);
  return `${mark} ${scope.named(address)}:  ${instructionAt(scope, address)}`;
}

/** Yields each line with the address after it, so that the lines before a bad address are still shown. */
function* memoryLines(
  scope: Scope,
  start: number,
  { count, letter, width }: Required<Format>,
): Generator<[string, number]> {
  const isWide = letter === 't' || letter === 'a' || width === 4;
  const perLine = letter === 's' || letter === 'i' ? 1 : isWide ? 4 : 8;
  for (let done = 0, address = start; done < count; done += perLine) {
    const heading = `${scope.named(address)}:`;
    scope.read(address, 1);
    if (letter === 'i') {
      yield [codeLine(scope, address), address + INSTRUCTION_SIZE];
      address += INSTRUCTION_SIZE;
    } else if (letter === 's') {
      const { text, size } = stringAt(scope, address, LONGEST_STRING);
      address += size;
      yield [`${heading}  ${text}`, address];
    } else {
      const cells = Array.from({ length: Math.min(perLine, count - done) }, (_, index) => {
        const text = formatNumber(
          scope.read(address + index * width, width),
          letter === 'x' ? 'z' : letter,
          scope,
          width,
        );
        return letter === 't' ? text.padStart(8 * width, '0') : text;
      });
      address += cells.length * width;
      yield [`${heading}  ${cells.join('  ')}`, address];
    }
  }
}

function examine(session: Debugger, text: string): void {
  const state = habitsOf(session);
  const [given, expression] = splitFormat(text);
  const letter = given.letter ?? state.format.letter;
  const width = letter === 'a' ? 4 : (given.width ?? (letter === 'c' ? 1 : state.format.width));
  const format = { letter, width, count: given.count ?? (text === '' ? state.format.count : 1) };
  const start = expression
    ? evaluate(expression, scopeFor(session, expression), true) >>> 0
    : state.nextAddress;
  if (start === undefined) refuse('Give an address, as in "x/4xw $sp" or "x/s greeting".');
  state.format = { ...format, width: letter === 'c' ? state.format.width : width };
  for (const [line, next] of memoryLines(session.program, start, format)) {
    session.print(line);
    state.nextAddress = next;
    if (letter !== 'i') session.examined = start;
  }
}

function display(session: Debugger, text: string): void {
  if (text === '') {
    for (const each of session.displays) session.showDisplay(each);
    return;
  }
  const [{ count = 1, letter, width }, expression] = splitFormat(text);
  const isMemory = letter === 'i' || letter === 's' || width !== undefined || count > 1;
  const term = parseExpression(expression, session.program, isMemory);
  const show = (): string[] => {
    const scope = scopeFor(session, expression);
    if (!isMemory) return [`${text} = ${valueText(term, scope, letter)}`];
    const lines = memoryLines(session.program, term.value(scope) >>> 0, {
      count,
      letter: letter ?? 'x',
      width: width ?? 4,
    });
    return [`x${text}`, ...Array.from(lines, ([line]) => line)];
  };
  const added = { number: ++habitsOf(session).displays, show };
  session.displays.push(added);
  session.showDisplay(added);
}

function undisplay(session: Debugger, text: string): void {
  const { displays } = session;
  const find = (word: string): Display =>
    displays.find(({ number }) => String(number) === word) ?? refuse(`No display number ${word}.`);
  const dropped = text === '' ? displays : text.split(/\s+/).map(find);
  session.displays = displays.filter((each) => !dropped.includes(each));
}

function list(session: Debugger, text: string): void {
  const state = habitsOf(session);
  const { program, now } = session;
  const [place, last] = text.split(/\s*,\s*/);
  if (last !== undefined && !/^\d+$/.test(last)) refuse('A range of lines is written "list 10,20".');
  const goesOn = text === '' && state.nextListing?.step === now.step ? state.nextListing : undefined;
  const isLine = /^\d+$/.test(place);
  const address = goesOn?.address ?? resolveLocation(isLine ? '1' : place, program);
  const source = program.lineAt(address);
  const lines = source && program.symbolsAt(address)?.linesOf(source.file);
  if (!source || !lines) refuse(`The source of ${program.named(address)} is not at hand. Try "disassemble".`);
  const centre = isLine ? Number(place) : source.line;
  const first = Math.max(1, goesOn?.line ?? (last ? centre : centre - LISTED_LINES / 2));
  const length = lines.at(-1) === '' ? lines.length - 1 : lines.length;
  if (first > length) refuse(`Line ${first} is out of range: ${source.file} has ${length} lines.`);
  const end = Math.min(length, last ? Number(last) : first + LISTED_LINES - 1);
  if (end < first) refuse(`The last line, ${end}, must not be before the first.`);
  const here = program.lineAt(program.userPc);
  for (let line = first; line <= end; line++) {
    const mark = here?.file === source.file && here.line === line ? '=>' : '  ';
    session.print(`${mark}${String(line).padStart(4)}  ${lines[line - 1]}`.trimEnd());
  }
  state.nextListing = { step: now.step, address, line: end + 1 };
}

/** From the label before an address up to the next label, or `START,END`, or `START,+LENGTH`. */
function disassemble(session: Debugger, text: string): void {
  const { program } = session;
  const [from, to] = text.split(/\s*,\s*/);
  const address = (from ? evaluate(from, scopeFor(session, from), true) : program.userPc) & -INSTRUCTION_SIZE;
  const info = program.symbolsAt(address)?.info;
  const symbol = to ? undefined : info?.symbolAt(address >>> 0);
  const start = (address >>> 0) - Math.min(symbol?.offset ?? 0, (LONGEST_ROUTINE / 2) * INSTRUCTION_SIZE);
  const asked = to ? (evaluate(to, program, true) >>> 0) + (to.startsWith('+') ? start : 0) : undefined;
  if (asked !== undefined && asked <= start) refuse(`The end, ${hex(asked)}, must be after the start.`);
  const usual = symbol ? LONGEST_ROUTINE : LISTED_LINES;
  const count = asked === undefined ? usual : Math.min(MOST_ITEMS, (asked - start) / INSTRUCTION_SIZE);
  for (let index = 0; index < count; index++) {
    const at = start + index * INSTRUCTION_SIZE;
    if (symbol && info?.symbolAt(at)?.name !== symbol.name) break;
    session.print(codeLine(program, at));
  }
}

export const EXAMINING: readonly DebugCommand[] = [
  {
    names: ['print', 'p'],
    takes: '[/FORMAT] EXPR',
    summary: 'the value of an expression',
    details: `C's operators work on numbers, $registers, labels and constants such as SYS_write.
A label of data is the word there, and &label its address. Also *ADDRESS, *(char*)ADDRESS, array[2].
Formats: x d u o t c a s.`,
    run: (session, text) => {
      const [{ letter }, expression] = splitFormat(text);
      const scope = scopeFor(session, expression);
      const value = valueText(parseExpression(expression, scope), scope, letter);
      session.print(`$${++habitsOf(session).values} = ${value}`);
    },
  },
  {
    names: ['x'],
    takes: '[/NFU] ADDRESS',
    summary: 'examine memory',
    details: `N items, in format F (x d u o t c a, s for strings, i for instructions), each of size U (b h w).
For example: x/4xw $sp, x/s greeting, x/3i $pc`,
    repeats: 'bare',
    run: examine,
  },
  { names: ['display'], takes: '[/FORMAT] EXPR', summary: 'print it after every move', run: display },
  { names: ['undisplay'], takes: '[NUMBER...]', summary: 'stop that', run: undisplay },
  {
    names: ['list', 'l'],
    takes: '[PLACE | FIRST,LAST]',
    summary: 'lines of source',
    repeats: 'bare',
    run: list,
  },
  {
    names: ['disassemble', 'disas'],
    takes: '[START[,END]]',
    summary: 'instructions, from one label to the next',
    run: disassemble,
  },
];
