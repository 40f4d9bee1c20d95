/** An ideal CPU has no periodic tick. It gets one only at the instant that the running task's class asks for. */
import type { Processor, Processors } from '../processors';
import type { Task } from '../tasks/task';
import type { Timers } from '../time/timers';
import type { SchedClass } from './class';
import type { Scheduler } from './scheduler';

export class IdealTicks {
  constructor(
    private readonly scheduler: Scheduler,
    private readonly processors: Processors,
    private readonly timers: Timers,
  ) {}

  ask(processor: Processor, running: Task, when?: 'just ticked'): void {
    if (processor.needResched || !running.scheduling.picked) return;
    const { now } = this.processors;
    const queue = this.scheduler.queueOf(running);
    const nextTick = (from: number): number => queue.nextTick?.(running, from) ?? Infinity;
    const at = nextTick(Math.max(now, this.scheduler.switchCost.endsAt(processor)));
    this.timers.tickBy(processor, at === now && when === 'just ticked' ? nextTick(now + 1) : at);
  }

  /** A newcomer may shorten the turn of any task that is running. */
  taskJoined({ queues }: SchedClass): void {
    if (!queues[0].nextTick) return;
    for (const processor of this.processors.all) {
      this.scheduler.charge(processor);
      this.ask(processor, processor.current);
    }
  }
}
