/** The user database, /etc/passwd. Each user has a group of the same name. */
import type { Hosted } from '../../kernel/hosted/program';
import { optional } from './errors';
import { readFile, splitLines } from './io';

export interface User {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  readonly home: string;
}

export function* readUsers(): Hosted<User[]> {
  return splitLines((yield* optional(readFile('/etc/passwd'))) ?? '').map((line) => {
    const [name, , uid, gid, , home] = line.split(':');
    return { name, uid: Number(uid), gid: Number(gid), home };
  });
}

export function userName(users: readonly User[], uid: number): string {
  return users.find((user) => user.uid === uid)?.name ?? String(uid);
}

export function groupName(users: readonly User[], gid: number): string {
  return users.find((user) => user.gid === gid)?.name ?? String(gid);
}

/** Reads a name or a number. */
export function parseUser(users: readonly User[], text: string): number | undefined {
  return /^\d+$/.test(text) ? Number(text) : users.find((user) => user.name === text)?.uid;
}
