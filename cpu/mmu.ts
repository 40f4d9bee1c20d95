/** The memory management unit: Sv32's two-level page tables, walked in memory, behind a TLB. */
import { type Bus, PAGE_SIZE } from './bus';
import { Pte } from './pte';
import { permits, Tlb } from './tlb';
import { Cause, Fault } from './trap';

export { Pte };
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

const { VALID, READ, WRITE, USER, ACCESSED, DIRTY } = Pte;
const INDEX_MASK = ENTRIES_PER_TABLE - 1;
const ANY_ACCESS = Pte.READ | Pte.WRITE | Pte.EXECUTE;

export class Mmu {
  satp = 0;
  readonly tlb: Tlb;

  constructor(
    private readonly bus: Bus,
    workspace: Int32Array,
  ) {
    this.tlb = new Tlb(bus, workspace);
  }

  /** The physical address for a virtual one. Throws a Fault if the access is not allowed. */
  translate(address: number, access: Access, user: boolean): number {
    const needed = user ? access | USER : access;
    let frame = this.tlb.lookUp(address, needed);
    if (frame < 0) {
      if (!(this.satp & SATP_SV32)) return this.checked(address >>> 0, address, access);
      frame = this.refill(address, access, needed);
    }
    return ((frame << 12) | (address & 0xfff)) >>> 0;
  }

  /** The hardware never notices a changed table: whoever changes one must flush. */
  flush(address?: number): void {
    if (address === undefined) this.tlb.flush();
    else this.tlb.drop(address);
  }

  /** Changes to another root table. A global page is the same in all of them, so its TLB entry stays. */
  switchTo(root: number): void {
    this.satp = SATP_SV32 + root;
    this.tlb.flush(Pte.GLOBAL);
  }

  /** Translates for an onlooker: no permission is checked, and no TLB entry or flag changes. */
  peek(address: number): number | undefined {
    if (!(this.satp & SATP_SV32)) return address >>> 0;
    const leaf = this.walk(address);
    return leaf && leaf.frame * PAGE_SIZE + (address & (PAGE_SIZE - 1));
  }

  private refill(address: number, access: Access, needed: number): number {
    const leaf = this.walk(address);
    if (!leaf || !permits(leaf.pte, needed)) throw new Fault(PAGE_FAULT[access], address);
    this.checked(leaf.frame * PAGE_SIZE, address, access);
    const pte = leaf.pte | ACCESSED | (access === WRITE ? DIRTY : 0);
    if (pte !== leaf.pte) this.bus.write(leaf.at, 4, pte);
    // A clean page is cached as read-only, so that its first store comes back here to mark it dirty.
    this.tlb.fill(address, leaf.frame, pte & DIRTY ? pte : pte & ~WRITE);
    return leaf.frame;
  }

  /** Finds the entry that maps an address: in the root table for a 4 MiB page, else one level down. */
  private walk(address: number): { at: number; pte: number; frame: number } | undefined {
    const { bus } = this;
    let table = this.satp & 0x3fffff;
    for (let shift = 22; shift >= 12 && table < bus.frameCount; shift -= 10) {
      const at = (table << 12) | (((address >>> shift) & INDEX_MASK) << 2);
      const pte = bus.fetch(at);
      if (!(pte & VALID) || (pte & (READ | WRITE)) === WRITE) return undefined;
      const frame = pte >>> PTE_PAGE_SHIFT;
      if (!(pte & ANY_ACCESS)) table = frame;
      else if (shift === 12) return { at, pte, frame };
      else if (frame & INDEX_MASK) return undefined;
      else return { at, pte, frame: frame + ((address >>> 12) & INDEX_MASK) };
    }
    return undefined;
  }

  private checked(physical: number, address: number, access: Access): number {
    if (!this.bus.answers(physical)) throw new Fault(ACCESS_FAULT[access], address);
    return physical;
  }
}
