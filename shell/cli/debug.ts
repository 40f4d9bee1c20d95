/** `orrery debug`: one program under the debugger, on a screen or from a script. */
import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import type { DebugRequest } from '../debugger/request';
import { DebuggerScreen } from '../debugger/screen/screen';
import { runToExecve } from '../debugger/target';
import { ExitStatus, ORPHAN_GRACE } from '../session/batch';
import { findProgram } from '../session/first-program';
import { Debuggable } from './debuggable';
import { closing, headlessSettings, runToEnd } from './headless';
import { showFullScreen } from './interactive';
import { type MachineFlags, withMachineOptions } from './machine-options';

interface DebugFlags extends MachineFlags {
  readonly c?: string;
}

export function registerDebug(program: Command): void {
  const command = program
    .command('debug')
    .description('step through a program and the kernel, forwards and backwards')
    .argument('<program>', 'a path, or a name such as hello')
    .argument('[arg...]', 'its arguments; put -- before any that look like these options')
    .option(
      '-c <commands>',
      "run these, as in 'break 12; continue; regs', and print what they say",
      joinScripts,
    )
    .allowUnknownOption()
    .addHelpText(
      'after',
      "\nWith no -c and no terminal, commands are read from standard input.\nTo list them: orrery debug hello -c 'help all'",
    );
  withMachineOptions(command).action(async (name: string, words: string[]) => {
    if (name.startsWith('-') && name !== '-') command.error(`error: unknown option '${name}'`);
    const flags = command.optsWithGlobals<DebugFlags>();
    // Commander leaves the `--` in if an option of the program's came before it.
    const args = words.filter(
      (word, index) =>
        word !== '--' ||
        !words.slice(0, index).some((each) => each.startsWith('-')) ||
        words.indexOf('--') !== index,
    );
    const settings = await headlessSettings(
      findProgram(name, args, (warning) => console.error(warning)),
      flags,
    );
    const machine = new Debuggable(settings, flags.maxCycles);
    process.exitCode = await closing(machine, flags, () => debug(machine, flags));
  });
}

function joinScripts(script: string, earlier: string | undefined): string {
  return earlier === undefined ? script : `${earlier}\n${script}`;
}

async function debug(machine: Debuggable, flags: DebugFlags): Promise<number> {
  const pid = runToExecve(machine.recording);
  if (pid === undefined) return ExitStatus.CANNOT_START;
  const request: DebugRequest = { target: { kind: 'launch', pid } };
  const hasScreen = flags.c === undefined && isatty(0) && isatty(1) && process.env.TERM !== 'dumb';
  const status = await (hasScreen ? onScreen(machine, request, flags) : fromScript(machine, request, flags));
  return status === 'detached' ? runToEnd(machine, flags.maxCycles, ORPHAN_GRACE) : status;
}

async function onScreen(
  machine: Debuggable,
  request: DebugRequest,
  flags: DebugFlags,
): Promise<number | 'detached'> {
  let screen: DebuggerScreen | undefined;
  machine.isMuted = true;
  const status = await showFullScreen((host) => {
    screen = new DebuggerScreen(machine.recording, host, request, {
      cycleLimit: flags.maxCycles ?? Infinity,
      handsBack: false,
    });
    return screen;
  });
  machine.isMuted = false;
  if (status !== 0 || screen?.session.ending !== 'detach') return status;
  machine.recording.forgetFuture();
  return 'detached';
}

/** The status is 1 if a command failed, and 124 if the limit of cycles was reached. */
async function fromScript(
  machine: Debuggable,
  request: DebugRequest,
  { c: script }: DebugFlags,
): Promise<number | 'detached'> {
  machine.passesInput = script !== undefined;
  const interpreter = await machine.open(request, machine.console);
  const { session } = interpreter;
  for await (const line of script === undefined ? createInterface({ input: process.stdin }) : [script]) {
    // In a file a blank line is only a blank line.
    if (line.trim() !== '' || isatty(0)) await machine.perform(interpreter.run(line));
    if (machine.streams.outputClosed) return ExitStatus.OUTPUT_CLOSED;
    if (session.ending) break;
  }
  if (session.ending !== 'detach')
    return session.reachedCycleLimit ? ExitStatus.OUT_OF_TIME : Number(interpreter.hasFailed);
  await machine.perform(session.timeline.makePresent());
  machine.recording.forgetFuture();
  return 'detached';
}
