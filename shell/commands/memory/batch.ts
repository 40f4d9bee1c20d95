/** batch: submits a job to the long-term scheduler, and sets how that admits them. */
import { Errno } from '../../../kernel/abi/errno';
import { BatchRequest, Prctl, Wait } from '../../../kernel/abi/flags';
import type { Hosted } from '../../../kernel/hosted/program';
import { BATCH_ORDERS } from '../../../kernel/swapper/batch';
import { call, explain, Failure, optional, SystemError, UsageError } from '../../libc/errors';
import { moveDescriptor, open, stat } from '../../libc/files';
import { print, printError, STDIN } from '../../libc/io';
import type { Arguments } from '../../libc/options';
import { readProcFile } from '../../libc/proc';
import {
  environmentValue,
  findProgram,
  imitate,
  isPid,
  STATUS_NOT_FOUND,
  waitForChild,
} from '../../libc/processes';
import { defineCommand, reportingFailure } from '../command';
import { becomeCommand, STATUS_WRAPPER_FAILED } from '../wrappers';

/** Reads every setting before it makes any, so that a mistake changes nothing. */
function* configure(args: Arguments): Hosted<void> {
  const [limit, orderName] = [args.value('l'), args.value('o')];
  const order = BATCH_ORDERS.indexOf(orderName ?? '');
  if (limit !== undefined && (!isPid(limit) || Number(limit) < 0))
    throw new UsageError(`the limit must be a whole number, not '${limit}'`);
  if (orderName !== undefined && order < 0)
    throw new UsageError(`the order must be one of ${BATCH_ORDERS.join(', ')}, not '${orderName}'`);
  if (orderName !== undefined) yield* call('batch_control', BatchRequest.BATCH_SET_ORDER, order);
  if (limit !== undefined) yield* call('batch_control', BatchRequest.BATCH_SET_LIMIT, Number(limit));
}

/** Nobody is at the keyboard for a batch job. */
function* runJob(argv: readonly string[], env: readonly string[]): Hosted<number> {
  yield* moveDescriptor(yield* open('/dev/null'), STDIN);
  return yield* becomeCommand(argv, env);
}

function* forkJob(args: Arguments, env: readonly string[]): Hosted<number> {
  const child = reportingFailure('batch', runJob(args.operands, env));
  // The child inherits the name, and so has its own while it waits in New.
  yield* call('prctl', Prctl.PR_SET_NAME, args.operands[0].replace(/.*\//, ''));
  const pid = yield {
    name: 'batch_fork',
    args: [Number(args.value('p') ?? 0), Number(args.has('io'))],
    child,
  };
  yield* call('prctl', Prctl.PR_SET_NAME, 'batch');
  if (pid < 0) throw new SystemError(-pid);
  return pid;
}

function* submit(args: Arguments, env: readonly string[]): Hosted<number> {
  const [name] = args.operands;
  const path = yield* findProgram(name, environmentValue(env, 'PATH'));
  if (path === undefined || !(yield* optional(stat(path))))
    throw new Failure(`'${name}': ${new SystemError(Errno.ENOENT).message}`, STATUS_NOT_FOUND);
  const pid = yield* explain('cannot submit the job', forkJob(args, env));
  if (!args.has('q')) yield* printError(`job ${pid}\n`);
  const ending = args.has('w') ? yield* waitForChild(Wait.WEXITED, pid) : undefined;
  return ending ? yield* imitate(ending) : 0;
}

export const BATCH = defineCommand({
  name: 'batch',
  summary: 'submit a job that waits in New until it is admitted',
  synopsis: 'batch [OPTION...] [COMMAND [ARG...]]',
  options: {
    '-l, --limit N': 'admit at most N jobs at a time (at first 2); 1 is MS-DOS, and 0 holds them all',
    '-o, --order ORDER': 'admit by arrival, priority, or mix of CPU-bound and I/O-bound',
    '-p, --priority N': "the job's priority for admission; lower is more urgent (default 0)",
    '--io': 'declare the job I/O-bound',
    '-w, --wait': 'wait for the job and take its status; with no COMMAND, wait for every job',
    '-q, --quiet': "do not print the job's pid",
  },
  notes: "Alone, it lists the jobs. 'kill PID' takes one out of the queue.",
  optionsFirst: true,
  failureStatus: STATUS_WRAPPER_FAILED,
  *run(args, { env }) {
    if (!isPid(args.value('p') ?? '0'))
      throw new UsageError(`the priority must be a whole number, not '${args.value('p')}'`);
    if (args.operands.length === 0 && args.has('p', 'io')) throw new UsageError('a command is required');
    yield* configure(args);
    if (args.operands.length > 0) return yield* submit(args, env);
    if (args.has('w')) yield* call('batch_control', BatchRequest.BATCH_WAIT, 0);
    else if (!args.has('l', 'o')) yield* print(yield* readProcFile('/proc/batch'));
    return 0;
  },
});
