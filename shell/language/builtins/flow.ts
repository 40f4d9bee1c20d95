/** Builtins that decide what runs next. */
import type { Hosted } from '../../../kernel/hosted/program';
import { explain, Failure, UsageError } from '../../libc/errors';
import { printError, readFile } from '../../libc/io';
import { parseArguments } from '../../libc/options';
import { STATUS_CANNOT_RUN } from '../../libc/processes';
import { isInteger } from '../expand/arithmetic';
import { calculate } from '../expand/words';
import { becomeProgram } from '../run/programs';
import { runNested, runReturnable, runText, STATUS_MISUSE } from '../run/scripts';
import { invoke } from '../run/simple';
import { timed } from '../run/timing';
import { holdSignals, releaseSignals } from '../signals';
import { complain, Exit, isAtPrompt, LoopJump, Return, type Shell } from '../state';
import { type Builtin, numericArgument } from './builtin';

/** At the prompt, the first attempt to leave stopped jobs behind is refused. */
export function* confirmExit(shell: Shell): Hosted<boolean> {
  if (!isAtPrompt(shell)) return true;
  yield* printError('exit\n');
  if (shell.exitRefusedAt === shell.line - 1 || shell.jobs.all.every(({ state }) => state !== 'stopped'))
    return true;
  shell.exitRefusedAt = shell.line;
  yield* printError('There are stopped jobs.\n');
  return false;
}

function* statusArgument(shell: Shell, name: string, text: string): Hosted<number> {
  if (isInteger(text)) return Number(BigInt.asUintN(8, BigInt(text)));
  yield* complain(shell, `${name}: ${text}: numeric argument required`);
  return STATUS_MISUSE;
}

function jump(shell: Shell, [count = '1']: readonly string[], continues: boolean): Hosted<number> {
  const levels = numericArgument(count);
  if (levels < 1) throw new Failure(`${count}: loop count out of range`);
  if (shell.loopDepth === 0) throw new Failure("only meaningful in a `for', `while', or `until' loop", 0);
  shell.status = 0;
  throw new LoopJump(Math.min(levels, shell.loopDepth), continues);
}

function* source(shell: Shell, [path, ...args]: readonly string[]): Hosted<number> {
  if (path === undefined) throw new UsageError('filename argument required');
  const text = yield* explain(path, readFile(path));
  if (text.includes('\0')) throw new Failure(`${path}: cannot execute binary file`, STATUS_CANNOT_RUN);
  const { sourceFile } = shell;
  shell.sourceFile = path;
  try {
    return yield* runReturnable(shell, path, args.length > 0 ? args : undefined, runText(shell, text));
  } finally {
    shell.sourceFile = sourceFile;
  }
}

/** Runs a builtin or a program, never a function. */
export function* runArguments(shell: Shell, argv: readonly string[]): Hosted<number> {
  return argv.length === 0
    ? 0
    : yield* invoke(shell, { argv, redirects: [], source: argv.join(' '), isLast: false });
}

export const FLOW_BUILTINS: readonly Builtin[] = [
  { name: ':', summary: 'do nothing', usage: ': [ARG...]', ignoresHelp: true, run: () => 0 },
  { name: 'true', summary: 'succeed', usage: 'true', ignoresHelp: true, run: () => 0 },
  { name: 'false', summary: 'fail', usage: 'false', ignoresHelp: true, run: () => 1 },
  {
    name: 'break',
    summary: 'leave N enclosing loops',
    usage: 'break [N]',
    run: (shell, args) => jump(shell, args, false),
  },
  {
    name: 'continue',
    summary: 'start the next round of the Nth enclosing loop',
    usage: 'continue [N]',
    run: (shell, args) => jump(shell, args, true),
  },
  {
    name: 'exit',
    summary: 'leave the shell',
    usage: 'exit [STATUS]',
    *run(shell, [status = String(shell.statusAtExit ?? shell.status)]) {
      if (yield* confirmExit(shell)) throw new Exit(yield* statusArgument(shell, 'exit', status));
      return 1;
    },
  },
  {
    name: 'return',
    summary: 'leave a function or a sourced file',
    usage: 'return [STATUS]',
    *run(shell, [status = String(shell.status)]) {
      if (shell.functionDepth === 0 && shell.sourceFile === undefined) {
        throw new Failure("can only `return' from a function or sourced script", STATUS_MISUSE);
      }
      throw new Return(yield* statusArgument(shell, 'return', status));
    },
  },
  {
    name: 'eval',
    summary: 'run the arguments as a command',
    usage: 'eval [ARG...]',
    run: (shell, args) => runNested(shell, 'eval', runText(shell, args.join(' '), shell.line)),
  },
  { name: 'source', summary: 'run a file in this shell', usage: 'source FILE [ARG...]', run: source },
  { name: '.', summary: 'run a file in this shell', usage: '. FILE [ARG...]', run: source },
  {
    name: 'exec',
    summary: 'replace the shell with a program, or redirect the shell for good',
    usage: 'exec [COMMAND [ARG...]] [REDIRECTION...]',
    *run(shell, args) {
      const { operands } = parseArguments(args, {}, true);
      if (operands.length === 0) return 0;
      yield* releaseSignals(shell);
      try {
        const status = yield* becomeProgram(shell, operands);
        if (isAtPrompt(shell)) return status;
        throw new Exit(status);
      } finally {
        yield* holdSignals(shell);
      }
    },
  },
  {
    name: 'let',
    summary: 'evaluate arithmetic; fail if the last value is 0',
    usage: 'let EXPRESSION...',
    *run(shell, args) {
      let value = 0n;
      for (const expression of args) value = yield* calculate(shell, expression);
      return Number(value === 0n);
    },
  },
  {
    // The parser handles `time` at the start of a pipeline. This serves it anywhere else.
    name: 'time',
    summary: 'report the real, user and system time of a pipeline',
    usage: 'time [-p] PIPELINE',
    run(shell, args) {
      const parsed = parseArguments(args, { '-p': 'use the POSIX format' }, true);
      return timed(shell, parsed.has('p') ? 'posix' : 'default', runArguments(shell, parsed.operands));
    },
  },
];
