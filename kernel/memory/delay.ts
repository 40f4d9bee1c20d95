/**
 * Memory code never sleeps. Where it would have to, it throws a Delay and leaves everything as it was.
 * paging.ts catches it, sleeps until the cause has gone, and tries again, as the CPU does with an instruction.
 */

export class Delay {}

/** Too few frames are free. */
export class FramesDelay extends Delay {
  constructor(
    readonly count: number,
    readonly mayUseReserve: boolean,
  ) {
    super();
  }
}

/** The page is in the swap area, or on its way there or back. */
export class SwapDelay extends Delay {
  constructor(
    readonly slot: number,
    /** 1 or -1 if the program seems to be going through its memory in that direction; otherwise 0. */
    readonly direction: number,
    readonly mayUseReserve: boolean,
  ) {
    super();
  }
}

/** Does the work, and returns the Delay if there was one. */
export function delayOf(work: () => void): Delay | undefined {
  try {
    work();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Delay) return thrown;
    throw thrown;
  }
}
