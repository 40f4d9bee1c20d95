/** Running a session to its end at full speed, with nobody watching. */
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { Signal } from '../../kernel/abi/signals';
import { describeWaits, userTasks } from './reports';
import type { Session } from './session';

export const ExitStatus = {
  OUT_OF_TIME: 124,
  CANNOT_START: 125,
  OUTPUT_CLOSED: 128 + Signal.SIGPIPE,
} as const;

/** How long the orphans of `orrery run` may go on. On Linux they would outlive the command. */
export const ORPHAN_GRACE = 5 * CYCLES_PER_SECOND;
const SLICE = 500_000;

export interface BatchOptions {
  readonly maxCycles?: number;
  /** How long other processes may go on after the first has ended. */
  readonly grace?: number;
  /** In place of the machine's own `run`. */
  readonly run?: (untilCycle: number) => void;
}

/**
 * Yields after each slice of time, so that the host can pass on input and output. It yields `idle` when
 * only input could wake the machine; if it is resumed without any, the run is stuck. Returns the exit status.
 */
export function* runBatch(
  session: Session,
  { maxCycles = Infinity, grace = 0, run = (until) => session.kernel.machine.run(until) }: BatchOptions,
): Generator<'busy' | 'idle', number, void> {
  const { machine } = session.kernel;
  while (session.status === undefined) {
    if (session.policyFailed) return ExitStatus.CANNOT_START;
    if (machine.nextActivityAt === Infinity) yield 'idle';
    if (machine.nextActivityAt === Infinity)
      return giveUp(session, 'nothing can ever wake: every task is waiting');
    if (machine.nextActivityAt >= maxCycles)
      return giveUp(session, `stopped at the limit of ${maxCycles} cycles`);
    run(Math.min(maxCycles, machine.nextActivityAt + SLICE));
    yield 'busy';
  }

  const end = Math.min(maxCycles, machine.now + grace);
  while (machine.nextActivityAt < end && userTasks(session.kernel).length > 0) {
    run(Math.min(end, machine.nextActivityAt + SLICE));
    yield 'busy';
  }
  return session.status;
}

function giveUp(session: Session, reason: string): number {
  const lines = describeWaits(userTasks(session.kernel), (task) => session.symbolsOf(task));
  session.say([`orrery: ${reason}`, ...lines].join('\n  '));
  return ExitStatus.OUT_OF_TIME;
}
