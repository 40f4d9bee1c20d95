/**
 * Most kernel steps cost a fixed number of cycles. A program can make a few of them enormous, and would then keep
 * the host busy for hours while the machine's clock, and so every limit on time, hardly moved.
 */
import type { Kernel } from './kernel';

/** Cycles for each one. */
const COST = {
  bytes: 1 / 64,
  /** Of a file in /proc, a source to assemble, or the arguments of execve. */
  characters: 1,
  /** Areas, buffers, descriptors, processes, timers or parts of a path that a call goes through. */
  entries: 8,
  /** Page-table entries that a call goes through. */
  pages: 1,
  /** That one call lists of a directory. */
  names: 32,
  /** Of a line that is read a byte at a time. */
  keys: 8,
  /** That macros and repetitions produce. */
  statements: 100,
  /** Of an ELF file. */
  segments: 400,
} as const;
/** So much is covered by the step's own cost. */
const INCLUDED = {
  bytes: 2 ** 20,
  characters: 2 ** 16,
  entries: 256,
  pages: 4096,
  names: 512,
  keys: 4096,
  statements: 5000,
  segments: 128,
} as const;

export function chargeFor({ processors }: Kernel, count: number, unit: keyof typeof COST): void {
  if (count > INCLUDED[unit]) processors.spend((count - INCLUDED[unit]) * COST[unit]);
}
