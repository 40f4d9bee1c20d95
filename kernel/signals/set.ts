/** Sets of signals, as Linux stores them: signal n is bit n - 1 of 64. */
import { defaultAction, SIGRTMAX, Signal } from '../abi/signals';
import type { UserMemory } from '../memory/user';

export type SignalSet = bigint;

export const SIGSET_SIZE = 8;
export const EVERY_SIGNAL: readonly number[] = Array.from({ length: SIGRTMAX }, (_, index) => index + 1);

export function setOf(...signals: number[]): SignalSet {
  return signals.reduce((set, signal) => set | (1n << BigInt(signal - 1)), 0n);
}

export function has(set: SignalSet, signal: number): boolean {
  return set !== 0n && (set & setOf(signal)) !== 0n;
}

export const UNBLOCKABLE = setOf(Signal.SIGKILL, Signal.SIGSTOP);
export const STOP_SIGNALS = setOf(...EVERY_SIGNAL.filter((signal) => defaultAction(signal) === 'stop'));
/** Those that an instruction raises. They are delivered first, while pc still points at it. */
export const SYNCHRONOUS = setOf(
  Signal.SIGSEGV,
  Signal.SIGBUS,
  Signal.SIGILL,
  Signal.SIGTRAP,
  Signal.SIGFPE,
  Signal.SIGSYS,
);

export function setFromWords(low: number, high: number): SignalSet {
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

export function setWords(set: SignalSet): number[] {
  return [Number(set & 0xffffffffn), Number(set >> 32n)];
}

export function readSet(user: UserMemory, address: number): SignalSet {
  const [low, high] = user.readWords(address, 2);
  return setFromWords(low, high);
}
