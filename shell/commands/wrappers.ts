/** env and sudo: commands that change something about their process, and then become another command. */
import { Errno } from '../../kernel/abi/errno';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { call, explain, Failure, UsageError } from '../libc/errors';
import { printLines } from '../libc/io';
import { DEFAULT_PATH, execute, executionStatus } from '../libc/processes';
import { parseUser, readUsers, userName } from '../libc/users';
import { type Command, defineCommand } from './command';

/** Tells the wrapper's own failure from any that the command is likely to give. */
export const STATUS_WRAPPER_FAILED = 125;

/** Never returns: it replaces the process, or throws a Failure. */
export function* becomeCommand(argv: readonly string[], env: readonly string[], context = ''): Hosted<never> {
  const error = yield* execute(argv, env);
  throw new Failure(`${context}'${argv[0]}': ${error.message}`, executionStatus(error));
}

function withSettings(env: readonly string[], settings: readonly string[]): string[] {
  return [...new Map([...env, ...settings].map((entry) => [entry.split('=')[0], entry])).values()];
}

/** Splits `NAME=value... COMMAND ARG...`. */
function splitSettings(words: readonly string[]): [settings: string[], argv: string[]] {
  const count = [...words, ''].findIndex((word) => !word.includes('='));
  return [words.slice(0, count), words.slice(count)];
}

export const ENV = defineCommand({
  name: 'env',
  summary: 'print the environment, or run a command in a changed one',
  synopsis: 'env [OPTION...] [NAME=VALUE...] [COMMAND [ARG...]]',
  options: {
    '-i, --ignore-environment': 'start with an empty environment',
    '-u, --unset NAME': 'remove a variable',
  },
  optionsFirst: true,
  failureStatus: STATUS_WRAPPER_FAILED,
  *run(args, start) {
    const [settings, argv] = splitSettings(args.operands);
    const kept = start.env.filter(
      (entry) => !args.has('i') && !args.values('u').includes(entry.split('=')[0]),
    );
    const env = withSettings(kept, settings);
    if (argv.length > 0) return yield* becomeCommand(argv, env);
    yield* printLines(env);
    return 0;
  },
});

export const SUDO: Command = {
  setuidRoot: true,
  ...defineCommand({
    name: 'sudo',
    summary: 'run a command as root',
    synopsis: 'sudo [OPTION...] [NAME=VALUE...] COMMAND [ARG...]',
    options: {
      '-u, --user USER': 'run as this user',
      '-s, -i, --shell': 'run a shell, or the command in one',
      '-n, --non-interactive': 'never ask for a password (none is needed)',
    },
    optionsFirst: true,
    *run(args, start) {
      const [settings, words] = splitSettings(args.operands);
      const argv = args.has('s')
        ? ['sh', ...(words.length > 0 ? ['-c', '"$@"', 'sh', ...words] : [])]
        : words;
      if (argv.length === 0) throw new UsageError('a command is required');
      const users = yield* readUsers();
      const uid = parseUser(users, args.value('u') ?? '0');
      if (uid === undefined) throw new Failure(`unknown user ${args.value('u')}`);
      const gid = users.find((user) => user.uid === uid)?.gid ?? uid;
      const caller = userName(users, yield syscall('getuid'));
      yield* explain('unable to change group', call('setresgid', gid, gid, gid));
      yield* explain('unable to change user', call('setresuid', uid, uid, uid));
      const identity = [`USER=${userName(users, uid)}`, `SUDO_USER=${caller}`, `PATH=${DEFAULT_PATH}`];
      const error = yield* execute(argv, withSettings(start.env, [...identity, ...settings]));
      if (error.errno === Errno.ENOENT) throw new Failure(`${argv[0]}: command not found`);
      throw new Failure(`unable to execute ${argv[0]}: ${error.message}`);
    },
  }),
};
