/** Failed system calls as exceptions, so that the ordinary path of a command reads straight through. */
import { errnoText, isError } from '../../kernel/abi/errno';
import type { SyscallName } from '../../kernel/abi/syscalls';
import type { Hosted, SyscallArgument } from '../../kernel/hosted/program';

export class SystemError extends Error {
  constructor(readonly errno: number) {
    super(errnoText(errno));
  }
}

/** A mistake of the user's. The message is printed after the name of the command. */
export class Failure extends Error {
  /** Without a status, the command ends with the one that it usually fails with. */
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** A mistake on the command line, which also earns a pointer to the command's usage. */
export class UsageError extends Failure {}

/** Makes a system call, and throws a SystemError if it fails. */
export function* call(name: SyscallName, ...args: SyscallArgument[]): Hosted<number> {
  const result = yield { name, args };
  if (isError(result)) throw new SystemError(-result);
  return result;
}

/** Returns the SystemError that `action` would throw. */
export function* attempt<Result>(action: Hosted<Result>): Hosted<Result | SystemError> {
  try {
    return yield* action;
  } catch (error) {
    if (error instanceof SystemError) return error;
    throw error;
  }
}

/** For when the reason does not matter: a failed action gives undefined. */
export function* optional<Result>(action: Hosted<Result>): Hosted<Result | undefined> {
  const result = yield* attempt(action);
  return result instanceof SystemError ? undefined : result;
}

/** Turns a SystemError into a Failure that reads `subject: reason`, as perror does. */
export function* explain<Result>(subject: string, action: Hosted<Result>): Hosted<Result> {
  const result = yield* attempt(action);
  if (result instanceof SystemError) throw new Failure(`${subject}: ${result.message}`);
  return result;
}
