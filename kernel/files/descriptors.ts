/** A table from small numbers to open files. Linux's files_struct: what CLONE_FILES shares. */
import { fail } from '../errors';
import type { Caller, Kernel } from '../kernel';
import type { KernelCode } from '../steps';
import type { OpenFile } from './open-file';

export interface Descriptor {
  readonly file: OpenFile;
  closeOnExec: boolean;
}

export class DescriptorTable {
  users = 1;

  constructor(private readonly slots = new Map<number, Descriptor>()) {}

  get numbers(): number[] {
    return [...this.slots.keys()].sort((a, b) => a - b);
  }

  find(fd: number): Descriptor | undefined {
    return this.slots.get(fd);
  }

  get(fd: number): Descriptor {
    return this.slots.get(fd) ?? fail('EBADF');
  }

  /** The number must be free. The table takes over the caller's hold on the file. */
  install(fd: number, file: OpenFile, closeOnExec: boolean): number {
    this.slots.set(fd, { file, closeOnExec });
    return fd;
  }

  *close(kernel: Kernel, fd: number): KernelCode {
    const { file } = this.get(fd);
    this.slots.delete(fd);
    yield* file.drop(kernel);
  }

  share(): DescriptorTable {
    this.users++;
    return this;
  }

  copy(): DescriptorTable {
    const table = new DescriptorTable();
    for (const [fd, { file, closeOnExec }] of this.slots) table.install(fd, file.hold(), closeOnExec);
    return table;
  }

  *drop(kernel: Kernel): KernelCode {
    if (--this.users > 0) return;
    for (const fd of this.slots.keys()) yield* this.close(kernel, fd);
  }

  /** For execve: a table that nobody else shares, without the close-on-exec descriptors. */
  *forNewProgram(kernel: Kernel): KernelCode<DescriptorTable> {
    const table = this.copy();
    yield* this.drop(kernel);
    for (const [fd, { closeOnExec }] of table.slots) if (closeOnExec) yield* table.close(kernel, fd);
    return table;
  }
}

/** The lowest unused number. Ask before opening anything, so that EMFILE leaves nothing behind. */
export function freeDescriptor({ task }: Caller, from = 0): number {
  let fd = from;
  while (task.files.find(fd)) fd++;
  return fd < task.process.limits.soft('RLIMIT_NOFILE') ? fd : fail('EMFILE');
}
