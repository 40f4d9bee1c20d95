/** What the threads of one process have in common. Linux calls it a thread group. */

import { Signal } from '../abi/signals';
import type { Port } from '../ports/port';
import { WaitQueue } from '../sched/wait-queue';
import { PendingSignals } from '../signals/pending';
import type { Suspension } from '../swapper/suspension';
import type { IntervalTimer } from '../time/interval-timer';
import type { Ending } from './ending';
import { Limits } from './limits';
import type { Task } from './task';

/** Times are in cycles. */
export class Usage {
  userTime = 0;
  kernelTime = 0;
  pageFaults = 0;
  /** Those that waited for the disk. They are not in `pageFaults`. */
  majorFaults = 0;
  voluntarySwitches = 0;
  involuntarySwitches = 0;
  peakPages = 0;

  get cpuTime(): number {
    return this.userTime + this.kernelTime;
  }

  addTime(user: number, kernel: number): void {
    this.userTime += user;
    this.kernelTime += kernel;
  }

  addSwitch(wasPreempted: boolean): void {
    if (wasPreempted) this.involuntarySwitches++;
    else this.voluntarySwitches++;
  }

  add(other: Usage): Usage {
    this.addTime(other.userTime, other.kernelTime);
    this.pageFaults += other.pageFaults;
    this.majorFaults += other.majorFaults;
    this.voluntarySwitches += other.voluntarySwitches;
    this.involuntarySwitches += other.involuntarySwitches;
    this.peakPages = Math.max(this.peakPages, other.peakPages);
    return this;
  }
}

export interface Session {
  readonly id: number;
  readonly groups: Set<ProcessGroup>;
}

export interface ProcessGroup {
  readonly id: number;
  readonly session: Session;
  readonly members: Set<Process>;
}

export class Process {
  /** The first thread. If it exits early it stays, as a zombie, until the others have gone. */
  leader: Task;
  /** The threads that have not exited. */
  readonly threads = new Set<Task>();
  /** The thread that made this process, or has adopted it. Process 0 is its own parent. */
  parent: Task;
  group: ProcessGroup = { id: 0, session: { id: 0, groups: new Set() }, members: new Set() };
  limits = new Limits();
  /** Signals sent to the process, which any of its threads may take. */
  readonly pending = new PendingSignals();
  /** What the parent is sent when this process ends. */
  exitSignal: number = Signal.SIGCHLD;
  hasExecuted = false;
  /** Adopts orphaned descendants in place of init. */
  isSubreaper = false;
  /** The ways into its address space that it has opened. */
  readonly ports = new Set<Port>();

  /** Set once the whole process is on its way out. */
  ending: Ending | undefined = undefined;
  /** A stop that is under way or complete, with the threads that have yet to obey it. */
  stop: { readonly signal: number; readonly stillRunning: Set<Task> } | undefined = undefined;
  suspension: Suspension | undefined = undefined;
  /** When it was last resumed, or else created. */
  residentSince = 0;
  /** A stop or a continue that waitid has not yet reported. */
  news: 'stopped' | 'continued' | undefined = undefined;

  readonly childChanged = new WaitQueue('do_wait', 'a child to end');
  readonly threadEnded = new WaitQueue('de_thread', 'another thread to end');

  /** Of every thread, living or not. */
  readonly usage = new Usage();
  /** Of the children that have been waited for, and theirs. */
  readonly childUsage = new Usage();
  /** Those of timer_create by id, and setitimer's three by name. */
  readonly timers = new Map<number | string, IntervalTimer>();
  /** The armed timers that count its CPU time, whichever process they belong to. */
  cpuTimers: Set<IntervalTimer> | undefined = undefined;

  constructor(leader: Task) {
    this.leader = leader;
    this.parent = leader;
  }

  get pid(): number {
    return this.leader.tid;
  }

  get session(): Session {
    return this.group.session;
  }

  get isZombie(): boolean {
    return this.threads.size === 0;
  }

  get isStopped(): boolean {
    return this.stop?.stillRunning.size === 0;
  }
}
