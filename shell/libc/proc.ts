/** Reads the process table from /proc. A task can vanish between any two reads, and is then left out. */
import type { Hosted } from '../../kernel/hosted/program';
import { decode } from './bytes';
import { optional } from './errors';
import { close, listDirectory, open } from './files';
import { read, readAll } from './io';

const TICKS_PER_SECOND = 100;
const PAGE_KILOBYTES = 4;
const PROC_READ_SIZE = 4096;

/** Each of these costs another file for every task, so it is read only when asked for. */
export type Detail = 'status' | 'cmdline' | 'wchan' | 'models';

/** A process or one of its threads. Times are in seconds and sizes in KiB. */
export interface Task {
  readonly pid: number;
  readonly tid: number;
  readonly name: string;
  readonly state: string;
  readonly parent: number;
  readonly group: number;
  readonly session: number;
  /** The device number of the controlling terminal, or 0. */
  readonly terminal: number;
  readonly foregroundGroup: number;
  readonly flags: number;
  readonly minorFaults: number;
  readonly majorFaults: number;
  readonly cpuTime: number;
  /** 20 + nice, or -1 - the real-time priority. */
  readonly priority: number;
  readonly nice: number;
  readonly threadCount: number;
  /** Since boot. */
  readonly startTime: number;
  readonly virtualSize: number;
  readonly residentSize: number;
  readonly processor: number;
  readonly realtimePriority: number;
  readonly policy: number;
  readonly status: string;
  readonly cmdline: string;
  readonly wchan: string;
  readonly models: string;
}

/** A file of /proc comes whole, so a short read is its end. That saves a call for each task. */
export function* readProcFile(path: string): Hosted<string> {
  const fd = yield* open(path);
  try {
    const first = yield* read(fd, PROC_READ_SIZE);
    return decode(first) + (first.length < PROC_READ_SIZE ? '' : decode(yield* readAll(fd)));
  } finally {
    yield* close(fd);
  }
}

function parseStat(pid: number, text: string): Omit<Task, Detail> {
  // The name is in parentheses, and may itself hold spaces and parentheses.
  const nameEnd = text.lastIndexOf(')');
  const fields = text.slice(nameEnd + 2).split(' ');
  /** Numbered as in proc(5). */
  const field = (number: number): number => Number(fields[number - 3]);
  return {
    pid,
    tid: Number.parseInt(text, 10),
    name: text.slice(text.indexOf('(') + 1, nameEnd),
    state: fields[0],
    parent: field(4),
    group: field(5),
    session: field(6),
    terminal: field(7),
    foregroundGroup: field(8),
    flags: field(9),
    minorFaults: field(10),
    majorFaults: field(12),
    cpuTime: (field(14) + field(15)) / TICKS_PER_SECOND,
    priority: field(18),
    nice: field(19),
    threadCount: field(20),
    startTime: field(22) / TICKS_PER_SECOND,
    virtualSize: Math.floor(field(23) / 1024),
    residentSize: field(24) * PAGE_KILOBYTES,
    processor: field(39),
    realtimePriority: field(40),
    policy: field(41),
  };
}

function* readTask(pid: number, directory: string, details: readonly Detail[]): Hosted<Task | undefined> {
  const stat = yield* optional(readProcFile(`${directory}/stat`));
  if (!stat) return undefined;
  const task = { ...parseStat(pid, stat), status: '', cmdline: '', wchan: '', models: '' };
  for (const detail of new Set(details)) {
    const text = yield* optional(readProcFile(`${directory}/${detail}`));
    if (text === undefined) return undefined;
    task[detail] = text;
  }
  return task;
}

function* listIds(directory: string): Hosted<number[]> {
  const names = (yield* optional(listDirectory(directory))) ?? [];
  return names.filter((name) => /^\d+$/.test(name)).map(Number);
}

/** Every process, or only these, in order of pid. */
export function* readProcesses(details: readonly Detail[], pids?: readonly number[]): Hosted<Task[]> {
  const tasks: Task[] = [];
  for (const pid of [...new Set(pids ?? (yield* listIds('/proc')))].sort((left, right) => left - right)) {
    const task = yield* readTask(pid, `/proc/${pid}`, details);
    if (task) tasks.push(task);
  }
  return tasks;
}

/** The threads of these processes, leaders included. */
export function* readThreads(processes: readonly Task[], details: readonly Detail[]): Hosted<Task[]> {
  const threads: Task[] = [];
  for (const process of processes) {
    const directory = `/proc/${process.pid}/task`;
    if (process.threadCount <= 1) threads.push(process);
    else {
      for (const tid of yield* listIds(directory)) {
        const thread = yield* readTask(process.pid, `${directory}/${tid}`, details);
        if (thread) threads.push(thread);
      }
    }
  }
  return threads;
}

/** The words of one `Label: ...` line, as in /proc/PID/status and /proc/meminfo. */
export function labelledValues(text: string, label: string): string[] {
  return new RegExp(`^${label}:\\s*(.*)$`, 'm').exec(text)?.[1].split(/\s+/) ?? [];
}

/** Needs the `status` detail. */
export function realUser(task: Task): number {
  return Number(labelledValues(task.status, 'Uid')[0]);
}

/** Needs the `status` detail. */
export function effectiveUser(task: Task): number {
  return Number(labelledValues(task.status, 'Uid')[1]);
}

/** Whether a signal is pending that the task does not block. Needs the `status` detail. */
export function hasSignalToTake(task: Task): boolean {
  const mask = (label: string): bigint => BigInt(`0x${labelledValues(task.status, label)[0] ?? 0}`);
  return ((mask('SigPnd') | mask('ShdPnd')) & ~mask('SigBlk')) !== 0n;
}

/** Needs the `cmdline` detail. A task with no address space has no arguments, and shows its name in brackets. */
export function commandLine(task: Task): string {
  return task.cmdline.replace(/\0$/, '').replace(/[\0\n]/g, ' ') || `[${task.name}]`;
}

export function terminalName({ terminal }: Task): string {
  return terminal === 0 ? '?' : `tty${terminal & 0xff}`;
}

/** Each task's children, by pid. */
export function childrenByParent(tasks: readonly Task[]): Map<number, Task[]> {
  const children = new Map<number, Task[]>();
  for (const task of tasks) {
    if (!children.has(task.parent)) children.set(task.parent, []);
    children.get(task.parent)?.push(task);
  }
  return children;
}
