/** What all address spaces have in common: the frames, the swap area, and the MMUs that they are loaded into. */

import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import type { Machine } from '../../cpu/machine';
import type { Processors } from '../processors';
import type { Executable } from '../tasks/executable';
import type { Limits } from '../tasks/limits';
import { AddressSpace } from './address-space';
import { FileCopies } from './file-copies';
import { FrameAllocator } from './frames';
import { KERNEL_TABLE_FRAME } from './layout';
import { mapKernel } from './page-table';
import { type Backing, SharedMemory } from './shared';
import { SwapArea } from './swap';
import { TextCache } from './text';

/** Stands for the TLB misses that follow a change of address space. */
const CYCLES_TO_CHANGE_MAPPING = 80;
const CYCLES_PER_SHOOTDOWN = 20;
const CYCLES_TO_FILL_PAGE = 256;

/** Pages whose contents cannot be found through any page table. */
export interface HiddenPages {
  /** For an onlooker: it changes nothing, and takes no time. Past the end of the result are zeros. */
  peek(index: number): Uint8Array;
}

export class MemoryManager {
  readonly bus: Bus;
  readonly frames: FrameAllocator;
  readonly swap: SwapArea;
  readonly texts = new TextCache(this);
  /** In the order in which the page clock will come to them. */
  readonly spaces = new Set<AddressSpace>();
  readonly fileCopies = new FileCopies(this.spaces);
  readonly sharedMemories = new Set<SharedMemory>();
  /** For /proc/vmstat. */
  readonly counters = {
    faults: 0,
    majorFaults: 0,
    copiesOnWrite: 0,
    swappedIn: 0,
    swappedOut: 0,
    scanned: 0,
    suspensions: 0,
    kills: 0,
  };
  /** For an onlooker: told just before `peek` stops giving what a page holds now. */
  beforeHiddenChange: ((pages: HiddenPages, index: number) => void) | undefined = undefined;
  /** Set while a debugger edits memory. It cannot sleep, so a page comes back from swap in no time. */
  isForOnlooker = false;
  private nextId = 1;

  constructor(
    readonly machine: Machine,
    private readonly processors: Processors,
    swapBytes: number,
  ) {
    this.bus = machine.bus;
    // A process that is ending is about to give back far more than it takes.
    const isEmergency = (): boolean =>
      this.isForOnlooker || processors.here.current.process.ending !== undefined;
    this.frames = new FrameAllocator(this.bus, isEmergency);
    this.swap = new SwapArea(this, Math.floor(swapBytes / PAGE_SIZE));
    mapKernel(this.bus, KERNEL_TABLE_FRAME);
    for (const { cpu } of processors.all) cpu.mmu.switchTo(KERNEL_TABLE_FRAME);
  }

  /** Throws a Delay if there is no frame for its page table. */
  createAddressSpace(limits: Limits, executable: Executable, mayUseReserve: boolean): AddressSpace {
    const space = new AddressSpace(this, this.nextId++, limits, executable, mayUseReserve);
    this.spaces.add(space);
    return space;
  }

  createSharedMemory(backing?: Backing): SharedMemory {
    return new SharedMemory(this.nextId++, this, backing);
  }

  newFrame(mayUseReserve: boolean, contents?: Uint8Array): number {
    const frame = this.frames.allocate(mayUseReserve, contents);
    this.spend(CYCLES_TO_FILL_PAGE);
    return frame;
  }

  /** Points this CPU's MMU at an address space; with none, at a table that maps only the kernel. */
  activate(space: AddressSpace | undefined): void {
    const processor = this.processors.here;
    if (processor.mapped === space) return;
    processor.mapped = space;
    processor.cpu.mmu.switchTo(space?.table.root ?? KERNEL_TABLE_FRAME);
    this.spend(CYCLES_TO_CHANGE_MAPPING);
  }

  /** After a mapping has been removed or changed. Other CPUs that use it are interrupted: a TLB shootdown. */
  flushTlb(space: AddressSpace, address?: number): void {
    for (const processor of this.processors.all) {
      if (processor.mapped !== space) continue;
      if (processor === this.processors.here) {
        processor.cpu.mmu.flush(address);
      } else {
        processor.mustFlushTlb = true;
        this.processors.interrupt(processor);
        this.spend(CYCLES_PER_SHOOTDOWN);
      }
    }
  }

  spend(cycles: number): void {
    this.processors.spend(cycles);
  }
}
