/** /proc/sys: the settings that root can change while the machine runs. Each is one integer. */
import { CYCLES_PER_MS, NS_PER_CYCLE } from '../../../cpu/clock';
import { fail } from '../../errors';
import type { Kernel } from '../../kernel';
import { DEFAULT_ROUND_ROBIN_SLICE, type Tunables } from '../../sched/tunables';
import { FIRST_REUSED_PID, PID_LIMIT } from '../../tasks/table';
import type { Inode } from '../inode';
import { procDirectory, procFile } from './nodes';

interface Setting {
  readonly range: readonly [least: number, most: number];
  get(): number;
  set(value: number): void;
}

type Duration = Exclude<keyof Tunables, 'groupByUser'>;

const NS_PER_UNIT = { ns: 1, us: 1e3, ms: 1e6 } as const;

function settingsOf({ scheduler, tasks }: Kernel): Record<string, Setting> {
  const { tunables } = scheduler;
  const duration = (key: Duration, unit: keyof typeof NS_PER_UNIT, least: number, most: number): Setting => ({
    range: [least, most],
    get: () => (tunables[key] === Infinity ? -1 : (tunables[key] * NS_PER_CYCLE) / NS_PER_UNIT[unit]),
    set: (value) => {
      const changed = {
        ...tunables,
        [key]: value < 0 ? Infinity : Math.round((value * NS_PER_UNIT[unit]) / NS_PER_CYCLE),
      };
      if (changed.realtimeRuntime !== Infinity && changed.realtimeRuntime > changed.realtimePeriod)
        fail('EINVAL');
      tunables[key] = changed[key];
    },
  });
  const slice = duration('roundRobinSlice', 'ms', -(2 ** 31), 2 ** 31 - 1);
  return {
    pid_max: {
      range: [FIRST_REUSED_PID + 1, PID_LIMIT],
      get: () => tasks.pidMax,
      set: (value) => {
        tasks.pidMax = value;
      },
    },
    sched_balance_period_ms: duration('balancePeriod', 'ms', 1, 60_000),
    sched_group_by_user: {
      range: [0, 1],
      get: () => Number(tunables.groupByUser),
      set: (value) => {
        tunables.groupByUser = value === 1;
        for (const task of tasks) scheduler.regroup(task);
      },
    },
    sched_latency_ns: duration('latency', 'ns', 1e5, 1e9),
    sched_migration_cost_ns: duration('cacheHotTime', 'ns', 0, 1e9),
    sched_migration_penalty_ns: duration('migrationPenalty', 'ns', 0, 1e7),
    sched_min_granularity_ns: duration('minGranularity', 'ns', 1e5, 1e9),
    // As on Linux, zero or less brings back the default.
    sched_rr_timeslice_ms: {
      ...slice,
      set: (value) => slice.set(value > 0 ? value : DEFAULT_ROUND_ROBIN_SLICE / CYCLES_PER_MS),
    },
    sched_rt_period_us: duration('realtimePeriod', 'us', 1, 2 ** 31 - 1),
    sched_rt_runtime_us: duration('realtimeRuntime', 'us', -1, 2 ** 31 - 1),
    sched_wakeup_granularity_ns: duration('wakeupGranularity', 'ns', 0, 1e9),
  };
}

function memorySettingsOf({ swapper: { loadControl }, disk }: Kernel): Record<string, Setting> {
  return {
    disk_failures: {
      range: [0, 2 ** 31 - 1],
      get: () => disk.failures,
      set: (value) => {
        disk.failures = value;
      },
    },
    load_control: {
      range: [0, 1],
      get: () => Number(loadControl.isEnabled),
      set: (value) => {
        loadControl.isEnabled = value === 1;
      },
    },
  };
}

export function createSysctl(kernel: Kernel): Inode {
  return procDirectory(
    new Map([
      ['kernel', () => directoryOf(settingsOf(kernel))],
      ['vm', () => directoryOf(memorySettingsOf(kernel))],
    ]),
  );
}

function directoryOf(settings: Record<string, Setting>): Inode {
  const files = Object.entries(settings).map(([name, setting]): [string, () => Inode] => [
    name,
    () =>
      procFile(
        () => `${setting.get()}\n`,
        (text) => setting.set(parse(text, setting)),
      ),
  ]);
  return procDirectory(new Map(files));
}

function parse(text: string, { range: [least, most] }: Setting): number {
  const value = /^\s*-?\d+\s*$/.test(text) ? Number(text) : Number.NaN;
  return value >= least && value <= most ? value : fail('EINVAL');
}
