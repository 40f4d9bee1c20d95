/** The files of /proc/PID, in Linux's formats but for `models`. proc(5) names each field. */
import { PAGE_SIZE } from '../../../cpu/bus';
import { NS_PER_CYCLE } from '../../../cpu/clock';
import { Prot } from '../../abi/flags';
import { TTY_DEVICE } from '../../drivers/devices';
import type { Kernel } from '../../kernel';
import { STACK_TOP } from '../../memory/layout';
import type { SignalSet } from '../../signals/set';
import type { Ids } from '../../tasks/credentials';
import { linuxState, stateIn } from '../../tasks/models';
import { STATE_LETTERS } from '../../tasks/state';
import type { Task } from '../../tasks/task';
import { toClockTicks } from '../../time/units';
import { mapsLine, smaps } from './memory';
import { lines } from './nodes';

export interface Subject {
  readonly kernel: Kernel;
  readonly task: Task;
  /** /proc/PID adds up the threads; /proc/PID/task/TID is about one. */
  readonly wholeProcess: boolean;
}

export const TASK_FILES: Readonly<Record<string, (subject: Subject) => string>> = {
  stat,
  status,
  statm: ({ task: { addressSpace } }) =>
    `${(addressSpace?.areas.size ?? 0) / PAGE_SIZE} ${addressSpace?.residentPages ?? 0} 0 0 0 0 0\n`,
  schedstat: ({ task: { usage, scheduling } }) =>
    `${usage.cpuTime * NS_PER_CYCLE} ${scheduling.waitTime * NS_PER_CYCLE} ${scheduling.turns}\n`,
  cmdline: ({ task }) =>
    (task.addressSpace?.executable.argv ?? []).map((argument) => `${argument}\0`).join(''),
  comm: ({ task }) => `${task.name}\n`,
  maps: ({ task }) => lines(task.addressSpace?.areas.all.map(mapsLine) ?? []),
  smaps: ({ kernel, task }) => (task.addressSpace ? smaps(kernel, task.addressSpace) : ''),
  models: stateByModel,
  wchan: ({ task }) => waitChannel(task) ?? '0',
};

function waitChannel({ state, sleeping }: Task): string | undefined {
  if (state === 'zombie') return undefined;
  if (state === 'new') return 'admission';
  if (state === 'suspended') return 'suspended';
  return state === 'stopped' ? 'do_signal_stop' : sleeping?.queues[0]?.channel;
}

function stateByModel({ task }: Subject): string {
  const { suspension } = task.process;
  return lines([
    `2:\t${stateIn('2', task)}`,
    `5:\t${stateIn('5', task)}`,
    `7:\t${stateIn('7', task)}`,
    `linux:\t${linuxState(task)}`,
    `reason:\t${suspension ? `${suspension.reason}: ${suspension.why}` : task.stateReason}`,
  ]);
}

const TaskFlag = {
  EXITING: 0x4,
  FORKED_WITHOUT_EXEC: 0x40,
  SUSPENDED: 0x10000,
  KERNEL_THREAD: 0x200000,
} as const;

function stat({ kernel, task, wholeProcess }: Subject): string {
  const { process, scheduling, signals, handlers, addressSpace } = task;
  const usage = wholeProcess ? process.usage : task.usage;
  const { childUsage, ending } = process;
  const hasTerminal = process.session === kernel.tty.session;
  const flags =
    (task.exiting ? TaskFlag.EXITING : 0) |
    (process.hasExecuted && task.isLeader ? 0 : TaskFlag.FORKED_WITHOUT_EXEC) |
    (process.suspension ? TaskFlag.SUSPENDED : 0) |
    (task.isKernelThread ? TaskFlag.KERNEL_THREAD : 0);
  const [code] = addressSpace?.areas.all.filter(({ prot }) => prot & Prot.PROT_EXEC) ?? [];
  const masks = [signals.pending.set, signals.blocked, handlers.ignored, handlers.caught].map(
    (set) => set & 0x7fffffffn,
  );
  // biome-ignore format: grouped as proc(5) numbers them
  const fields = [
    /*  1 */ task.tid, `(${task.name})`, STATE_LETTERS[task.state], process.parent.process.pid,
    /*  5 */ process.group.id, process.session.id,
    /*  7 */ hasTerminal ? (TTY_DEVICE[0] << 8) | TTY_DEVICE[1] : 0, hasTerminal ? (kernel.tty.foreground?.id ?? 0) : -1,
    /*  9 */ flags, usage.pageFaults, childUsage.pageFaults, usage.majorFaults, childUsage.majorFaults,
    /* 14 */ ...[usage.userTime, usage.kernelTime, childUsage.userTime, childUsage.kernelTime].map(toClockTicks),
    /* 18 */ scheduling.priority - 100, scheduling.nice, threadCount(task), 0, toClockTicks(task.startedAt),
    /* 23 */ addressSpace?.areas.size ?? 0, addressSpace?.residentPages ?? 0, 2 ** 32 - 1,
    /* 26 */ code?.start ?? 0, code?.end ?? 0, addressSpace ? STACK_TOP : 0, 0, 0,
    /* 31 */ ...masks, waitChannel(task) ? 1 : 0, 0, 0,
    /* 38 */ task.isLeader ? process.exitSignal : -1, scheduling.cpu, scheduling.realtimePriority, scheduling.policy,
    /* 42 */ 0, 0, 0, 0, 0, addressSpace?.heapStart ?? 0, 0, 0, 0, 0,
    /* 52 */ ending ? (ending.code << 8) | ending.signal : 0,
  ];
  return `${fields.join(' ')}\n`;
}

const STATE_NAMES: Readonly<Record<string, string>> = {
  R: 'running',
  S: 'sleeping',
  D: 'disk sleep',
  T: 'stopped',
  Z: 'zombie',
  X: 'dead',
};

function status({ kernel, task }: Subject): string {
  const { process, signals, credentials, addressSpace, usage } = task;
  const letter = STATE_LETTERS[task.state];
  const ids = ({ real, effective, saved }: Ids): string => [real, effective, saved, effective].join('\t');
  const mask = (set: SignalSet): string => set.toString(16).padStart(16, '0');
  const size = (bytes: number): string => `${String(bytes / 1024).padStart(8)} kB`;
  const cpus = kernel.processors.all.map(({ id }) => id).filter((id) => task.scheduling.allows(id));
  const rows = {
    Name: task.name,
    ...(task.fileSystemContext && { Umask: task.fs.umask.toString(8).padStart(4, '0') }),
    State: `${letter} (${STATE_NAMES[letter]})`,
    Tgid: process.pid,
    Ngid: 0,
    Pid: task.tid,
    PPid: process.parent.process.pid,
    TracerPid: task.tracer?.readerPid ?? 0,
    Uid: ids(credentials.user),
    Gid: ids(credentials.group),
    Groups: '',
    ...(addressSpace && {
      VmSize: size(addressSpace.areas.size),
      VmHWM: size(addressSpace.peakPages * PAGE_SIZE),
      VmRSS: size(addressSpace.residentPages * PAGE_SIZE),
      VmPTE: size(addressSpace.table.size * PAGE_SIZE),
      VmSwap: size(addressSpace.swappedPages * PAGE_SIZE),
    }),
    Threads: threadCount(task),
    SigQ: `${signals.pending.size + process.pending.size}/${process.limits.soft('RLIMIT_SIGPENDING')}`,
    SigPnd: mask(signals.pending.set),
    ShdPnd: mask(process.pending.set),
    SigBlk: mask(signals.blocked),
    SigIgn: mask(task.handlers.ignored),
    SigCgt: mask(task.handlers.caught),
    Cpus_allowed: cpus
      .reduce((set, id) => set | (1n << BigInt(id)), 0n)
      .toString(16)
      .replace(/(?<=.)(?=.{8}$)/, ','),
    Cpus_allowed_list: ranges(cpus),
    voluntary_ctxt_switches: usage.voluntarySwitches,
    nonvoluntary_ctxt_switches: usage.involuntarySwitches,
  };
  return lines(Object.entries(rows).map(([name, value]) => `${name}:\t${value}`));
}

/** A leader that has exited still counts, as long as it is a zombie. */
function threadCount({ process }: Task): number {
  return process.threads.size + (process.threads.has(process.leader) ? 0 : 1);
}

/** Such as `0-2,5`. */
function ranges(numbers: readonly number[]): string {
  const starts = numbers.filter((number) => !numbers.includes(number - 1));
  const ends = numbers.filter((number) => !numbers.includes(number + 1));
  return starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`)).join(',');
}
