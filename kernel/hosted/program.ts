/**
 * Hosted programs: user programs, such as the shell and `ps`, whose body is TypeScript.
 *
 * A hosted program is an ordinary process with no special rights. It can do one thing: yield a
 * system call. The loop in programs/boot/hosted.s then makes that call with a real `ecall`, in
 * user mode, and hands the result back. So it is scheduled, stopped, killed and traced like any other.
 */
import type { SyscallName } from '../abi/syscalls';

/**
 * A number goes into its register. Anything else is copied into the process's memory, and the
 * register gets its address: a string with a final NUL, strings as a NULL-terminated array of
 * pointers, and bytes as they are. Bytes are copied back after the call, so they carry results too.
 */
export type SyscallArgument = number | string | readonly string[] | Uint8Array;

/** The most that the arguments of one call may take up, in bytes. Past it the call fails with E2BIG. */
export const ARGUMENT_SPACE = 256 * 1024;

export interface SyscallRequest {
  readonly name: SyscallName;
  readonly args: readonly SyscallArgument[];
  /** For `clone`. A generator cannot be copied, so the caller says what the child goes on to do. */
  readonly child?: Hosted<number>;
  /** What the program's work since its last call has cost, if that was out of the ordinary. */
  readonly cycles?: number;
}

/** Code that makes system calls. Each `yield` gives back a0: the result, or a negated errno. */
export type Hosted<Result> = Generator<SyscallRequest, Result, number>;

export interface ProgramStart {
  readonly argv: readonly string[];
  /** Each entry is NAME=value. */
  readonly env: readonly string[];
  /** The address of a signal handler that does nothing, so that a signal only interrupts a call. */
  readonly emptyHandler: number;
}

/** A program's main function. What it returns, or a forked child's body returns, is the exit status. */
export type HostedProgram = (start: ProgramStart) => Hosted<number>;

/** `const count = yield syscall('read', fd, buffer, buffer.length)` */
export function syscall(name: SyscallName, ...args: SyscallArgument[]): SyscallRequest {
  return { name, args };
}
