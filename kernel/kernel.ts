/** The kernel's parts. boot.ts builds them; none of them is global, so many machines can run at once. */

import type { Machine } from '../cpu/machine';
import type { SeededRandom } from '../cpu/random';
import type { DiskDriver } from './drivers/disk';
import type { Tty } from './drivers/tty';
import type { EventStream } from './events';
import type { Location } from './files/path';
import type { PipeBudget } from './files/pipe';
import type { MemoryManager } from './memory/manager';
import type { OperatorConsole } from './operator';
import type { Processors } from './processors';
import type { Scheduler } from './sched/scheduler';
import type { Statistics } from './statistics';
import type { BatchQueue } from './swapper/batch';
import type { Swapper } from './swapper/swapper';
import type { FutexTable } from './sync/futex';
import type { KernelThreads } from './tasks/kernel-threads';
import type { TaskTable } from './tasks/table';
import type { Task } from './tasks/task';
import type { Timers } from './time/timers';

export interface Kernel {
  readonly machine: Machine;
  readonly processors: Processors;
  readonly events: EventStream;
  readonly statistics: Statistics;
  readonly tasks: TaskTable;
  readonly kernelThreads: KernelThreads;
  readonly scheduler: Scheduler;
  readonly timers: Timers;
  readonly memory: MemoryManager;
  readonly swapper: Swapper;
  readonly batch: BatchQueue;
  readonly futexes: FutexTable;
  readonly pipes: PipeBudget;
  readonly root: Location;
  readonly tty: Tty;
  readonly disk: DiskDriver;
  readonly operator: OperatorConsole;
  readonly random: SeededRandom;
  readonly entryPoints: EntryPoints;
  readonly loader: LoaderSettings;
  /** Whether a task can lose the CPU in the middle of a system call. */
  readonly preemptible: boolean;
}

/** The labels of programs/boot/trap.s. */
export interface EntryPoints {
  readonly trapEntry: number;
  readonly inKernel: number;
  readonly idle: number;
}

/** What execve needs from outside the kernel. ELF is the only form in which code comes in. */
export interface LoaderSettings {
  /** programs/boot/hosted.s */
  readonly hostedImage: Uint8Array;
  /** programs/boot/sigreturn.s */
  readonly sigreturnImage: Uint8Array;
  /** Turns a source file into ELF, and shows the user any errors. Undefined if it is not a source file. */
  translate(path: string, content: Uint8Array): Uint8Array | 'has errors' | undefined;
}

/** The kernel, and the task on whose behalf it is working. */
export interface Caller {
  readonly kernel: Kernel;
  readonly task: Task;
}
