/** The translation lookaside buffer. It is direct-mapped: a virtual page can sit in one entry only. */
import type { Bus } from './bus';
import { Pte } from './pte';
import { ENTRY_WORDS, Entry, TLB_ENTRIES, Workspace } from './workspace';

const { PAGE, FRAME, FLAGS, LOAD_TAG, STORE_TAG, FETCH_TAG, DISTANCE, TRANSLATION } = Entry;
const EMPTY = -1;

export class Tlb {
  private readonly words: Int32Array;
  /** The entries that have been filled since the last flush, which need not visit the rest. Only they have flags. */
  private readonly used = new Int32Array(TLB_ENTRIES);
  private usedCount = 0;

  constructor(
    private readonly bus: Bus,
    workspace: Int32Array,
  ) {
    this.words = workspace.subarray(Workspace.TLB);
    // An entry of zeros names page 0, which is looked for in the first entry alone.
    this.empty(0);
  }

  /** The frame for an address, if its entry is here and has all these flags and the same USER flag. Else -1. */
  lookUp(address: number, needed: number): number {
    const { words } = this;
    const entry = entryFor(address);
    const isHit = words[entry + PAGE] === address >>> 12 && permits(words[entry + FLAGS], needed);
    return isHit ? words[entry + FRAME] : -1;
  }

  fill(address: number, frame: number, flags: number): void {
    const { words } = this;
    const entry = entryFor(address);
    if (words[entry + FLAGS] === 0) this.used[this.usedCount++] = entry;
    words[entry + PAGE] = address >>> 12;
    words[entry + FRAME] = frame;
    words[entry + FLAGS] = flags;
    this.setTags(entry);
  }

  drop(address: number): void {
    this.empty(entryFor(address));
  }

  /** Empties every entry but those that have one of the flags in `spared`. */
  flush(spared = 0): void {
    const { words, used, usedCount } = this;
    this.usedCount = 0;
    for (let index = 0; index < usedCount; index++) {
      const entry = used[index];
      if (words[entry + FLAGS] & spared) used[this.usedCount++] = entry;
      else {
        this.empty(entry);
        words[entry + FLAGS] = 0;
      }
    }
  }

  /** A frame has gained or lost its translation. */
  retag(frame: number): void {
    const { words } = this;
    for (const entry of this.used.subarray(0, this.usedCount)) {
      if (words[entry + FRAME] === frame && words[entry + PAGE] !== EMPTY) this.setTags(entry);
    }
  }

  /** Stores to translated code get no tag: they must go over the bus, which notices them. */
  private setTags(entry: number): void {
    const { words, bus } = this;
    const page = words[entry + PAGE] << 12;
    const frame = words[entry + FRAME];
    const isMemory = frame < bus.frameCount;
    const flags = isMemory ? words[entry + FLAGS] : 0;
    const translation = isMemory ? bus.translations[frame] : 0;
    words[entry + LOAD_TAG] = permits(flags, Pte.USER | Pte.READ) ? page : EMPTY;
    words[entry + STORE_TAG] = permits(flags, Pte.USER | Pte.WRITE) && translation === 0 ? page : EMPTY;
    words[entry + FETCH_TAG] = permits(flags, Pte.USER | Pte.EXECUTE) && translation !== 0 ? page : EMPTY;
    words[entry + DISTANCE] = (frame << 12) - page;
    words[entry + TRANSLATION] = translation;
  }

  private empty(entry: number): void {
    const { words } = this;
    words[entry + PAGE] = EMPTY;
    words[entry + LOAD_TAG] = words[entry + STORE_TAG] = words[entry + FETCH_TAG] = EMPTY;
  }
}

function entryFor(address: number): number {
  return ((address >>> 12) & (TLB_ENTRIES - 1)) * ENTRY_WORDS;
}

/** Each mode may use only its own pages, so `needed` has USER if and only if the CPU is in user mode. */
export function permits(flags: number, needed: number): boolean {
  return (flags & (needed | Pte.USER)) === needed;
}
