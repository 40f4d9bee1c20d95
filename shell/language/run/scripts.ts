/** Runs text a line at a time, and decides how far each kind of mistake unwinds. */

import type { Hosted } from '../../../kernel/hosted/program';
import { Failure, SystemError } from '../../libc/errors';
import { TooLarge } from '../limits';
import { checkpoint, EXIT_TRAP, STATUS_INTERRUPTED } from '../signals';
import { Abandon, complain, Exit, FatalError, Interrupt, LoopJump, Return, type Shell } from '../state';
import { parseLine } from '../syntax/parser';
import { ParseError, Scanner } from '../syntax/scanner';
import type { List } from '../syntax/tree';
import { runList } from './lists';

export const STATUS_MISUSE = 2;

/** Each call nests several generators on the host's stack. */
const DEEPEST_CALL = 250;

export function* reportSyntaxError(shell: Shell, error: ParseError): Hosted<number> {
  shell.line = error.line;
  yield* complain(shell, error.message);
  shell.status = STATUS_MISUSE;
  return shell.status;
}

/** A Failure, such as a division by zero or a refused fork, gives up the rest of the line. */
export function* runLine(shell: Shell, line: List): Hosted<void> {
  try {
    yield* runList(shell, line);
  } catch (error) {
    if (error instanceof Failure || error instanceof SystemError) yield* complain(shell, error.message);
    else if (!(error instanceof Abandon) || error.isFatal) throw error;
    shell.status = 1;
  }
}

/** Runs a script, up to its first syntax error. */
export function* runText(shell: Shell, text: string, firstLine = 1): Hosted<number> {
  const scanner = new Scanner(text, firstLine);
  let status = 0;
  while (!scanner.atEnd) {
    let line: List;
    try {
      line = parseLine(scanner);
    } catch (error) {
      if (error instanceof ParseError) return yield* reportSyntaxError(shell, error);
      throw error;
    }
    if (line.length === 0) continue;
    yield* runLine(shell, line);
    status = shell.status;
  }
  return status;
}

/** Runs a function, an `eval` or a sourced file, any of which may recurse without end. */
export function* runNested(shell: Shell, name: string, body: Hosted<number>): Hosted<number> {
  if (shell.callDepth >= DEEPEST_CALL)
    throw new FatalError(`${name}: maximum nesting level exceeded (${DEEPEST_CALL})`);
  yield* checkpoint(shell, true);
  shell.callDepth++;
  try {
    return yield* body;
  } finally {
    shell.callDepth--;
  }
}

/** Runs the body of a function or a sourced file, which `return` may end. */
export function* runReturnable(
  shell: Shell,
  name: string,
  args: readonly string[] | undefined,
  body: Hosted<number>,
): Hosted<number> {
  const { positional } = shell;
  shell.positional = args ?? positional;
  try {
    return yield* runNested(shell, name, body);
  } catch (error) {
    if (error instanceof Return) return error.status;
    throw error;
  } finally {
    if (args) shell.positional = positional;
  }
}

/** The whole life of a shell or a subshell: `body`, then the EXIT trap. Gives the exit status. */
export function* runToExit(shell: Shell, body: Hosted<number>): Hosted<number> {
  const status = yield* statusOf(shell, body);
  const action = shell.traps.get(EXIT_TRAP);
  if (!action) return status;
  shell.status = shell.statusAtExit = status;
  function* runTrap(text: string): Hosted<number> {
    yield* runText(shell, text);
    return status;
  }
  return yield* statusOf(shell, runTrap(action));
}

function* statusOf(shell: Shell, body: Hosted<number>): Hosted<number> {
  try {
    return yield* body;
  } catch (error) {
    if (error instanceof Exit || error instanceof Return) return error.status;
    if (error instanceof LoopJump) return 0;
    if (error instanceof Interrupt) return STATUS_INTERRUPTED;
    yield* reportMistake(shell, error);
    return 1;
  }
}

/** Reports an exception that the user's commands caused. Any other is a bug, and is thrown on. */
export function* reportMistake(shell: Shell, error: unknown): Hosted<void> {
  if (error instanceof FatalError || error instanceof Failure || error instanceof SystemError) {
    yield* complain(shell, error.message);
  } else if (error instanceof TooLarge) {
    yield* complain(shell, `out of memory: ${error.message}`);
  } else if (error instanceof RangeError) {
    yield* complain(shell, 'out of memory: a value is too long, or commands are nested too deeply');
  } else if (!(error instanceof Abandon)) throw error;
}
