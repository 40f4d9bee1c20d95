/** The way back: disassembly, debugging information and the listing. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { disassemble, disassembleWord, readDebugInfo } from '../../asm';
import { INSTRUCTIONS } from '../../cpu/isa/instructions';
import { RandomSource } from './random-program';
import { build, loadedImage, readCase } from './support';

function expectRoundTrip(elf: Uint8Array) {
  expect(loadedImage(build(disassemble(elf)).elf)).toEqual(loadedImage(elf));
}

describe('disassembly assembles to the same program', () => {
  it.each(['classroom.s', 'expressions.s', 'spellings.s'])('%s', (name) =>
    expectRoundTrip(build(readCase(name)).elf),
  );

  it.each([1, 2, 3, 4, 5])('random program %i', (seed) =>
    expectRoundTrip(build(new RandomSource(seed).program()).elf),
  );

  it('every instruction, with stray bits and with targets outside the program', () => {
    const noise = fc.sample(fc.nat({ max: 2 ** 32 - 1 }), { seed: 1, numRuns: 60 });
    const words = INSTRUCTIONS.flatMap(({ match }) =>
      noise.map((bits) => (match | (bits & ~0x707f & (bits << 3))) >>> 0),
    );
    expectRoundTrip(build(`.word ${words.join()}`).elf);
  });

  it.each([
    'nop; .byte 1; odd: .string "ab"; .balign 4; j odd + 1',
    '.fill 5000, 4, 0x13; .section .fast, "awx"; ret; .section .rodata; .balign 64; .byte 1',
    '.text 0x400000; nop; .data 0x10010000; .word 1; .data 0x10040000; .word 2; .bss; .zero 4',
  ])('%s', (source) => expectRoundTrip(build(source).elf));

  it('at another base', () =>
    expectRoundTrip(build('la a0, x; .data; x: .word x', { base: 0x80000000 }).elf));

  it('when files have labels of the same name', () => {
    expectRoundTrip(build(['a.s', 'b.s'].map((path) => ({ path, content: 'loop: j loop' }))).elf);
  });
});

it.each([
  ['source text', Buffer.from('nop'), /not an ELF/],
  ['a truncated file', build('nop').elf.subarray(0, 200), /truncated/],
  ['a 64-bit file', build('nop').elf.with(4, 2), /64-bit/],
  ['compressed code', build('nop').elf.with(36, 1), /compressed/],
])('disassemble refuses %s', (_, elf, message) => {
  expect(() => disassemble(elf)).toThrow(message);
});

it.each([
  [0x00000013, 'nop'],
  [0x00500513, 'li a0, 5'],
  [0x00008067, 'ret'],
  [0xfea12e23, 'sw a0, -4(sp)'],
  [0x14102573, 'csrr a0, sepc'],
  [0xffdff06f, 'j 0xffc'],
  [0x00000000, '.word 0x00000000'],
])('disassembleWord(%i) is %s', (word, text) => {
  expect(disassembleWord(word, 0x1000)).toBe(text);
});

describe('debugging information', () => {
  const main = '.macro two\nnop\nnop\n.endm\n_start: la a0, x\n\nloop: two\nj loop\n.data\nx: .word 1, 2';
  const { elf } = build(
    [
      { path: 'my code/main.s', content: main },
      { path: 'other.s', content: '\n\nret' },
    ],
    { base: 0x1000 },
  );
  const info = readDebugInfo(elf);

  it('names addresses', () => {
    expect(info.symbolAt(0x100c)).toEqual({ name: 'loop', offset: 4 });
    expect(info.symbolAt((info.addressOf('x') ?? 0) + 7)).toEqual({ name: 'x', offset: 7 });
    expect([info.symbolAt(0xfff), info.symbolAt(0x1018), info.addressOf('y')]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(disassembleWord(0xff9ff06f, 0x1010, info)).toBe('j 0x1008 <loop>');
  });

  it("credits a macro's instructions to its call", () => {
    const lines = [0, 4, 8, 12, 16, 20, 24].map((offset) => info.lineAt(0x1000 + offset)?.line);
    expect(lines).toEqual([5, 5, 7, 7, 8, 3, undefined]);
    expect(info.lineAt(0x1014)?.file).toBe('other.s');
  });

  it('finds the code of a line, or of the next line that has some', () => {
    expect(info.addressOfLine(undefined, 6)).toBe(0x1008);
    expect(info.addressOfLine('main.s', 8)).toBe(0x1010);
    expect(info.addressOfLine('./other.s', 1)).toBe(0x1014);
    expect([info.addressOfLine('main.s', 9), info.addressOfLine('ain.s', 5)]).toEqual([undefined, undefined]);
  });
});

it('lists addresses, bytes and expansions', () => {
  const source = '.macro m r\nmv \\r, a1\n.endm\nm a0\nli a0, 0x800\n.byte 1, 2, 3, 4';
  const { listing } = build(source, { base: 0x1000, listing: true });
  expect(listing).toMatch(/4 +m a0\n +00001000 +00058513 +> mv a0, a1\n/);
  expect(listing).toMatch(/00001004 +00001537 += lui a0, 0x1\n +00001008 +80050513 += addi a0, a0, -2048\n/);
  expect(listing).toMatch(/6 +0000100c +01 02 03 04 +\.byte/);
});
