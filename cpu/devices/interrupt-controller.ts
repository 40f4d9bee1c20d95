/** Gathers the devices' interrupts onto CPU 0's external line, and lets one CPU interrupt another. */
import type { Device } from '../bus';
import type { DeviceClock } from '../clock';
import type { Cpu } from '../cpu';
import { Line } from '../trap';

/** A source's number is also its priority: the highest pending one is served first. */
export const Irq = { TERMINAL: 1, DISK: 2, OPERATOR: 3, POWER_BUTTON: 4 } as const;

export const InterruptRegister = {
  /** Read: a bit for each source that waits. */
  PENDING: 0x00,
  /** A bit for each source that may interrupt. A masked source stays pending. */
  ENABLED: 0x04,
  /** Read: the most urgent enabled source, which then stops being pending; 0 if none. */
  CLAIM: 0x08,
  /** Write a CPU's number to raise its software line. */
  INTERRUPT_CPU: 0x0c,
} as const;

export class InterruptController implements Device {
  private pending = 0;
  private enabled = 0;

  constructor(
    private readonly cpus: readonly Cpu[],
    private readonly clock: DeviceClock,
  ) {}

  raise(irq: number): void {
    this.pending |= 1 << irq;
    this.driveLine();
  }

  readRegister(offset: number): number {
    if (offset === InterruptRegister.PENDING) return this.pending;
    if (offset === InterruptRegister.ENABLED) return this.enabled;
    return offset === InterruptRegister.CLAIM ? this.claim() : 0;
  }

  writeRegister(offset: number, value: number): void {
    if (offset === InterruptRegister.ENABLED) {
      this.enabled = value;
      this.driveLine();
    } else if (offset === InterruptRegister.INTERRUPT_CPU) {
      this.cpus[value]?.raiseLine(Line.SOFTWARE, this.clock.now);
    }
  }

  private claim(): number {
    const waiting = this.pending & this.enabled;
    if (waiting === 0) return 0;
    const irq = 31 - Math.clz32(waiting);
    this.pending &= ~(1 << irq);
    this.driveLine();
    return irq;
  }

  private driveLine(): void {
    if (this.pending & this.enabled) this.cpus[0].raiseLine(Line.EXTERNAL, this.clock.now);
    else this.cpus[0].lowerLine(Line.EXTERNAL);
  }
}
