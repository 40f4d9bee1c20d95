/** Every policy that `sched use` and `orrery sched` offer, by name. */
import type { Kernel } from '../../kernel';
import type { SchedClass } from '../class';
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';
import { TextbookClass } from '../textbook/textbook-class';
import { edfWithAdmission } from './admission';
import { priorityWithAgeing } from './ageing';
import { balancedQueues } from './balanced-queues';
import { bestEffort } from './best-effort';
import { dedicatedProcessors } from './dedicated';
import { dynamicPartitioning } from './dynamic';
import { earliestDeadlineFirst } from './edf';
import { firstComeFirstServed } from './fcfs';
import { feedback } from './feedback';
import { fewestThreadsFirst } from './fewest-threads';
import { gang } from './gang';
import { highestResponseRatioNext } from './hrrn';
import { linuxRealtime } from './linux';
import { masterAndSlaves } from './master-slave';
import { monotonic } from './monotonic';
import type { PolicyName } from './names';
import { fixedPriority } from './priority';
import { roundRobin } from './round-robin';
import { PREDICTED, shortestProcessNext } from './spn';
import { shortestRemainingTime } from './srt';
import { staticAssignment } from './static-assignment';
import { staticTable } from './table';

type Make = (settings: PolicySettings) => TextbookPolicy;

const inOrderOfArrival: Make = (settings) =>
  settings.hasQuantum ? roundRobin(settings) : firstComeFirstServed();

const TEXTBOOK: Readonly<Record<Exclude<PolicyName, 'cfs' | 'fifo' | 'rt-rr'>, Make>> = {
  fcfs: firstComeFirstServed,
  rr: roundRobin,
  spn: shortestProcessNext,
  'spn-predicted': (settings) => shortestProcessNext(settings, PREDICTED),
  srt: shortestRemainingTime,
  'srt-predicted': (settings) => shortestRemainingTime(settings, PREDICTED),
  hrrn: () => highestResponseRatioNext(),
  'hrrn-predicted': () => highestResponseRatioNext(PREDICTED),
  feedback: (settings) => feedback(settings, 1),
  'feedback-exp': (settings) => feedback(settings, 2),
  priority: () => fixedPriority(true),
  'priority-np': () => fixedPriority(false),
  'priority-ageing': (settings) => priorityWithAgeing(settings, true),
  'priority-np-ageing': (settings) => priorityWithAgeing(settings, false),
  global: inOrderOfArrival,
  static: (settings) => staticAssignment(inOrderOfArrival(settings)),
  'per-cpu': (settings) => balancedQueues(inOrderOfArrival(settings)),
  'master-slave': (settings) => masterAndSlaves(inOrderOfArrival(settings)),
  peer: inOrderOfArrival,
  'load-sharing': firstComeFirstServed,
  'fewest-threads': () => fewestThreadsFirst(false),
  'fewest-threads-preemptive': () => fewestThreadsFirst(true),
  gang: (settings) => gang(settings, false),
  'gang-weighted': (settings) => gang(settings, true),
  dedicated: dedicatedProcessors,
  dynamic: dynamicPartitioning,
  table: staticTable,
  rm: (settings) => monotonic(settings, 'period'),
  dm: (settings) => monotonic(settings, 'deadline'),
  fixed: () => fixedPriority(true),
  edf: edfWithAdmission,
  'edf-plain': earliestDeadlineFirst,
  'edf-abort': bestEffort,
};

const ARRANGEMENTS: Readonly<Record<PolicySettings['queues'], (policy: TextbookPolicy) => TextbookPolicy>> = {
  global: (policy) => policy,
  static: staticAssignment,
  'per-cpu': balancedQueues,
  'master-slave': masterAndSlaves,
};

/** Programs that start from now on are scheduled by this policy. */
export function choosePolicy(kernel: Kernel, name: PolicyName, settings: PolicySettings): void {
  kernel.scheduler.order.use(createClass(kernel, name, settings), kernel.tasks);
}

function createClass(kernel: Kernel, name: PolicyName, settings: PolicySettings): SchedClass | undefined {
  if (name === 'cfs') return undefined;
  if (name === 'fifo') return linuxRealtime(kernel.processors, name, Infinity);
  if (name === 'rt-rr') return linuxRealtime(kernel.processors, name, settings.quantum);
  return new TextbookClass(kernel, name, ARRANGEMENTS[settings.queues](TEXTBOOK[name](settings)), settings);
}
