/** Simulated time. It is counted in cycles, and never follows the host's clock. */
import { OrderedSet } from 'js-sdsl';

export const CYCLES_PER_SECOND = 10_000_000;
export const CYCLES_PER_MS = CYCLES_PER_SECOND / 1000;
export const NS_PER_CYCLE = 1e9 / CYCLES_PER_SECOND;

export interface Alarm<Action> {
  readonly at: number;
  readonly order: number;
  readonly action: Action;
}

/** Things to do later, by time. Those due at the same cycle keep the order in which they were set. */
export class AlarmQueue<Action> {
  /** When the first alarm is due; Infinity if there is none. */
  nextAt = Infinity;
  nextOrder = 0;
  private readonly alarms = new OrderedSet<Alarm<Action>>([], (a, b) => a.at - b.at || a.order - b.order);

  get size(): number {
    return this.alarms.size();
  }

  add(at: number, action: Action): Alarm<Action> {
    const alarm = { at, order: this.nextOrder++, action };
    this.alarms.insert(alarm);
    this.nextAt = Math.min(this.nextAt, at);
    return alarm;
  }

  /** Does nothing if the alarm has gone off already. */
  cancel(alarm: Alarm<Action>): void {
    this.alarms.eraseElementByKey(alarm);
    this.nextAt = this.alarms.front()?.at ?? Infinity;
  }

  /** Removes and returns the first alarm that is due at `now`, unless it was set too lately. */
  takeDue(now: number, beforeOrder = Infinity): Alarm<Action> | undefined {
    const alarm = this.nextAt <= now ? this.alarms.front() : undefined;
    if (!alarm || alarm.order >= beforeOrder) return undefined;
    this.cancel(alarm);
    return alarm;
  }
}

/** What a device needs of time. */
export interface DeviceClock {
  readonly now: number;
  after(cycles: number, action: () => void): void;
}
