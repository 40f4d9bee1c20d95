/** `orrery run` and `orrery sh`: one program, or one script, on a fresh machine. */
import { basename, isAbsolute } from 'node:path';
import type { Command } from 'commander';
import { ORPHAN_GRACE } from '../session/batch';
import { findProgram, readUserFile, shellProgram } from '../session/first-program';
import { openHostFolder } from '../session/host-folder';
import type { FirstProgram } from '../session/session';
import { runHeadless } from './headless';
import { type MachineFlags, withMachineOptions } from './machine-options';

export function registerRun(program: Command): void {
  const command = program
    .command('run')
    .description('run a .s file, an ELF file or a bundled program')
    .argument('<program>', 'a path, or a name such as hello')
    .argument('[arg...]', 'its arguments')
    .passThroughOptions();
  withMachineOptions(command).action(async (name: string, args: string[]) => {
    const first = findProgram(name, args, (warning) => console.error(warning));
    process.exitCode = await runHeadless(first, command.optsWithGlobals<MachineFlags>(), ORPHAN_GRACE);
  });
}

export function registerSh(program: Command): void {
  const command = program
    .command('sh')
    .description('run a shell script, then power off')
    .argument('[file]', 'the script; without it or -c, standard input')
    .argument('[arg...]', 'its arguments')
    .option('-c <script>', 'run this text')
    .passThroughOptions();
  withMachineOptions(command).action(async () => {
    const flags = command.optsWithGlobals<MachineFlags & { c?: string }>();
    const { args } = command;
    const first = flags.c !== undefined ? shellProgram(['-c', flags.c, ...args]) : scriptProgram(args);
    process.exitCode = await runHeadless(first, flags);
  });
}

/** A script in the shared folder keeps its name. Of one from anywhere else, the machine is given a copy. */
function scriptProgram([file, ...args]: readonly string[]): FirstProgram {
  if (file === undefined) return shellProgram([]);
  const script = readUserFile(file);
  const isShared = !isAbsolute(file) && openHostFolder(process.cwd()).stat([file]) !== undefined;
  if (isShared && !file.split('/').includes('..')) return shellProgram([file, ...args]);
  const path = `/run/${basename(file)}`;
  return { ...shellProgram([path, ...args]), files: [{ path, program: { contents: () => script } }] };
}
