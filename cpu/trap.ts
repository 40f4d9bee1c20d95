/** Why the CPU leaves a program for the kernel: the values of `scause`. */

const INTERRUPT = 0x80000000;

export const Cause = {
  MISALIGNED_JUMP: 0,
  FETCH_ACCESS: 1,
  ILLEGAL_INSTRUCTION: 2,
  BREAKPOINT: 3,
  MISALIGNED_LOAD: 4,
  LOAD_ACCESS: 5,
  MISALIGNED_STORE: 6,
  STORE_ACCESS: 7,
  USER_ECALL: 8,
  KERNEL_ECALL: 9,
  FETCH_PAGE_FAULT: 12,
  LOAD_PAGE_FAULT: 13,
  STORE_PAGE_FAULT: 15,
  /** In the range that RISC-V leaves to the implementation. */
  DIVIDE_BY_ZERO: 24,
  SOFTWARE_INTERRUPT: INTERRUPT + 1,
  TIMER_INTERRUPT: INTERRUPT + 5,
  EXTERNAL_INTERRUPT: INTERRUPT + 9,
} as const;

const CAUSE_NAMES = new Map<number, string>(
  Object.entries(Cause).map(([name, cause]) => [cause, name.toLowerCase().replaceAll('_', ' ')]),
);

export function causeName(cause: number): string {
  return CAUSE_NAMES.get(cause) ?? `cause ${cause}`;
}

export function isInterrupt(cause: number): boolean {
  return cause >= INTERRUPT;
}

/** The interrupt lines, as bits of `sip` (pending) and `sie` (enabled). */
export const Line = { SOFTWARE: 1 << 1, TIMER: 1 << 5, EXTERNAL: 1 << 9 } as const;
export const ALL_LINES = Line.SOFTWARE | Line.TIMER | Line.EXTERNAL;

/** RISC-V's order of priority: devices, then other CPUs, then the clock. */
export function mostUrgentInterrupt(lines: number): number {
  if (lines & Line.EXTERNAL) return Cause.EXTERNAL_INTERRUPT;
  return lines & Line.SOFTWARE ? Cause.SOFTWARE_INTERRUPT : Cause.TIMER_INTERRUPT;
}

/**
 * Thrown by an instruction that cannot finish, before it has changed anything: that is what makes
 * traps precise. It is no Error, because it is routine and needs no stack trace.
 */
export class Fault {
  constructor(
    readonly cause: number,
    /** For `stval`: the address at fault, or the illegal word. */
    readonly value: number,
  ) {}
}
