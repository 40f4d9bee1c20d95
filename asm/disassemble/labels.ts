/** Chooses the labels of a disassembly: the program's own, made unique, and new ones for branch targets. */
import type { ElfSymbol, Image, LoadedSection } from '../elf/format';
import { NAME_CHARACTER } from '../syntax/lexer';

export type Label = Pick<ElfSymbol, 'name' | 'binding'>;

const NAME = new RegExp(`^(?!\\d|\\.$)${NAME_CHARACTER}+$`);

export class Labels {
  private readonly bySection = new Map<LoadedSection, Map<number, Label[]>>();
  private readonly taken = new Set<string>(['_start']);

  constructor({ entry, sections, symbols }: Image) {
    // The assembler starts a program at `_start`, so that name must be at the entry and nowhere else.
    const home = sections.find(({ address, size }) => entry >= address && entry < address + size);
    const start = symbols.find(({ name, value }) => name === '_start' && value === entry);
    if (home) this.add(home, entry, start ?? { name: '_start', binding: 'global' });
    for (const symbol of symbols) {
      const { section, value, name, binding } = symbol;
      if (!section || symbol === start || value < section.address || value > section.address + section.size)
        continue;
      if (NAME.test(name)) this.add(section, value, { name: this.unique(name), binding });
    }
  }

  in(section: LoadedSection): ReadonlyMap<number, readonly Label[]> {
    return this.bySection.get(section) ?? new Map();
  }

  /** The name of an address, which gets a new label if it has none. */
  nameOf(section: LoadedSection, address: number): string {
    const known = this.in(section).get(address)?.[0].name;
    if (known) return known;
    const name = this.unique(`.L${address.toString(16)}`);
    this.add(section, address, { name, binding: 'local' });
    return name;
  }

  private add(section: LoadedSection, address: number, label: Label): void {
    const labels = this.bySection.get(section) ?? new Map<number, Label[]>();
    this.bySection.set(section, labels);
    if (!labels.get(address)?.push(label)) labels.set(address, [label]);
  }

  /** Each file of a program may have had a `loop` of its own. */
  private unique(name: string): string {
    let candidate = name;
    for (let suffix = this.taken.size; this.taken.has(candidate); suffix++) candidate = `${name}.${suffix}`;
    this.taken.add(candidate);
    return candidate;
  }
}
