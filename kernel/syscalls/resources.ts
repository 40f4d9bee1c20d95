/** System calls about what a process has used and may use, and about the machine. */
import { PAGE_SIZE } from '../../cpu/bus';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { Rlimit, Rusage } from '../abi/flags';
import { fail } from '../errors';
import { join64, split64 } from '../memory/user';
import { isRoot, mayInspect } from '../tasks/credentials';
import { LIMIT_COUNT, type Limit, MAX_DESCRIPTORS } from '../tasks/limits';
import type { Usage } from '../tasks/process';
import { encodeText } from '../text';
import { updateUsage } from '../time/clocks';
import { timevalWords } from '../time/structures';
import { toClockTicks } from '../time/units';
import type { Call, SomeHandlers } from './handler';
import { taskOrSelf } from './identity';

const UNAME = ['Linux', 'orrery', '6.1.0-orrery', '#1 SMP', 'riscv32', '(none)'];
const UNAME_FIELD_SIZE = 65;
const MOST_RANDOM_BYTES = 4096;
const RANDOM_FLAGS = 7;

export const RESOURCE_CALLS = {
  prlimit64,
  getrusage,
  times: ({ kernel, task, user }, buffer) => {
    updateUsage(kernel);
    const { usage, childUsage } = task.process;
    const times = [usage.userTime, usage.kernelTime, childUsage.userTime, childUsage.kernelTime];
    if (buffer !== 0) user.writeWords(buffer, times.map(toClockTicks));
    return toClockTicks(kernel.processors.now);
  },
  uname: ({ user }, buffer) => {
    user.write(buffer, encodeText(UNAME.map((field) => field.padEnd(UNAME_FIELD_SIZE, '\0')).join('')));
    return 0;
  },
  sysinfo: ({ kernel: { processors, statistics, memory, tasks }, user }, buffer) => {
    const uptime = Math.ceil(processors.now / CYCLES_PER_SECOND);
    const loads = statistics.loadAverages(processors.now).map((load) => load * 65536);
    const { total, free } = memory.frames;
    user.writeWords(buffer, [
      uptime,
      ...loads,
      total,
      free,
      0,
      0,
      memory.swap.total,
      memory.swap.free,
      tasks.size,
      0,
      0,
      PAGE_SIZE,
      0,
      0,
    ]);
    return 0;
  },
  getrandom: ({ kernel, user }, buffer, count, flags) => {
    if (flags & ~RANDOM_FLAGS) fail('EINVAL');
    const bytes = kernel.random.bytes(Math.min(count >>> 0, MOST_RANDOM_BYTES));
    user.write(buffer, bytes);
    return bytes.length;
  },
} satisfies SomeHandlers;

function prlimit64(call: Call, pid: number, resource: number, wanted: number, old: number): number {
  const { task, user } = call;
  const limit = wanted === 0 ? undefined : limitFromWords(user.readWords(wanted, 4));
  const target = taskOrSelf(call, pid);
  if (target.process !== task.process && !mayInspect(task.credentials, target.credentials)) fail('EPERM');
  if (resource >>> 0 >= LIMIT_COUNT) fail('EINVAL');
  const { limits } = target.process;
  const { soft, hard } = limits.get(resource);
  if (limit) {
    if (limit.soft > limit.hard) fail('EINVAL');
    if (limit.hard > hard && !isRoot(task.credentials)) fail('EPERM');
    if (resource === Rlimit.RLIMIT_NOFILE && limit.hard > MAX_DESCRIPTORS) fail('EPERM');
    limits.set(resource, limit);
  }
  if (old !== 0)
    user.writeWords(
      old,
      [soft, hard].flatMap((value) => (value === Infinity ? [-1, -1] : split64(value))),
    );
  return 0;
}

/** A 32-bit kernel treats any limit that does not fit in a word as none. */
function limitFromWords([softLow, softHigh, hardLow, hardHigh]: readonly number[]): Limit {
  const value = (low: number, high: number): number =>
    high !== 0 || low === -1 ? Infinity : join64(low, high);
  return { soft: value(softLow, softHigh), hard: value(hardLow, hardHigh) };
}

function getrusage({ kernel, task, user }: Call, who: number, address: number): number {
  updateUsage(kernel);
  const { usage, childUsage } = task.process;
  usage.peakPages = task.usage.peakPages = Math.max(usage.peakPages, task.memory.peakPages);
  const choices: Record<number, Usage | undefined> = {
    [Rusage.RUSAGE_SELF]: usage,
    [Rusage.RUSAGE_CHILDREN]: childUsage,
    [Rusage.RUSAGE_THREAD]: task.usage,
  };
  user.writeWords(address, rusageWords(choices[who] ?? fail('EINVAL')));
  return 0;
}

export function rusageWords(usage: Usage): number[] {
  const peakKibibytes = (usage.peakPages * PAGE_SIZE) / 1024;
  // biome-ignore format: the zeros are counters that nothing here keeps
  return [
    ...timevalWords(usage.userTime), ...timevalWords(usage.kernelTime),
    peakKibibytes, 0, 0, 0, usage.pageFaults, usage.majorFaults, 0, 0, 0, 0, 0, 0,
    usage.voluntarySwitches, usage.involuntarySwitches,
  ];
}
