/** /proc: the kernel's tables as files. It is all that ps and its kin know. */

import { FileType } from '../../abi/flags';
import { fail } from '../../errors';
import type { Kernel } from '../../kernel';
import { attachTracer } from '../../syscalls/strace';
import type { Task } from '../../tasks/task';
import { type Inode, type Owner, SpecialFile, SymbolicLink } from '../inode';
import { type Location, pathOf } from '../path';
import { numberIn, ProcDirectory, procFile } from './nodes';
import { createDiskScheduler } from './queues';
import { createSysctl } from './sysctl';
import { SYSTEM_FILES } from './system';
import { createTables } from './tables';
import { type Subject, TASK_FILES } from './task';

export function createProc(kernel: Kernel, consoleUser: Owner): Inode {
  const fixed = new Map<string, Inode>([
    ...Object.entries(SYSTEM_FILES).map(([name, text]): [string, Inode] => [
      name,
      procFile(() => text(kernel)),
    ]),
    ['iosched', createDiskScheduler(kernel, consoleUser)],
    ['tables', createTables(kernel)],
    ['sys', createSysctl(kernel)],
    ['self', new SymbolicLink(({ task }) => `${task.process.pid}`)],
    ['thread-self', new SymbolicLink(({ task }) => `${task.process.pid}/task/${task.tid}`)],
  ]);
  return new ProcDirectory(
    () => [...fixed.keys(), ...sortedIds(kernel.tasks.processes().map(({ leader }) => leader))],
    (name) => {
      const task = kernel.tasks.find(numberIn(name));
      return task ? taskDirectory({ kernel, task, wholeProcess: true }) : fixed.get(name);
    },
  );
}

function sortedIds(tasks: Iterable<Task>): string[] {
  return [...tasks]
    .map(({ tid }) => tid)
    .sort((a, b) => a - b)
    .map(String);
}

type TaskEntry = (subject: Subject, owner: Owner) => Inode;

const THREAD_ENTRIES = new Map<string, TaskEntry>([
  ...Object.entries(TASK_FILES).map(([name, text]) => [name, textFile(text)] as const),
  ['exe', linkTo(({ addressSpace }) => addressSpace?.executable.location)],
  ['cwd', linkTo(({ fileSystemContext }) => fileSystemContext?.directory)],
  ['strace', traceFile(false)],
  ['strace-f', traceFile(true)],
]);
const PROCESS_ENTRIES = new Map<string, TaskEntry>([...THREAD_ENTRIES, ['task', threadsDirectory]]);

function taskDirectory(subject: Subject): Inode {
  const { user, group } = subject.task.credentials;
  const owner = { uid: user.effective, gid: group.effective };
  const entries = subject.wholeProcess ? PROCESS_ENTRIES : THREAD_ENTRIES;
  return new ProcDirectory(
    () => [...entries.keys()],
    (name) => entries.get(name)?.(subject, owner),
    owner,
  );
}

function textFile(text: (subject: Subject) => string): TaskEntry {
  return (subject, owner) =>
    procFile(() => (subject.task.state === 'dead' ? fail('ESRCH') : text(subject)), undefined, owner);
}

function linkTo(locationOf: (task: Task) => Location | undefined): TaskEntry {
  return ({ task }, owner) => new SymbolicLink(() => pathOf(locationOf(task) ?? fail('ENOENT')), owner);
}

function traceFile(follows: boolean): TaskEntry {
  return ({ task }, owner) => {
    const open: SpecialFile['open'] = (caller, inode, flags) =>
      attachTracer(caller, task, follows, inode, flags);
    return new SpecialFile(FileType.S_IFIFO | 0o400, open, undefined, owner);
  };
}

function threadsDirectory({ kernel, task: { process } }: Subject): Inode {
  return new ProcDirectory(
    () => sortedIds(new Set([process.leader, ...process.threads])),
    (name) => {
      const task = kernel.tasks.find(numberIn(name));
      return task?.process === process ? taskDirectory({ kernel, task, wholeProcess: false }) : undefined;
    },
  );
}
