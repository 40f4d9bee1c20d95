/** Recounts every use of every frame and swap slot from the page tables, and compares with the kernel's counts. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Access } from '../../cpu/mmu';
import type { Kernel } from '../../kernel/kernel';
import { FIRST_FREE_FRAME } from '../../kernel/memory/layout';

export function brokenMemoryRules({ memory }: Kernel): string[] {
  const broken = new Set<string>();
  const expect = (holds: unknown, rule: string) => holds || broken.add(rule);
  const { frames, swap } = memory;
  const frameUses = new Int32Array(memory.bus.size / PAGE_SIZE);
  const slotUses = new Map<number, number>();
  const countSlot = (slot: number) => slotUses.set(slot, (slotUses.get(slot) ?? 0) + 1);

  for (const space of memory.spaces) {
    const { table } = space;
    for (const frame of table.ownFrames) frameUses[frame]++;
    let [resident, swapped] = [0, 0];
    for (const { start, end, shared } of space.areas.all) {
      const countFrame = (address: number, frame: number) => {
        frameUses[frame]++;
        resident++;
        const isWritable = table.frameAt(address, Access.STORE) !== undefined;
        expect(
          shared || !isWritable || !frames.isShared(frame),
          'a private page is writable only by its one user',
        );
      };
      table.forEach(start, end, countFrame, (_, slot) => {
        countSlot(slot);
        swapped++;
      });
    }
    expect(
      resident === space.residentPages && swapped === space.swappedPages,
      `space ${space.id} counts its pages`,
    );
    expect(!space.isLocked || swapped === 0, 'init and the login shell stay in memory');
  }
  for (const shared of memory.sharedMemories) {
    for (const frame of shared.frames.values()) frameUses[frame]++;
    for (const slot of shared.slots.values()) countSlot(slot);
  }
  for (const { number, users, frame, transfer, isOnDisk } of swap.slots.values()) {
    if (frame !== undefined) frameUses[frame]++;
    expect(
      users === (slotUses.get(number) ?? 0) && (users > 0 || transfer),
      `slot ${number} counts its users`,
    );
    expect(isOnDisk || frame !== undefined, `the page of slot ${number} is somewhere`);
  }
  for (const slot of slotUses.keys())
    expect(swap.slots.has(slot), `slot ${slot} is not used after it is freed`);

  let free = 0;
  for (let frame = FIRST_FREE_FRAME; frame < frameUses.length; frame++) {
    if (frameUses[frame] !== frames.usersOf(frame)) broken.add(`frame ${frame} counts its users`);
    if (frameUses[frame] === 0) free++;
  }
  expect(free === frames.free, 'every frame without a user is free');
  return [...broken];
}
