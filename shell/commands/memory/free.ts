/** free: how much memory and swap are in use, from /proc/meminfo. */
import type { Hosted } from '../../../kernel/hosted/program';
import { printLines } from '../../libc/io';
import { type Arguments, refuseExtra } from '../../libc/options';
import { labelledValues, readProcFile } from '../../libc/proc';
import { defineCommand } from '../command';

/** In KiB. */
export interface MemoryUse {
  readonly total: number;
  readonly used: number;
  readonly free: number;
  readonly shared: number;
  readonly cached: number;
  readonly available: number;
  readonly swapTotal: number;
  readonly swapUsed: number;
}

export function* readMemoryUse(): Hosted<MemoryUse> {
  const text = yield* readProcFile('/proc/meminfo');
  const size = (label: string): number => Number(labelledValues(text, label)[0]);
  return {
    total: size('MemTotal'),
    used: size('MemTotal') - size('MemAvailable'),
    free: size('MemFree'),
    shared: size('Shmem'),
    cached: size('Cached'),
    available: size('MemAvailable'),
    swapTotal: size('SwapTotal'),
    swapUsed: size('SwapTotal') - size('SwapFree'),
  };
}

const UNITS: Readonly<Record<string, number>> = { b: 1 / 1024, k: 1, m: 1024, g: 1024 ** 2 };

function formatSize(kib: number, args: Arguments): string {
  if (!args.has('h'))
    return String(Math.floor(kib / UNITS[args.given.findLast(({ key }) => key in UNITS)?.key ?? 'k']));
  if (kib === 0) return '0B';
  const power = Math.min(2, Math.floor(Math.log2(kib) / 10));
  const value = kib / 1024 ** power;
  return `${value < 10 ? value.toFixed(1) : Math.floor(value)}${'KMG'[power]}i`;
}

export const FREE = defineCommand({
  name: 'free',
  summary: 'show how much memory and swap are in use',
  synopsis: 'free [OPTION...]',
  options: {
    '-b, --bytes': 'in bytes',
    '-k, --kibi': 'in KiB (the default)',
    '-m, --mebi': 'in MiB',
    '-g, --gibi': 'in GiB',
    '-h, --human': 'in whichever unit suits each figure',
    '-t, --total': 'add a line for memory and swap together',
  },
  *run(args) {
    refuseExtra(args.operands);
    const { total, used, free, shared, cached, available, swapTotal, swapUsed } = yield* readMemoryUse();
    const swapFree = swapTotal - swapUsed;
    const row = (label: string, cells: readonly (string | number)[]): string =>
      label.padEnd(8) +
      cells.map((cell) => (typeof cell === 'string' ? cell : formatSize(cell, args)).padStart(12)).join('');
    yield* printLines([
      row('', ['total', 'used', 'free', 'shared', 'buff/cache', 'available']),
      row('Mem:', [total, used, free, shared, cached, available]),
      row('Swap:', [swapTotal, swapUsed, swapFree]),
      ...(args.has('t') ? [row('Total:', [total + swapTotal, used + swapUsed, free + swapFree])] : []),
    ]);
    return 0;
  },
});
