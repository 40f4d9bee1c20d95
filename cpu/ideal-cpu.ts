/**
 * The processor of textbook exercises, on which only the jobs' own work takes time. Every instruction and
 * kernel step still runs, but in no time at all, except `burn`, which passes its whole count in one go.
 *
 * Many things can therefore happen at one instant, so they are given an order. First each CPU runs until
 * it would let time pass. Then come the interrupts that they have sent each other, and last the timers.
 */
import type { Bus } from './bus';
import { Cpu, type Supervisor } from './cpu';
import { type Burner, setBurnCount } from './execute/burn';
import { Line } from './trap';

export function createIdealCpus(count: number, bus: Bus, supervisor: Supervisor): IdealCpu[] {
  const cpus: IdealCpu[] = [];
  for (let id = 0; id < count; id++) cpus.push(new IdealCpu(id, bus, supervisor, cpus));
  return cpus;
}

export class IdealCpu extends Cpu implements Burner {
  /** A `burn` makes no progress before this cycle. It is how a process switch is given a cost. */
  stalledUntil = 0;
  /** The `burn` in progress, during which the CPU counts as halted. */
  private burn: { readonly from: number; readonly until: number } | undefined;
  private burned = 0;
  /** The lines that may interrupt the next step. */
  private heard = 0;
  private lineRaisedAt = 0;

  constructor(
    id: number,
    bus: Bus,
    supervisor: Supervisor,
    private readonly everyCpu: readonly IdealCpu[],
  ) {
    super(id, bus, supervisor);
  }

  override get userCycles(): number {
    return this.burned;
  }

  override get pendingLines(): number {
    return this.heard && super.pendingLines & this.heard;
  }

  override get readyAt(): number {
    const { busyAt, stimecmp } = this;
    if (busyAt <= stimecmp) return busyAt;
    const timerAt = Math.max(this.cycle, stimecmp);
    return this.othersAreQuiet(timerAt) ? timerAt : busyAt;
  }

  /** Whether no other CPU has anything left to do by a cycle, its timer aside. */
  othersAreQuiet(cycle: number): boolean {
    for (const other of this.everyCpu) if (other !== this && other.busyAt <= cycle) return false;
    return true;
  }

  override run(): void {
    const { cycle } = this;
    super.run(0);
    this.cycle = cycle;
    this.heard = 0;
  }

  burnAtOnce(cycles: number): void {
    const from = Math.max(this.cycle, this.stalledUntil);
    this.burn = { from, until: from + cycles };
    this.halted = true;
  }

  override wake(): void {
    const { burn, readyAt } = this;
    if (readyAt !== burn?.until) this.heard = this.othersAreQuiet(readyAt) ? -1 : ~Line.TIMER;
    if (burn) {
      const reached = Math.max(readyAt, burn.from);
      this.burned += reached - burn.from;
      setBurnCount(this, burn.until - reached);
    } else this.haltedCycles += readyAt - this.cycle;
    this.burn = undefined;
    this.cycle = readyAt;
    this.halted = false;
  }

  override raiseLine(line: number, at: number): void {
    if (!this.hasLineUp) this.lineRaisedAt = at;
    super.raiseLine(line, at);
  }

  private get hasLineUp(): boolean {
    return (super.pendingLines & this.sie & ~Line.TIMER) !== 0;
  }

  /** As `readyAt`, without the timer. */
  private get busyAt(): number {
    if (!this.halted) return this.cycle;
    const lineAt = this.hasLineUp ? Math.max(this.cycle, this.lineRaisedAt) : Infinity;
    return Math.min(lineAt, this.burn?.until ?? Infinity);
  }
}
