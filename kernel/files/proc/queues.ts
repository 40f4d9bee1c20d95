/** /proc/batch and /proc/iosched: the queues of the long-term scheduler and of the disk. */
import { DISK_ORDERS, type QueuedRequest, sectorOf } from '../../drivers/disk-queue';
import { fail } from '../../errors';
import type { Kernel } from '../../kernel';
import { BATCH_ORDERS } from '../../swapper/batch';
import { nameFromPath } from '../../tasks/exec';
import { stateIn } from '../../tasks/models';
import type { Task } from '../../tasks/task';
import type { Inode, Owner } from '../inode';
import { lines, procFile, table } from './nodes';

export function batchQueue({ batch }: Kernel): string {
  const rows = [...batch.admitted, ...batch.waiting].map(([{ pid, leader }, job]) => [
    pid,
    stateIn('7', leader),
    job.priority,
    job.isIoBound ? 'io' : 'cpu',
    commandOf(leader).join(' ').replace(/\s/g, ' '),
  ]);
  return lines([
    `limit ${batch.limit}, order ${BATCH_ORDERS[batch.order]}: ${batch.admitted.size} admitted, ${batch.waiting.size} waiting`,
    ...(rows.length > 0 ? table(['PID', 'STATE', 'PRIORITY', 'KIND', 'COMMAND'], rows) : []),
  ]);
}

/** Until it execs, a job is a copy of `batch -p 5 hello`, and is already named hello. Its command starts at that word. */
function commandOf({ name, addressSpace }: Task): readonly string[] {
  const argv = addressSpace?.executable.argv ?? [name];
  const start = argv.findIndex((word) => nameFromPath(word) === name);
  return argv.slice(Math.max(0, start));
}

export function diskRequests({ disk }: Kernel): string[] {
  const row = ({ request, tid }: QueuedRequest, state: string): (string | number)[] => [
    tid,
    state,
    request.isWrite ? 'write' : 'read',
    sectorOf(request),
    request.data.length,
  ];
  const rows = [
    ...(disk.current ? [row(disk.current, 'being served')] : []),
    ...disk.queue.waiting.map((each) => row(each, 'waiting')),
  ];
  return rows.length > 0 ? table(['PID', 'REQUEST', 'KIND', 'SECTOR', 'BYTES'], rows) : [];
}

/** Writing the name of an order to it chooses that order. */
export function createDiskScheduler(kernel: Kernel, owner: Owner): Inode {
  const { queue, totals } = kernel.disk;
  const describe = (): string =>
    lines([
      DISK_ORDERS.map((order) => (order === queue.order ? `[${order}]` : order)).join(' '),
      `${totals.requests} requests, ${totals.errors} errors; the head has travelled ${totals.travel} sectors, and is at ${queue.head}`,
      ...diskRequests(kernel),
    ]);
  const choose = (text: string): void => {
    queue.order = DISK_ORDERS.find((order) => order === text.trim()) ?? fail('EINVAL');
  };
  return procFile(describe, choose, owner);
}
