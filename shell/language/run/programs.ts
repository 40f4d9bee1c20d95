/** Replaces the shell, or a child of it, with a program; and explains why when it cannot. */
import { distance } from 'fastest-levenshtein';
import { Errno } from '../../../kernel/abi/errno';
import type { Hosted } from '../../../kernel/hosted/program';
import { optional, type SystemError } from '../../libc/errors';
import { isDirectory, listDirectory } from '../../libc/files';
import { printError, readStart } from '../../libc/io';
import {
  DEFAULT_PATH,
  executeFile,
  executionStatus,
  findProgram,
  HEADER_SIZE,
  STATUS_NOT_FOUND,
} from '../../libc/processes';
import { expandJobSpecs } from '../jobs/specs';
import { complain, type Shell } from '../state';
import { adviceFor } from './habits';

/** Returns only if the program could not be started, with the status for that. */
export function* becomeProgram(shell: Shell, words: readonly string[]): Hosted<number> {
  const argv = expandJobSpecs(shell, words);
  const [name] = argv;
  const path = yield* findProgram(name, shell.variables.get('PATH'));
  if (path === undefined) {
    yield* complain(shell, `${name}: command not found`);
    yield* explainMissing(shell, name);
    return STATUS_NOT_FOUND;
  }
  const error = yield* executeFile(path, argv, shell.variables.environment());
  if (error.errno === Errno.ENOENT) yield* explainAbsent(shell, path, error);
  else yield* complain(shell, `${name}: ${(yield* isDirectory(path)) ? 'Is a directory' : error.message}`);
  if (error.errno === Errno.EACCES && path.endsWith('.sh')) yield* suggest([`sh ${path}`]);
  return executionStatus(error);
}

/** What execve could not find is the file, or else the interpreter on its `#!` line. */
function* explainAbsent(shell: Shell, path: string, { message }: SystemError): Hosted<void> {
  const interpreter = /^#!\s*(\S+)/.exec((yield* optional(readStart(path, HEADER_SIZE))) ?? '')?.[1];
  if (interpreter === undefined) {
    yield* complain(shell, `${path}: ${message}`);
    yield* suggest(yield* similarFiles(path));
  } else {
    yield* complain(shell, `${path}: ${interpreter}: bad interpreter: ${message}`);
    yield* printError(`A shell script here starts with #!/bin/sh, or runs as 'sh ${path}'.\n`);
  }
}

function* suggest(candidates: readonly string[]): Hosted<void> {
  if (candidates.length > 0) yield* printError(`Did you mean ${candidates.slice(0, 3).join(' or ')}?\n`);
}

/** The candidates that are nearest to `name`, if they are near enough to be what was meant. */
function nearest(name: string, candidates: readonly string[]): string[] {
  const letters = (text: string): string => [...text].sort().join('');
  // Swapped letters are one slip of the fingers, though two edits.
  const slips = (other: string): number =>
    distance(name, other) === 2 && letters(name) === letters(other) ? 1 : distance(name, other);
  const fewest = Math.min(name.length > 5 ? 2 : 1, ...candidates.map(slips));
  return [...new Set(candidates)].filter((other) => fewest > 0 && name.length > 1 && slips(other) === fewest);
}

function* explainMissing(shell: Shell, name: string): Hosted<void> {
  const here = (yield* optional(listDirectory('.'))) ?? [];
  const local = [`${name}.s`, name].find((file) => here.includes(file));
  if (local) return yield* suggest([(yield* isDirectory(local)) ? `cd ${local}` : `./${local}`]);
  const installed = (yield* optional(listDirectory(DEFAULT_PATH))) ?? [];
  if (installed.includes(name)) return yield* suggest([`${DEFAULT_PATH}/${name}`]);
  const advice = adviceFor(name);
  if (advice) return yield* printError(`${advice}\n`);
  const known = [...installed, ...shell.builtins.keys(), ...shell.functions.keys()];
  const words = known.filter((other) => /^\w/.test(other));
  yield* suggest(nearest(name, words));
}

function* similarFiles(path: string): Hosted<string[]> {
  const directory = path.slice(0, path.lastIndexOf('/') + 1);
  const name = path.slice(directory.length);
  const names = (yield* optional(listDirectory(directory))) ?? [];
  return (names.includes(`${name}.s`) ? [`${name}.s`] : nearest(name, names)).map((file) => directory + file);
}
