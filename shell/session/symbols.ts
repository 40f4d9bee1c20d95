/** From an address in a running program back to its label and its line of source. */
import { type DebugInfo, readDebugInfo } from '../../asm';
import type { ElfSymbol } from '../../asm/elf/format';
import { ElfError, readElf } from '../../asm/elf/reader';

export interface SourceLine {
  readonly file: string;
  readonly line: number;
  /** Undefined if the source is not at hand. */
  readonly text: string | undefined;
}

type Sources = ReadonlyMap<string, string>;

/** Keyed by an ELF's buffer, which the kernel's views of the file share. */
const assembledFrom = new WeakMap<ArrayBufferLike, Sources>();

/** Keeps the text that a program was assembled from, which may have been edited since. */
export function rememberSources(elf: Uint8Array, sources: Sources): void {
  assembledFrom.set(elf.buffer, sources);
}

export class Symbols {
  readonly info: DebugInfo;
  private table: readonly ElfSymbol[] | undefined;
  private readonly files = new Map<string, string[] | undefined>();

  /** `readFile` finds the source of a program that was built elsewhere. */
  constructor(
    private readonly elf: Uint8Array,
    private readonly readFile: (path: string) => string | undefined,
  ) {
    this.info = readDebugInfo(elf);
  }

  /** Every label and constant. */
  get all(): readonly ElfSymbol[] {
    try {
      this.table ??= readElf(this.elf).symbols;
    } catch (error) {
      if (!(error instanceof ElfError)) throw error;
      this.table = [];
    }
    return this.table;
  }

  /** Of several with one name, the program's own comes before the library's. */
  named(name: string): ElfSymbol | undefined {
    const value = this.info.addressOf(name);
    return this.all.find((symbol) => symbol.name === name && symbol.value === value);
  }

  linesOf(file: string): readonly string[] | undefined {
    if (!this.files.has(file)) {
      const text = assembledFrom.get(this.elf.buffer)?.get(file) ?? this.readFile(file);
      this.files.set(file, text?.split(/\r?\n/));
    }
    return this.files.get(file);
  }

  lineAt(address: number): SourceLine | undefined {
    const place = this.info.lineAt(address);
    return place && { ...place, text: this.linesOf(place.file)?.[place.line - 1] };
  }

  /** Such as `loop+8`. */
  labelAt(address: number): string | undefined {
    const symbol = this.info.symbolAt(address);
    return symbol && (symbol.offset === 0 ? symbol.name : `${symbol.name}+${symbol.offset}`);
  }
}
