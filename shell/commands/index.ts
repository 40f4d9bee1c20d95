/** The commands that are installed in /bin. */
import { runShell } from '../language/index';
import { compareText } from '../libc/patterns';
import { type Command, defineCommand } from './command';

export type { Command } from './command';

const PROGRAMS: readonly Command[] = [];

export interface CommandContext {
  /** The example programs, for `help`. */
  readonly examples: readonly { readonly name: string; readonly summary: string }[];
  readonly extra?: readonly Command[];
}

export function createCommands({ examples, extra = [] }: CommandContext): readonly Command[] {
  const sh = defineCommand({
    name: 'sh',
    summary: 'the shell',
    synopsis: 'sh [-aefimux] [-o OPTION] [-c SCRIPT [NAME [ARG...]] | FILE [ARG...]]',
    notes: `  -c SCRIPT  run this text
  -i         prompt for commands, with job control
With neither SCRIPT nor FILE, it reads standard input. 'help set' lists the other options.`,
    failureStatus: 2,
    run: (_args, start) => runShell(start, { commands, examples }),
  });
  const commands: readonly Command[] = [sh, ...PROGRAMS, ...extra].sort((left, right) =>
    compareText(left.name, right.name),
  );
  return commands;
}
