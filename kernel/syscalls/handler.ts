/** The shape of a system call's implementation. */
import { Reg } from '../../cpu/isa/registers';
import { findSyscall, type SyscallName, type SyscallSpec } from '../abi/syscalls';
import type { Eventually } from '../files/open-file';
import type { Caller } from '../kernel';
import type { UserMemory } from '../memory/user';
import type { Task } from '../tasks/task';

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
  readonly args: number[];
}

/** The call that a task's registers ask for. They go on saying so until it returns. */
export function callIn(x: Int32Array, { memory }: Task): SyscallInProgress {
  const number = x[Reg.a7];
  const spec = findSyscall(number, memory.executable.elf.dialect);
  const args = [x[Reg.a0], x[Reg.a1], x[Reg.a2], x[Reg.a3], x[Reg.a4], x[Reg.a5]];
  return { name: spec?.name ?? `syscall_${number >>> 0}`, number, spec, args };
}

export type SomeHandlers = Partial<Record<SyscallName, SyscallHandler>>;
