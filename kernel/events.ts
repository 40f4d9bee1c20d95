/** The event stream: everything that the kernel does, as plain data. Views, traces and tests all read it. */
import type { ErrnoName } from './abi/errno';
import type { Processors } from './processors';
import type { SuspendReason } from './swapper/suspension';
import type { Ending, EndReason, FaultReport } from './tasks/ending';
import type { TaskState } from './tasks/state';

export type Mode = 'user' | 'kernel';

/** What each kind of event carries. `task`, `from`, `to` and `child` are thread ids where they name tasks. */
interface Payloads {
  step: { path: string; index: number; count: number; title: string };
  /** The hardware has entered kernel mode. */
  trap: { cause: string; interrupt: boolean; from: Mode; pc: number; value: number };
  sret: { to: Mode; pc: number };
  interrupt: { source: InterruptSource };
  syscall: { name: string; number: number; args: number[] };
  'syscall-return': { name: string; result: number };
  'page-fault': { address: number; outcome: string };
  /** The disk has moved pages, or failed to. `slot` is the first of them. */
  swap: { direction: 'in' | 'out'; slot: number; pages: number; failed: boolean };
  'oom-kill': { process: number; name: string; pages: number };
  /** The disk begins a request. `travel` is how many sectors the head moves to reach it. */
  disk: { task: number; isWrite: boolean; sector: number; bytes: number; travel: number };
  /** `blocked` are the threads that are asleep or stopped, and so have no `state` event for this. */
  suspend: { process: number; reason: SuspendReason; why: string; blocked: readonly number[] };
  resume: { process: number; why: string; blocked: readonly number[] };
  admit: { process: number; why: string };
  /** The task will never run its program again. It still has to be scheduled, to end itself. */
  killed: { task: number; state: TaskState; isSuspended: boolean; reason: EndReason };
  state: { task: number; from: TaskState; to: TaskState; why: string };
  /** The scheduler has chosen, perhaps the task that was running. */
  pick: { task: number; class: string; why: string };
  switch: { from: number; to: number; why: string };
  'need-resched': { task: number; why: string };
  migrate: { task: number; fromCpu: number; toCpu: number; why: string };
  priority: { task: number; policy: number; nice: number; priority: number; why: string };
  /** A textbook policy has decided about a task. `rule` is the tie rule that settled it. `ready` is there only on request. */
  decision: {
    policy: string;
    task: number;
    onCpu?: number;
    outcome: 'run' | 'keep' | 'preempt' | 'wait' | 'refuse' | 'abort';
    why: string;
    rule?: number;
    ready?: readonly string[];
  };
  'policy-error': { policy: string; message: string; stack?: string };
  fork: { child: number; flags: number };
  exec: { path: string; name: string };
  'exec-error': { path: string; errno: ErrnoName; explanation?: string };
  /** `last` is set when this was the last thread of its process. */
  exit: { process: number; name: string; last: boolean } & Ending;
  reap: { task: number };
  /** A thread has called execve, and taken over the id of its process. */
  renumber: { from: number; to: number };
  signal: { task: number; signal: number; outcome: 'pending' | 'ignored' | 'merged'; fault?: FaultReport };
  'signal-delivered': { signal: number; action: 'handler' | 'ignore' | 'stop' | 'terminate' };
  'power-off': Record<never, never>;
}

export type InterruptSource = 'timer' | 'terminal' | 'disk' | 'operator' | 'power' | 'reschedule' | 'tlb';
export type EventKind = keyof Payloads;

interface Stamp {
  cycle: number;
  cpu: number;
  /** The thread id of the task that was on that CPU; 0 for the idle task. */
  pid: number;
}

type Unstamped = { [Kind in EventKind]: { kind: Kind } & Payloads[Kind] }[EventKind];
export type KernelEvent<Kind extends EventKind = EventKind> = Readonly<
  Stamp & Extract<Unstamped, { kind: Kind }>
>;

type Listener = (event: KernelEvent) => void;

/** It keeps nothing: a listener that wants a history has its own, with a bound. */
export class EventStream {
  /** Every trap or switch makes several of these kinds, so they are made only if somebody listens. */
  readonly wanted = {
    step: false,
    trap: false,
    sret: false,
    syscall: false,
    'syscall-return': false,
    state: false,
    pick: false,
    switch: false,
    'need-resched': false,
  };
  /** How many events have reached a listener. */
  count = 0;
  private everyKind: readonly Listener[] = [];
  private readonly byKind = new Map<EventKind, readonly Listener[]>();

  constructor(private readonly processors: Processors) {}

  /** The cycle that an event emitted now would carry. */
  get now(): number {
    return this.processors.now;
  }

  emit(unstamped: Unstamped): void {
    const listeners = this.byKind.get(unstamped.kind);
    if (!listeners && this.everyKind.length === 0) return;
    const { cpu, current } = this.processors.here;
    const event = unstamped as Unstamped & Stamp;
    this.count++;
    event.cycle = cpu.cycle;
    event.cpu = cpu.id;
    event.pid = current.tid;
    for (const listener of this.everyKind) listener(event);
    if (listeners) for (const listener of listeners) listener(event);
  }

  /** Listens to every event. Returns the function that stops listening. */
  subscribe(listener: Listener): () => void {
    this.everyKind = [...this.everyKind, listener];
    this.review();
    return () => {
      this.everyKind = this.everyKind.filter((other) => other !== listener);
      this.review();
    };
  }

  /** Listens to one kind. Returns the function that stops listening. */
  on<Kind extends EventKind>(kind: Kind, listener: (event: KernelEvent<Kind>) => void): () => void {
    this.byKind.set(kind, [...(this.byKind.get(kind) ?? []), listener as Listener]);
    this.review();
    return () => {
      this.byKind.set(kind, this.byKind.get(kind)?.filter((other) => other !== listener) ?? []);
      this.review();
    };
  }

  private review(): void {
    for (const kind of Object.keys(this.wanted) as (keyof typeof this.wanted)[])
      this.wanted[kind] = this.everyKind.length > 0 || !!this.byKind.get(kind)?.length;
  }
}
