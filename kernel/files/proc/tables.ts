/** /proc/tables: the four tables that an operating system keeps. Each names rows of the others. */
import { FileType } from '../../abi/flags';
import type { Kernel } from '../../kernel';
import { spaceOf } from '../../swapper/suspension';
import { stateIn } from '../../tasks/models';
import type { Process } from '../../tasks/process';
import type { Inode } from '../inode';
import type { OpenFile } from '../open-file';
import { pathOf } from '../path';
import { PipeEnd } from '../pipe';
import { lines, procDirectory, procFile, table } from './nodes';
import { diskRequests } from './queues';

const MOST_LISTED = 8;

const TABLES: Readonly<Record<string, (kernel: Kernel) => string[]>> = {
  memory: memoryTable,
  io: ioTable,
  files: fileTable,
  processes: processTable,
};

export function createTables(kernel: Kernel): Inode {
  return procDirectory(
    new Map(Object.entries(TABLES).map(([name, rows]) => [name, () => procFile(() => lines(rows(kernel)))])),
  );
}

function listed(items: readonly (string | number)[]): string {
  const rest = items.length > MOST_LISTED ? [`+${items.length - MOST_LISTED}`] : [];
  return [...items.slice(0, MOST_LISTED), ...rest].join(',') || '-';
}

function memoryTable({ memory: { frames, swap, spaces }, tasks }: Kernel): string[] {
  const users = new Map([...spaces].map((space) => [space, new Set<number>()]));
  for (const { addressSpace, process } of tasks) if (addressSpace) users.get(addressSpace)?.add(process.pid);
  const rows = [...users]
    .sort(([left], [right]) => left.id - right.id)
    .map(([space, pids]) => [
      `M${space.id}`,
      listed([...pids]),
      space.areas.all.length,
      space.residentPages,
      space.swappedPages,
      space.table.size,
      space.table.root,
      pathOf(space.executable.location),
    ]);
  return [
    `${frames.total} frames, ${frames.free} free; ${swap.total} swap slots, ${swap.free} free`,
    ...table(['SPACE', 'PIDS', 'AREAS', 'FRAMES', 'SLOTS', 'TABLES', 'ROOT', 'PROGRAM'], rows),
  ];
}

function ioTable(kernel: Kernel): string[] {
  const { disk, tty, timers, tasks } = kernel;
  const asleepIn = (...channels: string[]): string =>
    listed(
      [...tasks]
        .filter(({ sleeping }) => channels.includes(sleeping?.queues[0]?.channel ?? ''))
        .map(({ tid }) => tid),
    );
  const foreground = tty.foreground ? `group ${tty.foreground.id} has the foreground` : 'unassigned';
  const rows = [
    ['terminal', '/dev/tty1', asleepIn('n_tty_read', 'n_tty_write'), foreground],
    [
      'disk',
      '/dev/disk',
      asleepIn('io_schedule', 'swap_page'),
      `${disk.current ? 'busy' : 'idle'}, ${disk.queue.waiting.length} queued (${disk.queue.order})`,
    ],
    ['clock', '-', asleepIn('hrtimer_nanosleep'), `timers set: ${timers.count}`],
  ];
  return [...table(['DEVICE', 'FILE', 'WAITING', 'STATUS'], rows), ...diskRequests(kernel)];
}

interface Descriptor {
  readonly process: Process;
  readonly fd: number;
}

/** Every open file, in the order in which a walk of the processes meets them, with the descriptors that lead to it. */
function openFiles({ tasks }: Kernel): Map<OpenFile, Descriptor[]> {
  const files = new Map<OpenFile, Descriptor[]>();
  for (const process of tasks.processes()) {
    const [thread] = process.threads;
    for (const fd of thread?.descriptorTable?.numbers ?? []) {
      const { file } = thread.files.get(fd);
      if (!files.has(file)) files.set(file, []);
      files.get(file)?.push({ process, fd });
    }
  }
  return files;
}

function nameOf(file: OpenFile): string {
  if (file instanceof PipeEnd)
    return `pipe:[${file.inode.number}], holding ${file.inode.buffer.length} bytes`;
  if (file.location) return pathOf(file.location);
  const type = file.inode.mode & FileType.S_IFMT;
  return type === FileType.S_IFCHR || type === FileType.S_IFIFO ? '(the console)' : '(no name)';
}

function fileTable(kernel: Kernel): string[] {
  const rows = [...openFiles(kernel)].map(([file, descriptors], index) => [
    `F${index + 1}`,
    `${file.readable ? 'r' : '-'}${file.writable ? 'w' : '-'}`,
    file.isStream ? '-' : file.position,
    listed(descriptors.map(({ process, fd }) => `${process.pid}:${fd}`)),
    nameOf(file),
  ]);
  return table(['FILE', 'MODE', 'POSITION', 'PID:FD', 'NAME'], rows);
}

function processTable(kernel: Kernel): string[] {
  const filesOf = new Map(kernel.tasks.processes().map((process) => [process, new Set<string>()]));
  for (const [index, descriptors] of [...openFiles(kernel).values()].entries())
    for (const { process } of descriptors) filesOf.get(process)?.add(`F${index + 1}`);
  const rows = [...filesOf].map(([process, files]) => {
    const [thread = process.leader] = process.threads;
    const space = spaceOf(process);
    return [
      process.pid,
      process.parent.process.pid,
      process.leader.name,
      stateIn('7', thread),
      space ? `M${space.id}` : '-',
      listed([...files]),
      thread.sleeping?.queues[0]?.channel ?? '-',
    ];
  });
  return table(['PID', 'PARENT', 'NAME', 'STATE', 'SPACE', 'FILES', 'WAITS IN'], rows);
}
