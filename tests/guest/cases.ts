/**
 * Guest tests are assembly programs, written with the macros of testing.inc, that say in their
 * comments what they must do:
 *
 *   #> TEXT                  the next line of standard output (\t stands for a tab)
 *   #< "KEYS"                typed at a terminal, 50 ms after the previous keys (a JSON string)
 *   # Exit status: N         0 if absent; 128 + the signal for a death by signal
 *   # Orrery only: REASON    why qemu cannot judge this one
 *   # Run as root.           otherwise it runs as an ordinary user
 *
 * To run one by hand: orrery asm -I tests/guest FILE -o test && orrery run ./test
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { assembleProgram } from '../../shell/toolchain';

const GUEST_FOLDER = fileURLToPath(new URL('.', import.meta.url));
const LIBRARY_FOLDER = fileURLToPath(new URL('../programs/library', import.meta.url));

export interface GuestCase {
  readonly name: string;
  readonly path: string;
  readonly content: string;
  readonly portable: boolean;
  readonly root: boolean;
  readonly keys: readonly string[];
}

export interface Outcome {
  readonly stdout: string;
  readonly status: number;
}

function casesIn(folder: string): GuestCase[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return files
    .filter((file) => file.endsWith('.s'))
    .sort()
    .map((file) => {
      const path = join(folder, file);
      const content = readFileSync(path, 'utf8');
      return {
        name: relative(folder, path),
        path,
        content,
        portable: !/^# Orrery only: /m.test(content),
        root: /^# Run as root\.$/m.test(content),
        keys: [...content.matchAll(/#< (".*")$/gm)].map(([, text]) => JSON.parse(text)),
      };
    });
}

export const KERNEL_CASES = casesIn(GUEST_FOLDER);
export const LIBRARY_CASES = casesIn(LIBRARY_FOLDER);

export function build(source: { path: string; content: string }): Uint8Array {
  const { path, content } = source;
  const result = assembleProgram([{ path, content }], { includeFolders: [GUEST_FOLDER] });
  if (!result.ok || result.diagnostics.length > 0) {
    throw new Error(`${path} does not assemble cleanly: ${JSON.stringify(result.diagnostics, null, 2)}`);
  }
  return result.elf;
}

/** Compares a run with the comments. Each line of output is labelled with the source line that expects it. */
export function expectOutcome({ content }: GuestCase, outcome: Outcome): void {
  const expected = content.split('\n').flatMap((line, index) => {
    const [code, text] = line.split('#> ');
    const label = `${index + 1}: ${code.trim().replace(/\s+/g, ' ')}`;
    return text === undefined ? [] : [{ label, text: text.replaceAll('\\t', '\t') }];
  });
  const printed = outcome.stdout === '' ? [] : outcome.stdout.replace(/\n$/, '').split('\n');
  expect({
    lines: printed.map((text, index) => `${expected[index]?.label ?? 'extra'} > ${text.trimEnd()}`),
    status: outcome.status,
  }).toEqual({
    lines: expected.map(({ label, text }) => `${label} > ${text}`),
    status: Number(/^# Exit status: (\d+)$/m.exec(content)?.[1] ?? 0),
  });
}
