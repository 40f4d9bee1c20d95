/** The commands that are installed in /bin. */

import { runShell } from '../language/index';
import { compareText } from '../libc/patterns';
import { NPROC, TASKSET } from './affinity';
import { CHRT } from './chrt';
import { type Command, defineCommand } from './command';
import { MKDIR, RM } from './directories';
import { CAT, HEAD, TAIL, WC } from './filters';
import { GREP } from './grep';
import { ID, WHOAMI } from './identity';
import { LS } from './ls';
import { BATCH } from './memory/batch';
import { FREE } from './memory/free';
import { PMAP } from './memory/pmap';
import { RESUME, SUSPEND } from './memory/suspend';
import { IOSCHED, TABLES } from './memory/tables';
import { VMSTAT } from './memory/vmstat';
import { CLEAR, ECHO, FALSE, SEQ, TRUE, YES } from './printing';
import { NICE, RENICE } from './priority';
import { PS } from './ps/index';
import { PSTREE } from './pstree';
import { SCHED } from './sched';
import { KILL, PGREP, PKILL } from './signalling';
import { SORT } from './sort';
import { STRACE } from './strace';
import { SYSCTL } from './sysctl';
import { SLEEP, TIMEOUT, UPTIME } from './timing';
import { ENV, SUDO } from './wrappers';

export type { Command } from './command';

// biome-ignore format: a list of names
const PROGRAMS: readonly Command[] = [
  CAT, CHRT, CLEAR, ECHO, ENV, FALSE, GREP, HEAD, ID, KILL, LS, MKDIR, NICE, NPROC, PGREP, PKILL, PS, PSTREE,
  RENICE, RM, SCHED, SEQ, SLEEP, SORT, STRACE, SUDO, SYSCTL, TAIL, TASKSET, TIMEOUT, TRUE, UPTIME, WC, WHOAMI, YES,
  BATCH, FREE, IOSCHED, PMAP, RESUME, SUSPEND, TABLES, VMSTAT,
];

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
