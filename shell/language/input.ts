/** Reads commands from descriptor 0 and runs them: from a user at the prompt, or from a piped script. */
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { optional } from '../libc/errors';
import { isTerminal } from '../libc/files';
import { printError, STDIN } from '../libc/io';
import { confirmExit } from './builtins/flow';
import { reapChildren } from './jobs/control';
import { announceChanges } from './jobs/notices';
import { adoptTerminal, giveTerminal } from './jobs/terminal';
import { reportMistake, reportSyntaxError, runLine } from './run/scripts';
import { checkpoint, holdSignals, readLine, STATUS_INTERRUPTED } from './signals';
import { Exit, Interrupt, type Shell } from './state';
import { parseScript } from './syntax/parser';
import { ParseError, Scanner } from './syntax/scanner';
import type { List } from './syntax/tree';

export const PROMPT = 'orrery$ ';
export const CONTINUATION_PROMPT = '> ';

class CommandReader {
  private linesRead = 0;

  constructor(
    private readonly shell: Shell,
    private readonly fromTerminal: boolean,
  ) {}

  /** Reads lines until they make whole commands. Gives undefined at the end of the input. */
  *next(): Hosted<List | ParseError | undefined> {
    const firstLine = this.linesRead + 1;
    for (let text = ''; ; ) {
      if (this.shell.interactive) yield* printError(text === '' ? PROMPT : CONTINUATION_PROMPT);
      const line = (yield* optional(readLine(this.shell, STDIN, this.fromTerminal))) ?? '';
      text += line;
      this.shell.line = ++this.linesRead;
      if (text === '') return undefined;
      const isFinal = !line.endsWith('\n');
      const result = tryToParse(new Scanner(text, firstLine, isFinal));
      if (isFinal || !needsMore(result, text)) return result;
    }
  }
}

function tryToParse(scanner: Scanner): List | ParseError {
  try {
    return parseScript(scanner);
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

function needsMore(result: List | ParseError, text: string): boolean {
  if (result instanceof ParseError) return result.isIncomplete;
  // A final backslash joins the next line on, unless it is in a comment: then a quote after it is harmless.
  return (
    /(?<!\\)(\\\\)*\\\n$/.test(text) && tryToParse(new Scanner(`${text.slice(0, -2)}'`)) instanceof ParseError
  );
}

export function* runPipedScript(shell: Shell): Hosted<number> {
  const reader = new CommandReader(shell, false);
  for (let line = yield* reader.next(); line; line = yield* reader.next()) {
    if (line instanceof ParseError) return yield* reportSyntaxError(shell, line);
    yield* runLine(shell, line);
  }
  return shell.status;
}

/** Turns job control on, with the shell in a process group of its own that owns the terminal. */
export function* withJobControl(shell: Shell, body: Hosted<number>): Hosted<number> {
  shell.options.add('monitor');
  yield* holdSignals(shell);
  yield* adoptTerminal(shell);
  const formerGroup = yield syscall('getpgid', 0);
  yield syscall('setpgid', 0, 0);
  yield* giveTerminal(shell, shell.pid);
  try {
    return yield* body;
  } finally {
    yield* giveTerminal(shell, formerGroup);
  }
}

export function* converse(shell: Shell): Hosted<number> {
  const reader = new CommandReader(shell, yield* isTerminal(STDIN));
  for (;;) {
    try {
      yield* takeTurn(shell, reader);
    } catch (error) {
      if (error instanceof Exit) throw error;
      if (error instanceof Interrupt) yield* printError('\n');
      else yield* reportMistake(shell, error);
      shell.status = error instanceof Interrupt ? STATUS_INTERRUPTED : 1;
    }
  }
}

function* takeTurn(shell: Shell, reader: CommandReader): Hosted<void> {
  yield* checkpoint(shell);
  yield* announceChanges(shell);
  const line = yield* reader.next();
  yield* reapChildren(shell);
  if (line instanceof ParseError) yield* reportSyntaxError(shell, line);
  else if (line) yield* runLine(shell, line);
  else if (yield* confirmExit(shell)) throw new Exit(shell.status);
}
