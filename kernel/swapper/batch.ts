/**
 * The long-term scheduler. A batch job is created and then left in New. It is admitted when fewer jobs than the
 * limit are running, so the limit is the degree of multiprogramming.
 */
import { BatchOrder } from '../abi/flags';
import type { Kernel } from '../kernel';
import { wakeAll } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import type { KernelCode } from '../steps';
import type { Process } from '../tasks/process';
import { setState } from '../tasks/state';
import { type Suspension, suspendProcess } from './suspension';

/** By BatchOrder. */
export const BATCH_ORDERS: readonly string[] = ['arrival', 'priority', 'mix'];

export interface Job {
  /** Lower is more urgent. */
  readonly priority: number;
  /** As its submitter declared. */
  readonly isIoBound: boolean;
}

const NO_ROOM_YET: Suspension = {
  reason: 'swapping',
  why: 'it is admitted, but others are waiting for memory',
  isAutomatic: true,
};

export class BatchQueue {
  limit = 2;
  order: number = BatchOrder.BATCH_ARRIVAL;
  /** In order of arrival. */
  readonly waiting = new Map<Process, Job>();
  readonly admitted = new Map<Process, Job>();
  readonly drained = new WaitQueue('batch_wait', 'the batch jobs to end');

  get isEmpty(): boolean {
    return this.waiting.size + this.admitted.size === 0;
  }

  submit(kernel: Kernel, process: Process, job: Job): KernelCode {
    this.waiting.set(process, job);
    return this.admitAll(kernel);
  }

  *admitAll(kernel: Kernel): KernelCode {
    while (this.waiting.size > 0 && this.admitted.size < this.limit) {
      const { process, job, why } = this.choose();
      this.admitted.set(process, job);
      kernel.events.emit({ kind: 'admit', process: process.pid, why });
      if (!process.suspension && kernel.swapper.loadControl.isOverloaded(kernel)) {
        yield* suspendProcess(kernel, process, NO_ROOM_YET);
      }
      this.release(kernel, process, `admitted: ${why}`);
    }
  }

  /** Takes a job out of New. One that has been killed goes this way too, whatever the limit, in order to end. */
  release(kernel: Kernel, process: Process, why: string): void {
    this.waiting.delete(process);
    setState(kernel, process.leader, process.suspension ? 'suspended' : 'ready', why);
    if (!process.suspension) kernel.scheduler.activate(process.leader, 'new');
  }

  *processEnded(kernel: Kernel, process: Process): KernelCode {
    if (this.admitted.delete(process)) yield* this.admitAll(kernel);
    if (this.isEmpty) yield* wakeAll(kernel, this.drained, 'the last batch job has ended');
  }

  private choose(): { process: Process; job: Job; why: string } {
    const jobs = [...this.waiting].map(([process, job]) => ({ process, job }));
    if (this.order === BatchOrder.BATCH_PRIORITY) {
      const best = jobs.reduce((first, each) => (each.job.priority < first.job.priority ? each : first));
      return { ...best, why: `its priority, ${best.job.priority}, is the most urgent` };
    }
    if (this.order === BatchOrder.BATCH_MIX) {
      const excess = [...this.admitted.values()].reduce(
        (sum, { isIoBound }) => sum + (isIoBound ? 1 : -1),
        0,
      );
      const balancing = excess === 0 ? undefined : jobs.find(({ job }) => job.isIoBound === excess < 0);
      if (balancing)
        return { ...balancing, why: `too few ${excess < 0 ? 'I/O' : 'CPU'}-bound jobs are running` };
    }
    return { ...jobs[0], why: 'it has waited longest' };
  }
}
