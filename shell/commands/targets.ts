/** What chrt and taskset share: each acts on a running process, or on itself before it becomes a command. */
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { Failure, optional, UsageError } from '../libc/errors';
import { listDirectory } from '../libc/files';
import type { Arguments } from '../libc/options';
import { execute, executionStatus, isPid } from '../libc/processes';

/** The operands are `SETTING COMMAND [ARG...]`, or with -p `[SETTING] PID`. With -a, every thread is a target. */
export function* targetTasks(args: Arguments): Hosted<number[]> {
  const count = args.operands.length;
  if (args.has('p') ? count < 1 || count > 2 : count < 2) throw new UsageError('bad usage');
  const text = args.has('p') ? args.operands[count - 1] : '0';
  if (!isPid(text) || Number(text) < 0) throw new Failure(`invalid PID argument: '${text}'`);
  const pid = Number(text) || (yield syscall('getpid'));
  const threads = args.has('a') ? yield* optional(listDirectory(`/proc/${pid}/task`)) : undefined;
  return threads?.map(Number).filter(Number.isInteger) ?? [pid];
}

/** Never returns: it replaces the process, or fails in util-linux's words. */
export function* executeOrFail(argv: readonly string[], env: readonly string[]): Hosted<never> {
  const error = yield* execute(argv, env);
  throw new Failure(`failed to execute ${argv[0]}: ${error.message}`, executionStatus(error));
}
