/** The files at the top of /proc. All but `batch`, `exits` and `sched_debug` are in Linux's formats. */

import { CYCLES_PER_SECOND } from '../../../cpu/clock';
import { Irq } from '../../../cpu/devices/interrupt-controller';
import { signalName } from '../../abi/signals';
import type { InterruptSource } from '../../events';
import type { Kernel } from '../../kernel';
import { describeRunQueue } from '../../sched/describe';
import { BOOT_TIME, toClockTicks } from '../../time/units';
import { meminfo, vmstat } from './memory';
import { lines } from './nodes';
import { batchQueue } from './queues';

export const SYSTEM_FILES: Readonly<Record<string, (kernel: Kernel) => string>> = {
  batch: batchQueue,
  cpuinfo: ({ processors }) =>
    lines(
      processors.all.flatMap(({ id }) => [
        `processor\t: ${id}`,
        `hart\t\t: ${id}`,
        'isa\t\t: rv32ima',
        'mmu\t\t: sv32',
        '',
      ]),
    ),
  exits,
  interrupts,
  loadavg: ({ statistics, processors, tasks }) => {
    const averages = statistics.loadAverages(processors.now).map((average) => average.toFixed(2));
    return `${averages.join(' ')} ${statistics.runnable}/${tasks.size} ${tasks.lastPid}\n`;
  },
  meminfo,
  sched_debug: ({ processors, scheduler }) =>
    lines(processors.all.flatMap((processor) => describeRunQueue(processor, scheduler.classes))),
  stat,
  uptime: ({ processors }) => {
    const idle = processors.all.reduce((sum, processor) => sum + processor.times(processors.now).idle, 0);
    return `${seconds(processors.now, 2)} ${seconds(idle, 2)}\n`;
  },
  vmstat,
};

function seconds(cycles: number, digits: number): string {
  return (cycles / CYCLES_PER_SECOND).toFixed(digits);
}

function stat({ processors, statistics }: Kernel): string {
  const { now } = processors;
  // Waiting for the disk is a kind of idleness, and no CPU's more than another's.
  const allIdle = processors.all.reduce((sum, processor) => sum + processor.times(now).idle, 0);
  const waiting = Math.min(1, statistics.diskWait(now) / Math.max(1, allIdle));
  const perCpu = processors.all.map((processor) => {
    const { user, kernel, idle } = processor.times(now);
    return [
      user - processor.niceCycles,
      processor.niceCycles,
      kernel,
      idle * (1 - waiting),
      idle * waiting,
      0,
      0,
      0,
      0,
      0,
    ];
  });
  const total = perCpu.reduce((sums, times) => sums.map((sum, column) => sum + times[column]));
  const interruptCount = statistics.interrupts
    .flatMap(Object.values<number>)
    .reduce((sum, count) => sum + count);
  return lines([
    `cpu  ${total.map(toClockTicks).join(' ')}`,
    ...perCpu.map((times, id) => `cpu${id} ${times.map(toClockTicks).join(' ')}`),
    `intr ${interruptCount}`,
    `ctxt ${statistics.switches}`,
    `btime ${BOOT_TIME}`,
    `processes ${statistics.forks}`,
    `procs_running ${statistics.runnable}`,
    `procs_blocked ${statistics.blocked}`,
  ]);
}

const INTERRUPT_ROWS: Readonly<
  Record<InterruptSource, readonly [label: string | number, description: string]>
> = {
  terminal: [Irq.TERMINAL, 'terminal'],
  disk: [Irq.DISK, 'disk'],
  operator: [Irq.OPERATOR, "operator's console"],
  power: [Irq.POWER_BUTTON, 'power button'],
  timer: ['LOC', 'Local timer interrupts'],
  reschedule: ['RES', 'Rescheduling interrupts'],
  tlb: ['TLB', 'TLB shootdowns'],
};

function interrupts({ statistics }: Kernel): string {
  const heading = ' '.repeat(11) + statistics.interrupts.map((_, id) => `CPU${id}`.padEnd(11)).join('');
  const rows = Object.entries(INTERRUPT_ROWS).map(([source, [label, description]]) => {
    const counts = statistics.interrupts.map((count) =>
      String(count[source as InterruptSource]).padStart(11),
    );
    return `${String(label).padStart(3)}:${counts.join('')}   ${description}`;
  });
  return lines([heading, ...rows]);
}

function exits({ statistics }: Kernel): string {
  const row = (time: string, pid: string, name: string, status: string, reason: string): string =>
    `${time.padStart(9)} ${pid.padStart(5)} ${name.padEnd(15)} ${status.padEnd(11)} ${reason}`;
  const rows = statistics.exits.map(({ cycle, pid, name, code, signal, reason }) =>
    row(seconds(cycle, 3), String(pid), name, signal === 0 ? String(code) : signalName(signal), reason),
  );
  return lines([row('TIME', 'PID', 'COMMAND', 'STATUS', 'REASON'), ...rows]);
}
