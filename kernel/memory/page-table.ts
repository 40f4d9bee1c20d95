/** One Sv32 page table. It lives in guest memory, where the MMU reads it. */
import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import { ENTRIES_PER_TABLE, PTE_PAGE_SHIFT, Pte } from '../../cpu/mmu';
import type { FrameAllocator } from './frames';
import { KERNEL_BASE } from './layout';

// The hardware leaves two bits of an entry to the kernel.

/** The entry holds a frame, even if no access is allowed. */
export const HAS_FRAME = 1 << 8;
/** The entry is not valid, and holds the number of a swap slot where the frame's would be. */
export const IN_SWAP = 1 << 9;

/** How much one entry of the root table covers. */
const SPAN = ENTRIES_PER_TABLE * PAGE_SIZE;

/** Maps the kernel, as one 4 MiB page that user mode cannot touch. */
export function mapKernel(bus: Bus, root: number): void {
  const flags = Pte.VALID | Pte.READ | Pte.EXECUTE | Pte.GLOBAL | Pte.ACCESSED;
  bus.write(root * PAGE_SIZE + (KERNEL_BASE / SPAN) * 4, 4, flags);
}

type Visitor = (address: number, frameOrSlot: number) => void;

export class PageTable {
  readonly root: number;
  /** The frames of the second-level tables, by their index in the root. */
  private readonly tables = new Map<number, number>();

  constructor(
    private readonly bus: Bus,
    private readonly frames: FrameAllocator,
    private readonly mayUseReserve: boolean,
  ) {
    this.root = frames.allocate(mayUseReserve);
    mapKernel(bus, this.root);
  }

  /** How many frames the tables themselves take. */
  get size(): number {
    return 1 + this.tables.size;
  }

  get ownFrames(): number[] {
    return [...this.tables.values(), this.root];
  }

  /** The frame at an address, if it has one that allows all of `access`. */
  frameAt(address: number, access = 0): number | undefined {
    const entry = this.entryAt(address);
    return entry & HAS_FRAME && (entry & access) === access ? entry >>> PTE_PAGE_SHIFT : undefined;
  }

  /** The same, for an access that the kernel makes itself. Like the MMU, it marks the page as used. */
  use(address: number, access: number): number | undefined {
    const entry = this.entryAt(address);
    if (!(entry & HAS_FRAME && entry & access)) return undefined;
    if (!(entry & Pte.ACCESSED)) this.write(address, entry | Pte.ACCESSED);
    return entry >>> PTE_PAGE_SHIFT;
  }

  slotAt(address: number): number | undefined {
    const entry = this.entryAt(address);
    return entry & IN_SWAP ? entry >>> PTE_PAGE_SHIFT : undefined;
  }

  /** Returns whether the page had been used since the last call. */
  clearAccessed(address: number): boolean {
    const entry = this.entryAt(address);
    if (entry & Pte.ACCESSED) this.write(address, entry & ~Pte.ACCESSED);
    return (entry & Pte.ACCESSED) !== 0;
  }

  /** The first page of a range that has a frame. */
  nextResident(start: number, end: number): number | undefined {
    for (let address = start; address < end; ) {
      if (this.entryAt(address) & HAS_FRAME) return address;
      address += this.tables.has(address >>> 22) ? PAGE_SIZE : SPAN - (address % SPAN);
    }
    return undefined;
  }

  /** Makes the second-level table for an address, so that `set` cannot fail. */
  prepare(address: number): number {
    const index = address >>> 22;
    let table = this.tables.get(index);
    if (table === undefined) {
      table = this.frames.allocate(this.mayUseReserve);
      this.tables.set(index, table);
      this.bus.write(this.root * PAGE_SIZE + index * 4, 4, (table << PTE_PAGE_SHIFT) | Pte.VALID);
    }
    return table;
  }

  /** `access` is some of READ, WRITE and EXECUTE, or none. The page starts out marked as used. */
  set(address: number, frame: number, access: number): void {
    const flags = HAS_FRAME | (access === 0 ? 0 : access | Pte.VALID | Pte.USER | Pte.ACCESSED);
    this.write(address, (frame << PTE_PAGE_SHIFT) | flags);
  }

  setSlot(address: number, slot: number): void {
    this.write(address, (slot << PTE_PAGE_SHIFT) | IN_SWAP);
  }

  clear(address: number): void {
    this.write(address, 0);
  }

  /** Visits each page of a range that has a frame, and each that has a slot. */
  forEach(start: number, end: number, visit: Visitor, visitSlot?: Visitor): void {
    for (const [index, table] of this.tables) {
      const last = Math.min(end, (index + 1) * SPAN);
      for (let address = Math.max(start, index * SPAN); address < last; address += PAGE_SIZE) {
        const entry = this.bus.read(placeOf(table, address), 4);
        if (entry & HAS_FRAME) visit(address, entry >>> PTE_PAGE_SHIFT);
        else if (entry & IN_SWAP) visitSlot?.(address, entry >>> PTE_PAGE_SHIFT);
      }
    }
  }

  /** How many entries `forEach` reads for a range, empty ones included. */
  entriesIn(start: number, end: number): number {
    let bytes = 0;
    for (const index of this.tables.keys())
      bytes += Math.max(0, Math.min(end, (index + 1) * SPAN) - Math.max(start, index * SPAN));
    return bytes / PAGE_SIZE;
  }

  /** Frees the tables themselves. The pages must have gone already. */
  free(): void {
    for (const table of this.ownFrames) this.frames.drop(table);
  }

  /** The walk that the MMU makes. The kernel's own page has no second level, and counts as absent. */
  private entryAt(address: number): number {
    const pointer = this.bus.fetch(this.root * PAGE_SIZE + (address >>> 22) * 4);
    const hasTable = (pointer & (Pte.VALID | Pte.GLOBAL)) === Pte.VALID;
    return hasTable ? this.bus.fetch(placeOf(pointer >>> PTE_PAGE_SHIFT, address)) : 0;
  }

  private write(address: number, entry: number): void {
    this.bus.write(placeOf(this.prepare(address), address), 4, entry);
  }
}

function placeOf(table: number, address: number): number {
  return table * PAGE_SIZE + ((address >>> 12) % ENTRIES_PER_TABLE) * 4;
}
