/** System calls about who a task is: its pids, its group and session, and its user. */
import { fail } from '../errors';
import { type Credentials, changeIds, type Ids, isRoot, sameIds, UNCHANGED } from '../tasks/credentials';
import { setProcessGroup, startSession } from '../tasks/groups';
import type { Task } from '../tasks/task';
import type { Call, SomeHandlers } from './handler';

export const IDENTITY_CALLS = {
  getpid: ({ task }) => task.process.pid,
  gettid: ({ task }) => task.tid,
  getppid: ({ task }) => task.process.parent.process.pid,
  getpgid: (call, pid) => taskOrSelf(call, pid).process.group.id,
  getsid: (call, pid) => taskOrSelf(call, pid).process.session.id,
  setpgid: (call, pid, groupId) => {
    if ((groupId || pid) < 0) fail('EINVAL');
    const target = pid === 0 ? call.task.process.leader : taskOrSelf(call, pid);
    if (!target.isLeader) fail('EINVAL');
    setProcessGroup(call, target.process, groupId || target.tid);
    return 0;
  },
  setsid: (call) => {
    startSession(call);
    return call.task.process.pid;
  },

  getuid: ({ task }) => task.credentials.user.real,
  geteuid: ({ task }) => task.credentials.user.effective,
  getgid: ({ task }) => task.credentials.group.real,
  getegid: ({ task }) => task.credentials.group.effective,
  getresuid: (call, ...pointers) => storeIds(call, 'user', pointers),
  getresgid: (call, ...pointers) => storeIds(call, 'group', pointers),
  getgroups: (_, size) => (size < 0 ? fail('EINVAL') : 0),
  setuid: (call, id) => setId(call, 'user', id),
  setgid: (call, id) => setId(call, 'group', id),
  setreuid: (call, real, effective) => setRealAndEffective(call, 'user', real, effective),
  setregid: (call, real, effective) => setRealAndEffective(call, 'group', real, effective),
  setresuid: (call, real, effective, saved) => setIds(call, 'user', { real, effective, saved }),
  setresgid: (call, real, effective, saved) => setIds(call, 'group', { real, effective, saved }),
} satisfies SomeHandlers;

/** Many calls take 0 to mean the caller. */
export function taskOrSelf({ kernel, task }: Call, tid: number): Task {
  return tid === 0 ? task : (kernel.tasks.find(tid) ?? fail('ESRCH'));
}

type Kind = keyof Credentials;

function storeIds({ task, user }: Call, kind: Kind, pointers: readonly number[]): number {
  const { real, effective, saved } = task.credentials[kind];
  for (const [index, id] of [real, effective, saved].entries()) user.writeWord(pointers[index], id);
  return 0;
}

/** Ids are unsigned, and arguments are signed. */
function isOneOf(argument: number, ...ids: number[]): boolean {
  return ids.some((id) => (id | 0) === argument);
}

/** Root changes all three ids, for good. Anyone else changes the effective one, to the real or the saved. */
function setId(call: Call, kind: Kind, id: number): number {
  const { credentials } = call.task;
  if (id === UNCHANGED) fail('EINVAL');
  if (isRoot(credentials)) return setIds(call, kind, sameIds(id));
  if (!isOneOf(id, credentials[kind].real, credentials[kind].saved)) fail('EPERM');
  return setIds(call, kind, { ...sameIds(UNCHANGED), effective: id });
}

function setRealAndEffective(call: Call, kind: Kind, real: number, effective: number): number {
  const old = call.task.credentials[kind];
  if (!isRoot(call.task.credentials) && !isOneOf(real, UNCHANGED, old.real, old.effective)) fail('EPERM');
  const savedFollows = real !== UNCHANGED || !isOneOf(effective, UNCHANGED, old.real);
  const saved = effective === UNCHANGED ? old.effective : effective;
  return setIds(call, kind, { real, effective, saved: savedFollows ? saved : UNCHANGED });
}

function setIds({ kernel, task }: Call, kind: Kind, wanted: Ids): number {
  const old = task.credentials;
  const ids = changeIds(old[kind], wanted, isRoot(old));
  kernel.tasks.setCredentials(task, { ...old, [kind]: ids });
  if (ids.effective !== old[kind].effective) task.parentDeathSignal = 0;
  if (kernel.scheduler.tunables.groupByUser) kernel.scheduler.regroup(task);
  return 0;
}
