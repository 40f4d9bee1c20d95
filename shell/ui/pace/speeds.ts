/** The speeds at which a machine can be watched. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../../cpu/clock';

export interface Speed {
  readonly name: string;
  /** How many of `unit` pass in a second of the wall clock. */
  readonly rate: number;
  /** A step is an instruction or a kernel step, whatever it costs. Counting steps skips idle time. */
  readonly unit: 'steps' | 'cycles';
  /** The cycles in a cell of the timeline that suit this speed. */
  readonly scale: number;
}

export const REAL_TIME: Speed = {
  name: 'real time',
  rate: CYCLES_PER_SECOND,
  unit: 'cycles',
  scale: CYCLES_PER_MS,
};

export const SPEEDS: readonly Speed[] = [
  { name: '1 instr/s', rate: 1, unit: 'steps', scale: 1 },
  { name: '10 instr/s', rate: 10, unit: 'steps', scale: 5 },
  { name: '100 instr/s', rate: 100, unit: 'steps', scale: 20 },
  { name: '1000 instr/s', rate: 1000, unit: 'steps', scale: 100 },
  { name: '1/1000 speed', rate: CYCLES_PER_SECOND / 1000, unit: 'cycles', scale: CYCLES_PER_MS / 10 },
  { name: '1/100 speed', rate: CYCLES_PER_SECOND / 100, unit: 'cycles', scale: CYCLES_PER_MS },
  { name: '1/10 speed', rate: CYCLES_PER_SECOND / 10, unit: 'cycles', scale: CYCLES_PER_MS },
  REAL_TIME,
  { name: 'flat out', rate: Infinity, unit: 'cycles', scale: CYCLES_PER_MS },
];

/** Of the speeds that are counted in cycles, the one that is nearest in ratio. */
export function nearestSpeed(rate: number): Speed {
  const distance = (speed: Speed): number => Math.abs(Math.log(speed.rate / rate));
  return SPEEDS.filter(({ unit }) => unit === 'cycles').sort((a, b) => distance(a) - distance(b))[0];
}
