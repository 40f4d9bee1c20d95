/** mkdir and rm. */
import { Errno } from '../../kernel/abi/errno';
import { At, FileType } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { attempt, call, explain, Failure, SystemError, UsageError } from '../libc/errors';
import { isDirectory, joinPath, listDirectory, lstat } from '../libc/files';
import type { Arguments } from '../libc/options';
import { defineCommand, forEachOperand } from './command';

function* makeDirectory(path: string, withParents: boolean): Hosted<void> {
  if (withParents && (yield* isDirectory(path))) return;
  const parent = path.replace(/\/*[^/]*\/*$/, '');
  if (withParents && parent !== '') yield* makeDirectory(parent, true);
  yield* explain(`cannot create directory '${path}'`, call('mkdirat', At.AT_FDCWD, path, 0o777));
}

export const MKDIR = defineCommand({
  name: 'mkdir',
  summary: 'make directories',
  synopsis: 'mkdir [-p] DIRECTORY...',
  options: { '-p, --parents': 'make parents too, and accept a directory that exists' },
  run(args) {
    if (args.operands.length === 0) throw new UsageError('missing operand');
    return forEachOperand('mkdir', args.operands, (path) => makeDirectory(path, args.has('p')));
  },
});

function* remove(path: string, args: Arguments): Hosted<void> {
  const subject = `cannot remove '${path}'`;
  const file = yield* attempt(lstat(path));
  if (file instanceof SystemError) {
    if (file.errno === Errno.ENOENT && args.has('f')) return;
    throw new Failure(`${subject}: ${file.message}`);
  }
  const isFolder = file.type === FileType.S_IFDIR;
  if (isFolder && !args.has('r', 'd')) throw new Failure(`${subject}: Is a directory`);
  if (/(^|\/)\.\.?\/*$/.test(path))
    throw new Failure(`refusing to remove '.' or '..' directory: skipping '${path}'`);
  if (/^\/+$/.test(path)) throw new Failure("it is dangerous to operate recursively on '/'");
  if (isFolder && args.has('r')) {
    for (const name of yield* explain(subject, listDirectory(path)))
      yield* remove(joinPath(path, name), args);
  }
  yield* explain(subject, call('unlinkat', At.AT_FDCWD, path, isFolder ? At.AT_REMOVEDIR : 0));
}

export const RM = defineCommand({
  name: 'rm',
  summary: 'remove files',
  synopsis: 'rm [-rfd] FILE...',
  options: {
    '-r, -R, --recursive': 'remove directories and what is in them',
    '-d, --dir': 'remove empty directories',
    '-f, --force': 'say nothing of files that do not exist',
  },
  run(args) {
    if (args.operands.length === 0 && !args.has('f')) throw new UsageError('missing operand');
    return forEachOperand('rm', args.operands, (path) => remove(path, args));
  },
});
