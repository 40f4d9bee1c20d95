/** The machine's clocks, and the ways that commands read and print times. All times are in seconds. */
import { ClockId } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { Struct } from './bytes';
import { call } from './errors';

/** Stands in for `sleep infinity`: about 68 years. */
const LONGEST_TIME = 2 ** 31 - 1;
const UNIT_SECONDS: Readonly<Record<string, number>> = { '': 1, s: 1, m: 60, h: 3600, d: 86400 };

export function timespec(seconds: number): Uint8Array {
  const bounded = Math.min(seconds, LONGEST_TIME);
  const nanoseconds = Math.min(Math.round((bounded % 1) * 1e9), 1e9 - 1);
  return new Struct(16).setInt64(0, Math.floor(bounded)).setInt64(8, nanoseconds).bytes;
}

function* readClock(clock: number): Hosted<number> {
  const time = new Struct(16);
  yield* call('clock_gettime64', clock, time.bytes);
  return time.int64(0) + time.int64(8) / 1e9;
}

export function secondsSinceBoot(): Hosted<number> {
  return readClock(ClockId.CLOCK_MONOTONIC);
}

export function secondsSinceEpoch(): Hosted<number> {
  return readClock(ClockId.CLOCK_REALTIME);
}

export function* sleep(seconds: number): Hosted<void> {
  yield* call('clock_nanosleep_time64', ClockId.CLOCK_MONOTONIC, 0, timespec(seconds), 0);
}

/** Reads `0.5`, `2m` or `infinity`, as sleep and timeout do. */
export function parseDuration(text: string): number | undefined {
  if (/^inf(inity)?$/i.test(text)) return Infinity;
  const match = /^\+?((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)([smhd]?)$/.exec(text);
  return match ? Number(match[1]) * UNIT_SECONDS[match[2]] : undefined;
}

export function twoDigits(value: number): string {
  return String(Math.floor(value)).padStart(2, '0');
}

export interface CalendarTime {
  readonly weekday: string;
  readonly day: string;
  readonly month: string;
  readonly year: string;
  /** HH:MM:SS */
  readonly clock: string;
}

/** The machine keeps UTC. */
export function calendarTime(seconds: number): CalendarTime {
  const [weekday, day, month, year, clock] = new Date(seconds * 1000).toUTCString().split(/,? /);
  return { weekday, day, month, year, clock };
}
