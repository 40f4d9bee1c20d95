/**
 * A process's memory: Linux's mm_struct. The areas say what is promised and the page table what has
 * been delivered. A page gets a frame when it is first touched, and fork shares frames until one side writes.
 */
import { Access } from '../../cpu/mmu';
import { fail } from '../errors';
import type { Executable } from '../tasks/executable';
import type { Limits } from '../tasks/limits';
import { type Area, AreaList, accessOf } from './areas';
import { KERNEL_BASE, pageDown, STACK_TOP } from './layout';
import type { MemoryManager } from './manager';
import { PageTable } from './page-table';
import type { SharedMemory } from './shared';
import { UserMemory } from './user';

const CYCLES_PER_ENTRY = 4;

export class AddressSpace {
  /** How many tasks share it. */
  users = 1;
  readonly table: PageTable;
  areas = new AreaList();
  /** The way for the kernel to read and write this memory. */
  readonly user: UserMemory;
  heapStart = 0;
  heapEnd = 0;
  residentPages = 0;
  swappedPages = 0;
  peakPages = 0;
  /** The last page to come back from swap. It tells a sweep through memory from a random walk. */
  lastSwappedIn = 0;
  /** Init's and the login shell's: its pages are never taken, and its process is never suspended or killed for memory. */
  isLocked = false;
  private readonly sharedMemories = new Set<SharedMemory>();

  constructor(
    readonly manager: MemoryManager,
    readonly id: number,
    private readonly limits: Limits,
    readonly executable: Executable,
    readonly mayUseReserve: boolean,
  ) {
    this.table = new PageTable(manager.bus, manager.frames, mayUseReserve);
    this.user = new UserMemory(this);
  }

  share(): AddressSpace {
    this.users++;
    return this;
  }

  drop(): void {
    if (--this.users > 0) return;
    this.unmap(0, KERNEL_BASE);
    for (const text of this.sharedMemories) text.drop();
    this.table.free();
    this.manager.spaces.delete(this);
  }

  /** Throws a Delay unless `copy` can be made now. It needs frames for its page tables, and no others. */
  prepareCopy(): void {
    this.user.makePostponedWrites();
    this.manager.frames.ensure(this.table.size, this.mayUseReserve);
  }

  /** For fork. Both sides lose the right to write, so that the first to try faults and gets a copy. */
  copy(limits: Limits): AddressSpace {
    this.prepareCopy();
    const child = this.manager.createAddressSpace(limits, this.executable, this.mayUseReserve);
    child.areas = this.areas.copy();
    child.heapStart = this.heapStart;
    child.heapEnd = this.heapEnd;
    for (const shared of this.sharedMemories) child.attach(shared);
    for (const area of this.areas.all) this.sharePages(area, child);
    this.manager.flushTlb(this);
    this.manager.spend(child.residentPages * CYCLES_PER_ENTRY);
    return child;
  }

  /** Replaces whatever was there. */
  map(area: Area): void {
    const shared = area.shared ?? area.text;
    // Held meanwhile, so that it survives replacing another mapping of itself, and goes if this fails.
    shared?.hold();
    try {
      this.areas.checkRoom();
      if (!this.mayGrowBy(area.end - area.start)) fail('ENOMEM');
      this.unmap(area.start, area.end);
      this.areas.insert(area);
      if (shared) this.attach(shared);
    } finally {
      shared?.drop();
    }
  }

  unmap(start: number, end: number): void {
    for (const area of this.areas.cut(start, end)) {
      this.discardPages(area.start, area.end);
      if (area.shared && !this.areas.all.some(({ shared }) => shared === area.shared))
        this.detach(area.shared);
    }
  }

  protect(start: number, end: number, prot: number): void {
    this.areas.checkRoom();
    for (const piece of this.areas.cut(start, end)) {
      const area = { ...piece, prot };
      this.areas.insert(area);
      this.table.forEach(area.start, area.end, (address, frame) => this.setEntry(area, address, frame));
    }
    this.manager.flushTlb(this);
  }

  /** Gives frames and slots back. The addresses stay valid, and start afresh when next touched. */
  discardPages(start: number, end: number): void {
    const before = this.residentPages;
    this.table.forEach(
      start,
      end,
      (address, frame) => {
        this.table.clear(address);
        this.manager.frames.drop(frame);
        this.residentPages--;
      },
      (address, slot) => {
        this.table.clear(address);
        this.manager.swap.drop(slot);
        this.swappedPages--;
      },
    );
    if (this.residentPages < before) this.manager.flushTlb(this);
  }

  /** The area that holds an address. One just below the stack makes the stack grow. */
  areaFor(address: number): Area | undefined {
    const area = this.areas.atOrAbove(address);
    if (!area || area.start <= address) return area;
    const start = pageDown(address);
    const fits = STACK_TOP - start <= this.limits.soft('RLIMIT_STACK') && this.mayGrowBy(area.start - start);
    if (!area.growsDown || !fits) return undefined;
    this.areas.insert({ ...area, start, end: area.start });
    return this.areas.at(address);
  }

  /** The page takes over the caller's use of the frame. */
  addPage(area: Area, page: number, frame: number): void {
    this.setEntry(area, page, frame);
    this.peakPages = Math.max(this.peakPages, ++this.residentPages);
  }

  /** A private page is read-only for as long as its frame has other users. */
  setEntry(area: Area, address: number, frame: number): void {
    const copyOnWrite = !area.shared && this.manager.frames.isShared(frame);
    this.table.set(address, frame, accessOf(area) & (copyOnWrite ? ~Access.STORE : -1));
  }

  private sharePages(area: Area, child: AddressSpace): void {
    const { frames, swap } = this.manager;
    this.table.forEach(
      area.start,
      area.end,
      (address, frame) => {
        child.addPage(area, address, frames.share(frame));
        this.setEntry(area, address, frame);
      },
      (address, slot) => {
        child.table.setSlot(address, swap.share(slot));
        child.swappedPages++;
      },
    );
  }

  private mayGrowBy(bytes: number): boolean {
    return this.areas.size + bytes <= this.limits.soft('RLIMIT_AS');
  }

  private attach(shared: SharedMemory): void {
    if (!this.sharedMemories.has(shared)) shared.hold();
    this.sharedMemories.add(shared);
  }

  private detach(shared: SharedMemory): void {
    if (this.sharedMemories.delete(shared)) shared.drop();
  }
}
