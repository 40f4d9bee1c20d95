/** A second stack for handlers, so that a program can survive overflowing its first. */
import { StackFlag } from '../abi/flags';
import { fail } from '../errors';
import type { ThreadSignals } from './thread';

const SMALLEST_STACK = 2048;

export function isOnAlternateStack({ alternateStack }: ThreadSignals, sp: number): boolean {
  if (!alternateStack || alternateStack.autoDisarm) return false;
  return sp >>> 0 > alternateStack.base && (sp >>> 0) - alternateStack.base <= alternateStack.size;
}

/** A stack_t: the base, the flags and the size. */
export function stackWords(signals: ThreadSignals, sp: number): number[] {
  if (!signals.alternateStack) return [0, StackFlag.SS_DISABLE, 0];
  const { base, size, autoDisarm } = signals.alternateStack;
  const flags =
    (isOnAlternateStack(signals, sp) ? StackFlag.SS_ONSTACK : 0) | (autoDisarm ? StackFlag.SS_AUTODISARM : 0);
  return [base, flags, size];
}

export function setAlternateStack(
  signals: ThreadSignals,
  [base, flags, size]: readonly number[],
  sp: number,
): void {
  if (isOnAlternateStack(signals, sp)) fail('EPERM');
  const mode = flags & ~StackFlag.SS_AUTODISARM;
  if (mode === StackFlag.SS_DISABLE) {
    signals.alternateStack = undefined;
    return;
  }
  if (mode !== 0 && mode !== StackFlag.SS_ONSTACK) fail('EINVAL');
  if (size >>> 0 < SMALLEST_STACK) fail('ENOMEM');
  signals.alternateStack = { base: base >>> 0, size: size >>> 0, autoDisarm: flags !== mode };
}
