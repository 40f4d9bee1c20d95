/** Signal names, masks and dispositions. */
import { MaskChange } from '../../kernel/abi/flags';
import { SIGRTMAX, SIGRTMIN, Signal, signalName } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { Struct } from './bytes';
import { call } from './errors';
import { timespec } from './time';

const SIGSET_SIZE = 8;
const ALIASES: Readonly<Record<string, number>> = {
  IOT: Signal.SIGABRT,
  CLD: Signal.SIGCHLD,
  POLL: Signal.SIGIO,
};

/** Every signal that has a name. */
export const NAMED_SIGNALS: readonly number[] = Array.from(
  { length: SIGRTMAX },
  (_, index) => index + 1,
).filter((signal) => signal <= Signal.SIGSYS || signal >= SIGRTMIN);

/** The name without SIG. */
export function shortSignalName(signal: number): string {
  return signalName(signal).slice(3);
}

/** Reads `9`, `KILL`, `sigkill` or `RTMIN+3`. Signal 0 counts: it asks whether a process exists. */
export function parseSignal(text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text) <= SIGRTMAX ? Number(text) : undefined;
  const name = text.toUpperCase().replace(/^SIG/, '');
  const realtime = /^RTMIN\+(\d+)$|^RTMAX-(\d+)$/.exec(name);
  if (!realtime) return NAMED_SIGNALS.find((signal) => shortSignalName(signal) === name) ?? ALIASES[name];
  const signal = realtime[1] ? SIGRTMIN + Number(realtime[1]) : SIGRTMAX - Number(realtime[2]);
  return signal >= SIGRTMIN && signal <= SIGRTMAX ? signal : undefined;
}

export function signalSet(signals: readonly number[]): Uint8Array {
  const bits = signals.reduce((set, signal) => set | (1n << BigInt(signal - 1)), 0n);
  return new Struct(SIGSET_SIZE).setInt64(0, bits).bytes;
}

export function* blockSignals(signals: readonly number[]): Hosted<void> {
  yield* call('rt_sigprocmask', MaskChange.SIG_BLOCK, signalSet(signals), 0, SIGSET_SIZE);
}

export function* unblockSignals(signals: readonly number[]): Hosted<void> {
  yield* call('rt_sigprocmask', MaskChange.SIG_UNBLOCK, signalSet(signals), 0, SIGSET_SIZE);
}

/** `handler` is SIG_DFL, SIG_IGN or an address. SIGKILL and SIGSTOP are left as they are. */
export function* setHandler(signal: number, handler: number): Hosted<void> {
  yield syscall('rt_sigaction', signal, new Struct(16).setInt32(0, handler).bytes, 0, SIGSET_SIZE);
}

/** Takes one of these blocked signals. Gives undefined if the time runs out or the wait is interrupted. */
export function* takeSignal(signals: readonly number[], seconds = Infinity): Hosted<number | undefined> {
  const timeout = seconds === Infinity ? 0 : timespec(seconds);
  const result = yield syscall('rt_sigtimedwait_time64', signalSet(signals), 0, timeout, SIGSET_SIZE);
  return result > 0 ? result : undefined;
}
