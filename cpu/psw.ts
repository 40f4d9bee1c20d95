/** The program status word. `sstatus` is a view of three of its bits, at the same positions. */

export const Psw = {
  /** The mode bit: set in kernel mode, clear in user mode. */
  KERNEL: 1 << 0,
  /** Clear masks interrupts in kernel mode. User mode can never mask them. */
  INTERRUPTS: 1 << 1,
  PREVIOUS_INTERRUPTS: 1 << 5,
  PREVIOUS_KERNEL: 1 << 8,
  /** Division by zero traps, instead of giving RISC-V's usual result. */
  TRAP_DIVIDE: 1 << 16,
  V: 1 << 28,
  C: 1 << 29,
  Z: 1 << 30,
  N: 1 << 31,
} as const;

export const CONDITION_CODES = Psw.N | Psw.Z | Psw.C | Psw.V;
export const SSTATUS_BITS = Psw.INTERRUPTS | Psw.PREVIOUS_INTERRUPTS | Psw.PREVIOUS_KERNEL;

const MODE_BITS = Psw.KERNEL | SSTATUS_BITS;

/** A trap remembers the mode and the interrupt state, enters kernel mode and masks interrupts. */
export function pswAfterTrap(psw: number): number {
  const previousMode = psw & Psw.KERNEL ? Psw.PREVIOUS_KERNEL : 0;
  const previousInterrupts = psw & Psw.INTERRUPTS ? Psw.PREVIOUS_INTERRUPTS : 0;
  return (psw & ~MODE_BITS) | Psw.KERNEL | previousMode | previousInterrupts;
}

/** `sret` brings back what the trap remembered. */
export function pswAfterReturn(psw: number): number {
  const mode = psw & Psw.PREVIOUS_KERNEL ? Psw.KERNEL : 0;
  const interrupts = psw & Psw.PREVIOUS_INTERRUPTS ? Psw.INTERRUPTS : 0;
  return (psw & ~MODE_BITS) | mode | interrupts | Psw.PREVIOUS_INTERRUPTS;
}

/** The condition codes of `left - right`. As on ARM, C means that nothing was borrowed. */
export function pswAfterCompare(psw: number, left: number, right: number): number {
  const difference = (left - right) | 0;
  return (
    (psw & ~CONDITION_CODES) |
    (difference < 0 ? Psw.N : 0) |
    (difference === 0 ? Psw.Z : 0) |
    (left >>> 0 >= right >>> 0 ? Psw.C : 0) |
    (difference !== left - right ? Psw.V : 0)
  );
}
