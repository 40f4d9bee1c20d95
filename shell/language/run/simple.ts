/** Runs a simple command: expands its words, then calls a function, a builtin or a program. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure, SystemError, UsageError } from '../../libc/errors';
import { print, printError } from '../../libc/io';
import { helpText } from '../../libc/options';
import type { Builtin } from '../builtins/builtin';
import { assignVariable } from '../expand/parameters';
import { expandValue, expandWords } from '../expand/words';
import { runInForeground } from '../jobs/control';
import { reportStarted } from '../jobs/launch';
import { quoteIfNeeded } from '../quoting';
import { complain, type Shell } from '../state';
import {
  type Assignment,
  asAssignment,
  type CommandNode,
  literalText,
  type Redirect,
  type SimpleCommand,
  type Word,
} from '../syntax/tree';
import type { Prefix } from '../variables';
import { runCommand } from './commands';
import { runList } from './lists';
import { becomeProgram } from './programs';
import { withLastingRedirects, withRedirects } from './redirects';
import { runReturnable, STATUS_MISUSE } from './scripts';

/** After these, a NAME=value argument is expanded as an assignment is: without splitting. */
const DECLARATIONS = ['export', 'local', 'readonly'];

export interface Invocation {
  readonly argv: readonly string[];
  readonly prefix?: Prefix;
  readonly redirects: readonly Redirect[];
  readonly source: string;
  readonly isLast: boolean;
}

export function* runSimple(
  shell: Shell,
  command: CommandNode & SimpleCommand,
  isLast: boolean,
): Hosted<number> {
  const { assignments, redirects, source } = command;
  shell.substitutionStatus = 0;
  const argv = yield* expandArguments(shell, command.words);
  if (argv.length === 0) {
    for (const assignment of assignments)
      yield* assignVariable(shell, assignment.name, yield* tracedValue(shell, assignment));
    // The status is that of the last `$(...)`, which may be in a redirection.
    return (yield* withRedirects(shell, redirects, runList(shell, []))) || shell.substitutionStatus;
  }
  const prefix = assignments.length > 0 ? yield* expandPrefix(shell, assignments) : undefined;
  yield* trace(shell, argv.map(quoteIfNeeded).join(' '));
  const body = shell.functions.get(argv[0]);
  if (!body) return yield* invoke(shell, { argv, prefix, redirects, source, isLast });
  yield* reportStarted(shell);
  const call = withPrefix(shell, prefix, callFunction(shell, body, argv));
  return yield* (isLast ? withLastingRedirects : withRedirects)(shell, redirects, call);
}

function* expandArguments(shell: Shell, words: readonly Word[]): Hosted<string[]> {
  if (!DECLARATIONS.includes(literalText(words[0] ?? []) ?? '')) return yield* expandWords(shell, words);
  const argv: string[][] = [];
  for (const word of words) {
    const assignment = asAssignment(word);
    argv.push(
      assignment
        ? [`${assignment.name}=${yield* assignedValue(shell, assignment)}`]
        : yield* expandWords(shell, [word]),
    );
  }
  return argv.flat();
}

function* assignedValue(shell: Shell, { name, appends, value }: Assignment): Hosted<string> {
  return ((appends && shell.variables.get(name)) || '') + (yield* expandValue(shell, value));
}

function* tracedValue(shell: Shell, assignment: Assignment): Hosted<string> {
  const value = yield* assignedValue(shell, assignment);
  yield* trace(shell, `${assignment.name}=${value && quoteIfNeeded(value)}`);
  return value;
}

/** Each assignment before a command sees the earlier ones. One that is refused does not stop the command. */
function* expandPrefix(shell: Shell, assignments: readonly Assignment[]): Hosted<Prefix> {
  const { variables } = shell;
  variables.enterPrefix(new Map());
  try {
    for (const assignment of assignments) {
      const value = yield* tracedValue(shell, assignment);
      try {
        variables.declareTemporary(assignment.name);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        yield* complain(shell, error.message);
        continue;
      }
      yield* assignVariable(shell, assignment.name, value);
    }
    return variables.innermost();
  } finally {
    variables.leaveScope();
  }
}

/** Only the command sees its prefix. Its redirections, like its words, are expanded outside. */
function withPrefix(shell: Shell, prefix: Prefix | undefined, body: Hosted<number>): Hosted<number> {
  return prefix ? runPrefixed(shell, prefix, body) : body;
}

function* runPrefixed(shell: Shell, prefix: Prefix, body: Hosted<number>): Hosted<number> {
  shell.variables.enterPrefix(prefix);
  try {
    return yield* body;
  } finally {
    shell.variables.leaveScope();
  }
}

function* trace(shell: Shell, text: string): Hosted<void> {
  if (shell.options.has('xtrace')) yield* printError(`${shell.variables.get('PS4') ?? '+ '}${text}\n`);
}

function* callFunction(shell: Shell, body: CommandNode, [name, ...args]: readonly string[]): Hosted<number> {
  const { loopDepth } = shell;
  shell.variables.enterFunction();
  shell.functionDepth++;
  shell.loopDepth = 0;
  try {
    return yield* runReturnable(shell, name, args, runCommand(shell, body));
  } finally {
    shell.loopDepth = loopDepth;
    shell.functionDepth--;
    shell.variables.leaveScope();
  }
}

/** Runs a builtin or a program. */
export function* invoke(
  shell: Shell,
  { argv, prefix, redirects, source, isLast }: Invocation,
): Hosted<number> {
  // A job spec on its own is short for fg.
  const [name, ...args] = argv[0].startsWith('%') ? ['fg', ...argv] : argv;
  const builtin = shell.builtins.get(name);
  if (builtin) {
    yield* reportStarted(shell);
    const redirected = isLast || name === 'exec' ? withLastingRedirects : withRedirects;
    return yield* redirected(shell, redirects, withPrefix(shell, prefix, runBuiltin(shell, builtin, args)));
  }
  const run = (process: Shell): Hosted<number> =>
    withLastingRedirects(process, redirects, withPrefix(process, prefix, becomeProgram(process, argv)));
  return yield* isLast ? run(shell) : runInForeground(shell, source, [{ source, run }]);
}

function* runBuiltin(shell: Shell, builtin: Builtin, args: readonly string[]): Hosted<number> {
  try {
    if (args[0] !== '--help' || builtin.ignoresHelp) {
      const result = builtin.run(shell, args);
      return typeof result === 'number' ? result : yield* result;
    }
    yield* print(helpText(builtin));
    return 0;
  } catch (error) {
    if (!(error instanceof Failure || error instanceof SystemError)) throw error;
    yield* complain(shell, `${builtin.name}: ${error.message}`);
    if (!(error instanceof UsageError)) return error instanceof Failure ? (error.status ?? 1) : 1;
    yield* printError(`${builtin.name}: usage: ${builtin.usage.split('\n')[0]}\n`);
    return STATUS_MISUSE;
  }
}
