/** What chrt and taskset share: each acts on a running process, or on itself before it becomes a command. */
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { Failure, optional } from '../libc/errors';
import { listDirectory } from '../libc/files';
import { execute, executionStatus, isPid } from '../libc/processes';

/** The task that `text` names, or every thread of its process. */
export function* targetTasks(text: string, allThreads: boolean): Hosted<number[]> {
  if (!isPid(text) || Number(text) < 0) throw new Failure(`invalid PID argument: '${text}'`);
  const pid = Number(text) || (yield syscall('getpid'));
  const threads = allThreads ? yield* optional(listDirectory(`/proc/${pid}/task`)) : undefined;
  return threads?.map(Number).filter(Number.isInteger) ?? [pid];
}

/** Never returns: it replaces the process, or fails in util-linux's words. */
export function* executeOrFail(argv: readonly string[], env: readonly string[]): Hosted<never> {
  const error = yield* execute(argv, env);
  throw new Failure(`failed to execute ${argv[0]}: ${error.message}`, executionStatus(error));
}
