/** The scheduling classes, in their strict order. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import type { SeededRandom } from '../../cpu/random';
import type { EventStream } from '../events';
import type { Processors } from '../processors';
import type { Timers } from '../time/timers';
import type { SchedClass } from './class';
import { createCustomClass, type PolicyFactory } from './custom';
import { createFairClass, fairLoadOf } from './fair';
import { NICE_0_WEIGHT } from './fair-queue';
import { createIdleClass } from './idle';
import { LoadBalancer } from './load-balance';
import { createRealtimeClass } from './realtime';
import { Scheduler } from './scheduler';
import { Tunables } from './tunables';

interface Parts {
  readonly processors: Processors;
  readonly events: EventStream;
  readonly timers: Timers;
  readonly random: SeededRandom;
}

/** A user's policy ranks below the fair class, where the shell stays, so it cannot starve the shell. */
export function createScheduler(
  { processors, events, timers, random }: Parts,
  policy?: PolicyFactory,
): Scheduler {
  const tunables = new Tunables(processors.all.length);
  const classes: SchedClass[] = [];
  classes.push(createRealtimeClass(processors, tunables));
  classes.push(
    createFairClass(
      processors.all.length,
      tunables,
      new LoadBalancer(processors, tunables, classes, fairLoadOf),
    ),
  );

  const services = { now: () => processors.now / CYCLES_PER_MS, random: () => random.next() / 2 ** 32 };
  const policies = policy && processors.all.map(({ id }) => policy({ cpu: id, ...services }));
  const balancer = new LoadBalancer(processors, tunables, classes, () => NICE_0_WEIGHT);
  const jobClass = policies && createCustomClass(policies, events, balancer);
  if (jobClass) classes.push(jobClass);

  classes.push(createIdleClass(processors));
  return new Scheduler(processors, events, timers, tunables, classes, jobClass);
}
