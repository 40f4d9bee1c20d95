/** The signals that have been sent to a thread, or to a process, and not yet taken. */
import { SenderCode } from '../abi/flags';
import type { SignalInfo } from './info';
import { has, type SignalSet, SYNCHRONOUS, setOf } from './set';

export class PendingSignals {
  set: SignalSet = 0n;
  /** In the order of sending. */
  private queue: SignalInfo[] = [];

  /** How many count toward RLIMIT_SIGPENDING. */
  get size(): number {
    return this.queue.reduce((count, { overflowed }) => (overflowed ? count : count + 1), 0);
  }

  add(info: SignalInfo): void {
    this.queue.push(info);
    this.set |= setOf(info.signal);
  }

  /** Takes the lowest-numbered signal of a set, a fault's before any other, and the oldest sending of it. */
  take(wanted: SignalSet): SignalInfo | undefined {
    const available = this.set & wanted;
    if (available === 0n) return undefined;
    const candidates = available & SYNCHRONOUS || available;
    const lowest = (candidates & -candidates).toString(2).length;
    const [info] = this.queue.splice(
      this.queue.findIndex(({ signal }) => signal === lowest),
      1,
    );
    if (!this.queue.some(({ signal }) => signal === lowest)) this.set &= ~setOf(lowest);
    const overrun = info.onTaken?.() ?? 0;
    return info.code === SenderCode.SI_TIMER && overrun > 0
      ? { ...info, fields: info.fields.with(1, overrun) }
      : info;
  }

  discard(unwanted: SignalSet): void {
    if ((this.set & unwanted) === 0n) return;
    for (const info of this.queue) if (has(unwanted, info.signal)) info.onTaken?.();
    this.queue = this.queue.filter(({ signal }) => !has(unwanted, signal));
    this.set &= ~unwanted;
  }
}
