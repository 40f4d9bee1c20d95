/** What a job says of itself in advance, for the policies that need to know. Times are in cycles. */
import type { Task } from '../tasks/task';
import { MIN_NICE } from './parameters';

/** All the releases of a periodic task share one declaration, and are known by it. */
export interface Declaration {
  readonly name?: string;
  /** Its row in the workload. */
  readonly position?: number;
  /** Lower is more urgent. */
  readonly priority?: number;
  /** Each thread's CPU bursts, in order. The last stands for any that come after it. */
  readonly bursts?: readonly number[];
  /** How long a thread would take with a CPU to itself, its I/O included. */
  readonly cost?: number;
  /** Counted from the job's arrival. */
  readonly deadline?: number;
  readonly period?: number;
}

/** A job that declared none has 20 at nice 0. */
export function declaredPriority({ scheduling }: Task): number {
  return scheduling.declared?.priority ?? scheduling.nice - MIN_NICE;
}
