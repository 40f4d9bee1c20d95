/**
 * The medium-term scheduler. When the programs that want to run do not fit in memory, each takes pages that
 * another is about to use, and all wait for the disk. Suspending some lets the rest run, and they take turns.
 */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';
import { Signal } from '../abi/signals';
import type { Kernel } from '../kernel';
import { pendingSet } from '../signals/send';
import { STOP_SIGNALS, setOf } from '../signals/set';
import type { KernelCode } from '../steps';
import type { Process } from '../tasks/process';
import { isBlocked } from '../tasks/state';
import {
  canBeSuspended,
  footprint,
  isSystemProgram,
  resumeProcess,
  type SuspendReason,
  spaceOf,
  suspendProcess,
} from './suspension';

export const REVIEW_PERIOD = 50 * CYCLES_PER_MS;
/** Thrashing is this many major faults in one window, by two programs or more, while memory is short. */
const THRASHING = { window: 250 * CYCLES_PER_MS, faults: 6 };
/** A process must have slept this long before it is worth swapping out. */
const LONG_SLEEP = 200 * CYCLES_PER_MS;
/** While programs wait to come back, one is let in this often, fit or not. */
const TURN = 4 * CYCLES_PER_SECOND;
/** Memory counts as free again once it has not been short for this long. */
const CALM = CYCLES_PER_SECOND;
/** What the keyboard and job control send. The user is waiting to see them act. */
const FROM_THE_USER = STOP_SIGNALS | setOf(Signal.SIGINT, Signal.SIGQUIT, Signal.SIGTERM, Signal.SIGHUP);

export class LoadControl {
  /** Off, the swapper only takes single pages, and suspends nobody of its own accord. */
  isEnabled = true;
  private reviewAt = 0;
  private turnStartedAt = 0;
  private hasMemoryFreed = false;
  private window = { start: 0, faults: 0, processes: new WeakSet<Process>() };

  faulted(process: Process): void {
    this.window.faults++;
    this.window.processes.add(process);
  }

  reviewSoon(): void {
    this.reviewAt = 0;
  }

  memoryFreed(): void {
    this.hasMemoryFreed = true;
    this.reviewSoon();
  }

  /** Infinity when time alone can change nothing, so that a machine which is stuck is seen to be. */
  nextReviewAt(kernel: Kernel): number {
    const { suspended } = kernel.swapper;
    const waiting = suspendedBySwapper(kernel);
    const isUnsettled = waiting.some(wantsToRun) || !this.isCalm(kernel);
    const soonest = isUnsettled ? kernel.processors.now + REVIEW_PERIOD : Infinity;
    return [...suspended].reduce(
      (at, { suspension }) => Math.min(at, suspension?.until ?? Infinity),
      soonest,
    );
  }

  *review(kernel: Kernel): KernelCode {
    const { now } = kernel.processors;
    for (const process of kernel.swapper.suspended) {
      if (now >= (process.suspension?.until ?? Infinity)) resumeProcess(kernel, process, 'its time is up');
    }
    if (now < this.reviewAt && !this.isCalm(kernel)) return;
    this.reviewAt = now + REVIEW_PERIOD;
    if (!this.isEnabled) {
      for (const process of suspendedBySwapper(kernel)) resumeProcess(kernel, process, 'load control is off');
      this.window = { start: now, faults: 0, processes: new WeakSet() };
      return;
    }
    if (kernel.swapper.reclaimer.lastShortAt >= now - REVIEW_PERIOD)
      yield* this.suspendSleeper(kernel, 'memory is short');
    yield* this.stopThrashing(kernel);
    if (this.hasMemoryFreed || this.isCalm(kernel)) this.resumeBlocked(kernel);
    this.hasMemoryFreed = false;
    yield* this.resumeReady(kernel);
  }

  /** Whether a job that is admitted now should start out suspended. */
  isOverloaded(kernel: Kernel): boolean {
    return this.isEnabled && suspendedBySwapper(kernel).some(wantsToRun);
  }

  /** A process that outranks all the ready ones comes back at once, and displaces them if it needs their room. */
  *resumeIfUrgent(kernel: Kernel, process: Process): KernelCode {
    const rivals = residents(kernel).filter(wantsToRun).sort(leastDeservingFirst);
    if (rivals.length === 0 || rivals.some((rival) => priorityOf(rival) <= priorityOf(process))) return;
    for (const rival of rivals) {
      if (!fits(kernel, process))
        yield* suspend(kernel, rival, 'swapping', `pid ${process.pid} outranks it, and needs its memory`);
    }
    resumeProcess(kernel, process, 'it outranks the ready processes');
  }

  private isCalm({ processors, swapper }: Kernel): boolean {
    return processors.now >= swapper.reclaimer.lastShortAt + CALM;
  }

  /** The largest of the long sleepers. One that is waiting for a distant time is suspended for `timing`. */
  private *suspendSleeper(kernel: Kernel, why: string): KernelCode {
    const { now } = kernel.processors;
    const hasSleptLong = (process: Process): boolean =>
      !wantsToRun(process) &&
      [...process.threads].every(
        ({ state, stateSince }) => isBlocked(state) && stateSince <= now - LONG_SLEEP,
      );
    const [sleeper] = residents(kernel)
      .filter(hasSleptLong)
      .sort((left, right) => footprint(right) - footprint(left));
    if (!sleeper || kernel.memory.swap.free === 0) return;
    const isTimed = [...sleeper.threads].every(({ sleeping }) => {
      const deadline = sleeping?.deadline ?? Infinity;
      return deadline !== Infinity && deadline >= now + CYCLES_PER_SECOND;
    });
    if (isTimed) yield* suspend(kernel, sleeper, 'timing', `its next run is a long way off, and ${why}`);
    else yield* suspend(kernel, sleeper, 'swapping', `it is blocked, and ${why}`);
  }

  /** Suspends the faulting programs, the least deserving first, until the rest fit or only one is left. */
  private *stopThrashing(kernel: Kernel): KernelCode {
    const { now } = kernel.processors;
    const { start, faults, processes } = this.window;
    if (now < start + THRASHING.window) return;
    this.window = { start: now, faults: 0, processes: new WeakSet() };
    const isRecent = now < start + 2 * THRASHING.window && kernel.swapper.reclaimer.lastShortAt >= start;
    if (!isRecent || faults < THRASHING.faults) return;
    const faulting = residents(kernel).filter((process) => processes.has(process));
    for (const process of faulting.sort(leastDeservingFirst).slice(0, -1)) {
      if (room(kernel) >= 0) return;
      this.turnStartedAt = now;
      const why = `the system is thrashing: ${faulting.length} programs had ${faults} major faults`;
      yield* suspend(kernel, process, "the system's decision", why);
    }
  }

  private resumeBlocked(kernel: Kernel): void {
    const waiting = suspendedBySwapper(kernel);
    const toBeat = waiting
      .filter(wantsToRun)
      .reduce((best, each) => Math.min(best, priorityOf(each)), Infinity);
    for (const process of waiting) {
      if (wantsToRun(process) || priorityOf(process) >= toBeat || footprint(process) > room(kernel)) continue;
      resumeProcess(kernel, process, 'memory is free, and it outranks every ready/suspended process');
    }
  }

  /** Room is made only for a process that has thrashed. Another may have many pages and use few, so it is just tried. */
  private *giveTurn(kernel: Kernel, process: Process): KernelCode {
    const hasThrashed = process.suspension?.reason === "the system's decision";
    for (const rival of hasThrashed ? residents(kernel).filter(wantsToRun).sort(leastDeservingFirst) : []) {
      if (fits(kernel, process) || priorityOf(rival) < priorityOf(process)) break;
      if (isSmall(kernel, rival)) continue;
      yield* suspend(
        kernel,
        rival,
        "the system's decision",
        `its turn in memory is over, and pid ${process.pid}'s has come`,
      );
    }
    resumeProcess(kernel, process, 'it has waited longest, and its turn has come');
  }

  private *resumeReady(kernel: Kernel): KernelCode {
    const { now } = kernel.processors;
    const waiting = suspendedBySwapper(kernel).filter(wantsToRun);
    const [longestOut] = waiting;
    if (!longestOut || now >= this.turnStartedAt + TURN) {
      this.turnStartedAt = now;
      if (longestOut) yield* this.giveTurn(kernel, longestOut);
    }
    for (const process of waiting.sort((left, right) => priorityOf(left) - priorityOf(right))) {
      if (!process.suspension) continue;
      if (fits(kernel, process)) resumeProcess(kernel, process, 'there is room for it');
      else if (
        [...process.threads].some((thread) => pendingSet(thread) & ~thread.signals.blocked & FROM_THE_USER)
      )
        resumeProcess(kernel, process, 'it has a signal to take');
      else if (residents(kernel).some(wantsToRun)) yield* this.resumeIfUrgent(kernel, process);
      else {
        yield* this.suspendSleeper(kernel, 'nothing is ready');
        resumeProcess(kernel, process, 'nothing else is ready');
      }
      if (!process.suspension && !isSmall(kernel, process)) this.turnStartedAt = now;
    }
  }
}

function suspend(kernel: Kernel, process: Process, reason: SuspendReason, why: string): KernelCode {
  return suspendProcess(kernel, process, { reason, why, isAutomatic: true });
}

export function suspendedBySwapper({ swapper }: Kernel): Process[] {
  return [...swapper.suspended].filter(({ suspension }) => suspension?.isAutomatic);
}

/** The programs in memory that the swapper may suspend. It leaves the shell and its commands alone. */
function residents({ tasks }: Kernel): Process[] {
  return tasks
    .processes()
    .filter((each) => !each.suspension && !isSystemProgram(each) && canBeSuspended(each));
}

/** Waiting for a page is part of running. */
function wantsToRun({ threads }: Process): boolean {
  return [...threads].some(({ state, sleeping }) =>
    isBlocked(state)
      ? ['swap_page', 'alloc_pages'].includes(sleeping?.queues[0]?.channel ?? '')
      : state !== 'new',
  );
}

/** Lower is more urgent. */
function priorityOf({ threads }: Process): number {
  return [...threads].reduce((best, { scheduling }) => Math.min(best, scheduling.priority), Infinity);
}

/** The least urgent, and among equals the one that has been in memory longest. */
function leastDeservingFirst(left: Process, right: Process): number {
  return priorityOf(right) - priorityOf(left) || left.residentSince - right.residentSince;
}

/** The frames that would be left if every process that is not suspended had all its pages. */
function room({ tasks, memory: { frames } }: Kernel): number {
  const inMemory = tasks.processes().filter(({ suspension }) => !suspension);
  const bySpace = new Map(inMemory.map((process) => [spaceOf(process), footprint(process)]));
  return [...bySpace.values()].reduce((left, pages) => left - pages, frames.total - frames.highMark);
}

function isSmall({ memory: { frames } }: Kernel, process: Process): boolean {
  return footprint(process) <= frames.total / 32;
}

/** A small process always fits, and one that is larger than memory does when it would have most of it. */
function fits(kernel: Kernel, process: Process): boolean {
  const { total, highMark } = kernel.memory.frames;
  return isSmall(kernel, process) || Math.min(footprint(process), 0.75 * (total - highMark)) <= room(kernel);
}
