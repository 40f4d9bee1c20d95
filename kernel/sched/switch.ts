/** The main scheduler and the process switch. This is the only place where a CPU changes task. */
import type { Cpu } from '../../cpu/cpu';
import { CONDITION_CODES, Psw } from '../../cpu/psw';
import { assert } from '../errors';
import type { Kernel } from '../kernel';
import type { Processor } from '../processors';
import { type KernelCode, Schedule, SWITCHED, Switch } from '../steps';
import { setState } from '../tasks/state';
import type { Task } from '../tasks/task';
import type { Choice } from './class';
import { isCutShort, leaveWaitQueues } from './wait-queue';

const PROGRAM_PSW_BITS = CONDITION_CODES | Psw.TRAP_DIVIDE;

export function programPsw(cpu: Cpu): number {
  return cpu.psw & PROGRAM_PSW_BITS;
}

/** Gives the CPU to the task that should have it. Returns when the caller has a CPU again. */
export function* schedule(kernel: Kernel): KernelCode {
  const { events, scheduler } = kernel;
  const processor = kernel.processors.here;
  const { cpu, current: previous } = processor;
  assert(
    cpu.psw & Psw.KERNEL && !(cpu.psw & Psw.INTERRUPTS),
    'a switch needs kernel mode, with interrupts masked',
  );

  yield Switch.save;
  previous.context.x.set(cpu.x);
  previous.context.psw = programPsw(cpu);

  // A task that sleeps, stops or exits has already set its state and left the run queue.
  yield Switch.updateOld;
  const preempted = previous.state === 'running';
  scheduler.charge(processor);
  if (preempted) setState(events, previous, 'ready', processor.needResched ?? 'it gave way');

  yield Switch.requeue;
  if (preempted) scheduler.putBack(previous);

  yield Switch.choose;
  const { task: next, why } = yield* pickNextTask(kernel, processor);
  if (next === previous) {
    scheduler.startRunning(processor, next, why);
    return;
  }

  yield Switch.updateNew;
  countSwitch(previous, preempted);
  scheduler.startRunning(processor, next, why);

  // Threads of one process skip the costly part of this step.
  yield Switch.mapMemory;
  kernel.memory.activate(next.addressSpace);

  yield Switch.restore;
  cpu.x.set(next.context.x);
  cpu.psw = (cpu.psw & ~PROGRAM_PSW_BITS) | next.context.psw;
  processor.current = next;
  events.emit({ kind: 'switch', from: previous.tid, to: next.tid, why });

  // `previous` stops here. `next` carries on from this same line, where it once stopped.
  yield SWITCHED;
}

function* pickNextTask({ events, scheduler }: Kernel, processor: Processor): KernelCode<Choice> {
  yield Schedule.find;
  const previous = processor.current;

  yield Schedule.account;
  processor.needResched = undefined;
  previous.scheduling.lastRanAt = processor.cpu.cycle;

  // The signal came before the task was asleep, so nobody will wake it for that signal.
  yield Schedule.checkSignals;
  if (isCutShort(previous)) {
    setState(events, previous, 'ready', 'a signal is pending');
    leaveWaitQueues(previous, 'signal');
    scheduler.activate(previous, 'woken');
  }

  yield Schedule.pick;
  const choice = scheduler.pick(processor);

  yield Schedule.compare;
  return choice;
}

function countSwitch(task: Task, preempted: boolean): void {
  for (const usage of [task.usage, task.process.usage]) {
    if (preempted) usage.involuntarySwitches++;
    else usage.voluntarySwitches++;
  }
}
