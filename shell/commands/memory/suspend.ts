/** suspend and resume: the medium-term scheduler's two moves, made by hand. */

import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { call, explain, Failure, UsageError } from '../../libc/errors';
import { isTerminal } from '../../libc/files';
import { STDIN } from '../../libc/io';
import { requirePid } from '../../libc/processes';
import { parseDuration } from '../../libc/time';
import { defineCommand, forEachOperand } from '../command';

const LONGEST_MILLISECONDS = 2 ** 31 - 1;

function applyTo(name: 'suspend' | 'resume', operands: readonly string[], milliseconds = 0): Hosted<number> {
  if (operands.length === 0) throw new UsageError('a pid is required');
  return forEachOperand(name, operands, (operand) =>
    explain(operand, call(name, requirePid(operand), milliseconds)),
  );
}

export const SUSPEND = defineCommand({
  name: 'suspend',
  summary: 'swap a process out, and keep it from running',
  synopsis: 'suspend [-t SECONDS] PID...',
  options: { '-t, --for SECONDS': 'resume it after this long' },
  notes: `Unlike SIGSTOP, the process and its parent are not told, and a sleep goes on. A signal that kills
it still does; others wait. See the result with 'ps --model 7', and undo it with 'resume'.`,
  *run(args) {
    const text = args.value('t');
    const milliseconds = text === undefined ? 0 : Math.ceil(1000 * (parseDuration(text) ?? 0));
    if (text !== undefined && (milliseconds === 0 || milliseconds > LONGEST_MILLISECONDS))
      throw new UsageError(`invalid time interval '${text}'`);
    const parent = yield syscall('getppid');
    if (milliseconds === 0 && args.operands.map(Number).includes(parent) && (yield* isTerminal(STDIN)))
      throw new Failure(`${parent} is this shell, and nothing could then be typed to resume it`);
    return yield* applyTo('suspend', args.operands, milliseconds);
  },
});

export const RESUME = defineCommand({
  name: 'resume',
  summary: 'let a suspended process run again',
  synopsis: 'resume PID...',
  options: {},
  run: ({ operands }) => applyTo('resume', operands),
});
