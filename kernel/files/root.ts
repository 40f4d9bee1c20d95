/** The file tree that a machine boots with. */
import { createDeviceFiles } from '../drivers/devices';
import type { HostedProgram } from '../hosted/program';
import type { Kernel } from '../kernel';
import { encodeText } from '../text';
import { HostDirectory, type HostFolder } from './host-fs';
import { type Inode, SET_USER_ID, STICKY } from './inode';
import { MemoryDirectory, ProgramFile, Quota } from './memory-fs';
import { createProc } from './proc/index';

export const STUDENT_UID = 1000;
export const HOME = '/home/student';

export interface InstalledProgram {
  readonly path: string;
  /** The file's bytes, made when they are first needed, or a TypeScript body. */
  readonly program: { readonly contents: () => Uint8Array } | { readonly hosted: HostedProgram };
  readonly setuidRoot?: boolean;
}

const USERS = [
  { name: 'root', id: 0 },
  { name: 'student', id: STUDENT_UID },
  { name: 'guest', id: STUDENT_UID + 1 },
];

export function populateRoot(
  kernel: Kernel,
  root: MemoryDirectory,
  programs: readonly InstalledProgram[],
  hostFolder?: HostFolder,
): void {
  const add = (path: string, inode: Inode): void => addAt(root, path, inode);
  const textFile = (lines: string[]): Inode =>
    new ProgramFile(0o644, () => encodeText(`${lines.join('\n')}\n`));
  const student = { uid: STUDENT_UID, gid: STUDENT_UID };

  for (const { path, program, setuidRoot } of programs) {
    const permissions = 0o755 | (setuidRoot ? SET_USER_ID : 0);
    const file =
      'contents' in program
        ? new ProgramFile(permissions, program.contents)
        : new ProgramFile(permissions, () => kernel.loader.hostedImage, program.hosted);
    add(path, file);
  }
  for (const [name, inode] of createDeviceFiles()) add(`/dev/${name}`, inode);
  add('/etc/passwd', textFile(USERS.map(({ name, id }) => `${name}:x:${id}:${id}::${HOME}:/bin/sh`)));
  add('/etc/group', textFile(USERS.map(({ name, id }) => `${name}:x:${id}:`)));
  add(HOME, hostFolder ? new HostDirectory(hostFolder, [], student) : new MemoryDirectory(0o755));
  add('/proc', createProc(kernel, student));
  const quota = new Quota();
  add('/tmp', new MemoryDirectory(STICKY | 0o777, quota));
  add('/dev/shm', new MemoryDirectory(STICKY | 0o777, quota));
}

function addAt(root: MemoryDirectory, path: string, inode: Inode): void {
  const names = path.split('/').slice(1);
  let directory = root;
  for (const name of names.slice(0, -1)) {
    const existing = directory.entries.get(name);
    const next = existing instanceof MemoryDirectory ? existing : new MemoryDirectory(0o755);
    directory.entries.set(name, next);
    directory = next;
  }
  directory.entries.set(names[names.length - 1], inode);
}
