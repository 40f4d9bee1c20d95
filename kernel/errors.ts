/** How kernel code fails. The system-call dispatcher turns these into results for the program. */
import type { ErrnoName } from './abi/errno';

/** It is no Error, because failing is routine for a system call and needs no stack trace. */
export class SyscallError {
  constructor(
    readonly errno: ErrnoName,
    /** For the console, where the errno alone would leave the user guessing. */
    readonly explanation?: string,
  ) {}
}

export function fail(errno: ErrnoName, explanation?: string): never {
  throw new SyscallError(errno, explanation);
}

/** For work that is simply skipped when the program has given a bad pointer. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof SyscallError) return undefined;
    throw thrown;
  }
}

/** A broken rule of the kernel itself. No program should be able to cause one. */
export class KernelPanic extends Error {
  override readonly name = 'KernelPanic';
}

export function assert(condition: unknown, rule: string): asserts condition {
  if (!condition) throw new KernelPanic(rule);
}
