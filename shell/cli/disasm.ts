/** `orrery disasm`: prints an executable as assembly that assembles again. */
import type { Command } from 'commander';
import { disassemble, ElfError } from '../../asm';
import { FileError, readHostFile } from '../toolchain/host-files';

export function registerDisasm(program: Command): void {
  program
    .command('disasm')
    .description('print an executable as assembly that assembles again')
    .argument('<file>', 'a static rv32 ELF executable; - is standard input')
    .action((path: string) => {
      try {
        process.stdout.write(disassemble(readHostFile(path)));
      } catch (error) {
        if (!(error instanceof FileError || error instanceof ElfError)) throw error;
        process.stderr.write(
          `orrery disasm: ${error instanceof ElfError ? `${path}: ` : ''}${error.message}\n`,
        );
        process.exitCode = 1;
      }
    });
}
