/** /proc/batch and /proc/iosched: the queues of the long-term scheduler and of the disk. */
import { DISK_ORDERS, type DiskQueue, sectorOf } from '../../drivers/disk-queue';
import { fail } from '../../errors';
import type { Kernel } from '../../kernel';
import { BATCH_ORDERS } from '../../swapper/batch';
import { stateIn } from '../../tasks/models';
import type { Inode, Owner } from '../inode';
import { lines, procFile, table } from './nodes';

export function batchQueue({ batch }: Kernel): string {
  const rows = [...batch.admitted, ...batch.waiting].map(([{ pid, leader }, job]) => [
    pid,
    stateIn('7', leader),
    job.priority,
    job.isIoBound ? 'io' : 'cpu',
    // Until it is admitted, a job is still a copy of the program that submitted it.
    (leader.addressSpace?.executable.argv ?? [leader.name]).join(' ').replace(/\s/g, ' '),
  ]);
  return lines([
    `limit ${batch.limit}, order ${BATCH_ORDERS[batch.order]}: ${batch.admitted.size} admitted, ${batch.waiting.size} waiting`,
    ...(rows.length > 0 ? table(['PID', 'STATE', 'PRIORITY', 'KIND', 'COMMAND'], rows) : []),
  ]);
}

export function diskRequests({ disk }: Kernel): string[] {
  const row = ({ request, tid }: DiskQueue['waiting'][number], state: string): (string | number)[] => [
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
