/** `orrery asm`: assembles and links source files into a static executable. */

import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { formatDiagnostic } from '../../asm';
import { isSourcePath } from '../libc/files';
import { assembleProgram } from '../toolchain';
import { FileError, isSameFile, readHostFile, writeExecutable } from '../toolchain/host-files';
import { printResult } from './endings';

type Definition = [name: string, value: number];

interface AsmOptions {
  readonly output: string;
  readonly include?: readonly string[];
  readonly defsym?: readonly Definition[];
  readonly listing?: boolean;
}

export function registerAsm(program: Command): void {
  program
    .command('asm')
    .description('assemble source files into a static RISC-V executable')
    .argument('<file...>', 'assembly source; - is standard input')
    .option('-o, --output <file>', 'the executable to write', 'a.out')
    .option('-I, --include <folder>', 'let .include read from this folder too', addFolder)
    .option('--defsym <name=value>', 'predefine a constant', addDefinition)
    .option('--listing', 'print each line with its address, bytes and expansion')
    .action((paths: string[], options: AsmOptions) => {
      try {
        if (!assembleFiles(paths, options)) process.exitCode = 1;
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        process.stderr.write(`orrery asm: ${error.message}\n`);
        process.exitCode = 1;
      }
    });
}

function addFolder(folder: string, earlier: readonly string[] = []): string[] {
  return [...earlier, folder];
}

function addDefinition(text: string, earlier: readonly Definition[] = []): Definition[] {
  const [, name, sign, digits] = /^([A-Za-z_.$][\w.$]*)=(-?)(\w+)$/.exec(text) ?? [];
  // A leading zero means octal, as it does in a source.
  const value = /^0[0-7]+$/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError('Write NAME=INTEGER, such as DEBUG=1.');
  return [...earlier, [name, sign ? -value : value]];
}

function assembleFiles(paths: readonly string[], { output, include, defsym, listing }: AsmOptions): boolean {
  const files = paths.map((path) => ({ path, content: readHostFile(path) }));
  const result = assembleProgram(files, { includeFolders: include, constants: new Map(defsym), listing });
  for (const diagnostic of result.diagnostics) process.stderr.write(`${formatDiagnostic(diagnostic)}\n`);
  if (!result.ok) return false;
  if (
    (isSourcePath(output) && existsSync(output)) ||
    [...result.sources.keys()].some((path) => isSameFile(output, path))
  ) {
    throw new FileError(`${output}: will not write the executable over a source file; give -o another name`);
  }
  writeExecutable(output, result.elf);
  if (result.listing) printResult(result.listing);
  return true;
}
