/** The process table: the list of all tasks, and the pids of tasks, process groups and sessions. */
import { assert, fail } from '../errors';
import type { Credentials } from './credentials';
import type { Process, ProcessGroup, Session } from './process';
import type { Task } from './task';

export const INIT_PID = 1;
/** When pids wrap round they start again here, above the ones given out at boot. */
export const FIRST_REUSED_PID = 300;
export const PID_LIMIT = 32768;

export class TaskTable implements Iterable<Task> {
  /** One more than the highest pid. */
  pidMax = PID_LIMIT;
  lastPid = 0;
  /** The first program that init started. */
  login: Process | undefined;
  readonly groups = new Map<number, ProcessGroup>();
  readonly sessions = new Map<number, Session>();
  private readonly byTid = new Map<number, Task>();
  private readonly countByUser = new Map<number, number>();
  /** Where a search found no pid, if none has been freed since. A fork bomb would repeat it without end. */
  private failedSearch: { readonly lastPid: number; readonly pidMax: number } | undefined;

  /** Process 0 is the head of the circular list, and is not counted in it. */
  constructor(private readonly head: Task) {}

  get size(): number {
    return this.byTid.size;
  }

  get init(): Task {
    const init = this.byTid.get(INIT_PID);
    assert(init, 'init exists');
    return init;
  }

  find(tid: number): Task | undefined {
    return this.byTid.get(tid);
  }

  /** Oldest first. */
  *[Symbol.iterator](): Iterator<Task> {
    for (let task = this.head.next; task !== this.head; task = task.next) yield task;
  }

  processes(): Process[] {
    return [...this].filter((task) => task.isLeader).map((task) => task.process);
  }

  countOwnedBy(uid: number): number {
    return this.countByUser.get(uid) ?? 0;
  }

  /** The next pid that names nothing. A number stays taken while a group or a session bears it. */
  nextFreePid(): number {
    const { lastPid, pidMax, failedSearch } = this;
    if (failedSearch?.lastPid === lastPid && failedSearch.pidMax === pidMax) fail('EAGAIN');
    let pid = lastPid;
    for (let tries = 0; tries < this.pidMax; tries++) {
      pid = pid + 1 < this.pidMax ? pid + 1 : FIRST_REUSED_PID;
      if (!this.byTid.has(pid) && !this.groups.has(pid) && !this.sessions.has(pid)) return pid;
    }
    this.failedSearch = { lastPid, pidMax };
    return fail('EAGAIN');
  }

  add(task: Task): void {
    this.byTid.set(task.tid, task);
    task.previous = this.head.previous;
    task.next = this.head;
    task.previous.next = task.next.previous = task;
    this.countUser(task, 1);
  }

  remove(task: Task): void {
    this.failedSearch = undefined;
    this.byTid.delete(task.tid);
    task.previous.next = task.next;
    task.next.previous = task.previous;
    task.next = task.previous = task;
    this.countUser(task, -1);
  }

  /** For execve in a thread, which takes over its leader's pid. */
  renumber(task: Task, tid: number): void {
    this.failedSearch = undefined;
    this.byTid.delete(task.tid);
    task.tid = tid;
    this.byTid.set(tid, task);
  }

  setCredentials(task: Task, credentials: Credentials): void {
    this.countUser(task, -1);
    task.credentials = credentials;
    this.countUser(task, 1);
  }

  /** Makes the process the leader of a new group, in a new session unless one is given. */
  startGroup(process: Process, session: Session = { id: process.pid, groups: new Set() }): void {
    this.joinGroup(process, { id: process.pid, session, members: new Set() });
  }

  joinGroup(process: Process, group: ProcessGroup): void {
    this.leaveGroup(process);
    process.group = group;
    group.members.add(process);
    group.session.groups.add(group);
    this.groups.set(group.id, group);
    this.sessions.set(group.session.id, group.session);
  }

  /** A group lasts as long as it has members, and a session as long as it has groups. */
  leaveGroup(process: Process): void {
    const { group, session } = process;
    if (!group.members.delete(process) || group.members.size > 0) return;
    this.failedSearch = undefined;
    this.groups.delete(group.id);
    session.groups.delete(group);
    if (session.groups.size === 0) this.sessions.delete(session.id);
  }

  private countUser({ credentials }: Task, change: number): void {
    const uid = credentials.user.real;
    const count = this.countOwnedBy(uid) + change;
    if (count === 0) this.countByUser.delete(uid);
    else this.countByUser.set(uid, count);
  }
}
