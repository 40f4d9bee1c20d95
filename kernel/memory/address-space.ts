/**
 * A process's memory: Linux's mm_struct. The areas say what is promised and the page table what has
 * been delivered. A page gets a frame when it is first touched, and fork shares frames until one side writes.
 */
import { PAGE_SIZE } from '../../cpu/bus';
import { Access } from '../../cpu/mmu';
import { attempt, fail } from '../errors';
import type { Executable } from '../tasks/executable';
import type { Limits } from '../tasks/limits';
import { type Area, AreaList, accessOf } from './areas';
import { KERNEL_BASE, pageDown, STACK_TOP } from './layout';
import type { MemoryManager } from './manager';
import { PageTable } from './page-table';
import type { SharedMemory } from './shared';
import { UserMemory } from './user';

const REFUSALS = ['unmapped', 'forbidden', 'past the end of the file', 'no memory'] as const;

export type Refusal = (typeof REFUSALS)[number];
export type FaultOutcome =
  'zero-filled' | 'read from the file' | 'shared' | 'copied on write' | 'already there' | Refusal;

export function isRefusal(outcome: FaultOutcome): outcome is Refusal {
  return REFUSALS.some((refusal) => refusal === outcome);
}

const CYCLES_TO_FILL_PAGE = 256;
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
  peakPages = 0;
  private readonly sharedMemories = new Set<SharedMemory>();

  constructor(
    private readonly manager: MemoryManager,
    readonly id: number,
    private readonly limits: Limits,
    readonly executable: Executable,
    private readonly mayUseReserve: boolean,
  ) {
    this.table = new PageTable(manager.bus, manager.frames, mayUseReserve);
    this.user = new UserMemory(this, manager.bus);
  }

  share(): AddressSpace {
    this.users++;
    return this;
  }

  drop(): void {
    if (--this.users > 0) return;
    this.unmap(0, KERNEL_BASE);
    this.table.free();
  }

  /** For fork. Both sides lose the right to write, so that the first to try faults and gets a copy. */
  copy(limits: Limits): AddressSpace {
    const child = this.manager.createAddressSpace(limits, this.executable, this.mayUseReserve);
    child.areas = this.areas.copy();
    child.heapStart = this.heapStart;
    child.heapEnd = this.heapEnd;
    for (const shared of this.sharedMemories) child.attach(shared);
    try {
      for (const area of this.areas.all) this.sharePages(area, child);
    } catch (thrown) {
      child.drop();
      throw thrown;
    } finally {
      this.manager.flushTlb(this);
    }
    this.manager.spend(child.residentPages * CYCLES_PER_ENTRY);
    return child;
  }

  /** Replaces whatever was there. */
  map(area: Area): void {
    // Held meanwhile, so that it survives replacing another mapping of itself, and goes if this fails.
    area.shared?.hold();
    try {
      this.areas.checkRoom();
      if (!this.mayGrowBy(area.end - area.start)) fail('ENOMEM');
      this.unmap(area.start, area.end);
      this.areas.insert(area);
      if (area.shared) this.attach(area.shared);
    } finally {
      area.shared?.drop();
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

  /** Gives frames back. The addresses stay valid, and start afresh when next touched. */
  discardPages(start: number, end: number): void {
    const before = this.residentPages;
    this.table.forEach(start, end, (address, frame) => {
      this.table.clear(address);
      this.manager.frames.drop(frame);
      this.residentPages--;
    });
    if (this.residentPages < before) this.manager.flushTlb(this);
  }

  /** Makes an access possible, if the program is entitled to it. */
  handleFault(address: number, access: Access): FaultOutcome {
    const area = this.areaFor(address);
    if (!area) return 'unmapped';
    if (!(accessOf(area) & access)) return 'forbidden';
    const fileSize = area.shared?.backing?.size ?? Infinity;
    if (area.offset + pageDown(address) - area.start >= fileSize) return 'past the end of the file';
    return attempt(() => this.providePage(area, pageDown(address), access)) ?? 'no memory';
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

  private providePage(area: Area, page: number, access: Access): FaultOutcome {
    const { frames } = this.manager;
    this.table.prepare(page);
    const old = this.table.frameAt(page);
    if (old === undefined) {
      this.setEntry(area, page, this.firstFrame(area, area.offset + page - area.start));
      this.peakPages = Math.max(this.peakPages, ++this.residentPages);
      return area.shared ? 'shared' : area.file ? 'read from the file' : 'zero-filled';
    }
    if (access !== Access.STORE || area.shared || !frames.isShared(old)) {
      this.setEntry(area, page, old);
      return 'already there';
    }
    const copy = this.newFrame(frames.bytesOf(old));
    frames.drop(old);
    this.setEntry(area, page, copy);
    this.manager.flushTlb(this, page);
    return 'copied on write';
  }

  private firstFrame({ file, shared }: Area, offset: number): number {
    if (!shared) return this.newFrame(file?.subarray(offset, offset + PAGE_SIZE));
    return shared.frameAt(offset, (contents) => this.newFrame(contents));
  }

  private newFrame(contents?: Uint8Array): number {
    const frame = this.manager.frames.allocate(this.mayUseReserve, contents);
    this.manager.spend(CYCLES_TO_FILL_PAGE);
    return frame;
  }

  private sharePages(area: Area, child: AddressSpace): void {
    this.table.forEach(area.start, area.end, (address, frame) => {
      child.table.prepare(address);
      child.setEntry(area, address, this.manager.frames.share(frame));
      child.peakPages = ++child.residentPages;
      this.setEntry(area, address, frame);
    });
  }

  private setEntry(area: Area, address: number, frame: number): void {
    const copyOnWrite = !area.shared && this.manager.frames.isShared(frame);
    this.table.set(address, frame, accessOf(area) & (copyOnWrite ? ~Access.STORE : -1));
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
