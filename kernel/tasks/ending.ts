/** How and why a task ended. */

export type EndReason =
  | 'normal exit'
  | 'CPU limit'
  | 'no memory'
  | 'bounds violation'
  | 'protection error'
  | 'arithmetic error'
  | 'waiting too long'
  | 'I/O failure'
  | 'invalid instruction'
  | 'privileged instruction'
  | 'data misuse'
  | 'the operator'
  | "the parent's death"
  | "the parent's request"
  // The textbook's list ends here. Linux has these too:
  | 'a breakpoint'
  | 'a signal'
  | 'another thread';

/** What the program did wrong, for the message that its author sees. */
export interface FaultReport {
  /** Such as "store to unmapped address 0x00000000". */
  readonly description: string;
  readonly pc: number;
  /** The caller of the function at fault, if that function has not yet overwritten ra. */
  readonly returnAddress: number;
  /** The jump through a register that led straight to `pc`, if one did. */
  readonly jumpedFrom?: number;
}

export interface Ending {
  readonly reason: EndReason;
  /** The exit code, 0 to 255; 0 when a signal ended the task. */
  readonly code: number;
  /** The signal that ended it, or 0. */
  readonly signal: number;
  readonly fault?: FaultReport;
}

/** The status as a shell reports it. */
export function shellStatus({ code, signal }: Ending): number {
  return signal === 0 ? code : 128 + signal;
}
