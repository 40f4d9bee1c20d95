/** What all address spaces have in common: the frames, and the MMUs that they are loaded into. */
import type { Bus } from '../../cpu/bus';
import { SATP_SV32 } from '../../cpu/mmu';
import type { Processors } from '../processors';
import type { Executable } from '../tasks/executable';
import type { Limits } from '../tasks/limits';
import { AddressSpace } from './address-space';
import { FrameAllocator } from './frames';
import { KERNEL_TABLE_FRAME } from './layout';
import { mapKernel } from './page-table';
import { type Backing, SharedMemory } from './shared';

/** Stands for the TLB misses that follow a change of address space. */
const CYCLES_TO_CHANGE_MAPPING = 80;
const CYCLES_PER_SHOOTDOWN = 20;

export class MemoryManager {
  readonly frames: FrameAllocator;
  private nextId = 1;

  constructor(
    readonly bus: Bus,
    private readonly processors: Processors,
  ) {
    this.frames = new FrameAllocator(bus);
    mapKernel(bus, KERNEL_TABLE_FRAME);
    for (const { cpu } of processors.all) cpu.mmu.satp = SATP_SV32 + KERNEL_TABLE_FRAME;
  }

  createAddressSpace(limits: Limits, executable: Executable, mayUseReserve: boolean): AddressSpace {
    return new AddressSpace(this, this.nextId++, limits, executable, mayUseReserve);
  }

  createSharedMemory(backing?: Backing): SharedMemory {
    return new SharedMemory(this.nextId++, this.bus, this.frames, backing);
  }

  /** Points this CPU's MMU at an address space; with none, at a table that maps only the kernel. */
  activate(space: AddressSpace | undefined): void {
    const processor = this.processors.here;
    if (processor.mapped === space) return;
    processor.mapped = space;
    processor.cpu.mmu.satp = SATP_SV32 + (space?.table.root ?? KERNEL_TABLE_FRAME);
    processor.cpu.mmu.flush();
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
