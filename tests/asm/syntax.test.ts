/** The language: expressions, directives, both dialects, and files as editors save them. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TOKEN_KINDS } from '../../asm/syntax/lexer';
import { parseKinds } from '../../asm/syntax/parser';
import { build, code, data, diagnose, loadedImage, readCase, sectionOf } from './support';

const NOP = 0x00000013;
const text = (content: string) => [...Buffer.from(content)];

describe('expressions', () => {
  it.each([
    ['1 + 2 * 3', 7],
    ['1 << 2 + 1', 5],
    ['1 + 2 | 4', 7],
    ['6 - 2 & 1', 6],
    ['10 - 3 - 2', 5],
    ['-7 / 2', -3],
    ['-7 % 2', -1],
    ['2 < 3', -1],
    ['2 == 3', 0],
    ['2 && 3 || 0', 1],
    ['!5 + !0', 1],
    ['~5', -6],
    ['-1 >> 60', 15],
    ['010 + 0x10 + 0b10', 26],
    ["'a' + '\\n' + '\\''", 146],
    ['later * 2; later = 4', 8],
    ['(2f - 1f) / 2; 1: .skip 6; 2:', 3],
  ])('%s is %i', (expression, value) => {
    expect(Buffer.from(data(`.word ${expression}`)).readInt32LE()).toBe(value);
  });

  it('gives each use of a variable the value that it had there', () => {
    expect(data('.byte n; .set n, 1; .byte n; n = n + 1; .byte n')).toEqual([1, 1, 2]);
  });

  it('moves . along a list', () => {
    expect(data('a: .byte . - a, . - a, . - a')).toEqual([0, 1, 2]);
  });
});

describe('data', () => {
  it.each([
    ['.half 0x1234, -1', [0x34, 0x12, 0xff, 0xff]],
    ['.dword -2', [0xfe, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff]],
    ['.string "a#;", "\\x41\\101\\n\\""', text('a#;\0AA\n"\0')],
    ['.ascii "é" // comment', text('é')],
    ['.float 1.5, -2', [0, 0, 0xc0, 0x3f, 0, 0, 0, 0xc0]],
    ['.uleb128 624485; .sleb128 -123456', [0xe5, 0x8e, 0x26, 0xc0, 0xbb, 0x78]],
    ['.uleb128 2f - 1f + 127; 1: .byte 9; 2:', [0x80, 1, 9]],
    ['.byte 1; .align 2; .byte 2; .balign 2, 7', [1, 0, 0, 0, 2, 7]],
    ['.byte 1; .balign 8,,3; .byte 2', [1, 2]],
    ['.fill 2, 2, 0x102; .space 2, 5', [2, 1, 2, 1, 5, 5]],
    ['.space size, 1; .byte 2; .balign 4; size = 2', [1, 1, 2, 0]],
    ['.byte 1; .org 3, 9; . = . + 1', [1, 9, 9, 0]],
    ['.data 1; .byte 2; .data; .byte 1', [1, 2]],
    ['.byte 1 /* over\nlines */, 2', [1, 2]],
    ['.byte 1\n.end\n.byte 2', [1]],
  ])('%s', (source, bytes) => {
    expect(data(source)).toEqual(bytes);
  });

  it('takes a list of any length', () => {
    const values = Array.from({ length: 20_000 }, (_, index) => index % 251);
    expect(data(`.byte ${values.join(', ')}`)).toEqual(values);
  });
});

describe('instructions', () => {
  // Worked out by hand from the specification's formats.
  it.each([
    ['addi a0, a1, -1', [0xfff58513]],
    ['add a0, a1, 0xffffffff', [0xfff58513]],
    ['sw a0, -4(sp)', [0xfea12e23]],
    ['li a0, 0x800', [0x00001537, 0x80050513]],
    ['li a0, 0x1000', [0x00001537]],
    ['li a0, n; n = 0x800', [0x00001537, 0x80050513]],
    ['li a0, n; n = 5', [0x00500513]],
    ['1: beq a0, a1, 1b', [0x00b50063]],
    ['call 1f; 1:', [0x00000097, 0x008080e7]],
    ['cmp a0, a1; cmp a0, 5; 1: b.ne 1b', [0x00b5000b, 0x0055100b, 0x0000802b]],
    ['nop; .balign 16; nop', [NOP, NOP, NOP, NOP, NOP, NOP, NOP, NOP]],
    ['s1: j s1', [0x0000006f]],
    ['X1 = 4; add a0, a0, X1', [0x00450513]],
  ])('%s', (source, words) => {
    expect(code(source)).toEqual(words);
  });

  it.each([
    ['blt a0, a1,', 'bge a0, a1,'],
    ['b.gt', 'b.le'],
  ])('turns a far %s into the opposite branch over a jump', (branch, opposite) => {
    expect(code(`${branch} 1f; .space 5000; 1:`)).toEqual(code(`${opposite} 2f; j 1f; 2: .space 5000; 1:`));
  });

  it('lengthens a branch that only another one pushes out of reach', () => {
    expect(code('beqz a0, 1f; beqz a1, 2f; .space 4084; 1: .space 8; 2:')).toHaveLength((16 + 4092) / 4);
  });
});

describe('macros and conditionals', () => {
  it.each([
    ['.macro m a, b=7; .byte \\a, \\b; .endm; m 1; m 2 3; m b=4, a=5', [1, 7, 2, 3, 5, 4]],
    ['.macro m a, r:vararg; .byte \\r, \\a; .endm; m 1, 2, 3', [2, 3, 1]],
    ['.macro m n; .if \\n; .byte \\n; m \\n-1; .endif; .endm; m 3', [3, 2, 1]],
    ['.macro m; x\\@: .byte \\@; .exitm; .byte 9; .endm; m; m', [0, 1]],
    ['.macro m s; .ascii "\\s\\()!\\n"; .endm; m "a b"', text('a b!\n')],
    ['.rept 2; .irp x, 1, 2; .byte \\x; .endr; .endr', [1, 2, 1, 2]],
    ['.if 0; .if 1; bad; .else; bad; .endif; .elseif 2 > 1; .byte 1; .else; bad; .endif', [1]],
    ['.ifndef x; x = 1; .endif; .ifdef x; .byte x; .endif', [1]],
    ['.rept 5000; .if 0; .rept 5000; .endr; .endif; .endr; .byte 1', [1]],
  ])('%s', (source, bytes) => {
    expect(data(source)).toEqual(bytes);
  });
});

describe('RARS habits', () => {
  it.each([
    [
      'addi t0 t0 -1; lw t1 (t0); sw t1 -4 (sp); li a0 (1 + 2)',
      'addi t0,t0,-1; lw t1,0(t0); sw t1,-4(sp); li a0,3',
    ],
    ['.TEXT; ADDI A0, Zero, 1', 'li a0, 1'],
    [
      '.eqv R t2; .eqv CLEAR add R, zero, zero; .eqv N -1; CLEAR; addi R R N',
      'add t2, x0, x0; addi t2, t2, -1',
    ],
    [
      '.macro m (%r, %n); l: addi %r %r %n; j l; .end_macro; m (a0, -1); m a1 2',
      '1: addi a0,a0,-1; j 1b; 1: addi a1,a1,2; j 1b',
    ],
    ['.macro m; nop; .end_macro; .macro m(%r); jr %r; .end_macro; m(); m(ra); m', 'nop; ret; nop'],
    ['.word 1 -2 3\n4, 5,\n6; .word 7:2', '.word 1, -2, 3, 4, 5, 6, 7, 7'],
  ])('%s', (habit, plain) => {
    expect(code(habit)).toEqual(code(plain));
  });

  it('assembles a classroom program, leaving its data unaligned', () => {
    const { elf } = build(readCase('classroom.s'));
    expect([...(sectionOf(elf, '.data')?.bytes ?? [])]).toEqual(
      text('total=\0\x03\0\0\0\x04\0\0\0\x05\0\0\0'),
    );
    expect(code(readCase('classroom.s')).slice(-3)).toEqual(code('mv a0, t1; li a7, 1; ecall'));
  });

  it('warns where the dialects would count values differently', () => {
    expect(data('.byte 3 -1')).toEqual([2]);
    expect(diagnose('nop; .word 3 -1')).toMatchObject([{ severity: 'warning', column: 12 }]);
  });
});

describe('files as they are saved', () => {
  const source = '# café\ndébut: addi a0, a0, -1\n  li a1, \'x\'\n  j début\n.data\n.string "é€"\n';
  const wide = (content: string) => Buffer.from(content, 'utf16le');
  it.each([
    ['CRLF', Buffer.from(source.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(source.replaceAll('\n', '\r'))],
    ['a byte-order mark', Buffer.from(`\ufeff${source}`)],
    ['UTF-16LE', wide(`\ufeff${source}`)],
    ['UTF-16BE', wide(`\ufeff${source}`).swap16()],
    ['UTF-16 without a mark', wide(source)],
    ['Windows-1252', Buffer.from(source.replace('€', '\x80'), 'latin1')],
    ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('# a\xf1o\n', 'latin1'), Buffer.from(source)])],
    ['no final newline', source.trimEnd()],
    ['a final Ctrl-Z', `${source}\x1a`],
    ['non-breaking spaces', source.replaceAll(' ', '\u00a0')],
    ['curly quotes and dashes', source.replace('-', '–').replace("'x'", '‘x’').replace('"é€"', '“é€”')],
  ])('%s', (_, content) => {
    expect(loadedImage(build(content).elf)).toEqual(loadedImage(build(source).elf));
  });
});

it('has a grammar that finds at most one tree for any run of tokens', () => {
  const likely = [
    'name',
    'name',
    'number',
    'sign',
    'bang',
    'product',
    'open',
    'close',
    'comma',
    'gap',
  ] as const;
  const kind = fc.oneof(
    { arbitrary: fc.constantFrom(...likely), weight: 4 },
    fc.constantFrom(...TOKEN_KINDS),
  );
  const counts = fc.sample(fc.array(kind, { maxLength: 7 }), { seed: 1, numRuns: 4000 }).map((kinds) => {
    const trees = parseKinds(['name', ...kinds]);
    return typeof trees === 'number' ? 0 : trees.length;
  });
  expect(new Set(counts)).toEqual(new Set([0, 1]));
});
