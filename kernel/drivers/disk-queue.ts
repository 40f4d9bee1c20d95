/** I/O scheduling: which of the waiting requests the disk gets next. */
import { SECTOR_SIZE } from '../../cpu/devices/disk';
import type { KernelCode } from '../steps';

export interface DiskRequest {
  readonly isWrite: boolean;
  /** In bytes. */
  readonly position: number;
  readonly data: Uint8Array;
  /** Run by the driver's thread when the disk has answered. */
  finish(succeeded: boolean): KernelCode;
}

/** A request, with the task that made it. */
export interface QueuedRequest {
  readonly request: DiskRequest;
  readonly tid: number;
}

export const DISK_ORDERS = ['fifo', 'elevator'] as const;
export type DiskOrder = (typeof DISK_ORDERS)[number];

export class DiskQueue {
  order: DiskOrder = 'fifo';
  /** In order of arrival. */
  readonly waiting: QueuedRequest[] = [];
  /** The sector at which the last request began. */
  head = 0;
  private direction = 1;

  take(): QueuedRequest | undefined {
    const [next] = this.waiting.splice(this.order === 'fifo' ? 0 : this.nextStop(), 1);
    if (next) this.head = sectorOf(next.request);
    return next;
  }

  /**
   * The nearest request ahead; with none, the head turns round. One for the sector that was just served waits
   * for the head to come back, so that a task which keeps asking for it cannot hold the others up.
   */
  private nextStop(): number {
    for (const direction of [this.direction, -this.direction]) {
      const distances = this.waiting.map(({ request }) => (sectorOf(request) - this.head) * direction);
      const nearest = distances.reduce((least, each) => (each > 0 && each < least ? each : least), Infinity);
      if (nearest === Infinity) continue;
      this.direction = direction;
      return distances.indexOf(nearest);
    }
    return 0;
  }
}

export function sectorOf({ position }: DiskRequest): number {
  return Math.floor(position / SECTOR_SIZE);
}
