/**
 * Kernel threads: tasks with no address space, which never leave kernel mode. They are scheduled like
 * any task, but ignore signals. kthreadd, process 2, makes them at boot and stops them at shutdown.
 */

import { Signal } from '../abi/signals';
import type { Caller, Kernel } from '../kernel';
import { sleep, wakeAll, wakeUp } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { kernelSignal } from '../signals/info';
import { signalProcess } from '../signals/send';
import type { KernelCode } from '../steps';
import { doExit, releaseProcess } from './exit';
import { copyProcess } from './fork';
import type { Process } from './process';
import type { Task } from './task';

export interface KernelThread {
  readonly name: string;
  readonly nice: number;
  /** In place of the next free one. */
  readonly pid?: number;
  /** Works and sleeps until `shouldStop` says to return. */
  main(caller: Caller, shouldStop: () => boolean): KernelCode;
}

export class KernelThreads {
  private started = false;
  private shuttingDown = false;
  private killed: Process[] = [];
  private readonly askedToStop = new Set<Task>();
  private readonly allStarted = new WaitQueue('kernel_init', 'the kernel threads to start');
  private readonly powerButton = new WaitQueue('kthreadd', 'the power button');

  constructor(private readonly threads: readonly KernelThread[]) {}

  *kthreadd(caller: Caller): KernelCode {
    const { kernel } = caller;
    const children: Task[] = [];
    for (const thread of this.threads) children.push(yield* this.start(caller, thread));
    this.started = true;
    yield* wakeAll(kernel, this.allStarted, 'the kernel threads have started');

    while (!this.shuttingDown) yield* sleep(kernel, [this.powerButton], 'interruptible');
    // A program may need the swapper and the disk even to end.
    for (const process of this.killed) {
      while (!process.isZombie) yield* sleep(kernel, [process.threadEnded], 'uninterruptible');
    }
    for (const child of children.reverse()) yield* this.stop(caller, child);
    kernel.events.emit({ kind: 'power-off' });
    for (;;) yield* sleep(kernel, [this.powerButton], 'interruptible');
  }

  *waitUntilStarted(kernel: Kernel): KernelCode {
    while (!this.started) yield* sleep(kernel, [this.allStarted], 'uninterruptible');
  }

  /** The power button's interrupt handler: kills every program, and leaves the rest to kthreadd. */
  *shutDown(kernel: Kernel): KernelCode {
    this.shuttingDown = true;
    for (const { leader } of kernel.tasks.processes()) {
      yield* signalProcess(kernel, leader, kernelSignal(Signal.SIGKILL, 'the operator'));
    }
    this.killed = kernel.tasks.processes().filter(({ ending }) => ending);
    yield* wakeAll(kernel, this.powerButton, 'the power button was pressed');
  }

  private *start(caller: Caller, thread: KernelThread): KernelCode<Task> {
    const main = (task: Task): KernelCode => this.run({ kernel: caller.kernel, task }, thread);
    const child = yield* copyProcess(caller, {
      flags: Signal.SIGCHLD,
      kernelStart: { name: thread.name, main },
      pid: thread.pid,
    });
    caller.kernel.scheduler.change(child, 'a kernel thread starts', () => {
      child.scheduling.nice = thread.nice;
    });
    return child;
  }

  private *run(caller: Caller, thread: KernelThread): KernelCode {
    yield* thread.main(caller, () => this.askedToStop.has(caller.task));
    yield* doExit(caller, { code: 0, signal: 0, reason: "the parent's request" });
  }

  /** Linux's kthread_stop. A kernel thread cannot be killed, only asked, and then waited for. */
  private *stop({ kernel, task }: Caller, thread: Task): KernelCode {
    this.askedToStop.add(thread);
    if (thread.state === 'interruptible') yield* wakeUp(kernel, thread, 'the kernel asked it to stop');
    while (!thread.process.isZombie) yield* sleep(kernel, [task.process.childChanged], 'uninterruptible');
    releaseProcess(kernel, thread.process);
  }
}
