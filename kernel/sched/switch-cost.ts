/**
 * On an ideal CPU a process switch is free, unless an exercise gives it a cost. That is paid whenever a CPU
 * starts a job other than the one that it ran last. Its first job is free.
 */
import { IdealCpu } from '../../cpu/ideal-cpu';
import type { Processor, Processors } from '../processors';
import type { Task } from '../tasks/task';

interface LatestSwitch {
  from?: Task;
  to?: Task;
  beganAt: number;
  endsAt: number;
}

export class SwitchCost {
  cycles = 0;
  /** By CPU. */
  private readonly latest: LatestSwitch[];

  constructor(private readonly processors: Processors) {
    this.latest = processors.all.map(() => ({ beganAt: 0, endsAt: 0 }));
  }

  /** When the job that a CPU was last given can do its own work. */
  endsAt({ id }: Processor): number {
    return this.latest[id].endsAt;
  }

  /** A switch that has begun is always finished. */
  isUnderWay({ id }: Processor): boolean {
    const { beganAt, endsAt } = this.latest[id];
    return beganAt < this.processors.now && this.processors.now < endsAt;
  }

  /** `notBefore` is for a switch that has to wait for another CPU. Asking twice costs no more. */
  begin({ id, cpu }: Processor, to: Task, notBefore = 0): void {
    const { now } = this.processors;
    const latest = this.latest[id];
    if (this.cycles === 0 || latest.to === to || !to.scheduling.declared || to.doom) return;
    // A job that was given the CPU and lost it at one instant has not run.
    if (latest.beganAt < now) latest.from = latest.to;
    latest.to = to;
    latest.beganAt = now;
    latest.endsAt = latest.from && latest.from !== to ? Math.max(now, notBefore) + this.cycles : now;
    if (cpu instanceof IdealCpu) cpu.stalledUntil = latest.endsAt;
  }
}
