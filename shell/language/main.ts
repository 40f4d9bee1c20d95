/** The start of `sh`: reads its command line, builds the shell's state and chooses where commands come from. */
import { Errno } from '../../kernel/abi/errno';
import { type Hosted, type ProgramStart, syscall } from '../../kernel/hosted/program';
import { attempt, Failure, optional, SystemError, UsageError } from '../libc/errors';
import { isSourcePath, isTerminal, workingDirectory } from '../libc/files';
import { readFile, STDERR, STDIN } from '../libc/io';
import { DEFAULT_PATH, STATUS_CANNOT_RUN, STATUS_NOT_FOUND } from '../libc/processes';
import { secondsSinceBoot } from '../libc/time';
import { BUILTINS } from './builtins/index';
import { applyOptions } from './builtins/settings';
import { DEFAULT_SEPARATORS } from './expand/fields';
import { converse, runPipedScript, withJobControl } from './input';
import { JobTable } from './jobs/table';
import { runText, runToExit } from './run/scripts';
import type { Catalog, Shell } from './state';
import { Variables } from './variables';

function* initialVariables(env: readonly string[]): Hosted<Variables> {
  const variables = Variables.fromEnvironment(env);
  variables.set('PATH', variables.get('PATH') ?? DEFAULT_PATH);
  variables.set('IFS', DEFAULT_SEPARATORS);
  variables.update('PWD', { value: yield* optional(workingDirectory()), exported: true });
  variables.set('PPID', String(yield syscall('getppid')));
  variables.set('UID', String(yield syscall('getuid')));
  variables.set('EUID', String(yield syscall('geteuid')));
  return variables;
}

function* createShell(start: ProgramStart, catalog: Catalog): Hosted<Shell> {
  return {
    catalog,
    builtins: BUILTINS,
    emptyHandler: start.emptyHandler,
    pid: yield syscall('getpid'),
    startTime: yield* secondsSinceBoot(),
    isSubshell: false,
    interactive: false,
    variables: yield* initialVariables(start.env),
    functions: new Map(),
    options: new Set(),
    name: start.argv[0] ?? 'sh',
    positional: [],
    status: 0,
    substitutionStatus: 0,
    jobs: new JobTable(),
    traps: new Map(),
    savedCopies: new Set(),
    line: 0,
    loopDepth: 0,
    functionDepth: 0,
    callDepth: 0,
    testDepth: 0,
  };
}

function* readScript(path: string): Hosted<string> {
  const text = yield* attempt(readFile(path));
  if (text instanceof SystemError) {
    throw new Failure(
      `${path}: ${text.message}`,
      text.errno === Errno.ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN,
    );
  }
  if (text.includes('\0')) throw new Failure(`${path}: cannot execute binary file`, STATUS_CANNOT_RUN);
  if (isSourcePath(path))
    throw new Failure(
      `${path}: this is assembly, not a script: run it as ${path.includes('/') ? path : `./${path}`}`,
      STATUS_CANNOT_RUN,
    );
  return text;
}

/** Throws a Failure if the command line is wrong or the script cannot be read. */
export function* runShell(start: ProgramStart, catalog: Catalog): Hosted<number> {
  const shell = yield* createShell(start, catalog);
  const { operands = [], extras } = yield* applyOptions(shell, start.argv.slice(1), 'cis');
  let body: Hosted<number>;
  shell.interactive = extras.includes('i');
  if (extras.includes('c')) {
    if (operands.length === 0) throw new UsageError('-c: option requires an argument');
    shell.name = operands[1] ?? shell.name;
    shell.positional = operands.slice(2);
    body = runText(shell, operands[0]);
  } else if (operands.length > 0 && !extras.includes('s')) {
    [shell.name, ...shell.positional] = operands;
    body = runText(shell, yield* readScript(shell.name));
  } else {
    shell.positional = operands;
    shell.interactive ||= (yield* isTerminal(STDIN)) && (yield* isTerminal(STDERR));
    body = shell.interactive ? converse(shell) : runPipedScript(shell);
  }
  const life = runToExit(shell, body);
  return yield* shell.interactive ? withJobControl(shell, life) : life;
}
