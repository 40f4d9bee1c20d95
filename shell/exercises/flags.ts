/** What the words after `orrery sched` mean: which policies to run, and with what settings. */
import {
  findPolicy,
  hasTrait,
  POLICIES,
  type PolicyInfo,
  type Setting,
} from '../../kernel/sched/policies/names';
import {
  type Entry,
  QUEUE_ARRANGEMENTS,
  TIE_BREAKS,
  type TieRules,
  USUAL_TIES,
} from '../../kernel/sched/textbook/policy';
import { CPU_RANGE } from '../session/session';
import { nearestName } from '../wording';
import { ExerciseError, quoted } from './errors';
import type { ExerciseOptions } from './exercise';
import { readPositive, readTime, type Workload, wholeNumber } from './workload/job';
import { toNumber } from './workload/numbers';

type Valued =
  | 'policy'
  | 'quantum'
  | 'cpus'
  | 'switchCost'
  | 'until'
  | 'horizon'
  | 'levels'
  | 'alpha'
  | 'estimate'
  | 'queues'
  | 'tieOrder'
  | 'tieBreak'
  | 'decimal'
  | 'random'
  | 'seed'
  | 'output'
  | 'events'
  | 'trace';
type Switch =
  | 'explain'
  | 'json'
  | 'csv'
  | 'watch'
  | 'answers'
  | 'list'
  | 'predict'
  | 'preempt'
  | 'nonPreemptive'
  | 'preemptedFirst'
  | 'tiesPreempt';

/** As they were typed. `true` is an option whose value was left out. */
export type SchedFlags = Readonly<
  Partial<
    Record<Valued, string> &
      Record<Switch, boolean> &
      Record<'compare' | 'svg' | 'ageing' | 'aging', string | true> & { job: string[] }
  >
>;

export function readFlag<Value>(
  name: string,
  text: string | undefined,
  read: (text: string) => Value,
): Value | undefined {
  try {
    // An option that stood before the subcommand has been made a number already.
    return text === undefined ? undefined : read(String(text));
  } catch (error) {
    throw error instanceof ExerciseError ? new ExerciseError(`--${name}: ${error.message}`) : error;
  }
}

export function oneOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const matches = choices.filter((choice) =>
      choice.startsWith(text.trim().toLowerCase().replace(/s$/, '')),
    );
    if (matches.length === 1) return matches[0];
    throw new ExerciseError(`${quoted(text)} is not one of ${choices.join(', ')}`);
  };
}

export function policyNamed(spelling: string): PolicyInfo {
  const policy = findPolicy(spelling);
  if (policy) return policy;
  const names = POLICIES.map(({ name }) => name);
  const nearest = nearestName(spelling.toLowerCase(), names);
  const guess = nearest ? ` Did you mean '${nearest}'?` : '';
  throw new ExerciseError(
    `there is no policy ${quoted(spelling)}.${guess} The policies are ${names.join(', ')}.`,
  );
}

/** `rr:4` is round robin with a quantum of 4. */
export function splitPolicies(list: string): [name: string, quantum?: string][] {
  return list
    .split(/,(?!\d)/)
    .filter((each) => each.trim() !== '')
    .map((each) => {
      const [name, quantum] = each.split(/[:=](?:q=)?/);
      return [name, quantum];
    });
}

/** The policies that were named, or else those that suit the workload. */
export function policyList(flags: SchedFlags, workload: Workload): string {
  const named = [flags.policy, flags.compare].filter((list) => typeof list === 'string');
  if (flags.compare === undefined) return flags.policy ?? 'fcfs';
  if (flags.compare !== true || splitPolicies(flags.policy ?? '').length > 1) return named.join(',');
  const cpus = Number(flags.cpus ?? 1);
  const has = (key: 'period' | 'deadline' | 'priority'): boolean =>
    workload.some((job) => job[key] !== undefined);
  const usual = (): string[] => {
    if (has('period')) return ['rm', 'edf', 'edf-plain', 'edf-abort', ...(cpus === 1 ? ['table'] : [])];
    if (has('deadline')) return ['fcfs', 'srt', 'edf', 'edf-plain', 'edf-abort'];
    if (cpus === 1)
      return [
        'fcfs',
        ...(flags.quantum ? ['rr'] : ['rr:1', 'rr:4']),
        'spn',
        'srt',
        'hrrn',
        'feedback',
        'feedback-exp',
      ];
    if (workload.every(({ threads }) => threads === 1) || workload.some(({ affinity }) => affinity))
      return ['static', 'global', 'per-cpu', 'master-slave'];
    const fits = workload.every(({ threads }) => threads <= cpus);
    return [
      'load-sharing',
      'fewest-threads',
      'fewest-threads-preemptive',
      ...(fits ? ['gang', 'dedicated'] : []),
      'dynamic',
    ];
  };
  return [...new Set([...named, ...usual(), ...(has('priority') ? ['priority'] : [])])].join(',');
}

/** One set of options for each policy in the list. */
export function exerciseOptions(
  list: string,
  flags: SchedFlags,
  warn: (message: string) => void,
): ExerciseOptions[] {
  const ageing = flags.ageing ?? flags.aging;
  const common = {
    cpus: readFlag('cpus', flags.cpus, wholeNumber(...CPU_RANGE)),
    switchCost: readFlag('switch-cost', flags.switchCost, readTime),
    until: readFlag('until', flags.until ?? flags.horizon, readPositive),
    levels: readFlag('levels', flags.levels, wholeNumber(1, 64)),
    ageing: readFlag('ageing', ageing === true ? undefined : ageing, readPositive),
    alpha: readFlag('alpha', flags.alpha, readAlpha),
    firstEstimate: readFlag('estimate', flags.estimate, readPositive),
    ties: readTies(flags),
    explains: flags.explain === true || flags.watch === true,
  };
  const queues = readFlag('queues', flags.queues, oneOf(QUEUE_ARRANGEMENTS));
  const all = splitPolicies(list).map(([name, own]) => {
    const policy = variantOf(policyNamed(name), flags);
    const quantum = readFlag('quantum', own ?? flags.quantum, readPositive);
    return { ...common, policy, quantum, queues: policy.settings.includes('queues') ? queues : undefined };
  });
  if (all.length === 0) throw new ExerciseError('no policy is named; --list shows them');
  const given: Record<Setting, unknown> = {
    quantum: flags.quantum,
    levels: flags.levels,
    ageing,
    alpha: flags.alpha,
    queues,
  };
  for (const [setting, value] of Object.entries(given)) {
    if (value !== undefined && !all.some(({ policy }) => policy.settings.includes(setting as Setting)))
      warn(`--${setting} has no effect on ${all.map(({ policy }) => policy.name).join(' or ')}`);
  }
  return all;
}

/** Some options are other ways to name a policy. */
function variantOf(policy: PolicyInfo, flags: SchedFlags): PolicyInfo {
  let { name }: { name: string } = policy;
  if (flags.preempt === false || flags.nonPreemptive) {
    if (hasTrait(policy.name, 'must preempt'))
      throw new ExerciseError(`${name} has no form without preemption`);
    name = name
      .replace(/^(priority(?!-np)|fixed)/, 'priority-np')
      .replace(/^srt/, 'spn')
      .replace('-preemptive', '');
  }
  if ((flags.ageing ?? flags.aging) && /^priority(-np)?$/.test(name)) name += '-ageing';
  if ((flags.predict || flags.alpha || flags.estimate) && /^(spn|srt|hrrn)$/.test(name)) name += '-predicted';
  return policyNamed(name);
}

function readAlpha(text: string): number | 'mean' {
  const alpha = text === 'mean' ? text : toNumber(readTime(text));
  if (alpha !== 'mean' && alpha > 1)
    throw new ExerciseError(`${quoted(text)} must be from 0 to 1, or 'mean'`);
  return alpha;
}

function readTies({ tieOrder, tieBreak, preemptedFirst, tiesPreempt = false }: SchedFlags): TieRules {
  const first: readonly Entry[] =
    readFlag('tie-order', tieOrder, (text) => text.split(',').map(oneOf(USUAL_TIES.order))) ??
    (preemptedFirst ? ['preempted'] : []);
  return {
    order: [...new Set([...first, ...USUAL_TIES.order])],
    winner: readFlag('tie-break', tieBreak, oneOf(TIE_BREAKS)) ?? USUAL_TIES.winner,
    preempts: tiesPreempt,
  };
}
