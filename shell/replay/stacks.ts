/**
 * Which stack a task is on, and the calls on it. The kernel knows nothing of user-level threads, so a switch
 * between them is recognised by its shape: a jump that leaves no link, with sp in another area of memory.
 */
import type { AddressSpace } from '../../kernel/memory/address-space';
import { afterCall, afterJump, afterSignalReturn, type Call } from './calls';

/** The line of execution that a task is following. */
export interface Strand {
  readonly calls: Call | undefined;
  /** A user-level thread, named by the top of its stack's area. Undefined on the stack that the task began with. */
  readonly userThread: number | undefined;
}

export class Stacks implements Strand {
  calls: Call | undefined;
  userThread: number | undefined;
  /** Where sp was at the last jump that left no call unfinished. */
  private base: number | undefined;

  /** `setAside` has the stacks that have been left, by the top of each area. A process's threads share it. */
  constructor(private readonly setAside = new Map<number, Strand>()) {}

  forNewThread(): Stacks {
    return new Stacks(this.setAside);
  }

  forChild(): Stacks {
    const { calls, userThread, base } = this;
    return Object.assign(new Stacks(new Map(this.setAside)), { calls, userThread, base });
  }

  call(returnAddress: number, stackPointer: number, signal?: number): void {
    this.calls = afterCall(this.calls, returnAddress, stackPointer, signal);
  }

  returnFromSignal(): void {
    this.calls = afterSignalReturn(this.calls);
  }

  jump(target: number, stackPointer: number, space: AddressSpace | undefined): void {
    // A stack may be used again for a new thread, so after a switch a call made at sp itself is over too.
    const unwoundTo = this.switchTo(stackPointer, space) ? stackPointer + 1 : stackPointer;
    this.calls = afterJump(this.calls, target, unwoundTo);
    if (!this.calls) this.base = stackPointer;
  }

  /** Returns whether sp is on another stack. A signal handler's may be, and that is no switch. */
  private switchTo(stackPointer: number, space: AddressSpace | undefined): boolean {
    const { calls, userThread } = this;
    const before = calls?.stackPointer ?? this.base ?? stackPointer;
    if (before === stackPointer || calls?.signal !== undefined) return false;
    const from = space?.areas.at(before - 1);
    const to = space?.areas.at(stackPointer - 1);
    if (!from || !to || from === to) return false;
    this.setAside.set(from.end, { calls, userThread });
    const resumed = this.setAside.get(to.end) ?? { calls: undefined, userThread: to.end };
    this.calls = resumed.calls;
    this.userThread = resumed.userThread;
    return true;
  }
}
