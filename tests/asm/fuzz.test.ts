/** Seeded fuzzing: whatever goes in, what comes out is a result or a diagnostic. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assemble, disassemble, ElfError, formatDiagnostic, readDebugInfo } from '../../asm';
import { DIRECTIVES } from '../../asm/directives';
import { CONDITIONAL_DIRECTIVES } from '../../asm/expand/conditionals';
import { FORMS } from '../../asm/instructions/forms';
import { build, loadedImage, readCase } from './support';

const CASES = ['classroom.s', 'expressions.s', 'spellings.s'].map(readCase);
const BLOCKS =
  '.macro .endm .end_macro .rept .irp .irpc .endr .exitm .purgem .eqv .include .end m x x: 1: main: . x='.split(
    ' ',
  );
const PIECES =
  String.raw`a0 sp x m . 1b 1f 0 1 -1 4 4096 0x80000000 1<<62 1.5 'a' "s" "ax" , , , ( ) + - * / % << == ! ~ : = ;
  %hi( %lo( %pcrel_hi( %pcrel_lo( %x \x \@ \() @nobits r i .text .bss constructor __proto__ “ ' " é 😀 /* */`.split(
    /\s+/,
  );

const keyword = fc.oneof(
  fc.constantFrom(...FORMS.keys()),
  fc.constantFrom(...DIRECTIVES.keys(), ...CONDITIONAL_DIRECTIVES),
  fc.constantFrom(...BLOCKS),
);
const statement = fc
  .tuple(keyword, fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }), fc.constantFrom(' ', ', ', ''))
  .map(([first, rest, separator]) => `${first} ${rest.join(separator)}`);

const mutatedCase = fc
  .tuple(fc.constantFrom(...CASES), fc.nat(), fc.nat({ max: 6 }), fc.constantFrom('', '\n', ...PIECES))
  .map(
    ([source, at, removed, added]) =>
      source.slice(0, at % source.length) + added + source.slice((at % source.length) + removed),
  );

function expectResultOrDiagnostic(content: string | Uint8Array) {
  const result = assemble([{ path: 'fuzz.s', content }], { listing: true });
  const texts = result.diagnostics.map(formatDiagnostic);
  expect(result.diagnostics.some(({ severity }) => severity === 'error')).toBe(!result.ok);
  for (const text of texts) expect(text).toMatch(/^fuzz\.s:[1-9]\d*:[1-9]\d*: (error|warning): /);
  for (const text of texts) expect(text).not.toMatch(/undefined|NaN|\[object|native code/);
  if (result.ok)
    expect(loadedImage(build(disassemble(result.elf)).elf).contents).toEqual(
      loadedImage(result.elf).contents,
    );
}

it.each([
  ['random statements', fc.array(statement, { maxLength: 4 }).map((lines) => lines.join('\n')), 5000],
  ['damaged programs', mutatedCase, 600],
  ['random text', fc.string({ unit: 'binary' }), 300],
  ['random bytes', fc.uint8Array(), 300],
])('assembles or diagnoses %s', (_, arbitrary: fc.Arbitrary<string | Uint8Array>, numRuns) => {
  fc.assert(fc.property(arbitrary, expectResultOrDiagnostic), { seed: 1, numRuns });
});

it('reads or refuses damaged ELF files', () => {
  const { elf } = build(CASES[1]);
  const changes = fc.array(fc.tuple(fc.nat({ max: elf.length - 1 }), fc.nat({ max: 255 })), { maxLength: 8 });
  const property = fc.property(changes, (edits) => {
    const damaged = edits.reduce((bytes, [at, byte]) => bytes.with(at, byte), elf);
    const info = readDebugInfo(damaged);
    expect(info.lineAt(info.addressOf('_start') ?? 0)?.line ?? 1).toBeGreaterThan(0);
    try {
      expect(disassemble(damaged)).toBeTypeOf('string');
    } catch (error) {
      expect(error).toBeInstanceOf(ElfError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
