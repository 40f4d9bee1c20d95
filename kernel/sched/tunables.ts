/** The scheduler's settings, with Linux's defaults. /proc/sys/kernel changes them. Times are in cycles. */
import { CYCLES_PER_MS } from '../../cpu/clock';

export const DEFAULT_ROUND_ROBIN_SLICE = 100 * CYCLES_PER_MS;

export class Tunables {
  /** Every fair task runs once within this time, unless there are too many. */
  latency: number;
  minGranularity: number;
  wakeupGranularity: number;
  /** Share the CPU equally among users first, and only then among each user's tasks. */
  groupByUser = false;

  /** How often an ideal CPU ticks while fair tasks compete. */
  idealTick = CYCLES_PER_MS;

  roundRobinSlice = DEFAULT_ROUND_ROBIN_SLICE;
  realtimePeriod = 1000 * CYCLES_PER_MS;
  /** How much of each period real-time tasks may use; Infinity turns throttling off. */
  realtimeRuntime = 950 * CYCLES_PER_MS;

  /** How often a busy CPU compares its load with the others'. */
  balancePeriod = 4 * CYCLES_PER_MS;
  /** A task that ran this recently is cache-hot, and a CPU that has just gone idle leaves it be. */
  cacheHotTime = 0.5 * CYCLES_PER_MS;
  /** What a task pays, in place of cache misses, when it starts on a CPU other than its last. */
  migrationPenalty = 0.05 * CYCLES_PER_MS;

  constructor(cpus: number) {
    // With more CPUs a ready task finds one sooner, so longer slices do less harm.
    const scale = 1 + Math.floor(Math.log2(Math.min(cpus, 8)));
    this.latency = 6 * CYCLES_PER_MS * scale;
    this.minGranularity = 0.75 * CYCLES_PER_MS * scale;
    this.wakeupGranularity = CYCLES_PER_MS * scale;
  }
}
