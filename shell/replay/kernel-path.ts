/** Where a task is in the kernel: the named sequences that it is in the middle of, rebuilt from step events. */
import type { KernelEvent } from '../../kernel/events';

/** The innermost step, such as `wake 1/3`, linked to the one that it is part of, such as `do_exit 4/7`. */
export interface KernelPath {
  readonly step: KernelEvent<'step'>;
  readonly outer: KernelPath | undefined;
}

/** These begin straight from a trap. */
const OUTERMOST = new Set([
  'system_call',
  'page_fault',
  'fault',
  'clock_interrupt',
  'device_interrupt',
  'cpu_interrupt',
  'trap_return',
]);

/** `interrupted` is the kernel work that the present trap broke into, if any. */
export function pathAfter(
  path: KernelPath | undefined,
  step: KernelEvent<'step'>,
  interrupted: KernelPath | undefined,
): KernelPath {
  if (OUTERMOST.has(step.path)) return { step, outer: interrupted };
  for (let level = path; step.index > 1 && level; level = level.outer) {
    if (level.step.path === step.path) return { step, outer: level.outer };
  }
  let outer = path;
  while (outer && outer !== interrupted && !encloses(outer.step, step.path, outer === path))
    outer = outer.outer;
  return { step, outer };
}

/** No event marks the end of a sequence, so it is taken to be over when one begins that it never calls. */
function encloses({ path, index, count }: KernelEvent<'step'>, inner: string, isInnermost: boolean): boolean {
  if (path === 'process_switch') return inner === 'schedule';
  if (path === 'sleep') return inner === 'process_switch' && isInnermost;
  if (path === 'swap_in' || path === 'swap_out') return inner === 'wake' || inner === 'sleep';
  if (path === 'copy_process' && index === count) return false;
  return path !== inner && path !== 'wake' && path !== 'schedule' && path !== 'long_work';
}

/** Outermost first. */
export function stepsOf(path: KernelPath | undefined): KernelEvent<'step'>[] {
  return path ? [...stepsOf(path.outer), path.step] : [];
}
