/** Carries out redirections, and undoes them after a command that ran in the shell itself. */
import { Errno } from '../../../kernel/abi/errno';
import { AccessMode, At, Open, Seek } from '../../../kernel/abi/flags';
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { encode } from '../../libc/bytes';
import { attempt, call, explain, Failure, optional, SystemError } from '../../libc/errors';
import { CREATE_OR_TRUNCATE, close, moveDescriptor, open, pipe, privateCopy } from '../../libc/files';
import { STDERR, STDOUT, write } from '../../libc/io';
import { FIRST_PRIVATE_DESCRIPTOR, ifVisible, type PrivateDescriptor, vacate } from '../descriptors';
import { expandText, expandWords } from '../expand/words';
import { Abandon, complain, Exit, exitsOnFailure, FatalError, type Shell } from '../state';
import type { Redirect } from '../syntax/tree';

const CANNOT_COPY = 'redirection error: cannot duplicate fd';
/** Any pipe holds this much without a reader. */
const PIPE_BUF = 4096;
const APPEND = AccessMode.O_WRONLY | Open.O_CREAT | Open.O_APPEND;
const OPEN_FLAGS: Readonly<Record<string, number>> = {
  '<': AccessMode.O_RDONLY,
  '<>': AccessMode.O_RDWR | Open.O_CREAT,
  '>>': APPEND,
  '&>>': APPEND,
};

/** A descriptor that was redirected, and a copy of what it was before, if it was open. */
type Saved = readonly [fd: number, copy: PrivateDescriptor | undefined];

export function withRedirects(
  shell: Shell,
  redirects: readonly Redirect[],
  body: Hosted<number>,
): Hosted<number> {
  return redirects.length === 0 ? body : runRedirected(shell, redirects, body);
}

/** For `exec`, and for a process that ends with `body`: the old descriptors are not kept. */
export function* withLastingRedirects(
  shell: Shell,
  redirects: readonly Redirect[],
  body: Hosted<number>,
): Hosted<number> {
  return (yield* applyRedirects(shell, redirects)) ? yield* body : 1;
}

function* runRedirected(shell: Shell, redirects: readonly Redirect[], body: Hosted<number>): Hosted<number> {
  const saved: Saved[] = [];
  try {
    if (yield* applyRedirects(shell, redirects, saved)) return yield* body;
    if (exitsOnFailure(shell)) throw new Exit(1);
    return 1;
  } catch (error) {
    // The message belongs on the redirected descriptor, which is about to be put back.
    if (!(error instanceof Failure || error instanceof FatalError)) throw error;
    yield* complain(shell, error.message);
    throw new Abandon(error instanceof FatalError);
  } finally {
    for (const each of saved.reverse()) yield* restore(shell, each);
  }
}

/** Reports a failure itself, and says whether all went well. Without `saved` the change is for good. */
function* applyRedirects(shell: Shell, redirects: readonly Redirect[], saved?: Saved[]): Hosted<boolean> {
  try {
    for (const redirect of redirects) yield* applyRedirect(shell, redirect, saved);
    return true;
  } catch (error) {
    if (!(error instanceof Failure || error instanceof SystemError)) throw error;
    yield* complain(shell, error.message);
    return false;
  }
}

/** Makes `fd` ready to be replaced. */
function* save(shell: Shell, fd: number, saved: Saved[] | undefined): Hosted<void> {
  yield* explain(CANNOT_COPY, vacate(shell, fd));
  if (!saved) return;
  const result = yield* attempt(privateCopy(fd, FIRST_PRIVATE_DESCRIPTOR));
  if (!(result instanceof SystemError)) {
    const copy = { fd: result };
    shell.savedCopies.add(copy);
    saved.push([fd, copy]);
  } else if (result.errno === Errno.EBADF) saved.push([fd, undefined]);
  else throw new Failure(`${CANNOT_COPY}: ${result.message}`);
}

function* restore(shell: Shell, [fd, copy]: Saved): Hosted<void> {
  // While `fd` was closed, a private descriptor may have moved there: even this copy.
  yield* optional(vacate(shell, fd));
  if (copy) shell.savedCopies.delete(copy);
  yield* copy ? moveDescriptor(copy.fd, fd) : close(fd);
}

function* applyRedirect(shell: Shell, redirect: Redirect, saved: Saved[] | undefined): Hosted<void> {
  const { fd, operator, source } = redirect;
  if (operator.startsWith('<<')) {
    const text = (yield* expandText(shell, redirect.target)) + (operator === '<<<' ? '\n' : '');
    yield* save(shell, fd, saved);
    return yield* moveDescriptor(yield* explain('cannot create here-document', openDocument(text)), fd);
  }
  const [target, ...others] = yield* expandWords(shell, [redirect.target]);
  if (target === undefined || others.length > 0) throw new Failure(`${source}: ambiguous redirect`);
  yield* save(shell, fd, saved);
  if (operator.endsWith('&')) {
    if (target === '-') return yield* close(fd);
    if (/^\d{1,9}$/.test(target)) return yield* duplicate(shell, Number(target), fd);
    if (operator === '<&' || fd !== STDOUT) throw new Failure(`${source}: ambiguous redirect`);
  }
  yield* explain(
    String(fd),
    moveDescriptor(yield* openTarget(shell, target, OPEN_FLAGS[operator] ?? CREATE_OR_TRUNCATE), fd),
  );
  if (operator.includes('&')) {
    yield* save(shell, STDERR, saved);
    yield* duplicate(shell, STDOUT, STDERR);
  }
}

function* duplicate(shell: Shell, fd: number, target: number): Hosted<void> {
  if (fd !== target) yield* explain(String(fd), ifVisible(shell, fd, call('dup3', fd, target, 0)));
}

/** As in bash, /dev/stderr and its kin name descriptors, whether or not such files exist. */
function* openTarget(shell: Shell, path: string, flags: number): Hosted<number> {
  const standard = ['/dev/stdin', '/dev/stdout', '/dev/stderr'].indexOf(path);
  const fd = standard >= 0 ? standard : Number(/^\/dev\/fd\/(\d{1,9})$/.exec(path)?.[1] ?? -1);
  const result = yield* attempt(fd >= 0 ? ifVisible(shell, fd, call('dup', fd)) : open(path, flags));
  if (!(result instanceof SystemError)) return result;
  throw new Failure(
    `${path}: ${result.message}${result.errno === Errno.EROFS ? ' (write to /tmp instead)' : ''}`,
  );
}

/** A descriptor from which `text` can be read: a pipe if it fits, or else a file that has no name. */
function* openDocument(text: string): Hosted<number> {
  const bytes = encode(text);
  if (bytes.length <= PIPE_BUF) {
    const [reader, writer] = yield* pipe();
    yield* write(writer, bytes);
    yield* close(writer);
    return reader;
  }
  const path = `/tmp/sh-document.${yield syscall('getpid')}`;
  const fd = yield* open(path, AccessMode.O_RDWR | Open.O_CREAT | Open.O_EXCL);
  yield* call('unlinkat', At.AT_FDCWD, path, 0);
  yield* write(fd, bytes);
  yield* call('llseek', fd, 0, 0, new Uint8Array(8), Seek.SEEK_SET);
  return fd;
}
