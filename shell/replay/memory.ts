/** A task's memory at a moment. Nothing is faulted in: a page that has no frame shows what it will hold. */

import { PAGE_SIZE } from '../../cpu/bus';
import { ENTRIES_PER_TABLE, PTE_PAGE_SHIFT } from '../../cpu/mmu';
import type { Area } from '../../kernel/memory/areas';
import { KERNEL_BASE } from '../../kernel/memory/layout';
import { HAS_FRAME, IN_SWAP } from '../../kernel/memory/page-table';
import type { Moment, TaskRecord } from './moment';

/** Little-endian and unsigned; undefined if any of the bytes is not mapped. */
export function readMemory(
  moment: Moment,
  task: TaskRecord,
  address: number,
  width: number,
): number | undefined {
  let value = 0;
  for (let index = width - 1; index >= 0; index--) {
    const byte = readByte(moment, task, (address + index) >>> 0);
    if (byte === undefined) return undefined;
    value = value * 256 + byte;
  }
  return value;
}

export function areaAt({ areas }: TaskRecord, address: number): Area | undefined {
  return areas.find(({ start, end }) => start <= address && address < end);
}

function entryAt({ memory, stores }: Moment, { pageTable }: TaskRecord, address: number): number {
  const read = (table: number, index: number): number => memory.wordAt(table * PAGE_SIZE + index * 4, stores);
  const upper = pageTable === undefined ? 0 : read(pageTable, address >>> 22);
  return upper === 0 ? 0 : read(upper >>> PTE_PAGE_SHIFT, (address >>> 12) % ENTRIES_PER_TABLE);
}

/** The frame that holds a user address, if the page is in memory. */
export function frameAt(moment: Moment, task: TaskRecord, address: number): number | undefined {
  const entry = entryAt(moment, task, address);
  return entry & HAS_FRAME ? entry >>> PTE_PAGE_SHIFT : undefined;
}

function readByte(moment: Moment, task: TaskRecord, address: number): number | undefined {
  // The kernel's one page of code is frame 0.
  if (address >= KERNEL_BASE)
    return address < KERNEL_BASE + PAGE_SIZE ? physicalByte(moment, address - KERNEL_BASE) : undefined;
  const area = areaAt(task, address);
  if (!area) return undefined;
  const offset = area.offset + address - area.start;
  const frame = frameAt(moment, task, address) ?? sharedFrame(moment, area, offset);
  const within = address % PAGE_SIZE;
  if (frame !== undefined) return physicalByte(moment, frame * PAGE_SIZE + within);
  const { memory, stores } = moment;
  const entry = entryAt(moment, task, address);
  if (entry & IN_SWAP) return memory.hiddenPage('swap', entry >>> PTE_PAGE_SHIFT, stores)[within];
  if (area.shared) return memory.hiddenPage(area.shared, offset - within, stores)[within] ?? 0;
  return area.file?.[offset] ?? 0;
}

/** Another process may have touched a shared page first. */
function sharedFrame(moment: Moment, { shared }: Area, offset: number): number | undefined {
  for (const task of shared ? moment.tasks : []) {
    for (const area of task.areas) {
      const address = area.start + offset - area.offset;
      const isSame = area.shared === shared && area.start <= address && address < area.end;
      const frame = isSame ? frameAt(moment, task, address) : undefined;
      if (frame !== undefined) return frame;
    }
  }
  return undefined;
}

function physicalByte({ memory, stores }: Moment, address: number): number {
  return (memory.wordAt(address - (address % 4), stores) >>> (8 * (address % 4))) & 0xff;
}
