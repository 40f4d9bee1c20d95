/**
 * What one task or one CPU has been doing over time. Each change is kept as running totals, so the time
 * spent in any interval is a subtraction. Old changes are thinned out, which blurs only detail that no
 * timeline ending at the present could show, and keeps the memory bounded.
 */
import { CYCLES_PER_SECOND } from '../../../cpu/clock';

export const ACTIVITIES = ['user', 'kernel', 'ready', 'blocked', 'stopped'] as const;
export type Activity = (typeof ACTIVITIES)[number];
/** In cycles. What is missing from the whole was idle time, or before or after the task's life. */
export type TimeSpent = Record<Activity, number>;

/** An entry is a cycle, and then a total for each activity. */
const STRIDE = 1 + ACTIVITIES.length;
/** Detail is kept down to this fraction of its age. */
const RESOLUTION = 1 / 160;
const HORIZON = 60 * CYCLES_PER_SECOND;

export class Track {
  activity: Activity | undefined;
  private entries = new Float64Array(16 * STRIDE);
  /** Where the latest entry starts. */
  private last = 0;

  constructor(startedAt: number) {
    this.entries[0] = startedAt;
  }

  get changedAt(): number {
    return this.entries[this.last];
  }

  change(cycle: number, activity: Activity | undefined): void {
    if (activity === this.activity) return;
    const elapsed = cycle - this.changedAt;
    if (elapsed > 0) {
      if (this.last + STRIDE === this.entries.length) this.makeRoom();
      this.copyEntry(this.last, this.last + STRIDE);
      this.last += STRIDE;
      this.entries[this.last] = cycle;
      if (this.activity) this.entries[this.last + 1 + ACTIVITIES.indexOf(this.activity)] += elapsed;
    }
    this.activity = activity;
  }

  between(from: number, to: number): TimeSpent {
    const [start, end] = [this.entryAt(from), this.entryAt(to)];
    const spent = (field: number): number => this.total(field, end, to) - this.total(field, start, from);
    return { user: spent(1), kernel: spent(2), ready: spent(3), blocked: spent(4), stopped: spent(5) };
  }

  private total(field: number, entry: number, cycle: number): number {
    const { entries } = this;
    const elapsed = Math.max(0, cycle - entries[entry]);
    const known = entries[entry + field];
    if (entry === this.last) return this.activity === ACTIVITIES[field - 1] ? known + elapsed : known;
    const next = entry + STRIDE;
    return known + ((entries[next + field] - known) * elapsed) / (entries[next] - entries[entry]);
  }

  /** The last entry at or before a cycle, or else the first. */
  private entryAt(cycle: number): number {
    let [low, high] = [0, this.last / STRIDE];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.entries[middle * STRIDE] <= cycle) low = middle;
      else high = middle - 1;
    }
    return low * STRIDE;
  }

  private makeRoom(): void {
    const { entries, last, changedAt } = this;
    let kept = 0;
    for (let entry = STRIDE; entry <= last; entry += STRIDE) {
      const next = entry < last ? entries[entry + STRIDE] : Infinity;
      const age = changedAt - next;
      if (age > HORIZON || next - entries[kept] < age * RESOLUTION) continue;
      kept += STRIDE;
      this.copyEntry(entry, kept);
    }
    this.last = kept;
    if (kept < entries.length * 0.7) return;
    this.entries = new Float64Array(STRIDE * Math.ceil((entries.length / STRIDE) * 1.5));
    this.entries.set(entries);
  }

  private copyEntry(from: number, to: number): void {
    for (let field = 0; field < STRIDE; field++) this.entries[to + field] = this.entries[from + field];
  }
}
