/** id and whoami. */
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { Failure } from '../libc/errors';
import { printLines } from '../libc/io';
import { groupName, parseUser, readUsers, type User, userName } from '../libc/users';
import { defineCommand } from './command';

type Identity = Readonly<Record<'uid' | 'gid' | 'euid' | 'egid', number>>;

function* identify(users: readonly User[], name: string | undefined): Hosted<Identity> {
  if (name === undefined) {
    return {
      uid: yield syscall('getuid'),
      gid: yield syscall('getgid'),
      euid: yield syscall('geteuid'),
      egid: yield syscall('getegid'),
    };
  }
  const user = users.find(({ uid }) => uid === parseUser(users, name));
  if (!user) throw new Failure(`'${name}': no such user`);
  return { uid: user.uid, gid: user.gid, euid: user.uid, egid: user.gid };
}

function describe(users: readonly User[], { uid, gid, euid, egid }: Identity): string {
  const user = (id: number): string => `${id}(${userName(users, id)})`;
  const group = (id: number): string => `${id}(${groupName(users, id)})`;
  const effective =
    (euid === uid ? '' : ` euid=${user(euid)}`) + (egid === gid ? '' : ` egid=${group(egid)}`);
  return `uid=${user(uid)} gid=${group(gid)}${effective} groups=${group(egid)}`;
}

export const ID = defineCommand({
  name: 'id',
  summary: 'print user and group ids',
  synopsis: 'id [-u | -g] [-nr] [USER]',
  options: {
    '-u, --user': 'only the effective user',
    '-g, -G, --group': 'only the effective group',
    '-n, --name': 'as a name',
    '-r, --real': 'the real id, not the effective one',
  },
  *run(args) {
    if (args.has('n', 'r') && !args.has('u', 'g'))
      throw new Failure('cannot print only names or real IDs in default format');
    const users = yield* readUsers();
    const identity = yield* identify(users, args.operands[0]);
    const id = identity[`${args.has('r') ? '' : 'e'}${args.has('u') ? 'uid' : 'gid'}`];
    const single = args.has('n') ? (args.has('u') ? userName : groupName)(users, id) : String(id);
    yield* printLines([args.has('u', 'g') ? single : describe(users, identity)]);
    return 0;
  },
});

export const WHOAMI = defineCommand({
  name: 'whoami',
  summary: "print the effective user's name",
  synopsis: 'whoami',
  options: {},
  *run() {
    yield* printLines([userName(yield* readUsers(), yield syscall('geteuid'))]);
    return 0;
  },
});
