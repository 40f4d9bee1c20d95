/** A task's memory at a moment. Nothing is faulted in: a page that has no frame yet shows what it will hold. */
import { PAGE_SIZE } from '../../cpu/bus';
import { ENTRIES_PER_TABLE, PTE_PAGE_SHIFT } from '../../cpu/mmu';
import type { Area } from '../../kernel/memory/areas';
import { KERNEL_BASE } from '../../kernel/memory/layout';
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

/** The frame that holds a user address, if the page has been touched. */
export function frameAt(
  { memory, stores }: Moment,
  { pageTable }: TaskRecord,
  address: number,
): number | undefined {
  const follow = (table: number | undefined, index: number): number | undefined => {
    const entry = table === undefined ? 0 : memory.wordAt(table * PAGE_SIZE + index * 4, stores);
    return entry === 0 ? undefined : entry >>> PTE_PAGE_SHIFT;
  };
  return follow(follow(pageTable, address >>> 22), (address >>> 12) % ENTRIES_PER_TABLE);
}

function readByte(moment: Moment, task: TaskRecord, address: number): number | undefined {
  // The kernel's one page of code is frame 0.
  if (address >= KERNEL_BASE)
    return address < KERNEL_BASE + PAGE_SIZE ? physicalByte(moment, address - KERNEL_BASE) : undefined;
  const area = areaAt(task, address);
  if (!area) return undefined;
  const offset = area.offset + address - area.start;
  const frame = frameAt(moment, task, address) ?? sharedFrame(moment, area, offset);
  if (frame === undefined) return area.file?.[offset] ?? 0;
  return physicalByte(moment, frame * PAGE_SIZE + (address % PAGE_SIZE));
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
