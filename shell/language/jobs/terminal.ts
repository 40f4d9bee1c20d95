/** Who owns the terminal. Ctrl-C and Ctrl-Z go to its foreground process group, and only that group may read. */
import { AccessMode, Ioctl } from '../../../kernel/abi/flags';
import { Signal } from '../../../kernel/abi/signals';
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { Struct } from '../../libc/bytes';
import { optional } from '../../libc/errors';
import { close, open, privateCopy } from '../../libc/files';
import { blockSignals, unblockSignals } from '../../libc/signals';
import { heldSignals } from '../signals';
import type { Shell } from '../state';

/** Far above the descriptors that scripts use. */
const TERMINAL_DESCRIPTOR = 255;

/** Takes charge of the terminal, if there is one and the shell is in its foreground. */
export function* adoptTerminal(shell: Shell): Hosted<void> {
  if (shell.terminal) return;
  const opened = yield* optional(open('/dev/tty', AccessMode.O_RDWR));
  if (opened === undefined) return;
  const foreground = new Struct(4);
  yield syscall('ioctl', opened, Ioctl.TIOCGPGRP, foreground.bytes);
  const isInForeground = foreground.int32(0) === (yield syscall('getpgid', 0));
  const fd = isInForeground ? yield* optional(privateCopy(opened, TERMINAL_DESCRIPTOR)) : undefined;
  yield* close(opened);
  if (fd === undefined) return;
  shell.terminal = { fd, modes: new Uint8Array(64) };
  yield syscall('ioctl', fd, Ioctl.TCGETS, shell.terminal.modes);
}

export function* giveTerminal(shell: Shell, group: number): Hosted<void> {
  if (!shell.terminal) return;
  // Asking from the background would otherwise stop the caller with SIGTTOU.
  const isHeld = heldSignals(shell).includes(Signal.SIGTTOU);
  if (!isHeld) yield* blockSignals([Signal.SIGTTOU]);
  yield syscall('ioctl', shell.terminal.fd, Ioctl.TIOCSPGRP, new Struct(4).setInt32(0, group).bytes);
  if (!isHeld) yield* unblockSignals([Signal.SIGTTOU]);
}

/** A job that was cut short had no chance to put the terminal's modes back, so the shell does. */
export function* takeTerminalBack(shell: Shell, wasCutShort: boolean): Hosted<void> {
  if (!shell.terminal) return;
  yield* giveTerminal(shell, yield syscall('getpgid', 0));
  yield syscall('ioctl', shell.terminal.fd, wasCutShort ? Ioctl.TCSETS : Ioctl.TCGETS, shell.terminal.modes);
}
