/** The main scheduler and the process switch. This is the only place where a CPU changes task. */
import { Psw } from '../../cpu/psw';
import { assert } from '../errors';
import type { Kernel } from '../kernel';
import type { Processor } from '../processors';
import { inWords } from '../reason';
import { type KernelCode, Schedule, SWITCHED, Switch, step } from '../steps';
import { setState } from '../tasks/state';
import type { Task } from '../tasks/task';
import type { Choice } from './class';
import { isCutShort, leaveWaitQueues } from './wait-queue';

/**
 * Gives the CPU to the task that should have it. Returns when the caller has a CPU again. A task that is bound for
 * user mode has no kernel code left to run, so then this ends at the switch, and leaves nothing for the host to keep.
 */
export function* schedule(kernel: Kernel, boundFor?: 'user mode'): KernelCode {
  const { events, scheduler } = kernel;
  const processor = kernel.processors.here;
  const { cpu, current: previous } = processor;
  assert(
    cpu.psw & Psw.KERNEL && !(cpu.psw & Psw.INTERRUPTS),
    'a switch needs kernel mode, with interrupts masked',
  );

  if (step(kernel, Switch.save)) yield;
  previous.context.saveFrom(cpu);

  // A task that sleeps, stops or exits has already set its state and left the run queue.
  if (step(kernel, Switch.updateOld)) yield;
  const preempted = previous.state === 'running';
  scheduler.charge(processor);
  if (preempted) setState(kernel, previous, 'ready', processor.needResched ?? 'it gave way');

  if (step(kernel, Switch.requeue)) yield;
  if (preempted) scheduler.putBack(previous);

  if (step(kernel, Switch.choose)) yield;
  const { task: next, why } = yield* pickNextTask(kernel, processor);
  if (next === previous) {
    scheduler.startRunning(processor, next, why);
    return;
  }

  if (step(kernel, Switch.updateNew)) yield;
  countSwitch(previous, preempted);
  scheduler.startRunning(processor, next, why);

  // Threads of one process skip the costly part of this step.
  if (step(kernel, Switch.mapMemory)) yield;
  kernel.memory.activate(next.addressSpace);

  if (step(kernel, Switch.restore)) yield;
  next.context.restoreTo(cpu);
  processor.current = next;
  kernel.statistics.switches++;
  if (events.wanted.switch)
    events.emit({ kind: 'switch', from: previous.tid, to: next.tid, why: inWords(why, next) });

  // `previous` stops here. `next` once stopped here too, and carries on with its kernel code or its return.
  if (boundFor !== 'user mode') yield SWITCHED;
}

function* pickNextTask(kernel: Kernel, processor: Processor): KernelCode<Choice> {
  const { scheduler } = kernel;

  if (step(kernel, Schedule.find)) yield;
  const previous = processor.current;

  if (step(kernel, Schedule.account)) yield;
  processor.needResched = undefined;
  previous.scheduling.lastRanAt = processor.cpu.cycle;

  // The signal came before the task was asleep, so nobody will wake it for that signal.
  if (step(kernel, Schedule.checkSignals)) yield;
  if (isCutShort(previous)) {
    setState(kernel, previous, 'ready', 'a signal is pending');
    leaveWaitQueues(previous, 'signal');
    scheduler.activate(previous, 'woken');
  }

  if (step(kernel, Schedule.pick)) yield;
  const choice = scheduler.pick(processor);

  if (step(kernel, Schedule.compare)) yield;
  return choice;
}

function countSwitch({ usage, process }: Task, preempted: boolean): void {
  usage.addSwitch(preempted);
  process.usage.addSwitch(preempted);
}
