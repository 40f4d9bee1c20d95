/** Between an exercise's units of time and the machine's cycles. Every time in it is a whole number of cycles. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { leastCommonMultiple } from '../../kernel/sched/textbook/planner';
import { END_OF_TIME } from '../../kernel/time/timers';
import { ExerciseError } from './errors';
import { type Fraction, toNumber } from './workload/numbers';

export class Scale {
  /** Cycles. A unit is a millisecond, unless the times are too fine or too long for that. */
  readonly unit: number;

  /** `longest` is about as far as the run can go, in units. */
  constructor(times: readonly Fraction[], longest: number) {
    const finest = leastCommonMultiple([...new Set(times.map(({ denominator }) => denominator))]);
    const fits = (unit: bigint): boolean => Number(unit) * Math.max(1, longest) <= END_OF_TIME;
    const usual = leastCommonMultiple([finest, CYCLES_PER_MS]);
    if (!fits(finest)) {
      const worst = times.reduce((most, time) => (time.denominator > most.denominator ? time : most));
      const advice =
        finest > 1n ? `round those such as ${toNumber(worst)}, or write a third as 1/3` : 'use a larger unit';
      throw new ExerciseError(
        `the times need more than 15 digits, so they cannot be counted exactly; ${advice}`,
      );
    }
    // The margin is for the cost of switches, whose number is not known yet.
    this.unit = Number(fits(usual * 1000n) ? usual : finest);
  }

  cycles({ numerator, denominator }: Fraction): number {
    return Number((numerator * BigInt(this.unit)) / denominator);
  }

  readonly units = (cycles: number): number => cycles / this.unit;

  /** In full if its decimals come to an end, and otherwise to four places. */
  readonly show = (cycles: number): string => {
    const { unit } = this;
    if (cycles % unit === 0) return String(cycles / unit);
    if (!Number.isInteger(cycles)) return rounded(cycles / unit, 4);
    const scaled = BigInt(cycles % unit) * 10n ** 16n;
    if (scaled % BigInt(unit) !== 0n) return rounded(cycles / unit, 4);
    const decimals = String(scaled / BigInt(unit))
      .padStart(16, '0')
      .replace(/0+$/, '');
    return `${(cycles - (cycles % unit)) / unit}.${decimals}`;
  };
}

/** Without trailing zeros. A small number keeps three digits, however many places that takes. */
export function rounded(value: number, places = 2): string {
  return String(Number(Math.abs(value) < 0.1 ? value.toPrecision(3) : value.toFixed(places)));
}
