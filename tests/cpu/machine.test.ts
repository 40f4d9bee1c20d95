/** The devices, and several CPUs. */
import { describe, expect, it } from 'vitest';
import { Irq } from '../../cpu/devices/interrupt-controller';
import { bareMachine, runBare } from './bare-machine';

const DEVICES =
  'li s0, 0xf0000000\n li s1, 0xf0001000\n li s2, 0xf0002000\n li t0, -1\n sw t0, 4(s0)\n li t0, 0x202\n csrw sie, t0\n';
const diskRequest = (command: number, sector: number, address: number) => `
  li t0, ${sector}\n sw t0, 0(s2)\n li t0, 1\n sw t0, 4(s2)\n li t0, ${address}\n sw t0, 8(s2)
  li t0, ${command}\n sw t0, 12(s2)\n lw a0, 16(s2)\n wfi\n lw a1, 8(s0)\n lw a2, 16(s2)\n`;

describe('devices', () => {
  it('the disk is busy for milliseconds, interrupts, and gives back what was written', () => {
    const { get, machine, cpu } = runBare(`${DEVICES} li t1, 0x8000\n li t0, 1234\n sw t0, 508(t1)
      ${diskRequest(2, 9, 0x8000)} ${diskRequest(1, 9, 0x9000)}`);
    expect([get('a0'), get('a1'), get('a2')]).toEqual([1, Irq.DISK, 0]);
    expect(machine.bus.read(0x9000 + 508, 4)).toBe(1234);
    expect(cpu.haltedCycles).toBeGreaterThan(2 * 80_000);
  });

  it.each([
    [8191, 0x8000],
    [0, 0x7fffff0],
  ])('the disk fails for sector %d at address %d', (sector, address) => {
    expect(runBare(DEVICES + diskRequest(1, sector, address)).get('a2')).toBe(2);
  });

  it('the terminal interrupts for a key, and shows what it is sent', () => {
    const bare = bareMachine(
      `${DEVICES} wfi\n lw a0, 8(s0)\n lw a1, (s1)\n lw a2, (s1)\n sw a1, (s1)\n li t0, 1\n sw t0, 4(s1)`,
    );
    bare.machine.terminal.type(Uint8Array.of(65));
    const { get, output } = bare.run();
    expect([get('a0'), get('a1'), get('a2'), output]).toEqual([Irq.TERMINAL, 65, -1, [65]]);
  });

  it('the controller serves the higher source first, and holds back a masked one', () => {
    const bare = bareMachine(
      `${DEVICES} li t0, 0b0110\n sw t0, 4(s0)\n lw a0, 8(s0)\n lw a1, 8(s0)\n lw a2, 8(s0)\n lw a3, (s0)`,
    );
    for (const irq of [1, 2, 3]) bare.machine.interrupts.raise(irq);
    const { get } = bare.run();
    expect([get('a0'), get('a1'), get('a2'), get('a3')]).toEqual([2, 1, 0, 0b1000]);
  });
});

describe('several CPUs', () => {
  const count = (increment: string, seed = 0) =>
    bareMachine(`li t0, 0x8000\n li t1, 1000\n li t3, 1\n1: ${increment}\n addi t1, t1, -1\n bnez t1, 1b`, {
      cpus: 4,
      seed,
    });
  const total = (bare: ReturnType<typeof bareMachine>) => bare.run().machine.bus.read(0x8000, 4);
  const RACY = 'lw t2, (t0)\n addi t2, t2, 1\n sw t2, (t0)';

  it('lose no update made with an AMO or with lr and sc', () => {
    expect(total(count('amoadd.w zero, t3, (t0)'))).toBe(4000);
    expect(total(count('lr.w t2, (t0)\n addi t2, t2, 1\n sc.w t2, t2, (t0)\n bnez t2, 1b'))).toBe(4000);
  });

  it('lose plain updates, in a way that the seed decides', () => {
    const totals = [1, 2, 3, 1].map((seed) => total(count(RACY, seed)));
    expect(Math.max(...totals)).toBeLessThan(4000);
    expect(new Set(totals).size).toBeGreaterThan(1);
    expect(totals[3]).toBe(totals[0]);
  });

  it('interleave alike whether they are run or stepped', () => {
    const stepped = count(RACY, 5);
    while (stepped.machine.step());
    expect(total(stepped)).toBe(total(count(RACY, 5)));
  });

  it('fail sc after a store of the same value', () => {
    expect(runBare('li t0, 0x8000\n lr.w t1, (t0)\n sb zero, 3(t0)\n sc.w a0, t1, (t0)').get('a0')).toBe(1);
  });

  it('can wake one another', () => {
    const source = `${DEVICES} bnez tp, 2f\n li t0, 3000\n1: addi t0, t0, -1\n bnez t0, 1b\n li t0, 1\n sw t0, 12(s0)\n kcall\n2: wfi`;
    expect(runBare(source, { cpus: 2 }).machine.cpus[1].cycle).toBeGreaterThan(6000);
  });
});
