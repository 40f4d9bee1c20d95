/** The bundled programs as the build assembled them, which spares each start-up from warming the assembler. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readBundled } from './bundled';

export interface Built {
  readonly elf: Uint8Array;
  /** The text of every file that went in, by its path. */
  readonly sources: ReadonlyMap<string, string>;
}

interface Stored {
  readonly elf: string;
  readonly sources: [path: string, text: string][];
}

/** dist/, once built. Beside the TypeScript source there are no prebuilt programs. */
const HERE = dirname(fileURLToPath(import.meta.url));

export function writePrebuilt(folder: string, path: string, { elf, sources }: Built): void {
  const file = join(folder, `${path}.json`);
  const stored: Stored = { elf: Buffer.from(elf).toString('base64'), sources: [...sources] };
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(stored));
}

/** Undefined if there is none, or if somebody has edited one of its sources since the build. */
export function readPrebuilt(path: string, folder = HERE): Built | undefined {
  const file = join(folder, `${path}.json`);
  if (!existsSync(file)) return undefined;
  const { elf, sources }: Stored = JSON.parse(readFileSync(file, 'utf8'));
  if (!sources.every(([source, text]) => isUnchanged(source, text))) return undefined;
  // A copy has a buffer to itself, and that is what a program's symbols are known by.
  return { elf: new Uint8Array(Buffer.from(elf, 'base64')), sources: new Map(sources) };
}

function isUnchanged(path: string, text: string): boolean {
  try {
    return readBundled(path).content === text;
  } catch {
    return false;
  }
}
