/**
 * Linux's SCHED_FIFO and SCHED_RR, for ordinary jobs. The queues are those of ../realtime.ts, but they rank
 * below the fair class, so they need no throttling and no privilege. CFS is the fair class itself.
 */
import type { Processors } from '../../processors';
import { isAssignedTo, type SchedClass } from '../class';
import { declaredPriority } from '../declaration';
import { MAX_REALTIME_PRIORITY } from '../parameters';
import { createRealtimeQueues } from '../realtime';

/** With a slice of Infinity it is FIFO. */
export function linuxRealtime(processors: Processors, name: string, slice: number): SchedClass {
  const schedClass: SchedClass = {
    name,
    accepts: (task) => isAssignedTo(task, schedClass),
    ...createRealtimeQueues(processors, {
      priorityOf: (task) => Math.max(1, MAX_REALTIME_PRIORITY - Math.max(0, declaredPriority(task))),
      sliceOf: () => slice,
      budget: { realtimeRuntime: Infinity, realtimePeriod: Number.MAX_SAFE_INTEGER },
    }),
  };
  return schedClass;
}
