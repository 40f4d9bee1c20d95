/** nice and renice: the nice value, which sets a process's weight in the fair scheduler. */
import { Prio } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { clampNice } from '../../kernel/sched/parameters';
import { attempt, call, explain, Failure, SystemError, UsageError } from '../libc/errors';
import { print, printError } from '../libc/io';
import { getNice, isPid } from '../libc/processes';
import { parseUser, readUsers } from '../libc/users';
import { defineCommand, forEachOperand } from './command';
import { becomeCommand, STATUS_WRAPPER_FAILED } from './wrappers';

const INTEGER = /^[-+]?\d+$/;

export const NICE = defineCommand({
  name: 'nice',
  summary: 'run a command with a higher nice value, and so a smaller share of the CPU',
  synopsis: 'nice [-n N] [COMMAND [ARG...]]',
  options: { '-n, --adjustment N': 'add N (default 10); only root may subtract' },
  notes: 'Nice values run from -20 to 19. With no command, nice prints the current one.',
  optionsFirst: true,
  failureStatus: STATUS_WRAPPER_FAILED,
  normalize: (words) =>
    /^-[-+]?\d+$/.test(words[0] ?? '') ? [`-n${words[0].slice(1)}`, ...words.slice(1)] : words,
  *run(args, { env }) {
    const adjustment = args.value('n') ?? '10';
    if (!INTEGER.test(adjustment)) throw new Failure(`invalid adjustment '${adjustment}'`);
    const current = yield* getNice();
    if (args.operands.length === 0) {
      if (args.has('n')) throw new UsageError('a command must be given with an adjustment');
      yield* print(`${current}\n`);
      return 0;
    }
    const result = yield* attempt(
      call('setpriority', Prio.PRIO_PROCESS, 0, clampNice(current + Number(adjustment))),
    );
    if (result instanceof SystemError) yield* printError(`nice: cannot set niceness: ${result.message}\n`);
    return yield* becomeCommand(args.operands, env);
  },
});

const TARGET_KINDS = [
  { spellings: ['-p', '--pid'], which: Prio.PRIO_PROCESS, label: 'process ID' },
  { spellings: ['-g', '--pgrp'], which: Prio.PRIO_PGRP, label: 'process group ID' },
  { spellings: ['-u', '--user'], which: Prio.PRIO_USER, label: 'user ID' },
];

function* renice(
  { which, label }: (typeof TARGET_KINDS)[number],
  target: string,
  choose: (old: number) => number,
): Hosted<void> {
  const isUser = which === Prio.PRIO_USER;
  const who = isUser ? parseUser(yield* readUsers(), target) : isPid(target) ? Number(target) : undefined;
  if (who === undefined || who < 0)
    throw new Failure(isUser ? `unknown user ${target}` : `bad ${label} value: ${target}`);
  const subject = `${who} (${label})`;
  const old = yield* explain(`failed to get priority for ${subject}`, getNice(which, who));
  yield* explain(
    `failed to set priority for ${subject}`,
    call('setpriority', which, who, clampNice(choose(old))),
  );
  yield* print(`${subject} old priority ${old}, new priority ${yield* getNice(which, who)}\n`);
}

export const RENICE = defineCommand({
  name: 'renice',
  summary: 'change the nice value of running processes',
  synopsis: 'renice [-n | --relative] N [-p] PID | %JOB... [-g PGID...] [-u USER...]',
  notes: 'N is the new value, from -20 to 19, or with --relative an amount to add. Only root may lower it.',
  *run({ operands }) {
    const [value, ...words] = ['-n', '--priority', '--relative'].includes(operands[0])
      ? operands.slice(1)
      : operands;
    let kind = TARGET_KINDS[0];
    const targets = words.flatMap((word) => {
      const named = TARGET_KINDS.find(({ spellings }) => spellings.includes(word));
      kind = named ?? kind;
      return named ? [] : [{ kind, word }];
    });
    if (targets.length === 0) throw new UsageError('not enough arguments');
    if (!INTEGER.test(value)) throw new UsageError(`invalid priority '${value}'`);
    const choose = (old: number): number => Number(value) + (operands[0] === '--relative' ? old : 0);
    return yield* forEachOperand('renice', targets, (target) => renice(target.kind, target.word, choose));
  },
});
