/** Explains a statement whose first word is no instruction, directive or macro. */
import { didYouMean, SourceError } from '../diagnostics';
import type { Unit } from '../object/unit';
import { keywordOf, type Statement, spanOf } from '../syntax/statements';
import { followsSemicolon, SEMICOLON_HINT } from '../syntax/syntax-errors';

const TARGET = '-march=rv32ima_zicsr -mabi=ilp32';

const LONGEST_LABEL = 80;

const C_HINT = `if this is C, compile it first: gcc -S ${TARGET}`;

/** Real RISC-V instructions that this CPU lacks: their names, what they are, and the way round. */
const ABSENT: readonly (readonly [names: RegExp, what: string, repair: string])[] = [
  [
    /^(f[ls][hwdq]|f(add|sub|mul|div|sqrt|min|max|n?madd|n?msub|sgnj[nx]?|cvt|mv|eq|l[te]|g[te]|class|neg|abs)\..*|f[rs](csr|rm|flags)i?)$/,
    'a floating-point instruction',
    `use integers; compile C with ${TARGET}`,
  ],
  [
    /^(ld|sd|lwu|(addi?|sub|neg|s[lr]li?|srai?|mul|divu?|remu?)w|[sz]ext\.w|(lr|sc|amo\w+)\.d(\..*)?)$/,
    'a 64-bit instruction',
    `use the 32-bit one (lw, sw, add, addi); compile C with ${TARGET}`,
  ],
  [/^c\.\w+/, 'a compressed instruction', "write the full instruction, without 'c.'"],
  [/^(vset\w+|v\w+\.\w+)/, 'a vector instruction', 'use a loop'],
  [
    /^(andn|orn|xnor|clz|ctz|cpop|maxu?|minu?|rol|rori?|rev8|orc\.b|sh[123]add|clmul[hr]?|b(clr|ext|inv|set)i?)$/,
    'a bit-manipulation instruction',
    `use shifts, logic and branches; compile C with ${TARGET}`,
  ],
  [/^[mu]ret$/, 'an instruction for machine-mode or user-mode traps', 'the kernel returns with sret'],
];

/** Habits from other machines and other assemblers. */
const HABITS = new Map(
  Object.entries({
    syscall: 'a system call is ecall, with its number in a7',
    svc: 'a system call is ecall, with its number in a7',
    subi: 'use addi with a negative number',
    muli: 'load the number with li, then use mul',
    mov: 'use mv for a register, or li for a number',
    jmp: 'use j',
    bl: 'use call or jal',
    ldr: 'use lw',
    str: 'use sw',
    push: 'write: addi sp, sp, -4 and then sw REGISTER, 0(sp)',
    pop: 'write: lw REGISTER, 0(sp) and then addi sp, sp, 4',
    inc: 'use addi with 1',
    dec: 'use addi with -1',
    addiu: 'use addi',
    addu: 'use add',
    subu: 'use sub',
    mult: 'use mul, and mulh for the high half',
    mflo: 'mul and div write their result straight to a register',
    mfhi: 'use mulh for the high half of a product, or rem for a remainder',
    ...Object.fromEntries(['int', 'void', 'char', 'return'].map((word) => [word, C_HINT])),
    db: 'use .byte',
    dw: 'use .word for 32 bits, or .half for 16',
    dd: 'use .word',
    '.endm': 'there is no open .macro',
    '.end_macro': 'there is no open .macro',
    '.endr': 'there is no open .rept or .irp',
    '.altmacro': 'only the standard macro syntax is supported',
  }),
);

export function unknownKeyword(unit: Unit, statement: Statement, known: readonly string[]): SourceError {
  const keyword = keywordOf(statement);
  const [{ text }, second] = statement.tokens;
  const span = spanOf(statement, statement.tokens[0]);
  const absent = ABSENT.find(([names]) => names.test(keyword));
  if (absent) return new SourceError(span, `'${text}' is ${absent[1]}, and this CPU has none`, absent[2]);
  const what = keyword.startsWith('.') ? 'directive' : 'instruction';
  const fail = (hint?: string): SourceError => new SourceError(span, `unknown ${what} '${text}'`, hint);
  if (unit.lostHint) return fail(didYouMean(keyword, known) ?? unit.lostHint);
  if (HABITS.has(keyword)) return fail(HABITS.get(keyword));
  if (/^\S+:/.test(statement.text.content.slice(span.start, span.start + LONGEST_LABEL)) && second)
    return fail(`a label cannot contain '${second.text[0]}'; use letters, digits and '_'`);
  if (followsSemicolon(statement)) return fail(SEMICOLON_HINT);
  if (known.includes(`.${keyword}`) && second) return fail(`did you mean '.${keyword}'?`);
  const suggestion = didYouMean(keyword, known);
  if (second && !known.includes(second.text.toLowerCase())) return fail(suggestion);
  // Taking it as the label that it probably is spares an error at each use.
  if (!unit.symbols.isDefined(text))
    unit.symbols.define(text, { kind: 'place', place: unit.section.here }, span, true);
  const colon = `a label needs a colon: '${text}:'`;
  return fail(suggestion && !second ? `${suggestion} If not, ${colon}` : colon);
}
