/**
 * Kernel code is a generator, divided into named steps. `if (step(kernel, Step.x)) yield;` is a heading: the
 * work that it names follows it. At each one the CPU is charged, an event is emitted, and the debugger can stop.
 */
import type { Kernel } from './kernel';

export interface Step {
  /** The sequence that the step belongs to, such as `do_exit`. */
  readonly path: string;
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
  readonly title: string;
  readonly cycles: number;
}

/** Yielded by the process switch once the CPU has a new task, whose kernel stack then runs. */
export const SWITCHED = Symbol('switched');

/** A plain `yield` gives the CPU back to the machine. The next `kcall` carries on from there. */
export type KernelCode<Result = void> = IterableIterator<undefined | typeof SWITCHED, Result, void>;

/**
 * Begins a step, and says whether the machine must stop before its work: for a debugger, a device or an
 * interrupt. It seldom must, and a yield is slow, because it passes through every caller twice.
 */
export function step({ events, machine }: Kernel, named: Step): boolean {
  if (events.wanted.step) announce(events, named);
  const cpu = machine.active;
  cpu.cycle += named.cycles;
  return !cpu.repeatAtOnce();
}

function announce(events: Kernel['events'], { path, index, count, title }: Step): void {
  events.emit({ kind: 'step', path, index, count, title });
}

/** Kernel code that has nothing left to do but give its result. It costs far less than a generator. */
class Finished<Result> implements KernelCode<Result> {
  readonly done = true;

  constructor(readonly value: Result) {}

  next(): this {
    return this;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export function finished<Result>(result: Result): KernelCode<Result> {
  return new Finished(result);
}

export const NOTHING_TO_DO: KernelCode = finished(undefined);

function sequence<Name extends string>(
  path: string,
  steps: Record<Name, readonly [title: string, cycles: number]>,
): Readonly<Record<Name, Step>> {
  const rows = Object.entries<readonly [string, number]>(steps);
  const named = rows.map(([name, [title, cycles]], index): [string, Step] => [
    name,
    { path, index: index + 1, count: rows.length, title, cycles },
  ]);
  return Object.fromEntries(named) as Record<Name, Step>;
}

export const Switch = sequence('process_switch', {
  save: ['save the processor state', 32],
  updateOld: ['update the old control block', 8],
  requeue: ['move it to its queue', 8],
  choose: ['choose the next', 1],
  updateNew: ['update its control block', 8],
  mapMemory: ['switch the memory mapping', 4],
  restore: ['restore its processor state', 32],
});

export const Schedule = sequence('schedule', {
  find: ['find the run queue and the previous task', 2],
  account: ['update statistics and clear NEED_RESCHED', 6],
  checkSignals: ['leave an interruptible task with a pending signal runnable', 2],
  pick: ['ask the classes for the next task', 12],
  compare: ['switch if it differs', 1],
});

export const CopyProcess = sequence('copy_process', {
  copy: ['copy the task and give it a kernel stack', 120],
  reset: ['reset what must differ', 20],
  hold: ['mark it uninterruptible', 2],
  flags: ['set its flags', 4],
  pid: ['allocate a pid', 20],
  resources: ['share or duplicate each resource', 20],
  runnable: ['mark it runnable', 20],
  done: ['return it', 2],
});

export const DoExit = sequence('do_exit', {
  flag: ['set PF_EXITING', 2],
  drop: ["drop each resource's count", 40],
  store: ['store the exit code', 2],
  notify: ['signal the parent', 10],
  reparent: ['hand children to another thread, else to init', 10],
  zombie: ['become a zombie', 4],
  schedule: ['call schedule, never to return', 1],
});

export const Sleep = sequence('sleep', {
  join: ["join the event's queue", 4],
  setState: ['set the state', 2],
  leave: ['leave the run queue', 8],
  schedule: ['schedule', 1],
});

export const Wake = sequence('wake', {
  setState: ['set runnable', 2],
  leave: ["leave the event's queue", 4],
  join: ['join the run queue', 12],
});

export const Exec = sequence('execve', {
  read: ['find and check the program', 200],
  build: ['build the new address space and its stack', 300],
  unshare: ['end the other threads', 4],
  replace: ['drop the old memory, handlers and close-on-exec files', 60],
  start: ['point the registers at the entry', 32],
});

export const Syscall = sequence('system_call', {
  dispatch: ['look up a7 and run the call', 12],
  result: ['put the result in a0', 4],
});

export const Tick = sequence('clock_interrupt', {
  timers: ['run the timers that are due', 6],
  scheduler: ['charge the running task, and set NEED_RESCHED if its turn is over', 14],
});

export const Deliver = sequence('deliver_signal', {
  take: ['take a pending signal and look up its action', 10],
  frame: ['save the registers in a frame on the user stack', 60],
  enter: ['point the registers at the handler', 8],
});

export const PortCall = sequence('port_call', {
  admit: ['wait until the port is free', 6],
  save: ["save the caller's registers, and hold back its handlers", 36],
  mapMemory: ["switch to the owner's memory mapping", 4],
  start: ["point the registers at the port's routine", 32],
});

export const PortReturn = sequence('port_return', {
  mapMemory: ["switch back to the caller's memory mapping", 4],
  restore: ["restore the caller's registers and signal mask", 36],
  vacate: ['let the next caller in', 4],
});

function single(path: string, title: string, cycles: number): Step {
  return { path, index: 1, count: 1, title, cycles };
}

export const BOOT = single('start_kernel', 'process 0 creates init and kthreadd', 100);
export const PAGE_FAULT = single('page_fault', 'find the area, and map a page if the access is allowed', 40);
export const SWAP_IN = single('swap_in', 'take a frame, and ask the disk for the page', 40);
export const SWAP_OUT = single('swap_out', 'ask the disk to write the pages that have been unmapped', 40);
export const FAULT = single('fault', 'turn the trap into a signal', 10);
export const DEVICE_INTERRUPT = single(
  'device_interrupt',
  'ask the controller which device, and run its driver',
  20,
);
export const CPU_INTERRUPT = single('cpu_interrupt', 'do what another CPU asked', 6);
export const LONG_WORK = single('long_work', 'carry on, with interrupts enabled', 0);
export const RETURN = single('trap_return', 'check NEED_RESCHED and signals, then prepare sret', 4);
