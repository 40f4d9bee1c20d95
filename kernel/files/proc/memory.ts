/** What /proc says about memory, in Linux's formats. */
import { PAGE_SIZE } from '../../../cpu/bus';
import { chargeFor } from '../../bulk-work';
import type { Kernel } from '../../kernel';
import type { AddressSpace } from '../../memory/address-space';
import { type Area, offsetOf } from '../../memory/areas';
import type { MemoryManager } from '../../memory/manager';
import type { SharedMemory } from '../../memory/shared';
import { lines } from './nodes';

export const KIB_PER_PAGE = PAGE_SIZE / 1024;

function sizes(rows: Readonly<Record<string, number>>): string[] {
  return Object.entries(rows).map(
    ([name, pages]) => `${`${name}:`.padEnd(16)}${String(pages * KIB_PER_PAGE).padStart(8)} kB`,
  );
}

function framesByUse({ spaces, sharedMemories }: MemoryManager): {
  tables: number;
  files: number;
  shared: number;
} {
  const framesOf = (isWanted: (memory: SharedMemory) => boolean): number =>
    [...sharedMemories].filter(isWanted).reduce((sum, { frames }) => sum + frames.size, 0);
  return {
    tables: [...spaces].reduce((sum, { table }) => sum + table.size, 0),
    files: framesOf(({ backing }) => backing !== undefined),
    shared: framesOf(({ backing }) => backing === undefined),
  };
}

export function meminfo({ memory }: Kernel): string {
  const { frames, swap } = memory;
  const { tables, files, shared } = framesByUse(memory);
  return lines(
    sizes({
      MemTotal: frames.total,
      MemFree: frames.free,
      MemAvailable: frames.free + files,
      Buffers: 0,
      Cached: files + shared,
      SwapCached: swap.cached,
      SwapTotal: swap.total,
      SwapFree: swap.free,
      Shmem: shared,
      PageTables: tables,
    }),
  );
}

/** The last two are Orrery's own. */
export function vmstat({ memory, disk }: Kernel): string {
  const { counters } = memory;
  const rows = {
    nr_free_pages: memory.frames.free,
    nr_page_table_pages: framesByUse(memory).tables,
    nr_swapcached: memory.swap.cached,
    pgpgin: Math.floor(disk.totals.bytesRead / 1024),
    pgpgout: Math.floor(disk.totals.bytesWritten / 1024),
    pswpin: counters.swappedIn,
    pswpout: counters.swappedOut,
    pgfault: counters.faults,
    pgmajfault: counters.majorFaults,
    pgscan_kswapd: counters.scanned,
    oom_kill: counters.kills,
    pgcow: counters.copiesOnWrite,
    suspensions: counters.suspensions,
  };
  return lines(Object.entries(rows).map(([name, count]) => `${name} ${count}`));
}

export function mapsLine({ start, end, prot, shared, file, offset, name }: Area): string {
  const hex = (value: number): string => value.toString(16).padStart(8, '0');
  const rights = [...'rwx'].map((letter, bit) => (prot & (1 << bit) ? letter : '-')).join('');
  const columns = `${hex(start)}-${hex(end)} ${rights}${shared ? 's' : 'p'} ${hex(file || shared ? offset : 0)} 00:00 0 `;
  return name ? columns.padEnd(49) + name : columns;
}

/** A page is clean if the file has a copy of it, and shared if another page table or the swap cache has it too. */
export function smaps(kernel: Kernel, space: AddressSpace): string {
  const { frames } = space.manager;
  const entries = space.areas.all.reduce((sum, { start, end }) => sum + space.table.entriesIn(start, end), 0);
  chargeFor(kernel, entries, 'pages');
  const describe = (area: Area): string[] => {
    const counts = { Rss: 0, Shared_Clean: 0, Shared_Dirty: 0, Private_Clean: 0, Private_Dirty: 0, Swap: 0 };
    const countFrame = (address: number, frame: number): void => {
      const isText = area.text?.frames.get(offsetOf(area, address)) === frame;
      const isShared = frames.usersOf(frame) > (isText || area.shared ? 2 : 1);
      counts[`${isShared ? 'Shared' : 'Private'}_${isText ? 'Clean' : 'Dirty'}`]++;
      counts.Rss++;
    };
    space.table.forEach(area.start, area.end, countFrame, () => counts.Swap++);
    for (const offset of area.shared?.slots.keys() ?? [])
      if (offset >= area.offset && offset < offsetOf(area, area.end)) counts.Swap++;
    return [mapsLine(area), ...sizes({ Size: (area.end - area.start) / PAGE_SIZE, ...counts })];
  };
  return lines(space.areas.all.flatMap(describe));
}
