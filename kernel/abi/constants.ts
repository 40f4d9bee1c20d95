/** Every name of the system-call interface, for the assembler to predefine. */
import { Errno } from './errno';
import * as flagGroups from './flags';
import { SIGRTMAX, SIGRTMIN, Signal } from './signals';
import { SYSCALLS } from './syscalls';

/** rv32 calls carry a suffix for their 64-bit arguments. Manuals omit it, so both spellings work. */
const WIDTH_SUFFIX = /(_time64|64|(?<=mmap)2)$/;

export const ABI_CONSTANTS: ReadonlyMap<string, number> = new Map<string, number>([
  ...SYSCALLS.flatMap(({ name, number }): [string, number][] => [
    [`SYS_${name}`, number],
    [`SYS_${name.replace(WIDTH_SUFFIX, '')}`, number],
  ]),
  ...Object.entries({ ...Errno, ...Signal, SIGRTMIN, SIGRTMAX }),
  ...Object.values(flagGroups).flatMap((group) => Object.entries<number>(group)),
]);
