/** Times as they lie in a program's memory. */
import { CYCLES_PER_SECOND, NS_PER_CYCLE } from '../../cpu/clock';
import { fail } from '../errors';
import { join64, split64, type UserMemory } from '../memory/user';

export const TIMESPEC_SIZE = 16;

/** A timespec is 64-bit seconds and nanoseconds. The result is in cycles since `epoch`, rounded up. */
export function readTimespec(user: UserMemory, address: number, epoch = 0): number {
  // A 32-bit C library leaves the top half of the nanoseconds as padding.
  const [low, high, nanoseconds] = user.readWords(address, 4);
  if (high < 0 || nanoseconds < 0 || nanoseconds >= 1e9) fail('EINVAL');
  return (join64(low, high) - epoch) * CYCLES_PER_SECOND + Math.ceil(nanoseconds / NS_PER_CYCLE);
}

export function timespecWords(cycles: number, epoch = 0): number[] {
  const seconds = Math.floor(cycles / CYCLES_PER_SECOND) + epoch;
  return [...split64(seconds), (cycles % CYCLES_PER_SECOND) * NS_PER_CYCLE, 0];
}

const CYCLES_PER_MICROSECOND = CYCLES_PER_SECOND / 1e6;

/** A timeval, the older form, is 32-bit seconds and microseconds. */
export function timevalToCycles(seconds: number, microseconds: number): number {
  if (seconds < 0 || microseconds < 0 || microseconds >= 1e6) fail('EINVAL');
  return seconds * CYCLES_PER_SECOND + microseconds * CYCLES_PER_MICROSECOND;
}

/** Rounds up, so that a running timer never reads as zero. */
export function timevalWords(cycles: number): number[] {
  const microseconds = Math.ceil(cycles / CYCLES_PER_MICROSECOND);
  return [Math.floor(microseconds / 1e6), microseconds % 1e6];
}
