/** Everything that a running shell knows, and the exceptions that unwind it. */
import type { Hosted } from '../../kernel/hosted/program';
import { printError } from '../libc/io';
import type { Builtin } from './builtins/builtin';
import type { PrivateDescriptor } from './descriptors';
import type { JobTable } from './jobs/table';
import type { CommandNode } from './syntax/tree';
import type { Variables } from './variables';

/** What is installed, for `help`. */
export interface Catalog {
  readonly commands: readonly { readonly name: string; readonly summary: string; readonly usage: string }[];
  readonly examples: readonly { readonly name: string; readonly summary: string }[];
}

export const OPTION_LETTERS = {
  allexport: 'a',
  errexit: 'e',
  monitor: 'm',
  noglob: 'f',
  nounset: 'u',
  pipefail: '',
  xtrace: 'x',
} as const;

export type ShellOption = keyof typeof OPTION_LETTERS;

export interface Shell {
  readonly catalog: Catalog;
  readonly builtins: ReadonlyMap<string, Builtin>;
  readonly emptyHandler: number;
  /** `$$`: a subshell keeps its parent's. */
  readonly pid: number;
  /** When the shell started, in seconds since boot. */
  readonly startTime: number;
  readonly isSubshell: boolean;
  interactive: boolean;

  readonly variables: Variables;
  readonly functions: Map<string, CommandNode>;
  readonly options: Set<ShellOption>;
  /** `$0` */
  name: string;
  /** `$1` onwards. */
  positional: readonly string[];
  /** `$?` */
  status: number;
  /** The status of the last `$(...)` in the current command. */
  substitutionStatus: number;
  /** Set while the EXIT trap runs. A bare `exit` there keeps this status, whatever the trap has done to `$?`. */
  statusAtExit?: number;
  /** `$!` */
  lastBackground?: number;

  readonly jobs: JobTable;
  /** The action for each trapped signal. Signal 0 is EXIT, and an empty action ignores. */
  readonly traps: Map<number, string>;
  /** In a subshell that has set no trap, what `trap` lists, so that `saved=$(trap)` works. They never run here. */
  parentTraps?: ReadonlyMap<number, string>;
  /** Set if this shell hands the terminal to its foreground jobs: a private descriptor, and its usual modes. */
  terminal?: PrivateDescriptor & { readonly modes: Uint8Array };
  /** In a new background process, a pipe that the parent watches to learn that the command has started. */
  startPipe?: PrivateDescriptor;
  /** What the redirections in force have replaced, to be put back when their commands end. */
  readonly savedCopies: Set<PrivateDescriptor>;
  /** The number of the last line on which `exit` was refused because of stopped jobs. */
  exitRefusedAt?: number;

  /** The file that `source` is reading. */
  sourceFile?: string;
  line: number;
  loopDepth: number;
  functionDepth: number;
  /** Functions, `eval` and `source` in progress in this process. */
  callDepth: number;
  /** Above zero while a failure is being tested, and so does not trigger `set -e`. */
  testDepth: number;
}

/** The state of a forked child: a copy, so that nothing it does reaches its parent. */
export function copyForChild(shell: Shell): Shell {
  const options = new Set(shell.options);
  options.delete('monitor');
  return {
    ...shell,
    isSubshell: true,
    variables: shell.variables.copy(),
    functions: new Map(shell.functions),
    options,
    jobs: shell.jobs.copyForChild(),
    traps: new Map([...shell.traps].filter(([, action]) => action === '')),
    parentTraps: shell.parentTraps ?? new Map(shell.traps),
    terminal: undefined,
    savedCopies: new Set([...shell.savedCopies].map(({ fd }) => ({ fd }))),
    statusAtExit: undefined,
    callDepth: 0,
  };
}

/** Whether this very process talks to a user. Its subshells only word their messages as it does. */
export function isAtPrompt(shell: Shell): boolean {
  return shell.interactive && !shell.isSubshell;
}

/** Whether `set -e` is in force just now. */
export function exitsOnFailure(shell: Shell): boolean {
  return shell.options.has('errexit') && shell.testDepth === 0;
}

/** Prints a message, with its place when it comes from a script. */
export function complain(shell: Shell, message: string): Hosted<void> {
  const isTyped = shell.interactive && shell.sourceFile === undefined;
  return printError(
    `${isTyped ? 'sh' : `${shell.sourceFile ?? shell.name}: line ${shell.line}`}: ${message}\n`,
  );
}

/** Ends the shell. */
export class Exit {
  constructor(readonly status: number) {}
}

/** Ends a function or a sourced file. */
export class Return {
  constructor(readonly status: number) {}
}

/** Leaves `levels` loops; with `continues`, the last of them goes on to its next round. */
export class LoopJump {
  constructor(
    readonly levels: number,
    readonly continues: boolean,
  ) {}
}

/** Ctrl-C: gives up the whole line and returns to the prompt. */
export class Interrupt {}

/** A mistake that ends a script. At the prompt it only gives up the line. */
export class FatalError extends Error {}

/** Unwinds as a Failure or a FatalError does, once the message has been printed. */
export class Abandon {
  constructor(readonly isFatal: boolean) {}
}
