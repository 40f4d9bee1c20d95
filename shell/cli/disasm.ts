/** `orrery disasm`: prints an executable as assembly that assembles again. */

import type { Command } from 'commander';
import { disassemble, ElfError, readElf } from '../../asm';
import { Dialect } from '../../kernel/abi/syscalls';
import { FileError, readHostFile } from '../toolchain/host-files';
import { printResult } from './endings';

/** Without a mention of one of their names, the assembler would give calls 34 to 36 their classroom meaning. */
const LINUX_CALLS =
  "\n        .equ    SYS_mkdirat, 34             # calls 34 to 36 are Linux's in this program\n";

export function registerDisasm(program: Command): void {
  program
    .command('disasm')
    .description('print an executable as assembly that assembles again')
    .argument('<file>', 'a static rv32 ELF executable; - is standard input')
    .action((path: string) => {
      try {
        const elf = readHostFile(path);
        printResult(disassemble(elf) + (readElf(elf).note === Dialect.CLASSROOM ? '' : LINUX_CALLS));
      } catch (error) {
        if (!(error instanceof FileError || error instanceof ElfError)) throw error;
        process.stderr.write(
          `orrery disasm: ${error instanceof ElfError ? `${path}: ` : ''}${error.message}\n`,
        );
        process.exitCode = 1;
      }
    });
}
