/**
 * Where `next`, `finish` and `until` are going. Depth is counted in calls, so recursion cannot fool them, and
 * the calls are those of one thread, even a user-level one that goes on in another task.
 */
import { depthOf } from '../../replay/calls';
import { stepsOf } from '../../replay/kernel-path';
import { type CpuRecord, inUserMode, type Moment } from '../../replay/moment';
import type { Sieve } from '../../replay/sieve';
import type { Strand } from '../../replay/stacks';
import { hasArrived, INSTRUCTION_SIZE, Scope } from '../scope';

export interface Goal {
  /** The task that is to get there. The methods are given this, or the process that has taken its place. */
  readonly tid: number;
  sieve(moment: Moment, tid: number): Sieve;
  isReached(moment: Moment, tid: number): boolean;
}

type Test = (moment: Moment) => boolean;

/** The call that a thread is in, or one further out, and all that enclose it. */
class Frames {
  constructor(
    private readonly scope: Scope,
    private readonly depth = depthOf(scope.calls),
  ) {}

  /** Whether a CPU is running their code. */
  hold(cpu: CpuRecord, tid: number): boolean {
    const { task } = this.scope;
    const pid = tid === task.tid ? task.pid : tid;
    return inUserMode(cpu) && cpu.task.pid === pid && this.mayRunIn(cpu.task.tid, tid) && this.include(cpu);
  }

  /** The thread is in one of them, at a new instruction that `accepts` likes. */
  goal(accepts: Test): Goal {
    return {
      tid: this.scope.task.tid,
      sieve: ({ cpus }, tid) => ({
        everyStep: cpus.some((cpu) => this.hold(cpu, tid)),
        returns: (runner, strand) => this.mayRunIn(runner, tid) && this.include(strand),
        events: (event) => event.kind === 'sret' && this.mayRunIn(event.pid, tid),
      }),
      isReached: (moment, tid) => this.hold(moment.cpu, tid) && hasArrived(moment) && accepts(moment),
    };
  }

  /** The same, going forward. If their own code switches user-level threads, that jump is a step like any other. */
  goalAhead(accepts: Test): Goal {
    const goal = this.goal(accepts);
    let wasHeld = true;
    const hasJumpedOut = ({ cpu }: Moment, tid: number): boolean => {
      if (cpu.task.tid !== tid || !inUserMode(cpu)) return false;
      const hasSwitched = wasHeld && cpu.userThread !== this.scope.userThread;
      wasHeld = this.hold(cpu, tid);
      return hasSwitched;
    };
    return { ...goal, isReached: (moment, tid) => hasJumpedOut(moment, tid) || goal.isReached(moment, tid) };
  }

  private include({ calls, userThread }: Strand): boolean {
    return userThread === this.scope.userThread && depthOf(calls) <= this.depth;
  }

  private mayRunIn(runner: number, tid: number): boolean {
    return runner === tid || this.scope.userThread !== undefined;
  }
}

export function nextInstruction(scope: Scope): Goal {
  return new Frames(scope).goalAhead(() => true);
}

/** A line can be several instructions, as `call` and `la` are. A jump back to its start counts as leaving it. */
export function nextLine(scope: Scope): Goal {
  const { pc } = scope;
  return new Frames(scope).goalAhead(({ cpu }) => cpu.pc <= pc || !isSameLine(scope, cpu.pc, pc));
}

/** Like the next line, but a loop's jump back does not count. */
export function laterLine(scope: Scope): Goal {
  const { calls, userPc } = scope;
  return new Frames(scope).goalAhead(
    ({ cpu }) =>
      (cpu.pc > userPc && !isSameLine(scope, cpu.pc, userPc)) || depthOf(cpu.calls) < depthOf(calls),
  );
}

export function startOfLine(scope: Scope): Goal {
  return new Frames(scope).goal(
    (moment) => !isSameLine(new Scope(moment), moment.cpu.pc, moment.cpu.pc - INSTRUCTION_SIZE),
  );
}

export function caller(scope: Scope): Goal {
  return new Frames(scope, depthOf(scope.calls) - 1).goal(() => true);
}

/** An address, or the return from the present call. With `anyDepth`, any code that the task runs may get there. */
export function addressOrCaller(scope: Scope, address: number, anyDepth: boolean): Goal {
  const out = caller(scope);
  const frames = new Frames(scope, anyDepth ? Infinity : depthOf(scope.calls));
  const isThere = ({ cpu }: Moment, tid: number): boolean =>
    cpu.pc === address && (frames.hold(cpu, tid) || (cpu.task.tid === tid && (anyDepth || !inUserMode(cpu))));
  return {
    tid: out.tid,
    sieve: (moment, tid) => ({ ...out.sieve(moment, tid), addresses: [address] }),
    isReached: (moment, tid) => (isThere(moment, tid) && hasArrived(moment)) || out.isReached(moment, tid),
  };
}

export function userMode(tid: number): Goal {
  return {
    tid,
    sieve: (_, thread) => ({ events: (event) => event.kind === 'sret' && event.pid === thread }),
    isReached: ({ cpu }, thread) => cpu.task.tid === thread && inUserMode(cpu),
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
    isReached: ({ cpu }, thread) => cpu.task.tid === thread && stepsOf(cpu.task.path).length <= depth,
  };
}

function isSameLine(scope: Scope, first: number, second: number): boolean {
  const [one, other] = [scope.lineAt(first), scope.lineAt(second)];
  return one !== undefined && one.line === other?.line && one.file === other.file;
}
