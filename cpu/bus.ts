/** The physical address space: memory from address 0, and device registers near the top. */
import { WORKSPACE_WORDS } from './workspace';

export const PAGE_SIZE = 4096;

/** Where each device's page of 32-bit registers begins. */
export const DeviceAddress = { INTERRUPTS: 0xf0000000, TERMINAL: 0xf0001000, DISK: 0xf0002000 } as const;

/** Up to this many bytes, a loop is quicker than the library's copy. */
const SHORT_BLOCK = 32;

export interface Device {
  readRegister(offset: number): number;
  writeRegister(offset: number, value: number): void;
}

export type Width = 1 | 2 | 4;

export class Bus {
  readonly ram: Uint8Array;
  readonly size: number;
  readonly frameCount: number;
  /** For an onlooker: told of each store to memory, by anyone, just before it happens. */
  beforeStore: ((address: number, length: number) => void) | undefined = undefined;
  /** For each frame: the number of its translation, or 0. */
  readonly translations: Uint16Array;
  /** Told just before a store to a frame that has a translation, and whether it replaces the whole frame. */
  beforeCodeChanges: ((frame: number, isWhole: boolean) => void) | undefined = undefined;
  private readonly view: DataView;
  private readonly words: Int32Array;
  private readonly devices = new Map<number, Device>();
  /** The word that each CPU has reserved with `lr.w`. */
  private readonly reservations = new Map<number, number>();

  /** The buffer holds the memory, then a workspace for each CPU. */
  constructor(size: number, buffer: ArrayBuffer) {
    this.size = size;
    this.frameCount = Math.floor(size / PAGE_SIZE);
    this.ram = new Uint8Array(buffer, 0, size);
    this.view = new DataView(buffer, 0, size);
    this.words = new Int32Array(buffer, 0, size / 4);
    this.translations = new Uint16Array(this.frameCount);
  }

  workspaceOf(cpu: number): Int32Array {
    return new Int32Array(this.ram.buffer, this.size + cpu * WORKSPACE_WORDS * 4, WORKSPACE_WORDS);
  }

  /** Whether every store must come through here, which those of translated code do not. */
  get watchesStores(): boolean {
    return this.beforeStore !== undefined || this.reservations.size > 0;
  }

  attach(address: number, device: Device): void {
    this.devices.set(address, device);
  }

  /** Whether memory or a device answers at this address. */
  answers(address: number): boolean {
    return address < this.size || this.deviceAt(address) !== undefined;
  }

  /** An instruction or a page-table entry is an aligned word of memory. Anywhere else it reads as 0, which is neither. */
  fetch(address: number): number {
    return this.words[address >>> 2] | 0;
  }

  /** Bytes and halves are zero-extended; a word comes back signed, as registers hold it. */
  read(address: number, width: Width): number {
    if (address >= this.size) return this.deviceAt(address)?.readRegister(address % PAGE_SIZE) ?? 0;
    if (width === 4) return this.view.getInt32(address, true);
    return width === 2 ? this.view.getUint16(address, true) : this.ram[address];
  }

  write(address: number, width: Width, value: number): void {
    if (address >= this.size) {
      this.deviceAt(address)?.writeRegister(address % PAGE_SIZE, value);
      return;
    }
    this.announceStore(address, width);
    if (width === 4) this.view.setInt32(address, value, true);
    else if (width === 2) this.view.setUint16(address, value, true);
    else this.ram[address] = value;
  }

  /** Copies from memory into part of an array. */
  readBlock(address: number, into: Uint8Array, start: number, length: number): void {
    const { ram } = this;
    if (length > SHORT_BLOCK) into.set(ram.subarray(address, address + length), start);
    else for (let index = 0; index < length; index++) into[start + index] = ram[address + index];
  }

  /** Stores a block of bytes in memory, as the kernel and the disk do. */
  writeBlock(address: number, bytes: Uint8Array): void {
    this.announceStore(address, bytes.length);
    const { ram } = this;
    if (bytes.length > SHORT_BLOCK) ram.set(bytes, address);
    else for (let index = 0; index < bytes.length; index++) ram[address + index] = bytes[index];
  }

  reserve(cpu: number, address: number): void {
    this.reservations.set(cpu, address);
  }

  /** Ends a CPU's reservation, and returns the address that it still held, if any. */
  release(cpu: number): number | undefined {
    const address = this.reservations.size > 0 ? this.reservations.get(cpu) : undefined;
    if (address !== undefined) this.reservations.delete(cpu);
    return address;
  }

  private announceStore(address: number, length: number): void {
    this.beforeStore?.(address, length);
    for (let frame = address >>> 12; frame * PAGE_SIZE < address + length; frame++) {
      if (this.translations[frame] !== 0) this.beforeCodeChanges?.(frame, length >= PAGE_SIZE);
    }
    if (this.reservations.size === 0) return;
    for (const [cpu, reserved] of this.reservations) {
      if (address < reserved + 4 && reserved < address + length) this.reservations.delete(cpu);
    }
  }

  private deviceAt(address: number): Device | undefined {
    return this.devices.get(address - (address % PAGE_SIZE));
  }
}
