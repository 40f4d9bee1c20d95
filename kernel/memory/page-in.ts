/** Demand paging: finding a frame for a page that a program is entitled to, and filling it. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Access } from '../../cpu/mmu';
import type { AddressSpace } from './address-space';
import { type Area, accessOf, offsetOf } from './areas';
import { pageDown } from './layout';

const REFUSALS = ['unmapped', 'forbidden', 'past the end of the file', 'disk error'] as const;

export type Refusal = (typeof REFUSALS)[number];
export type FaultOutcome =
  | 'zero-filled'
  | 'read from the file'
  | 'shared'
  | 'shared text'
  | 'copied on write'
  | 'found in the swap cache'
  | 'read from swap'
  | 'already there'
  | Refusal;

export function isRefusal(outcome: FaultOutcome): outcome is Refusal {
  return REFUSALS.some((refusal) => refusal === outcome);
}

/** Two swapped-out pages that are touched in turn and lie this close are taken for part of a sweep. */
const LONGEST_STRIDE = 4 * PAGE_SIZE;

/** Makes an access possible, if the program is entitled to it. Throws a Delay if that takes time. */
export function providePage(space: AddressSpace, address: number, access: Access): FaultOutcome {
  const area = space.areaFor(address);
  if (!area) return 'unmapped';
  if (!(accessOf(area) & access)) return 'forbidden';
  const page = pageDown(address);
  if (offsetOf(area, page) >= (area.shared?.backing?.size ?? Infinity)) return 'past the end of the file';

  space.table.prepare(page);
  const outcome = space.table.frameAt(page) === undefined ? bringIn(space, area, page) : 'already there';
  const isCopied = access === Access.STORE && makeWritable(space, area, page);
  space.manager.counters.faults++;
  return isCopied && outcome === 'already there' ? 'copied on write' : outcome;
}

function bringIn(space: AddressSpace, area: Area, page: number): FaultOutcome {
  const { manager, mayUseReserve } = space;
  const offset = offsetOf(area, page);
  const slot = space.table.slotAt(page);
  const stride = page - space.lastSwappedIn;
  const direction = Math.abs(stride) <= LONGEST_STRIDE ? Math.sign(stride) : 0;

  if (slot !== undefined) {
    space.addPage(area, page, manager.swap.take(slot, direction, mayUseReserve));
    space.swappedPages--;
    space.lastSwappedIn = page;
    return 'found in the swap cache';
  }
  if (area.shared) {
    space.addPage(area, page, area.shared.frameAt(offset, direction, mayUseReserve));
    space.lastSwappedIn = page;
    return 'shared';
  }
  if (area.text && !(accessOf(area) & Access.STORE)) {
    const isLoaded = area.text.frames.has(offset);
    space.addPage(area, page, area.text.frameAt(offset, 0, mayUseReserve));
    return isLoaded ? 'shared text' : 'read from the file';
  }
  space.addPage(area, page, manager.newFrame(mayUseReserve, area.file?.subarray(offset, offset + PAGE_SIZE)));
  return area.file ? 'read from the file' : 'zero-filled';
}

/** Copy-on-write. Returns whether it took a copy: the last user of a frame needs none. */
function makeWritable(space: AddressSpace, area: Area, page: number): boolean {
  const { manager, table } = space;
  const old = table.frameAt(page);
  if (old === undefined || table.frameAt(page, Access.STORE) !== undefined) return false;
  if (!manager.frames.isShared(old)) {
    space.setEntry(area, page, old);
    return false;
  }
  space.setEntry(area, page, manager.newFrame(space.mayUseReserve, manager.frames.bytesOf(old)));
  manager.frames.drop(old);
  manager.flushTlb(space, page);
  manager.counters.copiesOnWrite++;
  return true;
}
