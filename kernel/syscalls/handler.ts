/** The shape of a system call's implementation. */
import type { SyscallName, SyscallSpec } from '../abi/syscalls';
import type { Eventually } from '../files/open-file';
import type { Caller } from '../kernel';
import type { UserMemory } from '../memory/user';

export interface Call extends Caller {
  /** The caller's memory, for following its pointers. */
  readonly user: UserMemory;
}

/** The arguments are a0 to a5, signed. To fail, call `fail`. A call that may sleep or wake is a generator. */
export type SyscallHandler = (call: Call, ...args: number[]) => Eventually<number>;

export interface SyscallInProgress {
  readonly name: string;
  readonly number: number;
  /** Undefined for a number that the kernel does not know. */
  readonly spec: SyscallSpec | undefined;
  readonly args: readonly number[];
}

export type SomeHandlers = Partial<Record<SyscallName, SyscallHandler>>;
