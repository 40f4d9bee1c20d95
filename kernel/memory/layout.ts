/** The memory map. User memory is the lower half of every address space, and the kernel is above it. */
import { PAGE_SIZE } from '../../cpu/bus';

// Virtual addresses, from the bottom up.

/** The first page is never mapped, so that a null pointer faults. */
export const LOWEST_ADDRESS = 0x1000;
/** mmap hands out addresses downward from here. The 128 MiB above are the stack's room to grow. */
export const MAPPINGS_TOP = 0x77ff0000;
/** The stub that signal handlers return to. */
export const VDSO = MAPPINGS_TOP;
export const STACK_TOP = 0x7fff0000;
export const INITIAL_STACK_SIZE = 32 * PAGE_SIZE;
export const KERNEL_BASE = 0x80000000;

// Physical frames that are never allocated. Frame 0 holds the trap stub.

export const KERNEL_TABLE_FRAME = 1;
export const DISK_BUFFER_FRAME = 2;
export const DISK_BUFFER_FRAMES = 16;
export const FIRST_FREE_FRAME = DISK_BUFFER_FRAME + DISK_BUFFER_FRAMES;

export function pageDown(address: number): number {
  return address - (address % PAGE_SIZE);
}

export function pageUp(address: number): number {
  return pageDown(address + PAGE_SIZE - 1);
}
