/**
 * A thread's unfinished calls. Assembly has no frame pointers or unwinding tables to trust, so the
 * calls and returns are followed as they happen.
 */

export interface Call {
  /** Where the caller goes on. For a signal handler, the instruction that the signal came before. */
  readonly returnAddress: number;
  readonly stackPointer: number;
  /** Set if the kernel made the call, to the handler of this signal. */
  readonly signal: number | undefined;
  readonly depth: number;
  readonly outer: Call | undefined;
}

/** A program that uses `jal` as a plain jump never returns, so the list is cut at each multiple of this. */
const MOST_CALLS = 2 ** 18;
/** How many calls a return may skip and still be recognised by its address alone. */
const MOST_SKIPPED = 8;

export function depthOf(calls: Call | undefined): number {
  return calls?.depth ?? 0;
}

export function afterCall(
  calls: Call | undefined,
  returnAddress: number,
  stackPointer: number,
  signal?: number,
): Call {
  const depth = depthOf(calls) + 1;
  return { returnAddress, stackPointer, signal, depth, outer: depth % MOST_CALLS === 0 ? undefined : calls };
}

/** After a jump through a register that leaves no link: a return, a longjmp, or just a jump. */
export function afterJump(calls: Call | undefined, target: number, stackPointer: number): Call | undefined {
  let call = calls;
  for (let skipped = 0; call && call.signal === undefined && skipped <= MOST_SKIPPED; skipped++) {
    if (call.returnAddress === target) return call.outer;
    call = call.outer;
  }
  // The stack has been unwound past these calls.
  let left = calls;
  while (left && left.signal === undefined && left.stackPointer < stackPointer) left = left.outer;
  return left;
}

export function afterSignalReturn(calls: Call | undefined): Call | undefined {
  for (let call = calls; call; call = call.outer) if (call.signal !== undefined) return call.outer;
  return calls;
}
