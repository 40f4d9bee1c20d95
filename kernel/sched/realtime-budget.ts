/**
 * Real-time throttling. On each CPU the class sits out the rest of a period once it has had its
 * share, so that a runaway task can be killed. Times are in cycles.
 */
import { milliseconds } from '../time/units';
import type { Tunables } from './tunables';

export class RealtimeBudget {
  /** How much had been used, of the period then in progress, at the last charge. */
  private last = { at: 0, used: 0 };

  constructor(
    private readonly clock: { readonly now: number },
    private readonly tunables: Pick<Tunables, 'realtimeRuntime' | 'realtimePeriod'>,
  ) {}

  get isSpent(): boolean {
    return this.isLimited && this.used >= this.tunables.realtimeRuntime;
  }

  /** Charges for cycles that ended just now. Some of them may belong to the period before. */
  spend(cycles: number): void {
    const { now } = this.clock;
    const inThisPeriod = Math.min(cycles, now % this.tunables.realtimePeriod);
    this.last.used += cycles - inThisPeriod;
    this.last = { at: now, used: this.used + inThisPeriod };
  }

  describe(): string {
    const limit = this.isLimited ? `limit ${milliseconds(this.tunables.realtimeRuntime)}` : 'no limit';
    return `used ${milliseconds(this.used)} of this period, ${limit}${this.isSpent ? ', throttled' : ''}`;
  }

  private get isLimited(): boolean {
    return this.tunables.realtimeRuntime < this.tunables.realtimePeriod;
  }

  /** Only a tick stops a task, so it may overrun. What it took too much counts against the next period. */
  private get used(): number {
    const { realtimePeriod, realtimeRuntime } = this.tunables;
    const { at, used } = this.last;
    const periodsBegun = Math.floor(this.clock.now / realtimePeriod) - Math.floor(at / realtimePeriod);
    return periodsBegun > 0 ? Math.max(0, used - periodsBegun * realtimeRuntime) : used;
  }
}
