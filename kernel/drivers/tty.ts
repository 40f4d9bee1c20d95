/** The terminal driver: the device's registers, its interrupt, and the session that the terminal belongs to. */

import { type Bus, DeviceAddress } from '../../cpu/bus';
import { END_OF_INPUT, type OutputStream, TerminalRegister } from '../../cpu/devices/terminal';
import { Signal } from '../abi/signals';
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import { wakeAll } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { kernelSignal } from '../signals/info';
import { Interrupted } from '../signals/restart';
import { signalGroup } from '../signals/send';
import { has } from '../signals/set';
import type { KernelCode } from '../steps';
import { resumeProcess } from '../swapper/suspension';
import { isOrphaned } from '../tasks/groups';
import type { ProcessGroup, Session } from '../tasks/process';
import { LineDiscipline } from './line-discipline';

/**
 * What is at the other end. Under `terminal` this driver edits lines, echoes and sends signals. Under
 * `host terminal` the host's own does all that, and under `stream` it is a pipe or a file.
 */
export type ConsoleKind = 'terminal' | 'host terminal' | 'stream';

export class Tty {
  session: Session | undefined;
  /** The job that gets the keyboard's input and its signals. */
  foreground: ProcessGroup | undefined;
  inputEnded = false;
  readonly input = new LineDiscipline((bytes) => this.echoed.push(...bytes));
  readonly typed = new WaitQueue('n_tty_read', 'input from the terminal');
  readonly drained = new WaitQueue('n_tty_write', 'the terminal to catch up');
  private echoed: number[] = [];
  private knownSize: number;

  constructor(
    private readonly bus: Bus,
    readonly kind: ConsoleKind,
  ) {
    this.knownSize = this.register(TerminalRegister.SIZE);
  }

  get room(): number {
    return this.register(TerminalRegister.ROOM);
  }

  /** rows << 16 | columns */
  get size(): number {
    return this.knownSize;
  }

  /** Whether a read hands over a line at a time. */
  get readsLines(): boolean {
    return this.kind === 'terminal' && this.input.isOn('ICANON');
  }

  send(bytes: Iterable<number>, stream: OutputStream): void {
    for (const byte of bytes) this.setRegister(TerminalRegister.DATA, byte);
    this.setRegister(TerminalRegister.SEND, stream === 'stderr' ? 2 : 1);
  }

  requestInput(): void {
    this.setRegister(TerminalRegister.REQUEST_INPUT, 1);
  }

  notifyWhenDrained(): void {
    this.setRegister(TerminalRegister.NOTIFY_DRAINED, 1);
  }

  *interrupt(kernel: Kernel): KernelCode {
    const signals = this.receive();
    if (this.echoed.length > 0) this.send(this.echoed.splice(0), 'stdout');
    if (this.register(TerminalRegister.SIZE) !== this.knownSize) signals.push(Signal.SIGWINCH);
    this.knownSize = this.register(TerminalRegister.SIZE);
    for (const signal of signals) yield* this.signalForeground(kernel, signal);
    if (this.input.ready.hasPieces || this.inputEnded)
      yield* wakeAll(kernel, this.typed, 'input came from the terminal');
    yield* wakeAll(kernel, this.drained, 'the terminal has caught up');
  }

  /** A background job that touches the terminal is stopped, and tries again when it is continued. */
  *requireForeground({ kernel, task }: Caller, signal: number): KernelCode {
    const { group, session } = task.process;
    if (this.kind !== 'terminal' || session !== this.session || group === this.foreground) return;
    const cannotBeStopped =
      has(task.signals.blocked, signal) || task.handlers.dispositionOf(signal) === 'ignore';
    if (cannotBeStopped && signal === Signal.SIGTTOU) return;
    if (cannotBeStopped || isOrphaned(group)) fail('EIO');
    yield* signalGroup(kernel, group, kernelSignal(signal));
    throw new Interrupted('if asked');
  }

  /** When a session's leader goes, its foreground job is hung up and the terminal is free. */
  *sessionEnded(kernel: Kernel, session: Session): KernelCode {
    if (session !== this.session) return;
    yield* this.signalForeground(kernel, Signal.SIGHUP);
    this.session = this.foreground = undefined;
  }

  private *signalForeground(kernel: Kernel, signal: number): KernelCode {
    const { foreground } = this;
    if (!foreground) return;
    yield* signalGroup(kernel, foreground, kernelSignal(signal, 'the operator'));
    // A suspended job could never give the terminal back.
    if (signal === Signal.SIGWINCH) return;
    for (const process of foreground.members) resumeProcess(kernel, process, 'the terminal has signalled it');
  }

  /** Empties the keyboard's buffer. Returns the signals that were typed. */
  private receive(): number[] {
    const bytes: number[] = [];
    let byte = this.register(TerminalRegister.DATA);
    for (; byte >= 0; byte = this.register(TerminalRegister.DATA)) bytes.push(byte);
    this.inputEnded = byte === END_OF_INPUT;
    if (this.kind === 'terminal') return bytes.flatMap((typed) => this.input.receive(typed) ?? []);
    if (bytes.length > 0) this.input.ready.push(Uint8Array.from(bytes));
    return [];
  }

  private register(offset: number): number {
    return this.bus.read(DeviceAddress.TERMINAL + offset, 4);
  }

  private setRegister(offset: number, value: number): void {
    this.bus.write(DeviceAddress.TERMINAL + offset, 4, value);
  }
}
