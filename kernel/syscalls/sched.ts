/** System calls that choose how a task is scheduled. Anyone may give up urgency; gaining it takes privilege. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Policy, PolicyFlag, Prio } from '../abi/flags';
import { fail, SyscallError } from '../errors';
import {
  clampNice,
  isRealtimePolicy,
  MAX_NICE,
  MAX_REALTIME_PRIORITY,
  policyName,
} from '../sched/parameters';
import { updateInheritance } from '../sync/priority-inheritance';
import { isRoot, maySchedule } from '../tasks/credentials';
import type { Task } from '../tasks/task';
import { timespecWords } from '../time/structures';
import type { Call, SomeHandlers } from './handler';
import { taskOrSelf } from './identity';

/** Raw getpriority returns this minus the nice value, so that no result looks like an error. */
const NICE_BIAS = 20;
/** struct sched_attr has grown, so a caller says how large its own is. */
const AttributesSize = { FIRST: 48, PRESENT: 56 } as const;
const AttributeFlag = { RESET_ON_FORK: 0x1, KEEP_POLICY: 0x8, KEEP_PARAMS: 0x10, ALL: 0x1f } as const;
const FAIR_POLICIES: readonly number[] = [Policy.SCHED_NORMAL, Policy.SCHED_BATCH, Policy.SCHED_IDLE];

export const SCHED_CALLS = {
  getpriority: (call, which, who) =>
    NICE_BIAS -
    selectTasks(call, which, who).reduce((least, task) => Math.min(least, task.scheduling.nice), MAX_NICE),
  setpriority,
  sched_setscheduler: (call, pid, flagged, parameter) => {
    if (flagged < 0) fail('EINVAL');
    const priority = readPriority(call, pid, parameter);
    const policy = flagged & ~PolicyFlag.SCHED_RESET_ON_FORK;
    return setScheduler(call, findTarget(call, pid), { policy, priority, resetOnFork: policy !== flagged });
  },
  sched_setparam: (call, pid, parameter) => {
    const priority = readPriority(call, pid, parameter);
    const target = findTarget(call, pid);
    const { policy, resetOnFork } = target.scheduling;
    return setScheduler(call, target, { policy, priority, resetOnFork });
  },
  sched_setattr: setAttributes,
  sched_getscheduler: (call, pid) => {
    const { policy, resetOnFork } = findTarget(call, pid).scheduling;
    return policy | (resetOnFork ? PolicyFlag.SCHED_RESET_ON_FORK : 0);
  },
  sched_getparam: (call, pid, parameter) => {
    if (parameter === 0) fail('EINVAL');
    call.user.writeWord(parameter, findTarget(call, pid).scheduling.realtimePriority);
    return 0;
  },
  sched_getattr: getAttributes,
  sched_get_priority_max: (_, policy) => priorityRange(policy)[1],
  sched_get_priority_min: (_, policy) => priorityRange(policy)[0],
  sched_rr_get_interval_time64: (call, pid, interval) => {
    const slice = sliceOf(call, findTarget(call, pid));
    call.user.writeWords(interval, timespecWords(Math.floor(slice)));
    return 0;
  },
  sched_yield: ({ kernel, task }) => {
    task.scheduling.yielded = true;
    kernel.scheduler.requestReschedule(kernel.processors.here, yielded);
    return 0;
  },
  sched_setaffinity: setAffinity,
  sched_getaffinity: getAffinity,
  getcpu: ({ kernel, user }, cpu, node) => {
    if (cpu !== 0) user.writeWord(cpu, kernel.processors.here.id);
    if (node !== 0) user.writeWord(node, 0);
    return 0;
  },
} satisfies SomeHandlers;

function yielded({ tid }: Task): string {
  return `pid ${tid} yielded`;
}

function findTarget(call: Call, pid: number): Task {
  return pid < 0 ? fail('EINVAL') : taskOrSelf(call, pid);
}

function readPriority({ user }: Call, pid: number, address: number): number {
  return address === 0 || pid < 0 ? fail('EINVAL') : user.readWord(address);
}

function priorityRange(policy: number): [least: number, most: number] {
  if (isRealtimePolicy(policy)) return [1, MAX_REALTIME_PRIORITY];
  return FAIR_POLICIES.includes(policy) || policy === Policy.SCHED_DEADLINE ? [0, 0] : fail('EINVAL');
}

/** SCHED_FIFO has no slice, and neither has a fair task that is not on a run queue. */
function sliceOf({ kernel }: Call, { scheduling }: Task): number {
  const { policy, entity, schedClass } = scheduling;
  if (policy === Policy.SCHED_RR) return kernel.scheduler.tunables.roundRobinSlice;
  return schedClass?.name === 'fair' ? (entity.queue?.sliceOf(entity) ?? 0) : 0;
}

/** On Linux the nice value belongs to a thread, so PRIO_PROCESS names just one. */
function selectTasks(call: Call, which: number, who: number): Task[] {
  const { kernel, task } = call;
  if (which === Prio.PRIO_PROCESS) return [taskOrSelf(call, who)];
  let tasks: Task[];
  if (which === Prio.PRIO_PGRP) {
    const group = who === 0 ? task.process.group : kernel.tasks.groups.get(who);
    tasks = [...(group?.members ?? [])].flatMap(({ threads }) => [...threads]);
  } else if (which === Prio.PRIO_USER) {
    tasks = [...kernel.tasks].filter(
      ({ credentials }) => credentials.user.real === (who || task.credentials.user.real),
    );
  } else fail('EINVAL');
  return tasks.length > 0 ? tasks : fail('ESRCH');
}

function mayTakeNice({ task }: Call, target: Task, nice: number): boolean {
  return isRoot(task.credentials) || NICE_BIAS - nice <= target.process.limits.soft('RLIMIT_NICE');
}

/** Changes every task that it may, and fails if there was any that it may not. */
function setpriority(call: Call, which: number, who: number, wanted: number): number {
  const nice = clampNice(wanted);
  let refusal: SyscallError | undefined;
  for (const target of selectTasks(call, which, who)) {
    const { scheduling } = target;
    if (!maySchedule(call.task.credentials, target.credentials)) refusal = new SyscallError('EPERM');
    else if (nice < scheduling.nice && !mayTakeNice(call, target, nice)) refusal = new SyscallError('EACCES');
    else if (nice !== scheduling.nice) {
      call.kernel.scheduler.change(target, `its nice value is now ${nice}`, () => {
        scheduling.nice = nice;
      });
    }
  }
  if (refusal) throw refusal;
  return 0;
}

interface Request {
  readonly policy: number;
  readonly priority: number;
  readonly resetOnFork: boolean;
  readonly nice?: number;
}

function setScheduler(call: Call, target: Task, request: Request): number {
  const { policy, priority, resetOnFork, nice = target.scheduling.nice } = request;
  const [least, most] = priorityRange(policy);
  if (policy === Policy.SCHED_DEADLINE || priority < least || priority > most) fail('EINVAL');
  if (!isRoot(call.task.credentials) && !isHarmless(call, target, { ...request, nice })) fail('EPERM');
  const level = isRealtimePolicy(policy) ? `priority ${priority}` : `nice ${nice}`;
  call.kernel.scheduler.change(target, `it is now under ${policyName(policy)}, at ${level}`, () => {
    Object.assign(target.scheduling, { policy, realtimePriority: priority, resetOnFork, nice });
  });
  updateInheritance(call.kernel, target);
  return 0;
}

/** Whether an ordinary user may make a change: RLIMIT_RTPRIO and RLIMIT_NICE say how far. */
function isHarmless(
  call: Call,
  target: Task,
  { policy, priority, resetOnFork, nice }: Required<Request>,
): boolean {
  const old = target.scheduling;
  const ceiling = target.process.limits.soft('RLIMIT_RTPRIO');
  if (isRealtimePolicy(policy) && policy !== old.policy && ceiling === 0) return false;
  if (priority > old.realtimePriority && priority > ceiling) return false;
  const leavesIdle = old.policy === Policy.SCHED_IDLE && policy !== Policy.SCHED_IDLE;
  if (leavesIdle && !mayTakeNice(call, target, old.nice)) return false;
  if (nice < old.nice && !mayTakeNice(call, target, nice)) return false;
  if (old.resetOnFork && !resetOnFork) return false;
  return maySchedule(call.task.credentials, target.credentials);
}

function setAttributes(call: Call, pid: number, address: number, flags: number): number {
  if (address === 0 || pid < 0 || flags !== 0) fail('EINVAL');
  checkAttributesSize(call, address);
  const [, newPolicy, options, highOptions, newNice, newPriority] = call.user.readWords(address, 6);
  if (newPolicy < 0) fail('EINVAL');
  const target = findTarget(call, pid);
  if (options & ~AttributeFlag.ALL || highOptions !== 0) fail('EINVAL');
  const old = target.scheduling;
  const { policy, resetOnFork } =
    options & AttributeFlag.KEEP_POLICY
      ? old
      : { policy: newPolicy, resetOnFork: (options & AttributeFlag.RESET_ON_FORK) !== 0 };
  const [nice, priority] =
    options & AttributeFlag.KEEP_PARAMS
      ? [old.nice, old.realtimePriority]
      : [clampNice(newNice), newPriority];
  const usesNice = policy === Policy.SCHED_NORMAL || policy === Policy.SCHED_BATCH;
  return setScheduler(call, target, { policy, priority, resetOnFork, nice: usesNice ? nice : old.nice });
}

/** A structure from a later Linux is welcome if its extra fields are zero. A refusal says what size is known. */
function checkAttributesSize({ user }: Call, address: number): void {
  const { FIRST, PRESENT } = AttributesSize;
  const size = user.readWord(address) >>> 0 || FIRST;
  const isPossible = size >= FIRST && size <= PAGE_SIZE;
  if (isPossible && user.read(address, size).every((byte, offset) => offset < PRESENT || byte === 0)) return;
  user.writeWord(address, PRESENT);
  fail('E2BIG');
}

function getAttributes(call: Call, pid: number, address: number, room: number, flags: number): number {
  if (address === 0 || room < AttributesSize.FIRST || room > PAGE_SIZE || flags !== 0) fail('EINVAL');
  const { policy, resetOnFork, nice, realtimePriority } = findTarget(call, pid).scheduling;
  const size = Math.min(room, AttributesSize.PRESENT);
  call.user.write(address, new Uint8Array(size));
  const shownNice = isRealtimePolicy(policy) ? 0 : nice;
  call.user.writeWords(address, [size, policy, Number(resetOnFork), 0, shownNice, realtimePriority]);
  return 0;
}

function maskSize({ kernel }: Call): number {
  return 4 * Math.ceil(kernel.processors.all.length / 32);
}

function setAffinity(call: Call, pid: number, size: number, address: number): number {
  const { kernel, task, user } = call;
  const mask = user.read(address, Math.min(size >>> 0, maskSize(call)));
  const target = taskOrSelf(call, pid);
  if (!maySchedule(task.credentials, target.credentials)) fail('EPERM');
  const cpus = kernel.processors.all.map(({ id }) => id).filter((id) => (mask[id >> 3] >> (id & 7)) & 1);
  if (cpus.length === 0) fail('EINVAL');
  kernel.scheduler.change(target, `it may now use only CPU ${cpus.join(', ')}`, () => {
    target.scheduling.affinity = new Set(cpus);
  });
  return 0;
}

function getAffinity(call: Call, pid: number, size: number, address: number): number {
  const mask = new Uint8Array(maskSize(call));
  if (size >>> 0 < mask.length || size % 4 !== 0) fail('EINVAL');
  const { scheduling } = taskOrSelf(call, pid);
  for (const { id } of call.kernel.processors.all) if (scheduling.allows(id)) mask[id >> 3] |= 1 << (id & 7);
  call.user.write(address, mask);
  return mask.length;
}
