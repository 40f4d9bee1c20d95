/**
 * Choosing pages to give up, by the clock algorithm. A hand goes round all the pages of all address spaces.
 * One that has been used since the hand last passed gets a second chance; one that has not is unmapped.
 */
import { PAGE_SIZE } from '../../cpu/bus';
import type { AddressSpace } from './address-space';
import { type Area, offsetOf } from './areas';
import { KERNEL_BASE } from './layout';
import type { MemoryManager } from './manager';

const CYCLES_PER_PAGE = 4;
/** After a fork bomb the hand passes thousands of areas that have no page, and that takes time too. */
const CYCLES_PER_AREA = 2;
const FREE_AREAS = 1024;

/** Returns whether the frame is now free, or will be once it has been written: others may still map it. */
function unmapPage(space: AddressSpace, area: Area, page: number, frame: number): boolean {
  const { frames, swap } = space.manager;
  const offset = offsetOf(area, page);
  const owner = area.shared ?? (area.text?.frames.get(offset) === frame ? area.text : undefined);
  if (owner) {
    space.table.clear(page);
    space.residentPages--;
    frames.drop(frame);
    return owner.evict(offset);
  }
  const slot = swap.store(frame);
  if (slot === undefined) return false;
  space.table.setSlot(page, slot);
  space.residentPages--;
  space.swappedPages++;
  return !frames.isShared(frame);
}

export interface Sweep {
  /** Where the hand is. */
  address: number;
  readonly end: number;
  readonly givesSecondChance: boolean;
}

export function wholeSpace(givesSecondChance: boolean): Sweep {
  return { address: 0, end: KERNEL_BASE, givesSecondChance };
}

/** Moves a hand on until it has found so many frames or come to its end. Returns how many it found. */
export function sweep(space: AddressSpace, hand: Sweep, wanted: number): number {
  const { table, manager } = space;
  let found = 0;
  while (found < wanted && hand.address < hand.end) {
    const area = space.areas.atOrAbove(hand.address);
    const last = Math.min(hand.end, area?.end ?? hand.end);
    const page = area && table.nextResident(Math.max(hand.address, area.start), last);
    hand.address = page === undefined ? last : page + PAGE_SIZE;
    const frame = page === undefined ? undefined : table.frameAt(page);
    if (!area || page === undefined || frame === undefined) continue;
    manager.spend(CYCLES_PER_PAGE);
    manager.counters.scanned++;
    if (hand.givesSecondChance && table.clearAccessed(page)) continue;
    if (unmapPage(space, area, page, frame)) found++;
  }
  // A TLB entry would keep a page usable, and would keep the MMU from marking it as used again.
  manager.flushTlb(space);
  return found;
}

export class PageClock {
  private hand = wholeSpace(true);
  private space: AddressSpace | undefined;

  constructor(private readonly manager: MemoryManager) {}

  /** Finds fewer only if two whole turns of the clock find no more. */
  findFrames(wanted: number): number {
    const { spaces, sharedMemories } = this.manager;
    let found = 0;
    let areas = 0;
    for (let visits = 2 * spaces.size + 1; found < wanted && visits > 0; visits--) {
      const [space] = spaces;
      if (space !== this.space) this.hand = wholeSpace(true);
      this.space = space;
      if (!space.isLocked) found += sweep(space, this.hand, wanted - found);
      if (found >= wanted) break;
      areas += space.areas.all.length;
      // The hand stays at the front, and the spaces go round.
      spaces.delete(space);
      spaces.add(space);
      this.space = undefined;
      // Shared pages that nobody maps any more are in no page table, so init's turn serves for them.
      if (space.id === 1) for (const shared of sharedMemories) found += shared.evictUnmapped();
    }
    this.manager.spend(CYCLES_PER_AREA * Math.max(0, areas - FREE_AREAS));
    return found;
  }
}
