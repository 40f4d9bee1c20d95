/** The out-of-memory killer. Memory was promised that does not exist, and no call is left to fail, so a process dies. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Reg } from '../../cpu/isa/registers';
import { Signal } from '../abi/signals';
import type { Kernel } from '../kernel';
import { kernelSignal } from '../signals/info';
import { signalProcess } from '../signals/send';
import type { KernelCode } from '../steps';
import type { Process } from '../tasks/process';
import { footprint, isSystemProgram, spaceOf } from './suspension';

/** It takes the largest process. Commands come last, and init and the login shell never. */
export function* killForMemory(kernel: Kernel): KernelCode {
  const candidates = kernel.tasks.processes().filter((process) => spaceOf(process)?.isLocked === false);
  // A process that is ending may free enough.
  if (candidates.some(({ ending }) => ending)) return;
  const rank = (process: Process): number => Number(isSystemProgram(process));
  const [victim] = candidates.sort((a, b) => rank(a) - rank(b) || footprint(b) - footprint(a));
  if (!victim) return;

  const [thread] = victim.threads;
  const pages = footprint(victim);
  kernel.memory.counters.kills++;
  kernel.events.emit({ kind: 'oom-kill', process: victim.pid, name: victim.leader.name, pages });
  const full = kernel.memory.swap.free === 0 ? 'memory and swap are full' : 'no page can be swapped out';
  const description = `out of memory: ${full}, and it is the largest process, with ${(pages * PAGE_SIZE) / 1024} KiB`;
  const fault = { description, pc: thread.context.pc, returnAddress: thread.context.x[Reg.ra] >>> 0 };
  yield* signalProcess(kernel, thread, { ...kernelSignal(Signal.SIGKILL, 'no memory'), fault });
}
