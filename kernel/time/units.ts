/** Between cycles and the units that programs and people use. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';

/** The unit of times in /proc and in SIGCHLD. Linux calls it USER_HZ. */
export const CLOCK_TICKS_PER_SECOND = 100;

/** The calendar time at which every machine boots, so that runs repeat: the start of 2025, in seconds. */
export const BOOT_TIME = 1_735_689_600;

export function toClockTicks(cycles: number): number {
  return Math.floor((cycles * CLOCK_TICKS_PER_SECOND) / CYCLES_PER_SECOND);
}

/** From '' and '.01' to '.99'. Every decision of the scheduler prints times, and printing a fraction is slow. */
const HUNDREDTHS = Array.from({ length: 100 }, (_, count) => String(count / 100).slice(1));

export function milliseconds(cycles: number): string {
  const hundredths = Math.round((cycles * 100) / CYCLES_PER_MS);
  const size = Math.abs(hundredths);
  return `${hundredths < 0 ? '-' : ''}${Math.floor(size / 100)}${HUNDREDTHS[size % 100] ?? ''} ms`;
}
