/**
 * kswapd, the swapper. It decides which processes are in memory, frees frames, and otherwise sleeps:
 * while memory is plentiful it is never woken and has no timer.
 */
import type { Caller, Kernel } from '../kernel';
import type { MemoryManager } from '../memory/manager';
import { sleep, wakeAll } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import type { KernelCode } from '../steps';
import type { KernelThread } from '../tasks/kernel-threads';
import type { Process } from '../tasks/process';
import { FIRST_REUSED_PID } from '../tasks/table';
import { LoadControl, REVIEW_PERIOD, suspendedBySwapper } from './load-control';
import { Reclaimer } from './reclaim';

export class Swapper implements KernelThread {
  readonly name = 'kswapd';
  readonly nice = -20;
  /** The last of the pids that are never given out twice. Programs are numbered from 4. */
  readonly pid = FIRST_REUSED_PID - 1;
  readonly reclaimer: Reclaimer;
  readonly loadControl = new LoadControl();
  /** Longest suspended first. */
  readonly suspended = new Set<Process>();
  private readonly hasWork = new WaitQueue('kswapd', 'memory to run short');

  constructor(memory: MemoryManager) {
    this.reclaimer = new Reclaimer(memory);
  }

  *main({ kernel }: Caller, shouldStop: () => boolean): KernelCode {
    const { reclaimer, loadControl } = this;
    while (!shouldStop()) {
      yield* loadControl.review(kernel);
      if (reclaimer.hasWork) {
        yield* reclaimer.work(kernel);
        continue;
      }
      const retryAt = reclaimer.hasWaiters ? kernel.processors.now + REVIEW_PERIOD : Infinity;
      yield* sleep(
        kernel,
        [this.hasWork],
        'interruptible',
        Math.min(retryAt, loadControl.nextReviewAt(kernel)),
      );
      if (reclaimer.hasWaiters) reclaimer.begin(kernel);
    }
  }

  wake(kernel: Kernel, why: string): KernelCode {
    return wakeAll(kernel, this.hasWork, why);
  }

  /** A thread of a suspended process has had its event. */
  *becameReady(kernel: Kernel, process: Process): KernelCode {
    if (!process.suspension?.isAutomatic) return;
    yield* this.loadControl.resumeIfUrgent(kernel, process);
    this.loadControl.reviewSoon();
    yield* this.wake(kernel, `suspended pid ${process.pid} is ready`);
  }

  /** Whether the end of a process can matter here. Usually it cannot, and exit is spared the call. */
  get isInterested(): boolean {
    return this.suspended.size > 0 || this.reclaimer.hasWaiters;
  }

  *processEnded(kernel: Kernel, process: Process): KernelCode {
    this.suspended.delete(process);
    process.suspension = undefined;
    if (!this.reclaimer.hasWaiters && suspendedBySwapper(kernel).length === 0) return;
    this.loadControl.memoryFreed();
    yield* this.wake(kernel, `pid ${process.pid} has freed its memory`);
  }
}
