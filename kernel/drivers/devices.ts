/** The files of /dev, with Linux's device numbers. */
import { FileType } from '../abi/flags';
import { fail } from '../errors';
import { type Inode, SpecialFile, SymbolicLink } from '../files/inode';
import { OpenFile } from '../files/open-file';
import type { Caller } from '../kernel';
import { DiskFile } from './disk';
import { TtyFile } from './tty-file';

export const TTY_DEVICE = [4, 1] as const;

const CHARACTER_DEVICE = FileType.S_IFCHR | 0o666;

export function createDeviceFiles(): Map<string, Inode> {
  const simple = (File: typeof NullFile, minor: number): Inode =>
    new SpecialFile(CHARACTER_DEVICE, (_, inode, flags) => new File(inode, flags), [1, minor]);
  const openTerminal: SpecialFile['open'] = ({ kernel }, inode, flags) =>
    new TtyFile(kernel.tty, inode, flags);
  const openOwnTerminal: SpecialFile['open'] = (caller, inode, flags) =>
    caller.task.process.session === caller.kernel.tty.session
      ? openTerminal(caller, inode, flags)
      : fail('ENXIO');
  const openDisk: SpecialFile['open'] = ({ kernel }, inode, flags) => new DiskFile(kernel.disk, inode, flags);
  const sameAs = (fd: number): Inode =>
    new SpecialFile(CHARACTER_DEVICE, ({ task }) => task.files.get(fd).file.hold());

  return new Map([
    ['console', new SymbolicLink(() => 'tty1')],
    ['disk', new SpecialFile(FileType.S_IFBLK | 0o666, openDisk, [8, 0])],
    ['full', simple(FullFile, 7)],
    ['null', simple(NullFile, 3)],
    ['stderr', sameAs(2)],
    ['stdin', sameAs(0)],
    ['stdout', sameAs(1)],
    ['tty', new SpecialFile(CHARACTER_DEVICE, openOwnTerminal, [5, 0])],
    ['tty1', new SpecialFile(CHARACTER_DEVICE, openTerminal, TTY_DEVICE)],
    ['urandom', simple(RandomFile, 9)],
    ['zero', simple(ZeroFile, 5)],
  ]);
}

class NullFile extends OpenFile {
  override read(_caller: Caller, _count: number): Uint8Array {
    return new Uint8Array(0);
  }

  override write(_: Caller, bytes: Uint8Array): number {
    return bytes.length;
  }
}

export class ZeroFile extends NullFile {
  override read(_: Caller, count: number): Uint8Array {
    return new Uint8Array(count);
  }
}

class FullFile extends ZeroFile {
  override write(): never {
    return fail('ENOSPC');
  }
}

class RandomFile extends NullFile {
  override read({ kernel }: Caller, count: number): Uint8Array {
    return kernel.random.bytes(count);
  }
}
