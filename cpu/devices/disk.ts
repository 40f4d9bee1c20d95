/** A disk that serves one request at a time: it seeks, moves the data by DMA, then interrupts. */
import type { Bus, Device } from '../bus';
import { CYCLES_PER_MS, type DeviceClock } from '../clock';

export const SECTOR_SIZE = 512;

export const DiskRegister = {
  SECTOR: 0x00,
  COUNT: 0x04,
  /** The physical address of the data. */
  ADDRESS: 0x08,
  /** Write a DiskCommand to start. */
  COMMAND: 0x0c,
  /** Read: a DiskStatus. */
  STATUS: 0x10,
  /** Read: the number of sectors. */
  CAPACITY: 0x14,
} as const;

export const DiskCommand = { READ: 1, WRITE: 2 } as const;
export const DiskStatus = { READY: 0, BUSY: 1, FAILED: 2 } as const;

const SECTORS = 8192;
/** One sector is always bad, so that an I/O failure can be shown. */
const BAD_SECTOR = SECTORS - 1;
const ROTATION_CYCLES = 8 * CYCLES_PER_MS;
const SEEK_CYCLES_PER_SECTOR = 5;
const TRANSFER_CYCLES_PER_SECTOR = 100;

export class Disk implements Device {
  private readonly data = new Uint8Array(SECTORS * SECTOR_SIZE);
  private readonly request = { sector: 0, count: 0, address: 0 };
  private status: number = DiskStatus.READY;
  private head = 0;

  constructor(
    private readonly bus: Bus,
    private readonly clock: DeviceClock,
    private readonly interrupt: () => void,
  ) {}

  readRegister(offset: number): number {
    if (offset === DiskRegister.STATUS) return this.status;
    return offset === DiskRegister.CAPACITY ? SECTORS : 0;
  }

  writeRegister(offset: number, value: number): void {
    if (this.status === DiskStatus.BUSY) return;
    if (offset === DiskRegister.SECTOR) this.request.sector = value >>> 0;
    else if (offset === DiskRegister.COUNT) this.request.count = value >>> 0;
    else if (offset === DiskRegister.ADDRESS) this.request.address = value >>> 0;
    else if (offset === DiskRegister.COMMAND) this.start(value);
  }

  private start(command: number): void {
    const { sector, count } = this.request;
    const seek = Math.abs(sector - this.head) * SEEK_CYCLES_PER_SECTOR;
    this.status = DiskStatus.BUSY;
    this.clock.after(seek + ROTATION_CYCLES + count * TRANSFER_CYCLES_PER_SECTOR, () => {
      this.head = Math.min(sector + count, SECTORS);
      this.status = this.transfer(command) ? DiskStatus.READY : DiskStatus.FAILED;
      this.interrupt();
    });
  }

  private transfer(command: number): boolean {
    const { sector, count, address } = this.request;
    const length = count * SECTOR_SIZE;
    if (sector + count > BAD_SECTOR || address + length > this.bus.size) return false;
    const sectors = this.data.subarray(sector * SECTOR_SIZE, sector * SECTOR_SIZE + length);
    if (command === DiskCommand.READ) this.bus.writeBlock(address, sectors);
    else if (command === DiskCommand.WRITE) sectors.set(this.bus.ram.subarray(address, address + length));
    else return false;
    return true;
  }
}
