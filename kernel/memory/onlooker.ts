/** Reading a program's memory for strace or a report. No page is brought in, so looking does not change the run. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Access } from '../../cpu/mmu';
import { fail } from '../errors';
import { type Area, accessOf, offsetOf } from './areas';
import { pageDown } from './layout';
import { UserMemory } from './user';

export class OnlookerMemory extends UserMemory {
  protected override restOfPage(signedAddress: number, limit: number): Uint8Array {
    const address = signedAddress >>> 0;
    const area = this.space.areas.at(address);
    if (!area || !(accessOf(area) & Access.LOAD)) fail('EFAULT');
    const within = address % PAGE_SIZE;
    const piece = new Uint8Array(Math.min(limit, PAGE_SIZE - within));
    piece.set(this.peekPage(area, pageDown(address)).subarray(within, within + piece.length));
    return piece;
  }

  protected override load(address: number, into: Uint8Array, start: number, length: number): void {
    into.set(this.restOfPage(address, length), start);
  }

  private peekPage(area: Area, page: number): Uint8Array {
    const { table, manager } = this.space;
    const [frame, slot] = [table.frameAt(page), table.slotAt(page)];
    if (frame !== undefined) return manager.frames.bytesOf(frame);
    if (slot !== undefined) return manager.swap.peek(slot);
    const offset = offsetOf(area, page);
    return area.shared?.peek(offset) ?? area.file?.subarray(offset) ?? new Uint8Array(0);
  }
}
