/** The building blocks of /proc: files and directories whose contents are worked out when they are read. */

import { FileType } from '../../abi/flags';
import { chargeFor } from '../../bulk-work';
import { fail } from '../../errors';
import type { Caller } from '../../kernel';
import { decodeText, encodeText } from '../../text';
import { updateUsage } from '../../time/clocks';
import { Directory, type Inode, type Owner, SpecialFile } from '../inode';
import { OpenFile } from '../open-file';

/** With `store`, its owner may write to it. */
export function procFile(generate: () => string, store?: (text: string) => void, owner?: Owner): Inode {
  const mode = FileType.S_IFREG | (store ? 0o644 : 0o444);
  return new SpecialFile(
    mode,
    (_, inode, flags) => new OpenProcFile(inode, flags, generate, store),
    undefined,
    owner,
  );
}

export function lines(rows: readonly string[]): string {
  return rows.map((row) => `${row}\n`).join('');
}

/** Columns as wide as their widest cells, with numbers on the right. */
export function table(
  headings: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): string[] {
  const columns = headings.map((heading, column) => ({
    width: rows.reduce((widest, row) => Math.max(widest, String(row[column]).length), heading.length),
    pad: rows.every((row) => typeof row[column] === 'number') ? ('padStart' as const) : ('padEnd' as const),
  }));
  return [headings, ...rows].map((row) =>
    columns
      .map(({ width, pad }, column) => String(row[column])[pad](width))
      .join('  ')
      .trimEnd(),
  );
}

class OpenProcFile extends OpenFile {
  private snapshot: Uint8Array | undefined;

  constructor(
    inode: Inode,
    flags: number,
    private readonly generate: () => string,
    private readonly store: ((text: string) => void) | undefined,
  ) {
    super(inode, flags);
  }

  /** A reader that takes the file in pieces gets pieces of one and the same text. */
  override read({ kernel }: Caller, count: number, position: number): Uint8Array {
    if (position === 0 || !this.snapshot) {
      updateUsage(kernel);
      this.snapshot = encodeText(this.generate());
      chargeFor(kernel, this.snapshot.length, 'characters');
    }
    return this.snapshot.subarray(position, position + count);
  }

  override write(_: Caller, bytes: Uint8Array): number {
    if (!this.store) fail('EINVAL');
    this.store(decodeText(bytes));
    return bytes.length;
  }
}

export class ProcDirectory extends Directory {
  constructor(
    readonly names: () => string[],
    readonly lookup: (name: string) => Inode | undefined,
    owner?: Owner,
  ) {
    super(0o555, owner);
  }
}

export function procDirectory(entries: ReadonlyMap<string, () => Inode>): Inode {
  return new ProcDirectory(
    () => [...entries.keys()],
    (name) => entries.get(name)?.(),
  );
}

/** The number that a name spells, if it does so in the one way that /proc lists it. */
export function numberIn(name: string): number {
  return /^(0|[1-9]\d*)$/.test(name) ? Number(name) : -1;
}
