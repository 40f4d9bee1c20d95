/** What a debugger asks of a program: names for addresses, lines for addresses, and the reverse. */
import type { ElfSymbol, Image } from './format';
import { ElfError, readElf } from './reader';

export interface DebugInfo {
  /** The nearest label at or before an address, in the same section. */
  symbolAt(address: number): { readonly name: string; readonly offset: number } | undefined;
  addressOf(name: string): number | undefined;
  lineAt(address: number): { readonly file: string; readonly line: number } | undefined;
  /**
   * The first instruction of a line, or of the next line that has one. A file is named by its path
   * or the end of it; by default it is the program's main file.
   */
  addressOfLine(file: string | undefined, line: number): number | undefined;
}

/** A file that cannot be read gives no answers. */
export function readDebugInfo(elf: Uint8Array): DebugInfo {
  try {
    return debugInfoOf(readElf(elf));
  } catch (error) {
    if (!(error instanceof ElfError)) throw error;
    return debugInfoOf({ entry: 0, sections: [], symbols: [], lines: [] });
  }
}

export function debugInfoOf({ symbols, lines }: Image): DebugInfo {
  // Of the labels at one address the last is found, so a global one goes last.
  const merit = (symbol: ElfSymbol): number => Number(symbol.binding !== 'local');
  const labels = symbols.filter((symbol) => covers(symbol, symbol.value)).reverse();
  labels.sort((a, b) => a.value - b.value || merit(a) - merit(b));

  const info: DebugInfo = {
    symbolAt(address) {
      const label = lastAtOrBefore(labels, address, ({ value }) => value);
      return label && covers(label, address)
        ? { name: label.name, offset: address - label.value }
        : undefined;
    },
    // A program's own code lies before the library's, and its label is the one that the user means.
    addressOf: (name) =>
      (labels.find((label) => label.name === name) ?? symbols.find((symbol) => symbol.name === name))?.value,
    lineAt(address) {
      const range = lastAtOrBefore(lines, address, (candidate) => candidate.address);
      return range && address < range.end ? { file: range.file, line: range.line } : undefined;
    },
    addressOfLine(file, line) {
      const path =
        file === undefined ? mainFile() : findPath(new Set(lines.map((range) => range.file)), file);
      const later = lines.filter((range) => range.file === path && range.line >= line);
      return later.sort((a, b) => a.line - b.line).at(0)?.address;
    },
  };
  const mainFile = (): string | undefined => (info.lineAt(info.addressOf('main') ?? -1) ?? lines.at(0))?.file;
  return info;
}

function covers({ section }: ElfSymbol, address: number): boolean {
  return section !== undefined && address >= section.address && address < section.address + section.size;
}

function findPath(paths: ReadonlySet<string>, wanted: string): string | undefined {
  const tail = (path: string): string => `/${path.replace(/^(\.?\/)+/, '')}`;
  if (paths.has(wanted)) return wanted;
  return (
    [...paths].find((path) => tail(path).endsWith(tail(wanted))) ??
    [...paths].find((path) => tail(wanted).endsWith(tail(path)))
  );
}

function lastAtOrBefore<Item>(
  sorted: readonly Item[],
  address: number,
  key: (item: Item) => number,
): Item | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(sorted[middle]) <= address) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}
