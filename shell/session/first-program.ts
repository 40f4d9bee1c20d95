/** Working out what PROG means in `orrery run PROG`: a source file, an ELF file or a bundled program. */
import { existsSync, statSync } from 'node:fs';
import { basename, posix } from 'node:path';
import { isSourcePath } from '../libc/files';
import { FileError, readHostFile } from '../toolchain/host-files';
import { nearestName } from '../wording';
import { assembleSource, installedPrograms } from './programs';
import type { FirstProgram } from './session';

/** The program cannot start. The message is complete, and may be several lines. */
export class StartError extends Error {}

/** A file of that name comes before a bundled program. It may be anywhere on the host. */
export function findProgram(
  name: string,
  args: readonly string[],
  warn: (text: string) => void,
): FirstProgram {
  const bundled = installedPrograms()
    .map(({ path }) => path)
    .filter((path) => path.startsWith('/bin/'));
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  if (!isFile && bundled.includes(`/bin/${name}`)) return { path: `/bin/${name}`, argv: [name, ...args] };
  if (!existsSync(name))
    throw new StartError(`orrery: ${name}: no such file or bundled program${advice(name, bundled)}`);
  return programFromElf(loadFile(name, warn), [name, ...args]);
}

/** Puts a program in the machine's tree. One that was named by a path under /tmp is there too, to execve itself. */
export function programFromElf(elf: Uint8Array, argv: readonly string[]): FirstProgram {
  const path = `/run/${basename(argv[0])}`;
  const alias = posix.normalize(argv[0]);
  const paths = alias.startsWith('/tmp/') ? [path, alias] : [path];
  return { path, argv, files: paths.map((each) => ({ path: each, program: { contents: () => elf } })) };
}

export function shellProgram(args: readonly string[]): FirstProgram {
  return { path: '/bin/sh', argv: ['sh', ...args] };
}

export function readUserFile(path: string): Uint8Array {
  try {
    return readHostFile(path);
  } catch (error) {
    throw error instanceof FileError ? new StartError(`orrery: ${error.message}`) : error;
  }
}

function loadFile(path: string, warn: (text: string) => void): Uint8Array {
  const content = readUserFile(path);
  // A copy has a buffer to itself, and that is what a program's symbols are known by.
  if (!isSourcePath(path)) return Uint8Array.from(content);
  const messages: string[] = [];
  const elf = assembleSource({ path, content }, (text) => messages.push(text));
  if (!elf) throw new StartError(messages.join('\n'));
  for (const message of messages) warn(message);
  return elf;
}

function advice(name: string, bundled: readonly string[]): string {
  if (existsSync(`${name}.s`)) return `; did you mean ${name}.s?`;
  const nearest = nearestName(
    name,
    bundled.map((path) => basename(path)),
  );
  return nearest ? `; did you mean ${nearest}?` : `; \`orrery sh -c help\` lists the bundled ones`;
}
