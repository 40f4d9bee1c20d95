/** sysctl: the kernel's settings. The key `kernel.pid_max` is the file /proc/sys/kernel/pid_max. */

import { Errno } from '../../kernel/abi/errno';
import { AccessMode } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { attempt, explain, Failure, optional, SystemError, UsageError } from '../libc/errors';
import { close, isDirectory, listDirectory, open, stat } from '../libc/files';
import { printLines, readFile, write } from '../libc/io';
import type { Arguments } from '../libc/options';
import { UserRegex } from '../libc/patience';
import { defineCommand, forEachOperand } from './command';

const ROOT = '/proc/sys';

export const SYSCTL = defineCommand({
  name: 'sysctl',
  summary: "show or change the kernel's settings, such as the scheduler's",
  synopsis: 'sysctl [OPTION...] KEY[=VALUE]... | sysctl -a',
  options: {
    '-a, -A, --all': 'show every setting',
    '-r, --pattern TEXT': 'only the keys that match this regular expression',
    '-n, --values': 'print only the values',
    '-N, --names': 'print only the keys',
    '-w, --write': 'every operand is KEY=VALUE',
    '-q, --quiet': 'do not echo a change',
    '-e, --ignore': 'pass over unknown keys',
  },
  notes: 'Only root may change one: sudo sysctl kernel.sched_latency_ns=24000000',
  *run(args) {
    if (args.has('a')) {
      yield* show(args, ROOT);
      return 0;
    }
    if (args.operands.length === 0) throw new UsageError('no variables specified');
    return yield* forEachOperand('sysctl', args.operands, (operand) => handle(args, operand));
  },
});

function* handle(args: Arguments, operand: string): Hosted<void> {
  const [key, value] = operand.split(/=(.*)/s).map((part) => part.trim());
  if (value === undefined && args.has('w')) throw new Failure(`"${operand}" must be of the form name=value`);
  const path = `${ROOT}/${key.replaceAll('.', '/')}`;
  if (args.has('e') && !(yield* optional(stat(path)))) return;
  yield* explain(`cannot stat ${path}`, stat(path));
  if (value === undefined) return yield* show(args, path);
  const result = yield* attempt(store(path, value));
  if (result instanceof SystemError) {
    if (result.errno !== Errno.EACCES) throw new Failure(`setting key "${key}": ${result.message}`);
    throw new Failure(`permission denied on key "${key}"\nThis change needs root: try 'sudo sysctl ...'.`);
  }
  if (!args.has('q')) yield* report(args, keyOf(path), value);
}

function* store(path: string, value: string): Hosted<void> {
  const fd = yield* open(path, AccessMode.O_WRONLY);
  try {
    yield* write(fd, `${value}\n`);
  } finally {
    yield* close(fd);
  }
}

function* show(args: Arguments, path: string): Hosted<void> {
  if (yield* isDirectory(path)) {
    const names = (yield* listDirectory(path)).filter((name) => !name.startsWith('.'));
    for (const name of names.sort()) yield* show(args, `${path}/${name}`);
  } else if (patternOf(args).test(keyOf(path))) {
    yield* report(args, keyOf(path), (yield* readFile(path)).trimEnd());
  }
}

function report(args: Arguments, key: string, value: string): Hosted<void> {
  return printLines([args.has('N') ? key : args.has('n') ? value : `${key} = ${value}`]);
}

function keyOf(path: string): string {
  return path.slice(ROOT.length).split('/').filter(Boolean).join('.');
}

function patternOf(args: Arguments): RegExp {
  try {
    return new UserRegex(args.value('r') ?? '');
  } catch {
    throw new Failure(`invalid pattern '${args.value('r')}'`);
  }
}
