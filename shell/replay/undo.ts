/** Memory as it was: the machine's own, and what each store since the start of a reel overwrote. */

import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import type { HiddenPages, MemoryManager } from '../../kernel/memory/manager';
import type { PhysicalMemory } from './moment';

interface Overwritten<Content> {
  /** How many stores had come before this one. */
  readonly store: number;
  readonly content: Content;
}

/** A longer store saves its whole pages. */
const LONGEST_SMALL_STORE = 256;

export class UndoLog implements PhysicalMemory {
  stores = 0;
  private readonly words = new Map<number, Overwritten<number>[]>();
  private readonly pages = new Map<number, Overwritten<Int32Array>[]>();
  private readonly hidden = new Map<HiddenPages, Map<number, Overwritten<Uint8Array>[]>>();
  private readonly bus: Bus;

  constructor(private readonly manager: MemoryManager) {
    this.bus = manager.bus;
  }

  /** Call it just before the store. */
  save(address: number, length: number): void {
    const store = this.stores++;
    const end = Math.min(address + length, this.bus.size);
    if (length <= LONGEST_SMALL_STORE) {
      for (let word = address - (address % 4); word < end; word += 4)
        append(this.words, word, { store, content: this.bus.fetch(word) });
      return;
    }
    for (let page = address - (address % PAGE_SIZE); page < end; page += PAGE_SIZE) {
      const content = new Int32Array(this.bus.ram.buffer.slice(page, page + PAGE_SIZE));
      append(this.pages, page, { store, content });
    }
  }

  /** The first store since then has the answer. If there was none, the word is still in memory. */
  wordAt(address: number, stores: number): number {
    if (stores === this.stores) return this.bus.fetch(address);
    const offset = address % PAGE_SIZE;
    const word = firstSince(this.words.get(address), stores);
    const page = firstSince(this.pages.get(address - offset), stores);
    if (page && page.store < (word?.store ?? Infinity)) return page.content[offset / 4];
    return word?.content ?? this.bus.fetch(address);
  }

  /** Call it just before a page in swap, or a shared page that nobody maps, stops holding what it does. */
  saveHidden(pages: HiddenPages, index: number): void {
    const log = this.hidden.get(pages) ?? new Map();
    this.hidden.set(pages, log);
    append(log, index, { store: this.stores++, content: pages.peek(index).slice() });
  }

  hiddenPage(where: HiddenPages | 'swap', index: number, stores: number): Uint8Array {
    const pages = where === 'swap' ? this.manager.swap : where;
    return firstSince(this.hidden.get(pages)?.get(index), stores)?.content ?? pages.peek(index);
  }

  forgetBefore(stores: number): void {
    for (const [pages, log] of this.hidden) {
      prune(log, stores);
      if (log.size === 0) this.hidden.delete(pages);
    }
    prune(this.words, stores);
    prune(this.pages, stores);
  }
}

function append<Content>(
  log: Map<number, Overwritten<Content>[]>,
  key: number,
  entry: Overwritten<Content>,
): void {
  const entries = log.get(key);
  if (entries) entries.push(entry);
  else log.set(key, [entry]);
}

function prune<Content>(log: Map<number, Overwritten<Content>[]>, stores: number): void {
  for (const [key, entries] of log) {
    entries.splice(0, indexSince(entries, stores));
    if (entries.length === 0) log.delete(key);
  }
}

function firstSince<Content>(
  entries: readonly Overwritten<Content>[] | undefined,
  stores: number,
): Overwritten<Content> | undefined {
  return entries?.[indexSince(entries, stores)];
}

function indexSince(entries: readonly Overwritten<unknown>[], stores: number): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entries[middle].store < stores) low = middle + 1;
    else high = middle;
  }
  return low;
}
