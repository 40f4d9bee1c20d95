/** The terminal as an open file: reading, writing and ioctl. */
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import type { OutputStream } from '../../cpu/devices/terminal';
import { FileType, Ioctl, Poll } from '../abi/flags';
import { Signal } from '../abi/signals';
import { fail } from '../errors';
import type { Inode } from '../files/inode';
import { OpenFile } from '../files/open-file';
import type { Caller } from '../kernel';
import { sleep } from '../sched/sleep';
import type { WaitQueue } from '../sched/wait-queue';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import { isRoot } from '../tasks/credentials';
import { TERMIOS_SIZE } from './line-discipline';
import type { Tty } from './tty';

const FLUSH_OUTPUT_ONLY = 1;

export class TtyFile extends OpenFile {
  override readonly isStream = true;

  constructor(
    private readonly tty: Tty,
    inode: Inode,
    flags: number,
    private readonly stream: OutputStream = 'stdout',
  ) {
    super(inode, flags);
  }

  override *read(caller: Caller, count: number): KernelCode<Uint8Array> {
    const { tty } = this;
    const { ready } = tty.input;
    const deadline = caller.kernel.processors.now + this.patience;
    for (;;) {
      // Checked after every sleep, because the job may have lost the foreground meanwhile.
      yield* tty.requireForeground(caller, Signal.SIGTTIN);
      if (tty.readsLines && ready.hasPieces) return ready.takeFromPiece(count);
      const enough = ready.length >= Math.min(count, this.minimum);
      if ((enough && !tty.readsLines) || tty.inputEnded || caller.kernel.processors.now >= deadline)
        return ready.take(count);
      tty.requestInput();
      yield* this.block(caller.kernel, tty.typed, deadline);
    }
  }

  /** Waits until the whole write fits, so that the lines of different tasks do not mix. */
  override *write(caller: Caller, bytes: Uint8Array): KernelCode<number> {
    const { tty } = this;
    if (tty.input.isOn('TOSTOP')) yield* tty.requireForeground(caller, Signal.SIGTTOU);
    while (tty.room < bytes.length) {
      tty.notifyWhenDrained();
      // The host's output may be a file, and writing to a file never fails with EINTR or EAGAIN.
      if (tty.kind === 'terminal') yield* this.block(caller.kernel, tty.drained);
      else if ((yield* sleep(caller.kernel, [tty.drained], 'interruptible')) === 'signal')
        throw new Interrupted('always');
    }
    tty.send(bytes, this.stream);
    return bytes.length;
  }

  override poll(wanted: number): number {
    const { input, inputEnded, readsLines } = this.tty;
    const canRead = inputEnded || (readsLines ? input.ready.hasPieces : input.ready.length > 0);
    if (!canRead && this.readable && wanted & Poll.POLLIN) this.tty.requestInput();
    return (canRead && this.readable ? Poll.POLLIN : 0) | (this.writable ? Poll.POLLOUT : 0);
  }

  override get pollQueues(): readonly WaitQueue[] {
    return [this.tty.typed];
  }

  override *ioctl(caller: Caller, request: number, argument: number): KernelCode<number> {
    const { tty } = this;
    const { user } = caller.task.memory;
    if (request === Ioctl.FIONREAD) user.writeWord(argument, tty.input.ready.length);
    else if ((this.inode.mode & FileType.S_IFMT) !== FileType.S_IFCHR) fail('ENOTTY');
    else if (request === Ioctl.TCGETS) user.write(argument, tty.input.termios);
    else if (request === Ioctl.TIOCGWINSZ)
      user.writeWords(argument, [(tty.size << 16) | (tty.size >>> 16), 0]);
    else if (request >= Ioctl.TCSETS && request <= Ioctl.TCSETSF) {
      yield* tty.requireForeground(caller, Signal.SIGTTOU);
      tty.input.setTermios(user.read(argument, TERMIOS_SIZE));
      if (request === Ioctl.TCSETSF) tty.input.flush();
    } else if (request === Ioctl.TCFLSH) {
      if (argument !== FLUSH_OUTPUT_ONLY) tty.input.flush();
    } else if (request === Ioctl.TIOCSCTTY) this.takeTerminal(caller, argument === 1);
    else yield* this.controlJobs(caller, request, argument);
    return 0;
  }

  private *controlJobs(caller: Caller, request: number, argument: number): KernelCode {
    const { tty } = this;
    const { kernel, task } = caller;
    const { session, pid } = task.process;
    if (session !== tty.session) fail('ENOTTY');
    if (request === Ioctl.TIOCGPGRP) task.memory.user.writeWord(argument, tty.foreground?.id ?? 0);
    else if (request === Ioctl.TIOCGSID) task.memory.user.writeWord(argument, session.id);
    else if (request === Ioctl.TIOCNOTTY && session.id === pid) yield* tty.sessionEnded(kernel, session);
    else if (request === Ioctl.TIOCSPGRP) {
      yield* tty.requireForeground(caller, Signal.SIGTTOU);
      const id = task.memory.user.readWord(argument);
      if (id < 0) fail('EINVAL');
      const group = kernel.tasks.groups.get(id) ?? fail('ESRCH');
      tty.foreground = group.session === session ? group : fail('EPERM');
    } else fail('ENOTTY');
  }

  /** A session leader may take a terminal that nobody has. Root may steal one. */
  private takeTerminal({ task: { process, credentials } }: Caller, steal: boolean): void {
    const { tty } = this;
    if (process.session.id !== process.pid) fail('EPERM');
    if (process.session === tty.session) return;
    if (tty.session && !(steal && isRoot(credentials))) fail('EPERM');
    tty.session = process.session;
    tty.foreground = process.group;
  }

  private get isRaw(): boolean {
    return this.tty.kind === 'terminal' && !this.tty.readsLines;
  }

  private get minimum(): number {
    const { minimum, tenths } = this.tty.input.rawLimits;
    return this.isRaw && tenths === 0 ? Math.max(1, minimum) : 1;
  }

  /** A raw read that asks for no minimum gives up after a time. */
  private get patience(): number {
    const { minimum, tenths } = this.tty.input.rawLimits;
    return this.isRaw && minimum === 0 ? (tenths * CYCLES_PER_SECOND) / 10 : Infinity;
  }
}
