/** One Sv32 page table. It lives in guest memory, where the MMU reads it. */
import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import { ENTRIES_PER_TABLE, PTE_PAGE_SHIFT, Pte } from '../../cpu/mmu';
import type { FrameAllocator } from './frames';
import { KERNEL_BASE } from './layout';

/** A bit that the hardware leaves to the kernel: the entry holds a frame, even if no access is allowed. */
const HAS_FRAME = 1 << 8;
/** How much one entry of the root table covers. */
const SPAN = ENTRIES_PER_TABLE * PAGE_SIZE;

/** Maps the kernel, as one 4 MiB page that user mode cannot touch. */
export function mapKernel(bus: Bus, root: number): void {
  const flags = Pte.VALID | Pte.READ | Pte.EXECUTE | Pte.GLOBAL | Pte.ACCESSED;
  bus.write(root * PAGE_SIZE + (KERNEL_BASE / SPAN) * 4, 4, flags);
}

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

  /** The frame at an address, if it has one that allows all of `access`. */
  frameAt(address: number, access = 0): number | undefined {
    const table = this.tables.get(address >>> 22);
    const entry = table === undefined ? 0 : this.bus.read(slot(table, address), 4);
    return entry & HAS_FRAME && (entry & access) === access ? entry >>> PTE_PAGE_SHIFT : undefined;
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

  /** `access` is some of READ, WRITE and EXECUTE, or none. */
  set(address: number, frame: number, access: number): void {
    const flags = HAS_FRAME | (access === 0 ? 0 : access | Pte.VALID | Pte.USER);
    this.bus.write(slot(this.prepare(address), address), 4, (frame << PTE_PAGE_SHIFT) | flags);
  }

  clear(address: number): void {
    this.bus.write(slot(this.prepare(address), address), 4, 0);
  }

  /** Visits each page of a range that has a frame. */
  forEach(start: number, end: number, visit: (address: number, frame: number) => void): void {
    for (const [index, table] of this.tables) {
      const last = Math.min(end, (index + 1) * SPAN);
      for (let address = Math.max(start, index * SPAN); address < last; address += PAGE_SIZE) {
        const entry = this.bus.read(slot(table, address), 4);
        if (entry & HAS_FRAME) visit(address, entry >>> PTE_PAGE_SHIFT);
      }
    }
  }

  /** Frees the tables themselves. The pages must have gone already. */
  free(): void {
    for (const table of [...this.tables.values(), this.root]) this.frames.drop(table);
  }
}

function slot(table: number, address: number): number {
  return table * PAGE_SIZE + ((address >>> 12) % ENTRIES_PER_TABLE) * 4;
}
