/**
 * One file's share of a section. Most bytes are known as they are read. A patch fills in a field
 * that needs addresses, and a stretch is a part whose very size does, such as a branch that may be far.
 */
import { ByteWriter } from '../elf/bytes';
import type { Span } from '../syntax/statements';
import type { Evaluator } from './expression';

export interface SectionFlags {
  /** Whether it is in the running program at all; a compiler's debugging sections are not. */
  readonly loaded: boolean;
  readonly writable: boolean;
  readonly executable: boolean;
  /** Holds only zeros, and takes no room in the file. */
  readonly zeroed: boolean;
}

/** A position in a section, which has an address once the stretches before it have their sizes. */
export interface Place {
  readonly section: Section;
  /** Counts fixed bytes only. */
  readonly offset: number;
  readonly after: PlacedStretch | undefined;
}

/** The final bytes of something, or undefined if they need a symbol that is already reported missing. */
export type Resolver = (evaluator: Evaluator, address: number) => ArrayLike<number> | undefined;

export interface Stretch {
  readonly span: Span;
  /** Padding follows from its own address, and may shrink again as the layout settles. */
  readonly padding: boolean;
  size: number;
  measure(evaluator: Evaluator, address: number): number;
  readonly resolve: Resolver;
}

export interface PlacedStretch {
  readonly stretch: Stretch;
  readonly place: Place;
  /** The size of this stretch and of all before it. */
  shift: number;
}

export class Section {
  readonly fixed = new ByteWriter();
  readonly patches: { readonly place: Place; readonly resolve: Resolver }[] = [];
  readonly stretches: PlacedStretch[] = [];
  /** The number of fixed bytes, which a zeroed section does not store. */
  length = 0;
  alignment = 1;
  address = 0;
  /** The address that the source asked for, if it did. */
  pinned: number | undefined;

  constructor(
    readonly name: string,
    readonly flags: SectionFlags,
    readonly subsection: number,
    /** The statement that first chose it. */
    readonly span: Span,
  ) {}

  get here(): Place {
    return { section: this, offset: this.length, after: this.stretches.at(-1) };
  }

  get size(): number {
    return this.length + (this.stretches.at(-1)?.shift ?? 0);
  }

  append(bytes: ArrayLike<number>): void {
    if (!this.flags.zeroed) this.fixed.bytes(bytes);
    this.length += bytes.length;
  }

  skip(count: number): void {
    if (!this.flags.zeroed) this.fixed.skip(count);
    this.length += count;
  }
}

export function addressOf({ section, offset, after }: Place): number {
  return section.address + offset + (after?.shift ?? 0);
}
