#!/usr/bin/env node
/** The `orrery` command. */
import { Command } from 'commander';
import { version } from '../../package.json';
import { ExitStatus } from '../session/batch';
import { StartError, shellProgram } from '../session/first-program';
import { BrokenProgramError } from '../session/programs';
import { registerAsm } from './asm';
import { registerDisasm } from './disasm';
import { runHeadless } from './headless';
import { type MachineFlags, withMachineOptions } from './machine-options';
import { registerRun, registerSh } from './run';

const program = new Command('orrery')
  .description('A small computer with a glass case. With no command, it opens the shell.')
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError("Try 'orrery --help'.");

registerRun(program);
registerSh(program);
registerAsm(program);
registerDisasm(program);

withMachineOptions(program).action(async (flags: MachineFlags) => {
  process.exitCode = await runHeadless(shellProgram([]), flags);
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof StartError || error instanceof BrokenProgramError)) throw error;
  console.error(error.message);
  process.exitCode = ExitStatus.CANNOT_START;
}
// A read of standard input may still be waiting, and would keep Node alive.
process.stdout.write('', () => process.exit());
