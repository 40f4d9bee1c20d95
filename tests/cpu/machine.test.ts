/** The devices, and several CPUs. */
import { describe, expect, it } from 'vitest';
import { DeviceAddress } from '../../cpu/bus';
import { DATA_SECTORS, DiskCommand, DiskRegister, DiskStatus } from '../../cpu/devices/disk';
import { InterruptRegister, Irq } from '../../cpu/devices/interrupt-controller';
import { TerminalRegister } from '../../cpu/devices/terminal';
import { Line } from '../../cpu/trap';
import { bareMachine, runBare } from './bare-machine';

/** Names the devices' registers, points s0 to s2 at the devices, and lets them and other CPUs end a wfi. */
const DEVICES = `
  ${Object.entries({ ...InterruptRegister, ...TerminalRegister, ...DiskRegister })
    .map(([name, offset]) => `.equ ${name}, ${offset}`)
    .join('\n')}
  li s0, ${DeviceAddress.INTERRUPTS}; li s1, ${DeviceAddress.TERMINAL}; li s2, ${DeviceAddress.DISK}
  li t0, -1; sw t0, ENABLED(s0)
  li t0, ${Line.EXTERNAL | Line.SOFTWARE}; csrw sie, t0
`;

/** Leaves the status before the interrupt in a0, the interrupt's source in a1, and the status after it in a2. */
const diskRequest = (command: number, sector: number, address: number) => `
  li t0, ${sector}; sw t0, SECTOR(s2)
  li t0, 1; sw t0, COUNT(s2)
  li t0, ${address}; sw t0, ADDRESS(s2)
  li t0, ${command}; sw t0, COMMAND(s2)
  lw a0, STATUS(s2); wfi; lw a1, CLAIM(s0); lw a2, STATUS(s2)
`;

describe('devices', () => {
  it('the disk is busy for milliseconds, interrupts, and gives back what was written', () => {
    const { get, machine, cpu } = runBare(`${DEVICES} li t1, 0x8000\n li t0, 1234\n sw t0, 508(t1)
      ${diskRequest(DiskCommand.WRITE, 9, 0x8000)} ${diskRequest(DiskCommand.READ, 9, 0x9000)}`);
    expect([get('a0'), get('a1'), get('a2')]).toEqual([DiskStatus.BUSY, Irq.DISK, DiskStatus.READY]);
    expect(machine.bus.read(0x9000 + 508, 4)).toBe(1234);
    expect(cpu.haltedCycles).toBeGreaterThan(2 * 80_000);
  });

  it.each([
    [DATA_SECTORS - 1, 0x8000],
    [0, 0x7fffff0],
  ])('the disk fails for sector %d at address %d', (sector, address) => {
    expect(runBare(DEVICES + diskRequest(DiskCommand.READ, sector, address)).get('a2')).toBe(
      DiskStatus.FAILED,
    );
  });

  it('the terminal interrupts for a key, and shows what it is sent', () => {
    const bare = bareMachine(
      `${DEVICES} wfi; lw a0, CLAIM(s0); lw a1, DATA(s1); lw a2, DATA(s1)
       sw a1, DATA(s1); li t0, 1; sw t0, SEND(s1)`,
    );
    bare.machine.terminal.type(Uint8Array.of(65));
    const { get, output } = bare.run();
    expect([get('a0'), get('a1'), get('a2'), output]).toEqual([Irq.TERMINAL, 65, -1, [65]]);
  });

  it('the controller serves the higher source first, and holds back a masked one', () => {
    const bare = bareMachine(
      `${DEVICES} li t0, ${(1 << Irq.TERMINAL) | (1 << Irq.DISK)}; sw t0, ENABLED(s0)
       lw a0, CLAIM(s0); lw a1, CLAIM(s0); lw a2, CLAIM(s0); lw a3, PENDING(s0)`,
    );
    for (const irq of [Irq.TERMINAL, Irq.DISK, Irq.OPERATOR]) bare.machine.interrupts.raise(irq);
    const { get } = bare.run();
    expect([get('a0'), get('a1'), get('a2'), get('a3')]).toEqual([
      Irq.DISK,
      Irq.TERMINAL,
      0,
      1 << Irq.OPERATOR,
    ]);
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
    const source = `${DEVICES}
         bnez tp, 2f; li t0, 3000
      1: addi t0, t0, -1; bnez t0, 1b
         li t0, 1; sw t0, INTERRUPT_CPU(s0); kcall
      2: wfi`;
    expect(runBare(source, { cpus: 2 }).machine.cpus[1].cycle).toBeGreaterThan(6000);
  });
});
