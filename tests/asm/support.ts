/** Short ways to assemble a snippet and look at what came out. */
import { readFileSync } from 'node:fs';
import { type AssembleOptions, assemble, formatDiagnostic, type SourceFile } from '../../asm';
import { readElf } from '../../asm/elf/reader';

type Source = string | Uint8Array | SourceFile[];

function attempt(source: Source, options?: AssembleOptions) {
  return assemble(Array.isArray(source) ? source : [{ path: 'test.s', content: source }], options);
}

export function build(source: Source, options?: AssembleOptions) {
  const result = attempt(source, options);
  if (!result.ok) throw new Error(result.diagnostics.map(formatDiagnostic).join('\n'));
  return result;
}

export function diagnose(source: Source, options?: AssembleOptions) {
  return attempt(source, options).diagnostics;
}

export function sectionOf(elf: Uint8Array, name: string) {
  return readElf(elf).sections.find((section) => section.name === name);
}

export function wordsIn(elf: Uint8Array, name = '.text') {
  const bytes = Buffer.from(sectionOf(elf, name)?.bytes ?? []);
  return Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32LE(4 * index));
}

export function code(source: Source, options?: AssembleOptions) {
  return wordsIn(build(source, options).elf);
}

/** The bytes of a snippet that is assembled in `.data`. */
export function data(source: string, options?: AssembleOptions) {
  return [...(sectionOf(build(`.data\n${source}`, options).elf, '.data')?.bytes ?? [])];
}

/** Everything that decides how a program runs: its entry, and each section's place and bytes. */
export function loadedImage(elf: Uint8Array) {
  const { entry, sections } = readElf(elf);
  const contents = sections
    .filter(({ size }) => size > 0)
    .map(({ address, size, bytes }) => ({
      address,
      size,
      bytes: bytes && Buffer.from(bytes).toString('hex'),
    }));
  return { entry, contents };
}

export function readCase(name: string) {
  return readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');
}
