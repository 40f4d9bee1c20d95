/** `burn`: pure computing time. It counts a1:a0 down to zero, one a cycle, so an interrupt loses none of it. */
import type { Cpu } from '../cpu';
import { Reg } from '../isa/registers';

const HALF = 2 ** 32;

/** A CPU that can skip to the end of the count, or to the interrupt that comes before it. */
export interface Burner {
  burnAtOnce(cycles: number): void;
}

export function burn(cpu: Cpu & Partial<Burner>): void {
  const count = (cpu.x[Reg.a1] >>> 0) * HALF + (cpu.x[Reg.a0] >>> 0);
  if (count === 0) return;
  cpu.nextPc = cpu.pc | 0;
  if (cpu.burnAtOnce) cpu.burnAtOnce(count);
  else if (cpu.x[Reg.a0]-- === 0) cpu.x[Reg.a1]--;
}

export function setBurnCount({ x }: Cpu, count: number): void {
  x[Reg.a0] = count % HALF;
  x[Reg.a1] = Math.floor(count / HALF);
}
