/** The `orrery` command. */
import { existsSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Command } from 'commander';
import { closest, distance } from 'fastest-levenshtein';
import { version } from '../../package.json';
import { ExitStatus } from '../session/batch';
import { StartError, shellProgram } from '../session/first-program';
import { BrokenProgramError, listExamples } from '../session/programs';
import { registerAsm } from './asm';
import { registerDebug } from './debug';
import { registerDisasm } from './disasm';
import { runHeadless } from './headless';
import { runInteractive } from './interactive';
import { type MachineFlags, withMachineOptions } from './machine-options';
import { registerRun, registerSh } from './run';
import { registerSched } from './sched';

const program = new Command('orrery')
  .description('A small computer with a glass case. With no command, it opens the shell.')
  .version(version)
  .helpCommand(true)
  .enablePositionalOptions()
  .showHelpAfterError("Try 'orrery --help'.");

registerRun(program);
registerSh(program);
registerDebug(program);
registerSched(program);
registerAsm(program);
registerDisasm(program);

withMachineOptions(program)
  .allowExcessArguments()
  .action(async (flags: MachineFlags) => {
    if (program.args.length > 0) refuseCommand(program.args);
    const isAtTerminal = isatty(0) && isatty(1) && process.env.TERM !== 'dumb';
    process.exitCode = await (isAtTerminal ? runInteractive(flags) : runHeadless(shellProgram([]), flags));
  });

function refuseCommand([word]: readonly string[]): never {
  const names = program.commands.map((command) => command.name());
  const nearest = closest(word, names);
  const isProgram = existsSync(word) || listExamples().some(({ name }) => name === word);
  let advice = `The commands are ${names.join(', ')}.`;
  if (isProgram) advice = `To run it: orrery ${word.endsWith('.sh') ? 'sh' : 'run'} ${word}`;
  else if (['learn', 'trace'].includes(word))
    advice = `It is a command of the shell: start 'orrery', and type '${word}'.`;
  else if (distance(word, nearest) <= Math.min(2, nearest.length - 1)) advice = `Did you mean '${nearest}'?`;
  return program.error(`error: unknown command '${word}'. ${advice}`);
}

async function main(): Promise<void> {
  // Nobody is left to tell that the reader of the messages has gone.
  process.stderr.on('error', () => {});
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof StartError || error instanceof BrokenProgramError)) throw error;
    console.error(error.message);
    process.exitCode = ExitStatus.CANNOT_START;
  }
  // A read of standard input may still be waiting, and would keep Node alive.
  process.stdout.on('error', () => process.exit());
  process.stdout.write('', (error) => error || process.exit());
}

void main();
