/** /proc: the kernel's tables as files. It is all that ps and its kin know. */

import { FileType } from '../../abi/flags';
import { fail } from '../../errors';
import type { Kernel } from '../../kernel';
import { attachTracer } from '../../syscalls/strace';
import type { Task } from '../../tasks/task';
import { type Inode, type Owner, SpecialFile, SymbolicLink } from '../inode';
import { pathOf } from '../path';
import { numberIn, ProcDirectory, procDirectory, procFile } from './nodes';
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

function taskDirectory(subject: Subject): Inode {
  const { task } = subject;
  const owner = { uid: task.credentials.user.effective, gid: task.credentials.group.effective };
  const entries = new Map<string, () => Inode>();
  for (const [name, text] of Object.entries(TASK_FILES)) {
    entries.set(name, () =>
      procFile(() => (task.state === 'dead' ? fail('ESRCH') : text(subject)), undefined, owner),
    );
  }
  entries.set(
    'exe',
    () => new SymbolicLink(() => pathOf(task.addressSpace?.executable.location ?? fail('ENOENT')), owner),
  );
  entries.set(
    'cwd',
    () => new SymbolicLink(() => pathOf(task.fileSystemContext?.directory ?? fail('ENOENT')), owner),
  );
  for (const [name, follows] of [
    ['strace', false],
    ['strace-f', true],
  ] as const) {
    const open: SpecialFile['open'] = (caller, inode, flags) =>
      attachTracer(caller, task, follows, inode, flags);
    entries.set(name, () => new SpecialFile(FileType.S_IFIFO | 0o400, open, undefined, owner));
  }
  if (subject.wholeProcess) entries.set('task', () => threadsDirectory(subject));
  return procDirectory(entries, owner);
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
