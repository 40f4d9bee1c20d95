/** The areas of an address space: which addresses are valid, for what, and where their contents come from. */
import { Access } from '../../cpu/mmu';
import { Prot } from '../abi/flags';
import { fail } from '../errors';
import { LOWEST_ADDRESS, MAPPINGS_TOP } from './layout';
import type { SharedMemory } from './shared';

/** Linux's vm_area_struct. `start` and `end` are page boundaries. */
export interface Area {
  readonly start: number;
  readonly end: number;
  readonly prot: number;
  /** For /proc/PID/maps. */
  readonly name: string;
  /** What the pages first hold. Past its end, or without it, they hold zeros. */
  readonly file?: Uint8Array;
  readonly shared?: SharedMemory;
  /** The pages of `file` that other processes have too. A write copies one. */
  readonly text?: SharedMemory;
  /** Where `start` lies in `file` or `shared`. */
  readonly offset: number;
  /** Shared with a file that was opened only for reading. */
  readonly neverWritable?: boolean;
  readonly growsDown?: boolean;
}

/** The page-table flags for an area. RISC-V has no write-only pages. */
export function accessOf({ prot }: Area): number {
  const read = prot & (Prot.PROT_READ | Prot.PROT_WRITE) ? Access.LOAD : 0;
  return read | (prot & Prot.PROT_WRITE ? Access.STORE : 0) | (prot & Prot.PROT_EXEC ? Access.FETCH : 0);
}

/** Where an address lies in the area's file or shared memory. */
export function offsetOf({ start, offset }: Area, address: number): number {
  return offset + address - start;
}

const MAX_AREAS = 32768;

export class AreaList {
  /** In bytes. */
  size = 0;
  /** In order of address. An area never changes, so a forked list shares them. */
  private areas: Area[] = [];
  /** Where the last search ended. The next is most often for the same area. */
  private latest = 0;

  get all(): readonly Area[] {
    return this.areas;
  }

  copy(): AreaList {
    const list = new AreaList();
    list.areas = [...this.areas];
    list.size = this.size;
    return list;
  }

  at(address: number): Area | undefined {
    const area = this.atOrAbove(address);
    return area && area.start <= address ? area : undefined;
  }

  atOrAbove(address: number): Area | undefined {
    const guess = this.areas[this.latest];
    if (guess && guess.start <= address && address < guess.end) return guess;
    this.latest = this.indexAtOrAbove(address);
    return this.areas[this.latest];
  }

  isFree(start: number, end: number): boolean {
    return (this.atOrAbove(start)?.start ?? Infinity) >= end;
  }

  /** The start of the highest gap that is large enough. */
  findGap(length: number): number {
    const above = this.indexAtOrAbove(MAPPINGS_TOP);
    let top = Math.min(MAPPINGS_TOP, this.areas[above]?.start ?? Infinity);
    for (let index = above - 1; index >= 0 && top - this.areas[index].end < length; index--)
      top = this.areas[index].start;
    return top - length >= LOWEST_ADDRESS ? top - length : fail('ENOMEM');
  }

  /** The range must be free. Neighbours that carry straight on become one area. */
  insert(area: Area): void {
    const index = this.indexAtOrAbove(area.start);
    this.size += area.end - area.start;
    this.areas.splice(index, 0, area);
    this.mergeWithNext(index);
    this.mergeWithNext(index - 1);
  }

  /** Cuts a range out, splitting areas at its edges, and returns the pieces. */
  cut(start: number, end: number): Area[] {
    const first = this.indexAtOrAbove(start);
    let count = 0;
    while ((this.areas[first + count]?.start ?? Infinity) < end) count++;
    const touched = this.areas.slice(first, first + count);
    const below = touched.filter((area) => area.start < start).map((area) => slice(area, 0, start));
    const above = touched.filter((area) => area.end > end).map((area) => slice(area, end, Infinity));
    this.areas.splice(first, count, ...below, ...above);
    const pieces = touched.map((area) => slice(area, start, end));
    for (const piece of pieces) this.size -= piece.end - piece.start;
    return pieces;
  }

  /** A change can add two areas at most, so checking first means that none fails half way. */
  checkRoom(): void {
    if (this.areas.length >= MAX_AREAS) fail('ENOMEM');
  }

  private mergeWithNext(index: number): void {
    const [low, high] = [this.areas[index], this.areas[index + 1]];
    if (!low || !high || low.end !== high.start) return;
    const alike = (['prot', 'name', 'file', 'shared', 'neverWritable'] as const).every(
      (key) => low[key] === high[key],
    );
    const continues = !(low.file ?? low.shared) || low.offset + low.end - low.start === high.offset;
    if (alike && continues) this.areas.splice(index, 2, { ...low, end: high.end });
  }

  private indexAtOrAbove(address: number): number {
    let [low, high] = [0, this.areas.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.areas[middle].end <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function slice(area: Area, from: number, to: number): Area {
  if (from <= area.start && area.end <= to) return area;
  const start = Math.max(area.start, from);
  return { ...area, start, end: Math.min(area.end, to), offset: area.offset + start - area.start };
}
