/** What happened when an exercise was run. Times are in cycles. */
import type { KernelEvent } from '../../kernel/events';
import type { Exercise, Release } from './exercise';

export interface Run {
  readonly release: Release;
  status: 'finished' | 'unfinished' | 'aborted' | 'refused';
  /** When it finished or was thrown out. */
  endedAt?: number;
  /** The time for which all of its threads were doing I/O. */
  blocked: number;
}

export interface Slice {
  readonly cpu: number;
  readonly start: number;
  end: number;
  readonly run: Run;
  /** From 1. */
  readonly thread: number;
  /** The CPU is switching to the thread, not yet running it. */
  readonly isSwitch: boolean;
}

export interface Wait {
  readonly start: number;
  readonly end: number;
  readonly run: Run;
}

export type Decision = Pick<KernelEvent<'decision'>, 'cycle' | 'onCpu' | 'why' | 'rule' | 'ready'> & {
  readonly outcome: KernelEvent<'decision'>['outcome'] | 'arrive' | 'block' | 'wake' | 'finish';
  readonly run: Run;
  /** The name of the thread that it is about. */
  readonly runner?: string;
};

export interface Solution {
  readonly exercise: Exercise;
  /** In the order of the workload. */
  readonly runs: readonly Run[];
  /** In order of time on each CPU. */
  readonly slices: readonly Slice[];
  /** The stretches that make up each run's `blocked`. */
  readonly waits: readonly Wait[];
  readonly decisions: readonly Decision[];
  readonly end: number;
}

export function nameOf({ run: { release }, thread }: Pick<Slice, 'run' | 'thread'>): string {
  return `${release.declared.name}${release.threads > 1 ? `.${thread}` : ''}`;
}
