/** What the policies are called, what else people call them, and which settings each one reads. */

export type Setting = 'quantum' | 'levels' | 'ageing' | 'alpha' | 'queues';

type Row = readonly [summary: string, settings: string, aliases: string];

// biome-ignore format: one policy a line
const TABLE = {
  'One CPU': {
    fcfs: ['first come, first served', 'queues', 'first-come-first-served'],
    rr: ['round robin', 'quantum queues', 'round-robin'],
    spn: ['shortest process next', 'alpha queues', 'sjf sjn shortest-process-next shortest-job-first spn-declared'],
    'spn-predicted': ['the same, by an average of past bursts', 'alpha queues', 'sjf-predicted spn-predict spn-average'],
    srt: ['shortest remaining time', 'alpha queues', 'srtf srtn srpt stcf psjf sjf-preemptive shortest-remaining-time srt-declared'],
    'srt-predicted': ['the same, by an average of past bursts', 'alpha queues', 'srtf-predicted srt-predict srt-average'],
    hrrn: ['highest response ratio next', 'alpha queues', 'hrn highest-response-ratio-next'],
    'hrrn-predicted': ['the same, by an average of past bursts', 'alpha queues', 'hrrn-predict'],
    feedback: ['multilevel feedback', 'quantum levels queues', 'fb mlfq mlf multilevel-feedback'],
    'feedback-exp': ['the same, with a quantum that doubles at each level', 'quantum levels queues', 'fb-exp mlfq-exp feedback-exponential feedback-2i'],
    priority: ['priorities, with preemption', 'queues', 'prio priorities priority-preemptive preemptive-priority priority-p'],
    'priority-np': ['priorities, without preemption', 'queues', 'prio-np priority-non-preemptive non-preemptive-priority priority-no-preempt np-priority'],
    'priority-ageing': ['priorities, with preemption and ageing', 'ageing queues', 'ageing prio-ageing'],
    'priority-np-ageing': ['priorities, with ageing alone', 'ageing queues', 'priority-ageing-np priority-non-preemptive-ageing'],
    cfs: ["Linux's Completely Fair Scheduler", 'quantum', 'fair normal other default linux sched-normal sched-other linux-cfs'],
    fifo: ["Linux's SCHED_FIFO", '', 'sched-fifo rt-fifo linux-fifo real-time-fifo'],
    'rt-rr': ["Linux's SCHED_RR", 'quantum', 'sched-rr rr-rt linux-rr real-time-rr rr-real-time'],
  },
  'Several CPUs': {
    static: ['static assignment: a thread stays on one CPU', 'quantum', 'static-assignment partitioned smp-static'],
    global: ['one queue for all the CPUs', 'quantum', 'global-queue smp-global'],
    'per-cpu': ['a queue for each CPU, with balancing', 'quantum', 'balanced balancing per-cpu-queues per-cpu-balanced load-balancing local'],
    'master-slave': ['CPU 0 runs the kernel, and the rest run jobs', 'quantum', 'master asymmetric'],
    peer: ['every CPU runs both', 'quantum', 'peer-kernel symmetric smp'],
    'load-sharing': ['load sharing: first come, first served', '', 'load-sharing-fcfs load-share ls-fcfs'],
    'fewest-threads': ['load sharing: fewest unscheduled threads first', '', 'snt sntf smallest-threads fewest-threads-first load-sharing-fewest load-sharing-smallest ls-fewest'],
    'fewest-threads-preemptive': ['the same, with preemption', '', 'psnt psntf load-sharing-preemptive load-sharing-preempt load-sharing-fewest-preemptive fewest-threads-preempt ls-preemptive'],
    gang: ["gang scheduling: a job's threads run together", 'quantum', 'gang-scheduling coscheduling'],
    'gang-weighted': ['the same, with a quantum for each thread', 'quantum', 'weighted-gang'],
    dedicated: ['dedicated processors', '', 'dedicated-processors'],
    dynamic: ['dynamic partitioning', '', 'dynamic-partitioning dynamic-scheduling'],
  },
  'Real time': {
    table: ['a static table over the hyperperiod', '', 'static-table cyclic cyclic-executive table-driven'],
    rm: ['rate monotonic', 'queues', 'rms rate-monotonic'],
    dm: ['deadline monotonic', 'queues', 'dms deadline-monotonic'],
    fixed: ['fixed priorities, from the priority column', 'queues', 'fp fps fixed-priority fixed-priorities static-priority static-priorities'],
    edf: ['earliest deadline first, with admission control', '', 'edf-admission edf-admit admission dynamic-planning earliest-deadline-first'],
    'edf-plain': ['the same, admitting every job and letting late ones finish', 'queues', 'plain-edf edf-no-admission'],
    'edf-abort': ['best effort: the same, aborting a job that misses', 'queues', 'best-effort edf-best-effort best-effort-edf edf-be'],
  },
} as const satisfies Record<string, Record<string, Row>>;

type Group = keyof typeof TABLE;
export type PolicyName = { [Each in Group]: keyof (typeof TABLE)[Each] }[Group];

/** What some policies have in common, which whoever prepares their jobs or describes them must know. */
// biome-ignore format: one trait a line
const TRAITS = {
  "is Linux's": ['cfs', 'fifo', 'rt-rr'],
  'reads priorities': ['priority', 'priority-np', 'priority-ageing', 'priority-np-ageing', 'fixed', 'fifo', 'rt-rr'],
  'has an optional quantum': ['static', 'global', 'per-cpu', 'master-slave', 'peer'],
  'is meant for threads': ['load-sharing', 'fewest-threads', 'fewest-threads-preemptive', 'gang', 'gang-weighted', 'dedicated', 'dynamic'],
  'gives CPUs to whole jobs': ['gang', 'gang-weighted', 'dedicated', 'dynamic'],
  'runs all threads at once': ['gang', 'gang-weighted', 'dedicated'],
  'must preempt': ['rr', 'feedback', 'feedback-exp', 'cfs', 'fifo', 'rt-rr', 'gang', 'gang-weighted', 'dynamic', 'table', 'rm', 'dm', 'edf', 'edf-plain', 'edf-abort'],
} as const satisfies Record<string, readonly PolicyName[]>;

export type Trait = keyof typeof TRAITS;

export function hasTrait(name: PolicyName, trait: Trait): boolean {
  return TRAITS[trait].some((each) => each === name);
}

export interface PolicyInfo {
  readonly name: PolicyName;
  readonly group: Group;
  readonly summary: string;
  readonly settings: readonly Setting[];
  readonly aliases: readonly string[];
}

export const POLICIES: readonly PolicyInfo[] = Object.entries(TABLE).flatMap(([group, rows]) =>
  Object.entries<Row>(rows).map(([name, [summary, settings, aliases]]) => ({
    name: name as PolicyName,
    group: group as Group,
    summary,
    settings: (settings.match(/\S+/g) ?? []) as Setting[],
    aliases: aliases.split(' '),
  })),
);

/** Letter case and punctuation make no difference, nor does the American "aging". */
export function findPolicy(spelling: string): PolicyInfo | undefined {
  const bare = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[^a-z\d]/g, '')
      .replace('aging', 'ageing');
  const wanted = bare(spelling);
  return POLICIES.find(({ name, aliases }) => [name, ...aliases].some((each) => bare(each) === wanted));
}
