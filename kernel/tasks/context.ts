/** A task's processor state, while it is not on a CPU. */
import type { Cpu } from '../../cpu/cpu';
import { CONDITION_CODES, Psw } from '../../cpu/psw';

/** The bits of the PSW that are the program's own. A change to any other would break the kernel. */
export const PROGRAM_PSW_BITS = CONDITION_CODES | Psw.TRAP_DIVIDE;
const REGISTERS = 32;

export class SavedContext {
  readonly x = newRegisters();
  /** Saved on entering the kernel, and not at a switch. */
  pc = 0;
  /** Only the program's own bits. */
  psw = 0;

  saveFrom(cpu: Cpu): void {
    this.x.set(cpu.x);
    this.psw = cpu.psw & PROGRAM_PSW_BITS;
  }

  restoreTo(cpu: Cpu): void {
    cpu.x.set(this.x);
    cpu.psw = (cpu.psw & ~PROGRAM_PSW_BITS) | this.psw;
  }
}

let slab = new Int32Array(0);

/** Several tasks share a buffer, because each buffer costs the host a call of malloc, and a cache miss at each switch. */
function newRegisters(): Int32Array {
  if (slab.length === 0) slab = new Int32Array(32 * REGISTERS);
  const registers = slab.subarray(0, REGISTERS);
  slab = slab.subarray(REGISTERS);
  return registers;
}
