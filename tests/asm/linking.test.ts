/** Several files, the library, predefined constants and the entry point. */
import { describe, expect, it } from 'vitest';
import { readDebugInfo } from '../../asm';
import { readElf } from '../../asm/elf/reader';
import { build, code, data, diagnose, sectionOf, wordsIn } from './support';

const files = (...contents: string[]) => contents.map((content, index) => ({ path: `${index}.s`, content }));

describe('several files', () => {
  it('share global symbols and keep local ones apart', () => {
    const { elf } = build(
      files('nop; .data; n = 1; .word n, shared', '.globl shared; shared = n + 1; n = 2; .data; .word n'),
    );
    expect(wordsIn(elf, '.data')).toEqual([1, 3, 2]);
  });

  it('name the missing .globl', () => {
    expect(diagnose(files('call helper', 'helper: ret'))[0].hint).toMatch(/1\.s.*\.globl helper/);
  });

  it('may not both define a global', () => {
    expect(diagnose(files('.globl x; x: nop', '.globl x; x: nop'))).toMatchObject([
      { file: '1.s', severity: 'error' },
    ]);
  });

  it('let a strong symbol replace a weak one, and a missing weak one be 0', () => {
    const { elf } = build(files('nop; .weak x, y; .data; .word x, y; x: .word 1', '.globl x; x = 7'));
    expect(wordsIn(elf, '.data')).toEqual([7, 0, 1]);
  });

  it('share common storage of the largest size', () => {
    const { elf } = build(files('nop; .comm x, 4; .data; .word x', '.comm x, 40; .data; .word x'));
    const { address, size } = sectionOf(elf, '.bss') ?? {};
    expect([size, ...wordsIn(elf, '.data')]).toEqual([40, address, address]);
  });
});

describe('the library', () => {
  const library = [
    { path: 'print.s', content: '.globl print\nprint: j exit' },
    { path: 'process.s', content: '.globl exit, wait\nwait: nop\nexit: ecall' },
    { path: 'unused.s', content: '.globl unused\nthis is never parsed' },
  ];

  it('links only what is needed, and what that needs', () => {
    expect([...build('call print', { library }).sources.keys()]).toEqual(['test.s', 'print.s', 'process.s']);
    expect([...build('print: call print', { library }).sources.keys()]).toEqual(['test.s']);
  });

  it.each(['', '.globl exit, wait;'])("keeps its own exit when the program has one: '%s'", (binding) => {
    const { elf } = build(`${binding} call print; exit: wait: nop`, { library });
    expect(wordsIn(elf).slice(-3)).toEqual(code('j 1f; nop; 1: ecall'));
    expect(readDebugInfo(elf).addressOf('exit')).toBe(readElf(elf).entry + 8);
  });

  it('offers its names for a misspelling', () => {
    expect(diagnose('call prnt', { library })[0].hint).toContain("'print'");
  });
});

describe('predefined constants', () => {
  const constants = new Map([['SIGKILL', 9]]);
  it.each([
    ['.byte SIGKILL', [9]],
    ['.ifdef SIGKILL; .if SIGKILL == 9; .byte 1; .endif; .endif', [1]],
    ['.equ SIGKILL, 3; .byte SIGKILL', [3]],
    ['.byte SIGKILL; .equ SIGKILL, 3', [3]],
    ['1: .byte SIGKILL - 1b; SIGKILL:', [1]],
  ])('%s', (source, bytes) => {
    expect(data(source, { constants })).toEqual(bytes);
  });
});

describe('the entry point', () => {
  const startup = {
    withMain: { path: 'main.s', content: 'ebreak\n.globl _start\n_start: j main' },
    withoutMain: { path: 'end.s', content: 'ebreak' },
  };
  it.each([
    ['main: nop; _start: ret', 'nop; ret', 4],
    ['nop; main: ret', 'nop; 1: ret; ebreak; j 1b', 12],
    ['.word 5; nop', '.word 5; nop; ebreak', 4],
  ])('of %s', (source, whole, offset) => {
    const { elf } = build(source, { startup });
    expect(wordsIn(elf)).toEqual(code(whole));
    expect(readElf(elf).entry).toBe((sectionOf(elf, '.text')?.address ?? 0) + offset);
  });

  it('follows the base', () => {
    const { elf } = build('_start: .word next; next: lui a0, %hi(next)', { base: 0x80000000 });
    expect([readElf(elf).entry, ...wordsIn(elf)]).toEqual([0x80000000, 0x80000004, 0x80000537]);
  });
});

it('keeps .bss out of the file, and data off the pages of code', () => {
  const { elf } = build('nop; .data; .word 1; .bss; .zero 1000000');
  const pageOf = (name: string) => Math.floor((sectionOf(elf, name)?.address ?? 0) / 4096);
  expect(elf.length).toBeLessThan(1024);
  expect(pageOf('.data')).toBeGreaterThan(pageOf('.text'));
});
