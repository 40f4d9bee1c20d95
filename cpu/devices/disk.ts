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
  /** How many of the next transfers will fail, so that errors can be shown and tested. */
  FAILURES: 0x18,
} as const;

export const DiskCommand = { READ: 1, WRITE: 2 } as const;
export const DiskStatus = { READY: 0, BUSY: 1, FAILED: 2 } as const;

/** The first sectors are for programs, as /dev/disk. The rest are for the kernel's swap area. */
export const DATA_SECTORS = 8192;
export const LARGEST_SWAP = 2 ** 30;
const SECTORS = DATA_SECTORS + LARGEST_SWAP / SECTOR_SIZE;
/** One sector is always bad, so that an I/O failure can be shown. */
const BAD_SECTOR = DATA_SECTORS - 1;
const ROTATION_CYCLES = 8 * CYCLES_PER_MS;
const SEEK_CYCLES_PER_SECTOR = 5;
const LONGEST_SEEK_CYCLES = 8 * CYCLES_PER_MS;
const TRANSFER_CYCLES_PER_SECTOR = 100;
/** The host keeps only the blocks that have been written. */
const BLOCK_SIZE = 4096;

export class Disk implements Device {
  private readonly blocks = new Map<number, Uint8Array>();
  private readonly request = { sector: 0, count: 0, address: 0 };
  private status: number = DiskStatus.READY;
  private head = 0;
  private failures = 0;

  constructor(
    private readonly bus: Bus,
    private readonly clock: DeviceClock,
    private readonly interrupt: () => void,
  ) {}

  readRegister(offset: number): number {
    if (offset === DiskRegister.STATUS) return this.status;
    if (offset === DiskRegister.FAILURES) return this.failures;
    return offset === DiskRegister.CAPACITY ? SECTORS : 0;
  }

  writeRegister(offset: number, value: number): void {
    if (offset === DiskRegister.FAILURES) this.failures = value >>> 0;
    if (this.status === DiskStatus.BUSY) return;
    if (offset === DiskRegister.SECTOR) this.request.sector = value >>> 0;
    else if (offset === DiskRegister.COUNT) this.request.count = value >>> 0;
    else if (offset === DiskRegister.ADDRESS) this.request.address = value >>> 0;
    else if (offset === DiskRegister.COMMAND) this.start(value);
  }

  /** What the disk holds, for an onlooker. `position` is in bytes. */
  peek(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    forEachPiece(position, bytes, (block, offset, piece) =>
      piece.set(this.blocks.get(block)?.subarray(offset, offset + piece.length) ?? []),
    );
    return bytes;
  }

  private start(command: number): void {
    const { sector, count } = this.request;
    const seek = Math.min(LONGEST_SEEK_CYCLES, Math.abs(sector - this.head) * SEEK_CYCLES_PER_SECTOR);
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
    if (this.failures > 0) {
      this.failures--;
      return false;
    }
    const isBad = sector <= BAD_SECTOR && BAD_SECTOR < sector + count;
    if (isBad || sector + count > SECTORS || address + length > this.bus.size) return false;
    if (command === DiskCommand.READ) this.bus.writeBlock(address, this.peek(sector * SECTOR_SIZE, length));
    else if (command === DiskCommand.WRITE)
      this.store(sector * SECTOR_SIZE, this.bus.ram.subarray(address, address + length));
    else return false;
    return true;
  }

  private store(position: number, bytes: Uint8Array): void {
    forEachPiece(position, bytes, (number, offset, piece) => {
      const block = this.blocks.get(number) ?? new Uint8Array(BLOCK_SIZE);
      block.set(piece, offset);
      this.blocks.set(number, block);
    });
  }
}

function forEachPiece(
  position: number,
  bytes: Uint8Array,
  visit: (block: number, offset: number, piece: Uint8Array) => void,
): void {
  for (let done = 0; done < bytes.length; ) {
    const offset = (position + done) % BLOCK_SIZE;
    const piece = bytes.subarray(done, done + BLOCK_SIZE - offset);
    visit(Math.floor((position + done) / BLOCK_SIZE), offset, piece);
    done += piece.length;
  }
}
