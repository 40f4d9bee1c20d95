/** Where `next`, `finish` and `until` are going. Depth is counted in calls, so recursion cannot fool them. */
import { depthOf } from '../../replay/calls';
import { stepsOf } from '../../replay/kernel-path';
import { inUserMode, type Moment } from '../../replay/moment';
import type { Sieve } from '../../replay/sieve';
import { hasArrived, INSTRUCTION_SIZE, Scope } from '../scope';

export interface Goal {
  /** The thread that is to get there. */
  readonly tid: number;
  sieve(moment: Moment, tid: number): Sieve;
  /** Asked only about the steps that the thread took. */
  isReached(moment: Moment): boolean;
}

/** The thread is in user mode, no deeper in calls than `depth`, at a new instruction that `accepts` likes. */
function inFrame(tid: number, depth: number, accepts: (moment: Moment) => boolean): Goal {
  return {
    tid,
    sieve: ({ cpus }, thread) => ({
      everyStep: cpus.some(
        (cpu) => cpu.task.tid === thread && inUserMode(cpu) && depthOf(cpu.calls) <= depth,
      ),
      returns: { tid: thread, depth },
      events: (event) => event.kind === 'sret' && event.pid === thread,
    }),
    isReached: (moment) =>
      inUserMode(moment.cpu) && depthOf(moment.cpu.calls) <= depth && hasArrived(moment) && accepts(moment),
  };
}

export function nextInstruction({ task, calls }: Scope): Goal {
  return inFrame(task.tid, depthOf(calls), () => true);
}

/** A line can be several instructions, as `call` and `la` are. A jump back to its start counts as leaving it. */
export function nextLine(scope: Scope): Goal {
  const { task, calls, pc } = scope;
  return inFrame(task.tid, depthOf(calls), ({ cpu }) => cpu.pc <= pc || !isSameLine(scope, cpu.pc, pc));
}

export function startOfLine({ task, calls }: Scope): Goal {
  const accepts = (moment: Moment): boolean =>
    !isSameLine(new Scope(moment), moment.cpu.pc, moment.cpu.pc - INSTRUCTION_SIZE);
  return inFrame(task.tid, depthOf(calls), accepts);
}

export function caller({ task, calls }: Scope): Goal {
  return inFrame(task.tid, depthOf(calls) - 1, () => true);
}

/** Like the next line, but a loop's jump back does not count. */
export function laterLine(scope: Scope): Goal {
  const { task, calls, userPc } = scope;
  const isLater = ({ cpu }: Moment): boolean => cpu.pc > userPc && !isSameLine(scope, cpu.pc, userPc);
  return inFrame(
    task.tid,
    depthOf(calls),
    (moment) => isLater(moment) || depthOf(moment.cpu.calls) < depthOf(calls),
  );
}

/** An address, or the return from the present call. `anyDepth` lets a call made from this one get there too. */
export function addressOrCaller(scope: Scope, address: number, anyDepth: boolean): Goal {
  const out = caller(scope);
  const isThere = ({ cpu }: Moment): boolean =>
    cpu.pc === address && (anyDepth || depthOf(cpu.calls) <= depthOf(scope.calls));
  return {
    tid: out.tid,
    sieve: (moment, tid) => ({ ...out.sieve(moment, tid), addresses: [address] }),
    isReached: (moment) => (isThere(moment) && hasArrived(moment)) || out.isReached(moment),
  };
}

export function userMode(tid: number): Goal {
  return {
    tid,
    sieve: (_, thread) => ({ events: (event) => event.kind === 'sret' && event.pid === thread }),
    isReached: ({ cpu }) => inUserMode(cpu),
  };
}

/** The thread's next kernel step that is not nested inside the present one. */
export function nextKernelStep({ task }: Scope): Goal {
  const depth = Math.max(1, stepsOf(task.path).length);
  return {
    tid: task.tid,
    sieve: ({ cpus }, thread) => ({
      everyStep: cpus.some((cpu) => cpu.task.tid === thread),
      events: (event) => event.kind === 'switch' && event.to === thread,
    }),
    isReached: ({ cpu }) => stepsOf(cpu.task.path).length <= depth,
  };
}

function isSameLine(scope: Scope, first: number, second: number): boolean {
  const [one, other] = [scope.lineAt(first), scope.lineAt(second)];
  return one !== undefined && one.line === other?.line && one.file === other.file;
}
