/** Finding out what a path runs: an ELF file, a source file, a script or a hosted program. */

import { Permission } from '../abi/flags';
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import { mayAccess, RegularFile, SET_USER_ID } from '../files/inode';
import { ProgramFile } from '../files/memory-fs';
import { type Location, pathOf, resolve } from '../files/path';
import type { HostedProgram } from '../hosted/program';
import type { Caller } from '../kernel';
import { decodeText } from '../text';
import { type ElfProgram, isElf, readElf } from './elf';

export interface Executable {
  readonly location: Location;
  readonly elf: ElfProgram;
  readonly argv: readonly string[];
  readonly hosted?: HostedProgram;
  /** The file's owner, if it runs with the owner's rights. */
  readonly setUserId?: number;
}

const LARGEST_PROGRAM = 64 * 1024 * 1024;
const MAX_INTERPRETERS = 4;
const SHEBANG = /^#![ \t]*(\S+)[ \t]*(.*?)\s*$/;

export function findExecutable(caller: Caller, path: string, argv: readonly string[], depth = 0): Executable {
  const { loader } = caller.kernel;
  const { credentials, fs } = caller.task;
  const location = resolve(caller, fs.directory, path);
  const file = location.inode;
  if (!(file instanceof RegularFile)) fail('EACCES');
  const setUserId = file.mode & SET_USER_ID ? file.uid : undefined;
  if (file instanceof ProgramFile && file.hosted) {
    return { location, argv, setUserId, elf: readElf(loader.hostedImage), hosted: file.hosted };
  }

  if (file.size > LARGEST_PROGRAM) fail('ENOMEM', 'the file is larger than 64 MiB');
  chargeFor(caller.kernel, file.size, 'bytes');
  const content = file.readAt(0, file.size);
  // A source file need not be executable, for no editor sets that bit. It must be readable, for errors quote it.
  const mayBeSource = !isElf(content) && mayAccess(credentials, file, Permission.R_OK);
  const translated = mayBeSource ? loader.translate(pathOf(location), content) : undefined;
  if (translated === 'has errors') fail('ENOEXEC');
  if (translated) return { location, argv, elf: readElf(translated) };
  if (!mayAccess(credentials, file, Permission.X_OK)) fail('EACCES');
  if (isElf(content)) return { location, argv, setUserId, elf: readElf(content) };

  const [, interpreter, option] = SHEBANG.exec(decodeText(content.subarray(0, 256)).split('\n')[0]) ?? [];
  if (!interpreter)
    fail('ENOEXEC', 'it is not an ELF program, an assembly file (.s) or a script that starts with #!');
  if (depth === MAX_INTERPRETERS) fail('ELOOP');
  const scriptArgv = [interpreter, ...(option ? [option] : []), path, ...argv.slice(1)];
  return findExecutable(caller, interpreter, scriptArgv, depth + 1);
}
