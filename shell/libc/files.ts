/** Files, directories and descriptors. Every function throws a SystemError unless it answers a question. */
import { AccessMode, At, Fcntl, FileType, Ioctl, Open } from '../../kernel/abi/flags';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { decode, decodeTerminated, Struct } from './bytes';
import { call, optional } from './errors';

const PATH_MAX = 4096;
const STATX_BASIC_STATS = 0x7ff;

export const CREATE_OR_TRUNCATE = AccessMode.O_WRONLY | Open.O_CREAT | Open.O_TRUNC;

export interface FileStatus {
  /** One of the S_IF values. */
  readonly type: number;
  readonly permissions: number;
  readonly links: number;
  readonly uid: number;
  readonly gid: number;
  readonly inode: number;
  readonly size: number;
  /** In units of 512 bytes. */
  readonly blocks: number;
  /** In seconds since 1970. */
  readonly modified: number;
  /** The major and minor numbers of a device. */
  readonly device: readonly [number, number];
}

export function open(path: string, flags: number = AccessMode.O_RDONLY): Hosted<number> {
  return call('openat', At.AT_FDCWD, path, flags, flags & Open.O_CREAT ? 0o666 : 0);
}

export function* close(fd: number): Hosted<void> {
  yield syscall('close', fd);
}

export function* pipe(flags = 0): Hosted<[reader: number, writer: number]> {
  const ends = new Struct(8);
  yield* call('pipe2', ends.bytes, flags);
  return [ends.int32(0), ends.int32(4)];
}

/** Gives an open file the number `target` in place of `fd`. */
export function* moveDescriptor(fd: number, target: number): Hosted<void> {
  if (fd === target) return;
  try {
    yield* call('dup3', fd, target, 0);
  } finally {
    yield* close(fd);
  }
}

/** A copy of `fd`, numbered `lowest` or more, that programs will not inherit. */
export function privateCopy(fd: number, lowest: number): Hosted<number> {
  return call('fcntl64', fd, Fcntl.F_DUPFD_CLOEXEC, lowest);
}

function* statx(directory: number, path: string, flags: number): Hosted<FileStatus> {
  const status = new Struct(256);
  yield* call('statx', directory, path, flags, STATX_BASIC_STATS, status.bytes);
  const mode = status.uint16(28);
  return {
    type: mode & FileType.S_IFMT,
    permissions: mode & ~FileType.S_IFMT,
    links: status.int32(16),
    uid: status.int32(20),
    gid: status.int32(24),
    inode: status.int64(32),
    size: status.int64(40),
    blocks: status.int64(48),
    modified: status.int64(112),
    device: [status.int32(128), status.int32(132)],
  };
}

export function stat(path: string): Hosted<FileStatus> {
  return statx(At.AT_FDCWD, path, 0);
}

/** Describes a symbolic link itself, not its target. */
export function lstat(path: string): Hosted<FileStatus> {
  return statx(At.AT_FDCWD, path, At.AT_SYMLINK_NOFOLLOW);
}

export function fstat(fd: number): Hosted<FileStatus> {
  return statx(fd, '', At.AT_EMPTY_PATH);
}

export function* isDirectory(path: string): Hosted<boolean> {
  return (yield* optional(stat(path)))?.type === FileType.S_IFDIR;
}

export function* isAccessible(path: string, permission: number): Hosted<boolean> {
  return (yield syscall('faccessat', At.AT_FDCWD, path, permission)) === 0;
}

/** The names in a directory, without `.` and `..`, in the kernel's order. */
export function* listDirectory(path: string): Hosted<string[]> {
  const fd = yield* open(path, Open.O_DIRECTORY);
  const entries = new Struct(8192);
  const names: string[] = [];
  try {
    for (;;) {
      const size = yield* call('getdents64', fd, entries.bytes, entries.bytes.length);
      if (size === 0) return names.filter((name) => name !== '.' && name !== '..');
      // struct linux_dirent64 has its own length at 16 and the name at 19.
      for (let entry = 0; entry < size; entry += entries.uint16(entry + 16)) {
        names.push(decodeTerminated(entries.bytes.subarray(entry + 19)));
      }
    }
  } finally {
    yield* close(fd);
  }
}

export function* readLink(path: string): Hosted<string> {
  const buffer = new Uint8Array(PATH_MAX);
  return decode(buffer.subarray(0, yield* call('readlinkat', At.AT_FDCWD, path, buffer, buffer.length)));
}

export function* workingDirectory(): Hosted<string> {
  const buffer = new Uint8Array(PATH_MAX);
  yield* call('getcwd', buffer, buffer.length);
  return decodeTerminated(buffer);
}

export function joinPath(directory: string, name: string): string {
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

/** Whether execve takes the file for assembly source. */
export function isSourcePath(path: string): boolean {
  return /\.(s|asm)$/i.test(path);
}

export function* isTerminal(fd: number): Hosted<boolean> {
  return (yield syscall('ioctl', fd, Ioctl.TCGETS, new Uint8Array(64))) === 0;
}

/** The number of columns, or undefined if `fd` is not a terminal. */
export function* terminalWidth(fd: number): Hosted<number | undefined> {
  if (!(yield* isTerminal(fd))) return undefined;
  const size = new Struct(8);
  yield syscall('ioctl', fd, Ioctl.TIOCGWINSZ, size.bytes);
  return size.uint16(2) || 80;
}
