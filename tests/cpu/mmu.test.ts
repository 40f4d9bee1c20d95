/** Address translation: permissions, the accessed and dirty bits, and the TLB. */
import { describe, expect, it } from 'vitest';
import { Access, Pte } from '../../cpu/mmu';
import { Cause, causeName, Fault } from '../../cpu/trap';
import { bareMachine, runBare } from './bare-machine';

const { VALID, READ, WRITE, EXECUTE, USER, ACCESSED, DIRTY } = Pte;
const ADDRESS = 0x00c05123;
const PHYSICAL = 0x77123;
const NO_LOAD = causeName(Cause.LOAD_PAGE_FAULT);
const NO_STORE = causeName(Cause.STORE_PAGE_FAULT);
const NO_FETCH = causeName(Cause.FETCH_PAGE_FAULT);
/** Root table in frame 1, entry 3; second table in frame 2, entry 5. */
const ROOT_ENTRY = 0x1000 + 3 * 4;
const LEAF_ENTRY = 0x2000 + 5 * 4;

function mapped(flags: number) {
  const { bus, mmu } = bareMachine('').cpu;
  bus.writeBlock(0, new Uint8Array(0x3000));
  mmu.satp = 0x80000001;
  bus.write(ROOT_ENTRY, 4, (2 << 10) | VALID);
  bus.write(LEAF_ENTRY, 4, ((PHYSICAL >> 12) << 10) | flags);
  const attempt = (access: Access, user = true) => {
    try {
      return mmu.translate(ADDRESS, access, user);
    } catch (thrown) {
      if (thrown instanceof Fault) return causeName(thrown.cause);
      throw thrown;
    }
  };
  return { bus, mmu, attempt };
}

describe('Sv32', () => {
  it.each([
    [VALID | USER | READ, [PHYSICAL, NO_STORE, NO_FETCH]],
    [VALID | USER | READ | WRITE, [PHYSICAL, PHYSICAL, NO_FETCH]],
    [VALID | USER | EXECUTE, [NO_LOAD, NO_STORE, PHYSICAL]],
    [VALID | USER | WRITE, [NO_LOAD, NO_STORE, NO_FETCH]],
    [VALID | READ | WRITE | EXECUTE, [NO_LOAD, NO_STORE, NO_FETCH]],
    [USER | READ | WRITE | EXECUTE, [NO_LOAD, NO_STORE, NO_FETCH]],
    [VALID | USER, [NO_LOAD, NO_STORE, NO_FETCH]],
  ])('with flags %d, a load, a store and a fetch in user mode give %j', (flags, expected) => {
    const { attempt } = mapped(flags);
    expect([Access.LOAD, Access.STORE, Access.FETCH].map((access) => attempt(access))).toEqual(expected);
  });

  it('does not let a TLB entry cross between modes', () => {
    const { attempt } = mapped(VALID | READ);
    expect([attempt(Access.LOAD, false), attempt(Access.LOAD, true)]).toEqual([PHYSICAL, NO_LOAD]);
  });

  it('marks a page accessed on a load, and dirty on a later store', () => {
    const { bus, attempt } = mapped(VALID | USER | READ | WRITE);
    const marks = () => bus.read(LEAF_ENTRY, 4) & (ACCESSED | DIRTY);
    attempt(Access.LOAD);
    expect(marks()).toBe(ACCESSED);
    attempt(Access.STORE);
    expect(marks()).toBe(ACCESSED | DIRTY);
  });

  it('keeps a stale translation until it is flushed', () => {
    const { bus, mmu, attempt } = mapped(VALID | USER | READ);
    attempt(Access.LOAD);
    bus.write(LEAF_ENTRY, 4, 0);
    expect(attempt(Access.LOAD)).toBe(PHYSICAL);
    mmu.flush(ADDRESS);
    expect(attempt(Access.LOAD)).toBe(NO_LOAD);
  });

  it.each([
    [0, NO_LOAD],
    [Pte.GLOBAL, PHYSICAL],
  ])('after a change to an empty table, a page with flag %d gives %s until a flush', (flag, expected) => {
    const { mmu, attempt } = mapped(VALID | USER | READ | flag);
    attempt(Access.LOAD);
    mmu.switchTo(0);
    expect(attempt(Access.LOAD)).toBe(expected);
    mmu.flush();
    expect(attempt(Access.LOAD)).toBe(NO_LOAD);
  });

  it('maps 4 MiB from the root, if the frame is aligned', () => {
    const { bus, mmu, attempt } = mapped(0);
    bus.write(ROOT_ENTRY, 4, (0x400 << 10) | VALID | USER | READ);
    expect(attempt(Access.LOAD)).toBe(0x405123);
    bus.write(ROOT_ENTRY, 4, (0x401 << 10) | VALID | USER | READ);
    mmu.flush();
    expect(attempt(Access.LOAD)).toBe(NO_LOAD);
  });

  it('is not changed by a peek', () => {
    const { bus, mmu } = mapped(VALID | USER | READ);
    expect([mmu.peek(ADDRESS), bus.read(LEAF_ENTRY, 4) & ACCESSED]).toEqual([PHYSICAL, 0]);
  });

  it('leaves no part of a store that faults on its second page', () => {
    // The root table, in frame 0x10, maps the first 4 MiB to themselves and nothing else.
    const { cpu, machine } = runBare(`
      li t0, 0x10000\n li t1, ${VALID | READ | WRITE | EXECUTE}\n sw t1, (t0)
      li t0, 0x80000010\n csrw satp, t0
      li t0, 0x3ffffe\n li t1, -1\n sw t1, (t0)`);
    expect([cpu.scause, cpu.stval, machine.bus.read(0x3ffffe, 2)]).toEqual([
      Cause.STORE_PAGE_FAULT,
      0x400000,
      0,
    ]);
  });
});
