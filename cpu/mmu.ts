/** The memory management unit: Sv32's two-level page tables, walked in memory, behind a TLB. */
import { type Bus, PAGE_SIZE } from './bus';
import { Cause, Fault } from './trap';

/** The flags of a page-table entry. The physical page number stands above them, from bit 10. */
export const Pte = {
  VALID: 1 << 0,
  READ: 1 << 1,
  WRITE: 1 << 2,
  EXECUTE: 1 << 3,
  USER: 1 << 4,
  GLOBAL: 1 << 5,
  ACCESSED: 1 << 6,
  DIRTY: 1 << 7,
} as const;

export const PTE_PAGE_SHIFT = 10;
export const ENTRIES_PER_TABLE = 1024;
/** Turns translation on. The rest of `satp` is the page number of the root table. */
export const SATP_SV32 = 0x80000000;

/** A kind of access is the flag that permits it. */
export const Access = { LOAD: Pte.READ, STORE: Pte.WRITE, FETCH: Pte.EXECUTE } as const;
export type Access = (typeof Access)[keyof typeof Access];

const PAGE_FAULT = {
  [Access.LOAD]: Cause.LOAD_PAGE_FAULT,
  [Access.STORE]: Cause.STORE_PAGE_FAULT,
  [Access.FETCH]: Cause.FETCH_PAGE_FAULT,
};
const ACCESS_FAULT = {
  [Access.LOAD]: Cause.LOAD_ACCESS,
  [Access.STORE]: Cause.STORE_ACCESS,
  [Access.FETCH]: Cause.FETCH_ACCESS,
};

const TLB_ENTRIES = 256;
const ANY_ACCESS = Pte.READ | Pte.WRITE | Pte.EXECUTE;

export class Mmu {
  satp = 0;
  // The TLB is direct-mapped: a virtual page can sit in one slot only.
  private readonly tlbPage = new Int32Array(TLB_ENTRIES).fill(-1);
  private readonly tlbFrame = new Int32Array(TLB_ENTRIES);
  private readonly tlbFlags = new Uint8Array(TLB_ENTRIES);

  constructor(private readonly bus: Bus) {}

  /** The physical address for a virtual one. Throws a Fault if the access is not allowed. */
  translate(address: number, access: Access, user: boolean): number {
    const page = address >>> 12;
    const slot = page & (TLB_ENTRIES - 1);
    if (this.tlbPage[slot] !== page || !permits(this.tlbFlags[slot], access, user)) {
      if (!(this.satp & SATP_SV32)) return this.checked(address >>> 0, address, access);
      this.refill(slot, address, access, user);
    }
    return ((this.tlbFrame[slot] << 12) | (address & 0xfff)) >>> 0;
  }

  /** The hardware never notices a changed table: whoever changes one must flush. */
  flush(address?: number): void {
    if (address === undefined) this.tlbPage.fill(-1);
    else this.tlbPage[(address >>> 12) & (TLB_ENTRIES - 1)] = -1;
  }

  /** Translates for an onlooker: no permission is checked, and no TLB entry or flag changes. */
  peek(address: number): number | undefined {
    if (!(this.satp & SATP_SV32)) return address >>> 0;
    const leaf = this.walk(address);
    return leaf && leaf.frame * PAGE_SIZE + (address & (PAGE_SIZE - 1));
  }

  private refill(slot: number, address: number, access: Access, user: boolean): void {
    const leaf = this.walk(address);
    if (!leaf || !permits(leaf.pte, access, user)) throw new Fault(PAGE_FAULT[access], address);
    this.checked(leaf.frame * PAGE_SIZE, address, access);
    const pte = leaf.pte | Pte.ACCESSED | (access === Access.STORE ? Pte.DIRTY : 0);
    this.bus.write(leaf.at, 4, pte);
    this.tlbPage[slot] = address >>> 12;
    this.tlbFrame[slot] = leaf.frame;
    // A clean page is cached as read-only, so that its first store comes back here to mark it dirty.
    this.tlbFlags[slot] = pte & Pte.DIRTY ? pte : pte & ~Pte.WRITE;
  }

  /** Finds the entry that maps an address: in the root table for a 4 MiB page, else one level down. */
  private walk(address: number): { at: number; pte: number; frame: number } | undefined {
    let table = this.satp & 0x3fffff;
    for (let level = 1; level >= 0; level--) {
      const at = table * PAGE_SIZE + ((address >>> (12 + 10 * level)) % ENTRIES_PER_TABLE) * 4;
      const pte = at < this.bus.size ? this.bus.read(at, 4) : 0;
      if (!(pte & Pte.VALID) || (pte & (Pte.READ | Pte.WRITE)) === Pte.WRITE) return undefined;
      const frame = pte >>> PTE_PAGE_SHIFT;
      if (!(pte & ANY_ACCESS)) table = frame;
      else if (level === 0) return { at, pte, frame };
      else if (frame % ENTRIES_PER_TABLE !== 0) return undefined;
      else return { at, pte, frame: frame + ((address >>> 12) % ENTRIES_PER_TABLE) };
    }
    return undefined;
  }

  private checked(physical: number, address: number, access: Access): number {
    if (!this.bus.answers(physical)) throw new Fault(ACCESS_FAULT[access], address);
    return physical;
  }
}

/** Each mode may use only its own pages. */
function permits(flags: number, access: Access, user: boolean): boolean {
  return (flags & (access | Pte.USER)) === (user ? access | Pte.USER : access);
}
