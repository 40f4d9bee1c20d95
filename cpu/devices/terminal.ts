/** The terminal: a keyboard that interrupts, and a screen behind a line of limited speed. */
import type { Device } from '../bus';
import type { DeviceClock } from '../clock';

export const TerminalRegister = {
  /** Read: the next byte typed, or NO_INPUT, or END_OF_INPUT. Write: queue a byte for SEND. */
  DATA: 0x00,
  /** Write 1 or 2 to send the queued bytes to the host's output or its error stream. */
  SEND: 0x04,
  /** Read: how many more bytes the line can take now. */
  ROOM: 0x08,
  /** Write: interrupt once, when the line has drained. */
  NOTIFY_DRAINED: 0x0c,
  /** Write: tell the host that a program is waiting for input. */
  REQUEST_INPUT: 0x10,
  /** Read: rows << 16 | columns. */
  SIZE: 0x14,
} as const;

const NO_INPUT = -1;
export const END_OF_INPUT = -2;

export type OutputStream = 'stdout' | 'stderr';

/** The host's end of the cable. */
export interface TerminalPort {
  write(bytes: Uint8Array, stream: OutputStream): void;
  inputRequested?(): void;
}

const LINE_CAPACITY = 65536;
const CYCLES_PER_BYTE = 10;
export const KEY_LATENCY = 100;

export class Terminal implements Device {
  private readonly typed: number[] = [];
  private nextTyped = 0;
  private ended = false;
  private queued: number[] = [];
  private busyUntil = 0;
  private size = (24 << 16) | 80;

  constructor(
    private readonly port: TerminalPort,
    private readonly clock: DeviceClock,
    private readonly interrupt: () => void,
  ) {}

  type(bytes: Uint8Array): void {
    this.arrive(() => {
      for (const byte of bytes) this.typed.push(byte);
    });
  }

  /** Nothing more will ever be typed. */
  endInput(): void {
    this.arrive(() => {
      this.ended = true;
    });
  }

  resize(columns: number, rows: number): void {
    this.arrive(() => {
      this.size = (rows << 16) | columns;
    });
  }

  readRegister(offset: number): number {
    if (offset === TerminalRegister.DATA) return this.takeTyped();
    if (offset === TerminalRegister.SIZE) return this.size;
    if (offset !== TerminalRegister.ROOM) return 0;
    return Math.max(0, LINE_CAPACITY - Math.ceil(this.backlogCycles() / CYCLES_PER_BYTE));
  }

  writeRegister(offset: number, value: number): void {
    if (offset === TerminalRegister.DATA) this.queued.push(value & 0xff);
    else if (offset === TerminalRegister.SEND) this.send(value === 2 ? 'stderr' : 'stdout');
    else if (offset === TerminalRegister.NOTIFY_DRAINED)
      this.clock.after(this.backlogCycles(), this.interrupt);
    else if (offset === TerminalRegister.REQUEST_INPUT) this.port.inputRequested?.();
  }

  private arrive(change: () => void): void {
    this.clock.after(KEY_LATENCY, () => {
      change();
      this.interrupt();
    });
  }

  private takeTyped(): number {
    if (this.nextTyped < this.typed.length) return this.typed[this.nextTyped++];
    this.typed.length = this.nextTyped = 0;
    return this.ended ? END_OF_INPUT : NO_INPUT;
  }

  /** The host sees the bytes at once; the line's speed only decides how soon more may follow. */
  private send(stream: OutputStream): void {
    const bytes = Uint8Array.from(this.queued);
    this.queued = [];
    this.busyUntil = this.clock.now + this.backlogCycles() + bytes.length * CYCLES_PER_BYTE;
    this.port.write(bytes, stream);
  }

  private backlogCycles(): number {
    return Math.max(0, this.busyUntil - this.clock.now);
  }
}
