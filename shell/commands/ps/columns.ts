/** The columns that ps can show, with procps's names, headers and widths. */
import { Policy } from '../../../kernel/abi/flags';
import {
  commandLine,
  type Detail,
  effectiveUser,
  labelledValues,
  realUser,
  type Task,
  terminalName,
} from '../../libc/proc';
import { calendarTime, twoDigits } from '../../libc/time';
import { type User, userName } from '../../libc/users';

/** What the columns need to know besides the task. */
export interface Machine {
  readonly users: readonly User[];
  /** In seconds. */
  readonly uptime: number;
  /** In seconds since 1970. */
  readonly bootTime: number;
  /** In KiB. */
  readonly memory: number;
}

type Reading<Value> = (task: Task, machine: Machine) => Value;

export interface Column {
  readonly header: string;
  readonly width: number;
  /** `cut` text is aligned left and shortened to fit, unless its column is the last. */
  readonly align: 'left' | 'right' | 'cut';
  readonly show: Reading<string | number>;
  /** What --sort compares, if not the text shown. */
  readonly rank?: Reading<number>;
  readonly needs?: Detail;
  /** Set on the columns in which --forest draws its tree. */
  readonly isCommand?: boolean;
}

/** Among a task's flags. BSD's ps marks a swapped-out process with W. */
const SUSPENDED = 0x10000;
const DAY = 86400;
const CLASSES: Readonly<Record<number, string>> = {
  [Policy.SCHED_NORMAL]: 'TS',
  [Policy.SCHED_FIFO]: 'FF',
  [Policy.SCHED_RR]: 'RR',
  [Policy.SCHED_BATCH]: 'B',
  [Policy.SCHED_IDLE]: 'IDL',
  [Policy.SCHED_DEADLINE]: 'DLN',
};

function column(
  header: string,
  width: number,
  align: Column['align'],
  show: Column['show'],
  more: Partial<Column> = {},
): Column {
  return { header, width, align, show, ...more };
}

/** [DD-]HH:MM:SS */
function clock(seconds: number): string {
  const days = seconds >= DAY ? `${Math.floor(seconds / DAY)}-` : '';
  return days + [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(':');
}

function percentage(value: number): string {
  return value >= 100 ? String(Math.floor(value)) : (Math.floor(value * 10 + 1e-6) / 10).toFixed(1);
}

function stateWithFlags(task: Task): string {
  const flags = [
    (task.flags & SUSPENDED) !== 0 && 'W',
    task.nice < 0 && '<',
    task.nice > 0 && 'N',
    task.session === task.pid && 's',
    task.threadCount > 1 && 'l',
    task.group === task.foregroundGroup && '+',
  ];
  return task.state + flags.filter(Boolean).join('');
}

const cpuTime: Reading<number> = (task) => task.cpuTime;
const startTime: Reading<number> = (task) => task.startTime;
const age: Reading<number> = (task, { uptime }) => Math.max(0, uptime - task.startTime);
const cpuShare: Reading<number> = (task, machine) =>
  age(task, machine) > 0 ? (100 * task.cpuTime) / age(task, machine) : 0;
const memoryShare: Reading<number> = (task, { memory }) => (100 * task.residentSize) / memory;
const schedulingClass: Reading<string> = (task) => CLASSES[task.policy] ?? `#${task.policy}`;
const defunct = (task: Task): string => (task.state === 'Z' ? ' <defunct>' : '');

/** The time of day if the task started within a day, and otherwise the date. */
function started(clockLength: number, gap: string): Reading<string> {
  return (task, machine) => {
    const { clock, month, day } = calendarTime(machine.bootTime + task.startTime);
    return age(task, machine) < DAY ? clock.slice(0, clockLength) : month + gap + day;
  };
}

const longStart: Reading<string> = (task, { bootTime }) => {
  const { weekday, month, day, clock, year } = calendarTime(bootTime + task.startTime);
  return `${weekday} ${month} ${day.replace(/^0/, ' ')} ${clock} ${year}`;
};

function modelColumn(header: string, width: number, label: string): Column {
  return column(header, width, 'cut', (task) => labelledValues(task.models, label).join(' '), {
    needs: 'models',
  });
}

function signalMask(header: string, label: string): Column {
  return column(header, 16, 'right', (task) => labelledValues(task.status, label)[0] ?? '-', {
    needs: 'status',
  });
}

/**
 * Each row lists the names of one column. `name:HEADER` is a name that brings its own header.
 * For a nice value n, `pri` shows 19 - n, `priority` 20 + n, and `opri`, which `ps -l` uses, 80 + n.
 */
// biome-ignore format: one column a line
const TABLE: readonly (readonly [names: string, column: Column])[] = [
  ['pid tgid:TGID', column('PID', 5, 'right', (task) => task.pid)],
  ['ppid', column('PPID', 5, 'right', (task) => task.parent)],
  ['pgid pgrp:PGRP', column('PGID', 5, 'right', (task) => task.group)],
  ['sid sess:SESS session:SESS', column('SID', 5, 'right', (task) => task.session)],
  ['tpgid', column('TPGID', 5, 'right', (task) => task.foregroundGroup)],
  ['tid lwp:LWP spid:SPID', column('TID', 5, 'right', (task) => task.tid)],
  ['nlwp thcount:THCNT', column('NLWP', 4, 'right', (task) => task.threadCount)],
  ['stat', column('STAT', 4, 'left', stateWithFlags)],
  ['s state', column('S', 1, 'left', (task) => task.state)],
  ['state2', modelColumn('2-STATE', 11, '2')],
  ['state5', modelColumn('5-STATE', 7, '5')],
  ['state7', modelColumn('7-STATE', 17, '7')],
  ['statelinux', modelColumn('LINUX', 15, 'linux')],
  ['reason', modelColumn('REASON', 30, 'reason')],
  ['f flag flags', column('F', 1, 'right', (task) => (task.flags >> 6) & 7)],
  ['ni nice', column('NI', 3, 'right', (task) => (['TS', 'B'].includes(CLASSES[task.policy]) ? task.nice : '-'), { rank: (task) => task.nice })],
  ['pri', column('PRI', 3, 'right', (task) => 39 - task.priority)],
  ['priority', column('PRI', 3, 'right', (task) => task.priority)],
  ['opri', column('PRI', 3, 'right', (task) => 60 + task.priority)],
  ['rtprio', column('RTPRIO', 6, 'right', (task) => (task.policy === Policy.SCHED_NORMAL ? '-' : task.realtimePriority), { rank: (task) => task.realtimePriority })],
  ['cls', column('CLS', 3, 'right', schedulingClass)],
  ['class policy:POL', column('CLS', 3, 'left', schedulingClass)],
  ['sched', column('SCH', 3, 'right', (task) => task.policy)],
  ['psr', column('PSR', 3, 'right', (task) => task.processor)],
  ['time cputime', column('TIME', 8, 'right', (task) => clock(task.cpuTime), { rank: cpuTime })],
  ['times cputimes', column('TIME', 8, 'right', (task) => Math.floor(task.cpuTime), { rank: cpuTime })],
  ['bsdtime', column('TIME', 6, 'right', (task) => `${Math.floor(task.cpuTime / 60)}:${twoDigits(task.cpuTime % 60)}`, { rank: cpuTime })],
  ['etime', column('ELAPSED', 11, 'right', (task, machine) => clock(age(task, machine)).replace(/^00:/, ''), { rank: age })],
  ['etimes', column('ELAPSED', 7, 'right', (task, machine) => Math.floor(age(task, machine)), { rank: age })],
  ['stime start_time:START', column('STIME', 5, 'right', started(5, ''), { rank: startTime })],
  ['start', column('STARTED', 8, 'right', started(8, ' '), { rank: startTime })],
  ['lstart', column('STARTED', 24, 'right', longStart, { rank: startTime })],
  ['pcpu %cpu', column('%CPU', 4, 'right', (task, machine) => percentage(cpuShare(task, machine)), { rank: cpuShare })],
  ['c', column('C', 2, 'right', (task, machine) => Math.min(99, Math.floor(cpuShare(task, machine))))],
  ['pmem %mem', column('%MEM', 4, 'right', (task, machine) => percentage(memoryShare(task, machine)), { rank: memoryShare })],
  ['vsz vsize', column('VSZ', 6, 'right', (task) => task.virtualSize)],
  ['rss rssize rsz:RSZ', column('RSS', 5, 'right', (task) => task.residentSize)],
  ['sz', column('SZ', 5, 'right', (task) => task.virtualSize / 4)],
  ['addr', column('ADDR', 1, 'left', () => '-')],
  ['min_flt minflt', column('MINFL', 6, 'right', (task) => task.minorFaults)],
  ['maj_flt majflt', column('MAJFL', 6, 'right', (task) => task.majorFaults)],
  ['wchan', column('WCHAN', 6, 'cut', (task) => task.wchan.trim().replace(/^0?$/, '-'), { needs: 'wchan' })],
  ['tty tt tname:TTY', column('TT', 8, 'left', terminalName)],
  ['uid euid:EUID', column('UID', 5, 'right', effectiveUser, { needs: 'status' })],
  ['ruid', column('RUID', 5, 'right', realUser, { needs: 'status' })],
  ['user uname euser:EUSER', column('USER', 8, 'cut', (task, { users }) => userName(users, effectiveUser(task)), { needs: 'status' })],
  ['ruser', column('RUSER', 8, 'cut', (task, { users }) => userName(users, realUser(task)), { needs: 'status' })],
  ['pending', signalMask('PENDING', 'ShdPnd')],
  ['blocked sigmask', signalMask('BLOCKED', 'SigBlk')],
  ['ignored sigignore', signalMask('IGNORED', 'SigIgn')],
  ['caught sigcatch', signalMask('CAUGHT', 'SigCgt')],
  ['comm ucomm ucmd:CMD', column('COMMAND', 15, 'cut', (task) => task.name + defunct(task), { isCommand: true })],
  ['args command cmd:CMD', column('COMMAND', 27, 'cut', (task) => commandLine(task) + defunct(task), { isCommand: true, needs: 'cmdline' })],
];

export const COLUMNS: ReadonlyMap<string, Column> = new Map(
  TABLE.flatMap(([names, shared]) =>
    names.split(' ').map((entry): [string, Column] => {
      const [name, header = shared.header] = entry.split(':');
      return [
        name,
        {
          ...shared,
          header,
          width: header === shared.header ? shared.width : Math.max(shared.width, header.length),
        },
      ];
    }),
  ),
);

/** The first name of each column. */
export const COLUMN_NAMES: readonly string[] = TABLE.map(([names]) => names.split(' ')[0]);
