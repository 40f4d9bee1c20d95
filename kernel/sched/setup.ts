/** The scheduling classes, in their strict order. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import type { SeededRandom } from '../../cpu/random';
import type { EventStream } from '../events';
import type { Processors } from '../processors';
import type { Statistics } from '../statistics';
import type { Timers } from '../time/timers';
import { ClassOrder } from './class-order';
import { createCustomClass, type PolicyFactory } from './custom';
import { createFairClass } from './fair';
import { createIdleClass } from './idle';
import { createRealtimeClass } from './realtime';
import { Scheduler } from './scheduler';
import { Tunables } from './tunables';

interface Parts {
  readonly processors: Processors;
  readonly events: EventStream;
  readonly statistics: Statistics;
  readonly timers: Timers;
  readonly random: SeededRandom;
}

/** A user's policy ranks below the fair class, where the shell stays, so it cannot starve the shell. */
export function createScheduler(
  { processors, events, statistics, timers, random }: Parts,
  policy?: PolicyFactory,
): Scheduler {
  const tunables = new Tunables(processors.all.length);
  const realtime = createRealtimeClass(processors, tunables);
  const fair = createFairClass(processors, tunables, [realtime]);
  const idle = createIdleClass(processors);
  const builtIn = { realtime, fair, idle };
  const withClasses = (order: ClassOrder): Scheduler =>
    new Scheduler(processors, { events, statistics }, timers, tunables, order);
  if (!policy) return withClasses(new ClassOrder(builtIn));

  const services = { now: () => processors.now / CYCLES_PER_MS, random: () => random.next() / 2 ** 32 };
  const policies = processors.all.map(({ id }) => policy({ cpu: id, ...services }));
  const custom = createCustomClass(policies, { processors, events, tunables }, [realtime, fair]);
  return withClasses(new ClassOrder(builtIn, custom));
}
