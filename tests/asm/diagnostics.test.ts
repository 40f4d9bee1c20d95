/** Mistakes: each is reported once, at its place, with its cause and a repair. */
import { describe, expect, it } from 'vitest';
import { formatDiagnostic } from '../../asm';
import { diagnose, readCase } from './support';

it('reports every mistake of a file in one run, in order', () => {
  expect(diagnose(readCase('mistakes.s')).map(({ line, hint }) => [line, hint])).toEqual([
    [4, expect.stringMatching(/-1.*li/)],
    [5, expect.stringContaining("'addi'")],
    [6, expect.stringContaining('t0 to t6')],
    [7, expect.stringContaining("'loop'")],
    [8, expect.stringContaining('0(t1)')],
  ]);
});

it('puts the caret under the culprit, past tabs and wide characters', () => {
  const [heading, source, caret, help] = formatDiagnostic(diagnose('nop\n循环:\tmv t7, t0')[0]).split('\n');
  expect(heading).toMatch(/^test\.s:2:8: error: /);
  expect(caret.indexOf('^~')).toBe(source.indexOf('t7') + 2);
  expect(help).toContain('help:');
});

it("shows a macro's line and its call, once however often it is called", () => {
  const found = diagnose('.macro m n\n  addi a0, a0, \\n\n.endm\nm 1\nm 5000\nm 5000');
  expect(found).toMatchObject([
    { line: 2, column: 16, sourceLine: '  addi a0, a0, 5000', notes: [{ line: 5 }] },
  ]);
});

it('goes on after a missing file, and reports each name that it might have defined once', () => {
  const source = `.include "lost.inc"
    loop: j lop
    li a0, SIZE; li a1, SIZE
    greet a0; greet a1
    .incbin "lost.bin"
    addi a0, a0, 5000`;
  expect(diagnose(source).map(({ line, message, hint }) => `${line} ${message}: ${hint}`)).toEqual(
    [
      /^1 cannot include 'lost.inc'/,
      /^2 'lop' is not defined: did you mean 'loop'/,
      /^3 'SIZE' is not defined: .*'lost.inc'/,
      /^4 unknown instruction 'greet': .*'lost.inc'/,
      /^5 cannot include 'lost.bin'/,
      /^6 5000 is out of range/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

it('warns when two files each have a main, and neither is global', () => {
  const files = (second: string) => [
    { path: 'a.s', content: 'main: ret' },
    { path: 'b.s', content: second },
  ];
  expect(diagnose(files('main: ret'))).toMatchObject([{ severity: 'warning', file: 'b.s' }]);
  expect(diagnose(files('.globl main; main: ret'))).toEqual([]);
});

describe('one mistake gives one error', () => {
  it.each([
    ['addi t0, t0, t1', /register 't1'.*use add/s],
    ['add t0, t1', /takes 3 operands/],
    ['addi t0, t0, #1', /starts a comment/],
    ['mv t0, 5', /use li/],
    ['mul t0, t0, 4', /li t1, 4/],
    ['x: sw t0, x', /sw t0, x, t1/],
    ['x: lw t0, x(t1)', /is an address.*la/s],
    ['lw t0, sp(4)', /4\(sp\)/],
    ['lw t0, [sp]', /offset\(register\)/],
    ['add $t0, t1, t2', /MIPS/],
    ['j t0', /jr t0/],
    ['lw t0, t1(t2)', /add the two registers/],
    ['my-loop: nop', /label cannot contain '-'/],
    ['x: dw 5', /\.word/],
    ['li a7, SYS_fork', /rv32 has no fork call; use SYS_clone/],
    ['li a7, __NR_write', /SYS_write/],
    ['call scanf', /no C library.*read_int/],
    ['call __floatsidf', /floating point/],
    ['call __fixsfsi', /floating point/],
    ['slli a0, a0, 32', /0 to 31/],
    ['lui a0, 0x12345678', /upper 20 bits/],
    ['li a0, 0x100000000', /32 bits/],
    ['li a0, 08', /octal/],
    ["li a0, 'ab'", /one character/],
    ['li a0, (1', /never closed/],
    ['li a0, 1 / 0', /division by zero/],
    ['fadd.s f0, f1, f2', /floating-point instruction, and this CPU has none/],
    ['ld a0, 0(sp)', /64-bit instruction/],
    ['c.addi a0, 1', /compressed instruction/],
    ['ret ; all done', /a comment starts with '#'/],
    ['main\nj main', /needs a colon/],
    ['.wrod 1', /'\.word'/],
    ['x: nop\nx: nop', /already defined, on line 1/],
    ['.macro m; x: nop; .endm; m; m', /numeric label/],
    ['.macro m a:req; .endm; m', /needs a value for 'a'/],
    ['.macro m\nnop', /\.endm/],
    ['.if 1\nnop', /\.endif/],
    ['.rept n; .endr; n = 1', /define it above/],
    ['.equ n, 1 +\nli a0, n', /value is missing/],
    ['a = b; b = a; li a0, a', /in terms of itself/],
    ['#define N 5\nli a0, N', /\.equ N/],
    ['j 1f', /no label '1:' after/],
    ['j 1f; .space 2000000; 1:', /call and tail/],
    ['x: addi a0, a0, %pcrel_lo(x)', /%pcrel_hi/],
    ['.byte 256', /8 bits/],
    ['.bss; .word 1', /only zeros/],
    ['.balign 3', /power of two/],
    ['nop; .org 2', /backwards/],
    ['.string "hi”', /curly/],
    ['addi a0，a0, 1', /U\+FF0C.*plain ','/s],
    ['/* open\nnop', /comment is never closed/],
    ['.error "too old"', /too old/],
    ['.text 0x400000; nop; .data 0x400000; .word 1', /overlaps/],
    ['\x7fELF\x01', /already assembled/],
    ['nop\n\0nop', /line 2 has a zero byte/],
  ])('%j', (source, expected) => {
    const found = diagnose(source);
    expect(found).toMatchObject([{ severity: 'error' }]);
    expect(formatDiagnostic(found[0])).toMatch(expected);
  });
});

it.each([
  ['.data; main: ret', /starts in \.data/],
  ['.byte 1; nop', /4-byte boundary/],
  ['beqz a0, 8', /absolute address/],
  ['', /no instructions/],
])('warns of %j', (source, message) => {
  expect(diagnose(source)).toMatchObject([{ severity: 'warning', message: expect.stringMatching(message) }]);
});

describe('limits', () => {
  it.each([
    ['a macro that calls itself', '.macro m; m; m; .endm; m', /nested more than 100/],
    ['an argument that doubles', '.macro m a; m \\a\\a; .endm; m x', /characters/],
    ['a huge count', '.rept 1000000000; .endr', /1000000 statements/],
    ['nested counts', '.rept 1000; .rept 1000; .rept 1000; nop; .endr; .endr; .endr', /1000000 statements/],
    ['a huge section', '.space 0x7fffffff', /64 MiB/],
    ['a huge section, sized later', 'nop; .space n; n = 1 << 40', /64 MiB/],
    ['a huge .bss', '.comm x, 0x7fffffff', /1024 MiB/],
    ['a huge file', ' '.repeat(17 * 1024 * 1024), /16 MiB/],
    ['deep parentheses', `li a0, ${'('.repeat(5000)}`, /1000 tokens/],
    ['a size that feeds on itself', 'nop; a: .space b - a + 1; b:', /not settled/],
    ['a mistake in a long repetition', '.rept 900000; adi; .endr', /unknown instruction/],
  ])('refuses %s', (_, source, message) => {
    expect(diagnose(source)).toMatchObject([{ severity: 'error', message: expect.stringMatching(message) }]);
  });

  it('refuses a file that includes itself', () => {
    const found = diagnose('.include "test.s"', { readInclude: (_, from) => from });
    expect(found).toMatchObject([{ message: expect.stringMatching(/nested more than 32/) }]);
  });

  it('refuses a long chain of definitions without overflowing the stack', () => {
    const chain = Array.from({ length: 5000 }, (_, index) => `n${index} = n${index + 1} + 1`);
    expect(diagnose(`li a0, n0\n${chain.join('\n')}\nn5000 = 0`)[0].message).toMatch(/chain/);
  });

  it('stops after 200 errors', () => {
    const found = diagnose('what is this\n'.repeat(1000));
    expect(found).toHaveLength(201);
    expect(found[200].message).toMatch(/stopped after 200/);
  });
});
