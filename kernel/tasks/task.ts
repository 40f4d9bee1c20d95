/** The control block. To the kernel every thread is a task, and a process is a group of them. */
import { assert } from '../errors';
import type { DescriptorTable } from '../files/descriptors';
import type { FileSystemContext } from '../files/path';
import type { HostedRunner } from '../hosted/runner';
import type { AddressSpace } from '../memory/address-space';
import type { Visit } from '../ports/visit';
import { inWords, type Reason } from '../reason';
import { Scheduling } from '../sched/parameters';
import type { Sleeping, WaitQueue } from '../sched/wait-queue';
import { SignalHandlers } from '../signals/handlers';
import { ThreadSignals } from '../signals/thread';
import type { KernelCode } from '../steps';
import type { HeldLocks } from '../sync/priority-inheritance';
import type { Tracer } from '../syscalls/strace';
import { SavedContext } from './context';
import { type Credentials, ROOT } from './credentials';
import type { Ending } from './ending';
import { Process, Usage } from './process';
import type { TaskState } from './state';

export class Task {
  // Identity.

  /** The thread id. A process's id is that of its first thread. */
  tid = 0;
  name: string;
  /** Holds the parent, and whatever else the threads have in common. */
  process: Process;
  readonly children = new Set<Process>();
  credentials: Credentials = ROOT;
  /** The links of the circular list of all tasks. */
  next: Task = this;
  previous: Task = this;

  // Processor state.

  readonly context = new SavedContext();
  /** The kernel code that the task has stopped in the middle of: one entry for each trap, the innermost last. */
  readonly kernelStack: KernelCode[] = [];
  /** The body of a program written in TypeScript. */
  hosted: HostedRunner | undefined = undefined;

  // Control.

  state: TaskState = 'new';
  /** Why it is in that state. */
  reason: Reason = '';
  stateSince = 0;
  isKernelThread = false;
  /** PF_EXITING. */
  exiting = false;
  /** Set when the task has been killed, and must exit before it next reaches user mode. */
  doom: Ending | undefined = undefined;
  ending: Ending | undefined = undefined;

  readonly scheduling = new Scheduling();
  /** What it is waiting for, while it sleeps. */
  sleeping: Sleeping | undefined = undefined;
  readonly signals = new ThreadSignals();
  locks: HeldLocks | undefined = undefined;
  readonly usage = new Usage();
  startedAt = 0;

  // Resources, each counted and perhaps shared. Kernel threads and zombies have only `handlers`.
  addressSpace: AddressSpace | undefined = undefined;
  descriptorTable: DescriptorTable | undefined = undefined;
  fileSystemContext: FileSystemContext | undefined = undefined;
  handlers = new SignalHandlers();

  /** Where to write 0, and wake a futex, when the task ends. Thread libraries join on it. */
  clearChildTid = 0;
  robustList = 0;
  parentDeathSignal = 0;
  /** Where the parent of a vfork waits for this task to exec or exit. */
  vforkDone: WaitQueue | undefined = undefined;
  /** Set while a port call has taken it into another address space. */
  visit: Visit | undefined = undefined;
  tracer: Tracer | undefined = undefined;
  isInSyscall = false;

  constructor(name: string, process?: Process) {
    this.name = name;
    this.process = process ?? new Process(this);
  }

  get stateReason(): string {
    return inWords(this.reason, this);
  }

  get isLeader(): boolean {
    return this.process.leader === this;
  }

  // A task that makes a system call has all three of these.

  get memory(): AddressSpace {
    assert(this.addressSpace, 'the task has an address space');
    return this.addressSpace;
  }

  get files(): DescriptorTable {
    assert(this.descriptorTable, 'the task has a descriptor table');
    return this.descriptorTable;
  }

  get fs(): FileSystemContext {
    assert(this.fileSystemContext, 'the task has a working directory');
    return this.fileSystemContext;
  }
}
