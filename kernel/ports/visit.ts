/**
 * A thread's visit to another address space. Only its memory and registers change: it keeps its id, its
 * files, its place in the run queue and its CPU time. Visits nest, and each remembers the way back.
 */
import { Reg } from '../../cpu/isa/registers';
import { CONDITION_CODES } from '../../cpu/psw';
import { Errno } from '../abi/errno';
import { assert, fail } from '../errors';
import type { Caller } from '../kernel';
import type { AddressSpace } from '../memory/address-space';
import { sleepRestartably, wakeAll } from '../sched/sleep';
import { Interrupted } from '../signals/restart';
import { alert, setBlocked } from '../signals/send';
import type { SignalSet } from '../signals/set';
import { type KernelCode, PortCall, PortReturn, step } from '../steps';
import { SavedContext } from '../tasks/context';
import type { Task } from '../tasks/task';
import type { Port } from './port';

export interface Visit {
  readonly port: Port;
  /** What the thread left behind. It keeps its count on that address space. */
  readonly from: AddressSpace;
  readonly context: SavedContext;
  readonly blocked: SignalSet;
  readonly outer: Visit | undefined;
}

/** The caller's hold on the port passes to the visit. The routine starts with `values` in a1 and up. */
export function* enterPort(caller: Caller, port: Port, values: readonly number[]): KernelCode {
  const { kernel, task } = caller;

  if (step(kernel, PortCall.admit)) yield;
  while (port.visitor && port.space) yield* sleepRestartably(kernel, port.vacated);
  const space = port.space ?? fail('EOWNERDEAD');
  if (task.signals.needsCheck) throw new Interrupted('always');
  port.visitor = task;

  if (step(kernel, PortCall.save)) yield;
  const { cpu } = kernel.processors.here;
  const context = new SavedContext();
  context.saveFrom(cpu);
  context.pc = task.context.pc;
  task.visit = { port, from: task.memory, context, blocked: task.signals.blocked, outer: task.visit };
  // A handler's code and stack are at home, so its signal must wait. The others still stop or kill.
  yield* setBlocked(caller, task.signals.blocked | task.handlers.caught);

  if (step(kernel, PortCall.mapMemory)) yield;
  task.addressSpace = space.share();
  kernel.memory.activate(space);

  if (step(kernel, PortCall.start)) yield;
  cpu.x.fill(0);
  cpu.x.set(values, Reg.a1);
  cpu.x[Reg.sp] = port.stack;
  cpu.psw &= ~CONDITION_CODES;
  task.context.pc = port.entry;
}

/** Ends the innermost visit: the thread goes on after its port_call, with `result` in a0. */
export function* leavePort(caller: Caller, result: number): KernelCode {
  const { kernel, task } = caller;
  assert(task.visit, 'only a visitor leaves a port');
  const { port, from, context, blocked, outer } = task.visit;

  if (step(kernel, PortReturn.mapMemory)) yield;
  const visited = task.memory;
  task.addressSpace = from;
  task.visit = outer;
  kernel.memory.activate(from);
  visited.drop();

  if (step(kernel, PortReturn.restore)) yield;
  const { cpu } = kernel.processors.here;
  cpu.x.set(context.x);
  cpu.x[Reg.a0] = result;
  cpu.psw = (cpu.psw & ~CONDITION_CODES) | (context.psw & CONDITION_CODES);
  task.context.pc = context.pc;
  // A call that the routine was cut short in must not be made again from here.
  task.signals.interruptedCall = task.signals.resumeCall = task.signals.maskToRestore = undefined;
  yield* setBlocked(caller, blocked);

  if (step(kernel, PortReturn.vacate)) yield;
  port.visitor = undefined;
  yield* wakeAll(kernel, port.vacated, 'the port is free');
  yield* port.drop(kernel);
}

/** Abandons every visit, for a thread that must exit or run a handler. */
export function* comeHome(caller: Caller): KernelCode {
  while (caller.task.visit) yield* leavePort(caller, -Errno.EINTR);
}

/** Whether the thread is in the memory of an owner that has gone. It leaves before it next reaches user mode. */
export function isStranded({ visit }: Task): boolean {
  return visit !== undefined && visit.port.space === undefined;
}

export function* leaveDeadPorts(caller: Caller): KernelCode {
  while (isStranded(caller.task)) yield* leavePort(caller, -Errno.EOWNERDEAD);
}

/** For exit and execve. The task comes home, and the last thread of a process shuts the ports that it owns. */
export function* abandonPorts(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  yield* comeHome(caller);
  if (task.process.threads.size > 1) return;
  for (const port of task.process.ports) {
    task.process.ports.delete(port);
    port.space = undefined;
    const why = `the port's owner, pid ${task.process.pid}, has gone`;
    if (port.visitor && isStranded(port.visitor)) yield* alert(kernel, port.visitor, why);
    yield* wakeAll(kernel, port.vacated, why);
  }
}
