/**
 * The descriptors that the shell keeps for itself: saved copies, the terminal and the start pipe. To a
 * script they are closed, so one moves out of the way when the script wants its number.
 */
import { Errno } from '../../kernel/abi/errno';
import type { Hosted } from '../../kernel/hosted/program';
import { SystemError } from '../libc/errors';
import { close, privateCopy } from '../libc/files';
import type { Shell } from './state';

export const FIRST_PRIVATE_DESCRIPTOR = 10;

/** Its number can change, so read `fd` afresh at each use. */
export interface PrivateDescriptor {
  fd: number;
}

function findPrivate(shell: Shell, fd: number): PrivateDescriptor | undefined {
  return [...shell.savedCopies, shell.terminal, shell.startPipe].find((held) => held?.fd === fd);
}

/** A script's use of `fd`. If that is private, it fails as it would if nothing were there. */
export function* ifVisible<Result>(shell: Shell, fd: number, use: Hosted<Result>): Hosted<Result> {
  if (findPrivate(shell, fd)) throw new SystemError(Errno.EBADF);
  return yield* use;
}

/** Comes before any change to `fd` on a script's behalf. */
export function* vacate(shell: Shell, fd: number): Hosted<void> {
  const held = findPrivate(shell, fd);
  if (!held) return;
  held.fd = yield* privateCopy(fd, FIRST_PRIVATE_DESCRIPTOR);
  yield* close(fd);
}
