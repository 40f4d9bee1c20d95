/** The assembler's bytes against those of GNU as and ld, without relaxation. */
import { describe, expect, it } from 'vitest';
import { disassemble } from '../../asm';
import { readElf } from '../../asm/elf/reader';
import { CSR_NUMBERS } from '../../asm/instructions/csr-names';
import { MACHINE_FORMS, PSEUDO_INSTRUCTIONS, RandomSource } from '../asm/random-program';
import { build, code, loadedImage, wordsIn } from '../asm/support';
import { gnuAssemble } from './support/gnu';

function expectSameAsGnu(...sources: string[]) {
  const { elf } = build(sources.map((content, index) => ({ path: `${index}.s`, content })));
  const sections = readElf(elf).sections.filter(({ size }) => size > 0);
  const expected = gnuAssemble(
    sources,
    Object.fromEntries(sections.map(({ name, address }) => [name, address])),
  );
  for (const { name } of sections) expect(wordsIn(elf, name), name).toEqual(wordsIn(expected, name));
  expect(loadedImage(elf).contents).toEqual(loadedImage(expected).contents);
}

describe('encodings', () => {
  it.each([...MACHINE_FORMS, ...PSEUDO_INSTRUCTIONS].map((form) => [form.join(' '), form] as const))(
    '%s',
    (_, form) => {
      const random = new RandomSource(form.join().length + form[0].charCodeAt(1));
      expectSameAsGnu(random.program(() => random.instruction(form), 12));
    },
  );

  it('gives the custom instructions the fields that .insn spells out', () => {
    const conditions = 'eq ne hs lo mi pl vs vc hi ls ge lt gt le'.split(' ');
    const ours = [
      'cmp a0, t6',
      'cmp s1, -2048',
      'cmpi s2, 2047',
      'kcall',
      'hcall',
      ...conditions.map((name) => `b.${name} 1b`),
    ];
    const spelt = [
      '.insn r 0x0b, 0, 0, x0, a0, t6',
      '.insn i 0x0b, 1, x0, s1, -2048',
      '.insn i 0x0b, 1, x0, s2, 2047',
      '.insn i 0x0b, 7, x0, x0, 0',
      '.insn i 0x0b, 7, x0, x0, 1',
      ...conditions.map((_, number) => `.insn b 0x2b, 0, x${number}, x0, 1b`),
    ];
    expect(code(`1: ${ours.join('\n')}`)).toEqual(wordsIn(gnuAssemble([`1: ${spelt.join('\n')}`])));
  });

  it('knows each control register by its standard number', () => {
    const names = [...CSR_NUMBERS.keys()].filter((name) => name !== 'psw');
    expectSameAsGnu(names.map((name) => `csrr a0, ${name}`).join('\n'));
  });

  it('gets li and la right around every 12-bit boundary', () => {
    const near = [-1, 0, 1];
    const powers = Array.from({ length: 21 }, (_, bit) => 2 ** (bit + 11));
    const values = powers.flatMap((power) =>
      [-2048, 0, 2048].flatMap((step) => near.map((by) => power + step + by)),
    );
    const loads = values.flatMap((value) => [`li a0, ${value}`, `li a0, ${-value | 0}`]);
    const addresses = Array.from(
      { length: 4200 },
      (_, offset) => `la a0, . + ${offset - 2100}; lui a1, %hi(x + ${offset})`,
    );
    expectSameAsGnu([...loads, ...addresses, '.data', 'x: .word 0'].join('\n'));
  });

  it.each([4084, 4088, 4092, 4096, 4100])('lengthens a branch over %i bytes when GNU does', (distance) => {
    expectSameAsGnu(`beq a0, a1, 1f\n2: .space ${distance}\n1: bltu a0, a1, 2b`);
  });
});

describe('whole programs', () => {
  it.each(Array.from({ length: 40 }, (_, seed) => seed))('random program %i', (seed) => {
    expectSameAsGnu(new RandomSource(seed).program());
  });

  it('links several files', () => {
    expectSameAsGnu(
      '.globl _start, shared\n_start: call helper; beqz a0, helper; la a0, local; lw a1, soft; .data; local: shared: .word soft, none\n.weak soft, none; soft: .word 1',
      '.globl helper, soft\nhelper: la a0, local; lw a0, shared; la a2, both; .data; .byte 1; .balign 8; local: soft: .word 2\n.comm both, 8, 4',
    );
  });

  it('expands macros as GNU does', () => {
    expectSameAsGnu(String.raw`
      nop
      .data
      .macro list first:req, second=9, rest:vararg
        .byte \first, \second
        .ifnb \rest
          list \rest
        .endif
      .endm
      list 1, 2, 3, , 5
      list 1 2 3 4
      list 1 + 2, (3 - 1) * 2
      list second=4, first=3
      .macro text name, words
        \name\()_start: .ascii "\words"
        .byte . - \name\()_start
        .ifc \name,quiet
          .exitm
        .endif
        .byte \@
      .endm
      text loud, "a, b c"
      TEXT quiet, word
      .macro outer name
        .macro \name value
          .half \value
        .endm
      .endm
      outer inner
      inner 0x1234
      .purgem inner
      .irp size, byte, half, word
        .irpc digit, 127
          .\size \digit
        .endr
      .endr
      .equ base, 1
      .eqv lazy, base + 1
      .set base, 5
      .byte lazy * 2, later
      later = 3
      .ifdef base; .byte 1; .elseif 1; .byte 2; .else; .byte 3; .endif
      .ifeqs "a", "b"; .byte 4; .elseif 0; .byte 5; .else; .byte 6; .endif
      .pushsection .rodata; .word 7; .popsection
      .data 2; .byte 22; .data 1; .byte 11; .previous; .byte 23; .data
      .org 0x100, 0xaa
      . = . + 3
      .string16 "hi"
      .octa 0x0123456789abcdef0011223344556677, 0xffffffffffffffff, -2
      .ds.w 2; .dcb.l 2, 5
      .weakref alias, absent; .word alias
      .pushsection .data, 1; .byte 12; .popsection
      .byte 'a, '\n', '\'', '"', '#', ';'
      .string "one" "two"
    `);
  });

  it('encodes .insn as GNU does', () => {
    expectSameAsGnu(`
      1: .insn r 0x33, 0, 0x20, a0, a1, a2
      .insn r CUSTOM_0, 7, 1, a0, a1, a2
      .insn i OP_IMM, 0, a0, a1, -13
      .insn i LOAD, 2, a0, 8(sp)
      .insn s STORE, 2, a0, -8(sp)
      .insn sb BRANCH, 1, a0, a1, 1b
      .insn u LUI, a0, 0xfffff
      .insn j JAL, ra, 1b
      .insn 0x00100073
      .insn 4, 0x13`);
  });
});

it.each([1, 2, 3])('GNU as assembles the disassembly of random program %i to the same bytes', (seed) => {
  const { elf } = build(new RandomSource(seed).program());
  expect(wordsIn(gnuAssemble([disassemble(elf)]))).toEqual(wordsIn(elf));
});
