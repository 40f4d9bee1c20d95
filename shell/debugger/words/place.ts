/** Where the kernel runs. The textbook offers three designs, and this kernel, like Linux, uses all of them. */
import { stepsOf } from '../../replay/kernel-path';
import type { Scope } from '../scope';
import { taskName } from './values';

export type KernelPlace = 'outside any process' | "inside the user's process" | 'in a system process';

/** Undefined if the task is not on a CPU, or is running its own code. */
export function kernelPlace(scope: Scope): KernelPlace | undefined {
  const { cpu, task, inUserMode } = scope;
  if (!cpu || inUserMode) return undefined;
  if (task.tid === 0 || isSwitching(scope)) return 'outside any process';
  return task.isKernelThread ? 'in a system process' : "inside the user's process";
}

/** From the first step of a process switch until the CPU has its new task, it works for neither. */
function isSwitching({ task, moment, pc }: Scope): boolean {
  const isInSteps = pc === moment.kernelSymbols.info.addressOf('in_kernel');
  return isInSteps && stepsOf(task.path).some(({ path }) => path === 'process_switch');
}

export function placeSentence(scope: Scope): string {
  const { task, cpu } = scope;
  const place = kernelPlace(scope);
  const who = taskName(task);
  if (!place)
    return `The kernel is not running ${cpu ? `here: ${who} runs its own code` : `for ${who}, which is not on a CPU`}.`;
  const details: Record<KernelPlace, string> = {
    'outside any process': isSwitching(scope) ? 'in the process switch' : 'on a CPU that has no task to run',
    "inside the user's process": `on the kernel stack of ${who}`,
    'in a system process': `the kernel thread ${who}`,
  };
  return `The kernel runs ${place}${place === 'in a system process' ? ':' : ','} ${details[place]}.`;
}
