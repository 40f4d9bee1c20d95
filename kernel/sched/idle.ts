/** The idle class. It is asked last and always answers, with the CPU's own process 0. */
import type { Processors } from '../processors';
import type { ClassQueue, SchedClass } from './class';

export function createIdleClass(processors: Processors): SchedClass {
  return {
    name: 'idle',
    accepts: () => false,
    queues: processors.all.map(
      (processor): ClassQueue => ({
        enqueue: () => {},
        dequeue: () => {},
        update: () => {},
        pickNext: () => ({
          task: processor.idle,
          why: processor.runnable === 0 ? 'no other task can run' : 'the only ready tasks are held back',
        }),
        charge: () => {},
        tick: () => undefined,
        preempts: () => undefined,
        waiting: () => [],
        load: 0,
        describe: () => [],
      }),
    ),
    balancer: {
      place: (task) => ({ task, to: processors.all[task.scheduling.cpu], why: 'it never moves' }),
      balance: () => [],
    },
  };
}
