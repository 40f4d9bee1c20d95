/** What every command shares: its description, `--help`, option parsing and the reporting of mistakes. */
import type { Hosted, HostedProgram, ProgramStart } from '../../kernel/hosted/program';
import { Failure, SystemError, UsageError } from '../libc/errors';
import { print, printError } from '../libc/io';
import { type Arguments, describeUsage, helpText, type OptionTable, parseArguments } from '../libc/options';

/** A program that is installed as /bin/NAME. */
export interface Command {
  readonly name: string;
  readonly summary: string;
  /** The synopsis, starting with the name, and then any lines about the options. */
  readonly usage: string;
  readonly main: HostedProgram;
  readonly setuidRoot?: boolean;
}

export interface CommandSpec {
  readonly name: string;
  readonly summary: string;
  readonly synopsis: string;
  /** Without a table, every word is an operand. */
  readonly options?: OptionTable;
  /** Lines of help to follow the options. */
  readonly notes?: string;
  /** Set if the operands are another command, whose options are its own. */
  readonly optionsFirst?: boolean;
  /** Rewrites traditional spellings, such as `head -5`, before the options are parsed. */
  readonly normalize?: (words: readonly string[]) => readonly string[];
  /** The status after a Failure, if it is not 1. */
  readonly failureStatus?: number;
  readonly run: (args: Arguments, start: ProgramStart) => Hosted<number> | number;
}

export function defineCommand(spec: CommandSpec): Command {
  const { name, summary, options } = spec;
  const usage = describeUsage(spec.synopsis, options) + (spec.notes ? `\n${spec.notes}` : '');
  function* dispatch(start: ProgramStart): Hosted<number> {
    const words = start.argv.slice(1);
    if (words[0] !== '--help') {
      const normalized = options ? (spec.normalize?.(words) ?? words) : ['--', ...words];
      const args = parseArguments(normalized, { ...options, '--help': '' }, spec.optionsFirst);
      if (!args.has('help')) {
        const result = spec.run(args, start);
        return typeof result === 'number' ? result : yield* result;
      }
    }
    yield* print(helpText({ name, summary, usage }));
    return 0;
  }
  return {
    name,
    summary,
    usage,
    main: (start) => reportingFailure(name, dispatch(start), spec.failureStatus),
  };
}

/** Runs `body`. If the user's mistake or a failed system call ends it, says so and gives a failing status. */
export function* reportingFailure(name: string, body: Hosted<number>, failureStatus = 1): Hosted<number> {
  try {
    return yield* body;
  } catch (error) {
    if (!(error instanceof Failure || error instanceof SystemError)) throw error;
    const advice = error instanceof UsageError ? `Try '${name} --help' for more information.\n` : '';
    yield* printError(`${name}: ${error.message}\n${advice}`);
    return (error instanceof Failure ? error.status : undefined) ?? failureStatus;
  }
}

/** Acts on each operand, and goes on after a failure. The status is 1 if any failed. */
export function* forEachOperand<Operand>(
  name: string,
  operands: readonly Operand[],
  action: (operand: Operand) => Hosted<unknown>,
): Hosted<number> {
  function* succeed(operand: Operand): Hosted<number> {
    yield* action(operand);
    return 0;
  }
  let status = 0;
  for (const operand of operands) status = Math.max(status, yield* reportingFailure(name, succeed(operand)));
  return status;
}
