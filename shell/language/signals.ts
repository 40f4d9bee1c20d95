/**
 * How the shell takes signals. It keeps the ones that it cares about blocked, and looks for them
 * between commands. A child inherits the mask but no pending signal, so one that is sent to a child
 * just after the fork waits until the child unblocks it, and is never lost.
 */
import { Errno } from '../../kernel/abi/errno';
import { Handler, Poll } from '../../kernel/abi/flags';
import { Signal } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { concatenate, decode, NEWLINE, Struct } from '../libc/bytes';
import { attempt, call, SystemError } from '../libc/errors';
import { read } from '../libc/io';
import { STATUS_SIGNAL_BASE } from '../libc/processes';
import { blockSignals, setHandler, signalSet, takeSignal, unblockSignals } from '../libc/signals';
import { reapChildren, waitUntil } from './jobs/control';
import { runText } from './run/scripts';
import { Exit, Interrupt, isAtPrompt, type Shell } from './state';

const { SIGCHLD, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU } = Signal;

/** The pseudo-signal of `trap ... EXIT`. */
export const EXIT_TRAP = 0;
export const STATUS_INTERRUPTED = STATUS_SIGNAL_BASE + SIGINT;

export function heldSignals(shell: Shell): number[] {
  if (shell.traps.size === 0 && !isAtPrompt(shell)) return [];
  // The EXIT trap has to run after Ctrl-C too.
  const trapped = [...shell.traps].flatMap(([signal, action]) =>
    action === '' ? [] : signal === EXIT_TRAP ? SIGINT : signal,
  );
  const survived = isAtPrompt(shell) ? [SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU] : [];
  return [...trapped, ...survived].filter((signal) => shell.traps.get(signal) !== '');
}

export function* holdSignals(shell: Shell): Hosted<void> {
  const held = heldSignals(shell);
  if (held.length > 0) yield* blockSignals(held);
}

/** Gives a new child, or the program that replaces the shell, an ordinary mask. */
export function* releaseSignals(shell: Shell): Hosted<void> {
  const held = heldSignals(shell);
  if (held.length > 0) yield* unblockSignals(held);
}

/** An undefined action restores the default. */
export function* setTrap(shell: Shell, signal: number, action: string | undefined): Hosted<void> {
  const before = heldSignals(shell);
  if (action === undefined) shell.traps.delete(signal);
  else shell.traps.set(signal, action);
  yield* holdSignals(shell);
  if (signal !== EXIT_TRAP) yield* setHandler(signal, action === '' ? Handler.SIG_IGN : Handler.SIG_DFL);
  yield* unblockSignals(before.filter((held) => !heldSignals(shell).includes(held)));
}

function* respond(shell: Shell, signal: number): Hosted<void> {
  const action = shell.traps.get(signal);
  if (action !== undefined) {
    const { status, line } = shell;
    yield* runText(shell, action, line);
    Object.assign(shell, { status, line });
  } else if (signal === SIGINT) throw isAtPrompt(shell) ? new Interrupt() : new Exit(STATUS_INTERRUPTED);
}

/**
 * Reaps children and acts on held signals. A hosted program runs in no time between its system
 * calls, so each round of a loop passes `mustYield`, which makes the cheapest of them. Then even
 * `while :; do :; done` can be preempted.
 */
export function* checkpoint(shell: Shell, mustYield = false): Hosted<void> {
  yield* reapChildren(shell);
  if (mustYield) yield syscall('getpid');
  for (let held = heldSignals(shell); held.length > 0; held = heldSignals(shell)) {
    const signal = yield* takeSignal(held, 0);
    if (signal === undefined) return;
    yield* respond(shell, signal);
  }
}

/** Waits for children as `wait` does. Returns the trapped signal that cut the wait short, if one did. */
export function* waitInterruptibly(shell: Shell, isOver: () => boolean): Hosted<number | undefined> {
  const held = heldSignals(shell);
  if (held.length === 0) {
    yield* waitUntil(shell, isOver);
    return undefined;
  }
  yield* blockSignals([SIGCHLD]);
  try {
    for (yield* reapChildren(shell); !isOver() && shell.jobs.childCount > 0; yield* reapChildren(shell)) {
      const signal = yield* takeSignal([...held, SIGCHLD]);
      if (signal === undefined) continue;
      yield* respond(shell, signal);
      if (signal !== SIGCHLD && shell.traps.has(signal)) return signal;
    }
    return undefined;
  } finally {
    if (!heldSignals(shell).includes(SIGCHLD)) yield* unblockSignals([SIGCHLD]);
  }
}

/** A wait that Ctrl-C can interrupt, and during which children are still reaped. `wait` has to let SIGINT in. */
function* interruptibly<Result>(
  shell: Shell,
  wait: (heedsInterrupt: boolean) => Hosted<Result | SystemError>,
): Hosted<Result> {
  for (;;) {
    const heedsInterrupt = heldSignals(shell).includes(SIGINT);
    const heeded = [...(heedsInterrupt ? [SIGINT] : []), ...(shell.jobs.childCount > 0 ? [SIGCHLD] : [])];
    for (const signal of heeded) yield* setHandler(signal, shell.emptyHandler);
    yield* reapChildren(shell);
    const result = yield* wait(heedsInterrupt);
    for (const signal of heeded) yield* setHandler(signal, Handler.SIG_DFL);
    if (!(result instanceof SystemError)) return result;
    if (result.errno !== Errno.EINTR) throw result;
    // The handler does not say which signal it was. If no child has news, it was SIGINT.
    if (!(yield* reapChildren(shell)) && heedsInterrupt) yield* respond(shell, SIGINT);
  }
}

function readInterruptibly(shell: Shell, fd: number, size: number): Hosted<Uint8Array> {
  return interruptibly(shell, function* (heedsInterrupt) {
    if (heedsInterrupt) yield* unblockSignals([SIGINT]);
    const result = yield* attempt(read(fd, size));
    if (heedsInterrupt) yield* blockSignals([SIGINT]);
    return result;
  });
}

/** A struct pollfd. */
export function pollForInput(fd: number): Uint8Array {
  return new Struct(8).setInt32(0, fd).setInt32(4, Poll.POLLIN).bytes;
}

/**
 * Waits until `fd` can be read. `ppoll` unblocks SIGINT and waits in one step, so a Ctrl-C that comes
 * on the heels of another key is not lost.
 */
export function* awaitInput(shell: Shell, fd: number): Hosted<void> {
  const request = pollForInput(fd);
  yield* interruptibly(shell, () => {
    const mask = signalSet(heldSignals(shell).filter((signal) => signal !== SIGINT));
    return attempt(call('ppoll_time64', request, 1, 0, mask, mask.length));
  });
}

export const LONGEST_LINE = 1024 * 1024;

/**
 * Reads one line, with its newline, and nothing beyond it: the rest belongs to the next command.
 * A terminal hands over a line at a time; anything else has to be read byte by byte.
 */
export function* readLine(shell: Shell, fd: number, fromTerminal: boolean): Hosted<string> {
  const chunks: Uint8Array[] = [];
  while (chunks.length < LONGEST_LINE) {
    const mayWait = fromTerminal || chunks.length === 0;
    const chunk = yield* mayWait ? readInterruptibly(shell, fd, fromTerminal ? 4096 : 1) : read(fd, 1);
    chunks.push(chunk);
    if (chunk.length === 0 || chunk.at(-1) === NEWLINE) break;
  }
  return decode(concatenate(chunks));
}
