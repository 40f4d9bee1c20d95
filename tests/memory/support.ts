/** What the tests of paging and suspension share. */
import type { DeviceClock } from '../../cpu/clock';
import type { DiskRequest } from '../../kernel/drivers/disk-queue';
import type { EventKind, KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import { sweep, wholeSpace } from '../../kernel/memory/page-out';
import { build } from '../guest/cases';
import { bootElf, type TestMachine, type TestOptions } from '../support/machine';

export const MIB = 2 ** 20;
export const SMALL = { memory: 4 * MIB };

/** A program in the macros of tests/guest/testing.inc. */
function guestElf(source: string): Uint8Array {
  return build({ path: 'test.s', content: `.include "testing.inc"\n${source}\n` });
}

export function bootGuest(source: string, options?: TestOptions): TestMachine {
  return bootElf(guestElf(source), options);
}

/** A list that grows as the machine runs. */
export function collect<Kind extends EventKind>(
  { kernel }: TestMachine,
  kinds: readonly Kind[],
): KernelEvent<Kind>[] {
  const events: KernelEvent<Kind>[] = [];
  for (const kind of kinds) kernel.events.on(kind, (event) => events.push(event));
  return events;
}

/** Sends every page to the disk before the kernel can touch it, and makes the disk quick enough not to upset timings. */
export function makeForgetful(kernel: Kernel): void {
  const { machine, memory, events } = kernel;
  const disk = machine.disk as unknown as { clock: DeviceClock; store(at: number, bytes: Uint8Array): void };
  disk.clock = { now: 0, after: (_, action) => machine.after(10, action) };
  const submit = (_: Kernel, { position, data, finish }: DiskRequest) => {
    disk.store(position, data);
    return finish(true);
  };
  const withInstantDisk = { ...kernel, disk: { submit } } as unknown as Kernel;
  const forget = () => {
    for (const space of memory.spaces) if (!space.isLocked) sweep(space, wholeSpace(false), Infinity);
    while ([...memory.swap.writeOut(withInstantDisk)].length > 0);
  };
  events.on('syscall', forget);
  events.on('signal-delivered', forget);
  events.on('killed', forget);
  events.on(
    'state',
    ({ from, task }) => from === 'interruptible' && !kernel.tasks.find(task)?.isKernelThread && forget(),
  );
}
