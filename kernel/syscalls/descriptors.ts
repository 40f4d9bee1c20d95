/** System calls that make, copy, adjust and close descriptors. */

import { Access } from '../../cpu/mmu';
import { DescriptorFlag, Fcntl, Ioctl, Open, Seek } from '../abi/flags';
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import { freeDescriptor } from '../files/descriptors';
import { RegularFile } from '../files/inode';
import { checkSizeLimit, OpenDirectory } from '../files/open';
import type { Eventually, OpenFile } from '../files/open-file';
import { lookUp } from '../files/path';
import { createPipe, PipeEnd } from '../files/pipe';
import { directoryRecord } from '../files/records';
import { join64, split64 } from '../memory/user';
import { wakeAll } from '../sched/sleep';
import type { KernelCode } from '../steps';
import type { Call, SomeHandlers } from './handler';

export const DESCRIPTOR_CALLS = {
  *close({ kernel, task }, fd) {
    yield* task.files.close(kernel, fd);
    return 0;
  },
  dup: (call, fd) => duplicate(call, fd, 0, false),
  dup3,
  pipe2: (call, address, flags) => {
    if (flags & ~(Open.O_CLOEXEC | Open.O_NONBLOCK)) fail('EINVAL');
    const first = freeDescriptor(call);
    const numbers = [first, freeDescriptor(call, first + 1)];
    call.user.writeWords(address, numbers);
    for (const [end, file] of createPipe(call, flags & Open.O_NONBLOCK).entries()) {
      call.task.files.install(numbers[end], file, (flags & Open.O_CLOEXEC) !== 0);
    }
    return 0;
  },
  fcntl64: fcntl,
  ioctl: (call, fd, request, argument) => {
    const { file } = call.task.files.get(fd);
    if (request !== Ioctl.FIONBIO) return file.ioctl(call, request, argument);
    return setFlags(file, Open.O_NONBLOCK, call.user.readWord(argument) === 0 ? 0 : Open.O_NONBLOCK);
  },
  llseek: ({ task, user }, fd, high, low, result, whence) => {
    const { file } = task.files.get(fd);
    const origins: Record<number, number | undefined> = {
      [Seek.SEEK_SET]: 0,
      [Seek.SEEK_CUR]: file.position,
      [Seek.SEEK_END]: file.size,
    };
    const position = (origins[whence] ?? fail('EINVAL')) + join64(low, high);
    if (file.isStream) fail('ESPIPE');
    file.position = position >= 0 && Number.isSafeInteger(position) ? position : fail('EINVAL');
    user.writeWords(result, split64(position));
    return 0;
  },
  *ftruncate64(call, fd, low, high) {
    const size = high < 0 ? fail('EINVAL') : join64(low, high);
    const { file } = call.task.files.get(fd);
    if (!(file.inode instanceof RegularFile) || !file.writable) fail('EINVAL');
    if (size > file.size) yield* checkSizeLimit(call, size);
    const larger = Math.max(size, file.size);
    file.inode.resize(size);
    chargeFor(call.kernel, larger, 'bytes');
    return 0;
  },
  fsync: ({ task }, fd) => (task.files.get(fd).file.isStream ? fail('EINVAL') : 0),
  getdents64: getdents,
} satisfies SomeHandlers;

function duplicate(call: Call, fd: number, lowest: number, closeOnExec: boolean): number {
  const { files } = call.task;
  const { file } = files.get(fd);
  return files.install(freeDescriptor(call, lowest), file.hold(), closeOnExec);
}

function* dup3(
  { kernel, task: { files, process } }: Call,
  fd: number,
  target: number,
  flags: number,
): KernelCode<number> {
  if (flags & ~Open.O_CLOEXEC || fd === target) fail('EINVAL');
  if (target >>> 0 >= process.limits.soft('RLIMIT_NOFILE')) fail('EBADF');
  const file = files.get(fd).file.hold();
  if (files.find(target)) yield* files.close(kernel, target);
  return files.install(target, file, flags !== 0);
}

function setFlags(file: OpenFile, changeable: number, flags: number): number {
  file.flags = (file.flags & ~changeable) | (flags & changeable);
  return 0;
}

function fcntl(call: Call, fd: number, command: number, argument: number): Eventually<number> {
  const descriptor = call.task.files.get(fd);
  const { file } = descriptor;
  switch (command) {
    case Fcntl.F_DUPFD:
    case Fcntl.F_DUPFD_CLOEXEC:
      if (argument >>> 0 >= call.task.process.limits.soft('RLIMIT_NOFILE')) fail('EINVAL');
      return duplicate(call, fd, argument, command === Fcntl.F_DUPFD_CLOEXEC);
    case Fcntl.F_GETFD:
      return descriptor.closeOnExec ? DescriptorFlag.FD_CLOEXEC : 0;
    case Fcntl.F_SETFD:
      descriptor.closeOnExec = (argument & DescriptorFlag.FD_CLOEXEC) !== 0;
      return 0;
    case Fcntl.F_GETFL:
      return file.flags;
    case Fcntl.F_SETFL:
      return setFlags(file, Open.O_APPEND | Open.O_NONBLOCK, argument);
    case Fcntl.F_GETPIPE_SZ:
      return file instanceof PipeEnd ? file.inode.capacity : fail('EBADF');
    case Fcntl.F_SETPIPE_SZ:
      return file instanceof PipeEnd ? resizePipe(call, file, argument >>> 0) : fail('EBADF');
    default:
      return fail('EINVAL');
  }
}

function* resizePipe({ kernel }: Call, { inode: pipe }: PipeEnd, size: number): KernelCode<number> {
  const capacity = pipe.resize(size);
  yield* wakeAll(kernel, pipe.notFull, 'its pipe has been resized');
  return capacity;
}

/** Gives as many entries as fit in the part of the buffer that can be written. */
function getdents({ kernel, task, user }: Call, fd: number, buffer: number, size: number): number {
  const { file } = task.files.get(fd);
  if (!(file instanceof OpenDirectory)) fail('ENOTDIR');
  const names = file.names();
  const first = file.position;
  const room = user.usableLength(buffer, size >>> 0, Access.STORE);
  let used = 0;
  for (; file.position < names.length; file.position++) {
    const name = names[file.position];
    const location = lookUp(file.inode, file.location, name);
    if (!location) continue;
    const record = directoryRecord(name, location, file.position + 1);
    if (used + record.length > room) {
      if (used === 0) fail(record.length > size >>> 0 ? 'EINVAL' : 'EFAULT');
      break;
    }
    user.write(buffer + used, record);
    used += record.length;
  }
  chargeFor(kernel, file.position - first, 'names');
  return used;
}
