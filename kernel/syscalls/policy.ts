/** Orrery's own calls for the textbook policies. They need no privilege, because those rank below the shell. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { fail } from '../errors';
import { choosePolicy } from '../sched/policies/index';
import { findPolicy, POLICIES } from '../sched/policies/names';
import { DEFAULT_ALPHA, DEFAULT_LEVELS, QUEUE_ARRANGEMENTS, USUAL_TIES } from '../sched/textbook/policy';
import { milliseconds } from '../time/units';
import type { Call } from './handler';

const CYCLES_PER_MICROSECOND = CYCLES_PER_MS / 1000;
const DEFAULT_QUANTUM = 10 * CYCLES_PER_MS;
/** Anything shorter would be spent on the switch itself. */
export const LEAST_QUANTUM_MICROSECONDS = 100;
export const MOST_LEVELS = 32;
export const ALPHA_SCALE = 1000;

/** A time in microseconds, where 0 means that none is given. */
function cyclesOf(microseconds: number): number | undefined {
  return microseconds < 0 ? fail('EINVAL') : microseconds * CYCLES_PER_MICROSECOND || undefined;
}

export const POLICY_CALLS = {
  /**
   * `address` is null, or points at five words: quantum, ageing, levels, alpha and queues, where 0 is a default.
   * With a null name it gives the present policy's place in the list, which for a user's own is past the end.
   */
  sched_use: ({ kernel, user }: Call, name: number, address: number): number => {
    if (name === 0) {
      const current = kernel.scheduler.order.jobClass?.name ?? 'cfs';
      const place = POLICIES.findIndex((each) => each.name === current);
      return place < 0 ? POLICIES.length : place;
    }
    const policy = findPolicy(user.readPath(name)) ?? fail('EINVAL');
    const [quantum = 0, ageing = 0, levels = 0, alpha = 0, queues = 0] =
      address === 0 ? [] : user.readWords(address, 5);
    if ([quantum, ageing].some((time) => time !== 0 && time < LEAST_QUANTUM_MICROSECONDS)) fail('EINVAL');
    if (levels >>> 0 > MOST_LEVELS || alpha >>> 0 > ALPHA_SCALE) fail('EINVAL');
    if (queues !== 0 && !policy.settings.includes('queues')) fail('EINVAL');
    choosePolicy(kernel, policy.name, {
      quantum: cyclesOf(quantum) ?? DEFAULT_QUANTUM,
      hasQuantum: quantum !== 0,
      ageing: cyclesOf(ageing) ?? DEFAULT_QUANTUM,
      levels: levels || DEFAULT_LEVELS,
      alpha: alpha / ALPHA_SCALE || DEFAULT_ALPHA,
      firstEstimate: DEFAULT_QUANTUM,
      queues: QUEUE_ARRANGEMENTS[queues] ?? fail('EINVAL'),
      ties: USUAL_TIES,
      periodic: [],
      explains: false,
      showTime: milliseconds,
    });
    return 0;
  },

  /** It holds for the programs that the caller goes on to start. A negative priority means that none is given. */
  sched_declare: (
    { task }: Call,
    burst: number,
    period: number,
    deadline: number,
    priority: number,
  ): number => {
    const cost = cyclesOf(burst);
    task.scheduling.declared = {
      cost,
      bursts: cost === undefined ? undefined : [cost],
      period: cyclesOf(period),
      deadline: cyclesOf(deadline) ?? cyclesOf(period),
      priority: priority < 0 ? undefined : priority,
    };
    return 0;
  },
};
