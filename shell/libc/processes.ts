/** Making, replacing and awaiting processes, and their limits and accounts. */
import { Errno } from '../../kernel/abi/errno';
import { ChildCode, FileType, Handler, IdType, Permission, Prio } from '../../kernel/abi/flags';
import { Signal } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { Struct } from './bytes';
import { call, Failure, optional, SystemError } from './errors';
import { isAccessible, isSourcePath, joinPath, stat } from './files';
import { readStart } from './io';
import { setHandler, unblockSignals } from './signals';

export const DEFAULT_PATH = '/bin';
export const STATUS_CANNOT_RUN = 126;
export const STATUS_NOT_FOUND = 127;
/** How much of a file says what kind of program it is. */
export const HEADER_SIZE = 256;
/** A shell reports death by signal N as this plus N. */
export const STATUS_SIGNAL_BASE = 128;

/** `child` runs in the new process. It must share nothing changeable with the parent. */
export function* fork(child: Hosted<number>): Hosted<number> {
  const pid = yield { name: 'clone', args: [Signal.SIGCHLD, 0, 0, 0, 0], child };
  if (pid < 0) throw new SystemError(-pid);
  return pid;
}

/** What happened to a child. */
export interface ChildEvent {
  readonly pid: number;
  /** One of the CLD_ values. */
  readonly code: number;
  /** The exit status for CLD_EXITED, otherwise the signal. */
  readonly value: number;
}

/** Waits for one child, or any. Gives undefined if there is none, or with WNOHANG if none has news. */
export function* waitForChild(options: number, pid?: number): Hosted<ChildEvent | undefined> {
  const info = new Struct(128);
  const type = pid === undefined ? IdType.P_ALL : IdType.P_PID;
  let result: number;
  do result = yield syscall('waitid', type, pid ?? 0, info.bytes, options, 0);
  while (result === -Errno.EINTR);
  if (result < 0 || info.int32(12) === 0) return undefined;
  return { code: info.int32(8), pid: info.int32(12), value: info.int32(20) };
}

/** The event as `$?` shows it. */
export function exitStatus({ code, value }: ChildEvent): number {
  return code === ChildCode.CLD_EXITED ? value : STATUS_SIGNAL_BASE + value;
}

export function wasKilled({ code }: ChildEvent): boolean {
  return code === ChildCode.CLD_KILLED || code === ChildCode.CLD_DUMPED;
}

export function environmentValue(env: readonly string[], name: string): string | undefined {
  return env.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** The file that a command's name stands for. A name with a slash stands for itself. */
export function* findProgram(name: string, searchPath = DEFAULT_PATH): Hosted<string | undefined> {
  if (name.includes('/')) return name;
  for (const directory of searchPath.split(':')) {
    const path = joinPath(directory || '.', name);
    if ((yield* optional(stat(path)))?.type === FileType.S_IFREG) return path;
  }
  return undefined;
}

/** Becomes the program, as execvp does. It returns only to say why it could not. */
export function* execute(argv: readonly string[], env: readonly string[]): Hosted<SystemError> {
  const path = yield* findProgram(argv[0], environmentValue(env, 'PATH'));
  return path === undefined ? new SystemError(Errno.ENOENT) : yield* executeFile(path, argv, env);
}

/** The same, for a file that has been found. */
export function* executeFile(
  path: string,
  argv: readonly string[],
  env: readonly string[],
): Hosted<SystemError> {
  // Linux's libc tries execve first. Here the console would report that failure, so we look first.
  const result = (yield* isPlainScript(path))
    ? yield syscall('execve', '/bin/sh', ['sh', path, ...argv.slice(1)], env)
    : yield syscall('execve', path, argv, env);
  return new SystemError(-result);
}

/** An executable text file without `#!` is a shell script. None of the machine's own programs is one. */
function* isPlainScript(path: string): Hosted<boolean> {
  if (/^\/s?bin\/[^/]+$/.test(path) || isSourcePath(path)) return false;
  if (!(yield* isAccessible(path, Permission.X_OK))) return false;
  const header = yield* optional(readStart(path, HEADER_SIZE));
  return (
    header !== undefined &&
    !header.includes('\0') &&
    !header.startsWith('#!') &&
    !header.startsWith('\x7fELF')
  );
}

export function executionStatus(error: SystemError): number {
  return error.errno === Errno.ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN;
}

/** Whether `text` is a number that fits in a pid_t. A larger one would wrap round to some other process. */
export function isPid(text: string): boolean {
  return /^[-+]?\d+$/.test(text) && Math.abs(Number(text)) < 2 ** 31;
}

export function requirePid(text: string): number {
  if (isPid(text) && Number(text) > 0) return Number(text);
  throw new Failure(`invalid pid '${text}'`);
}

export function* getNice(which: number = Prio.PRIO_PROCESS, who = 0): Hosted<number> {
  return 20 - (yield* call('getpriority', which, who));
}

/** Infinity means no limit. */
export interface Limit {
  readonly soft: number;
  readonly hard: number;
}

export function* getLimit(resource: number): Hosted<Limit> {
  const limit = new Struct(16);
  yield* call('prlimit64', 0, resource, 0, limit.bytes);
  const [soft, hard] = [0, 8].map((offset) => (limit.int64(offset) < 0 ? Infinity : limit.int64(offset)));
  return { soft, hard };
}

export function* setLimit(resource: number, limit: Limit): Hosted<void> {
  const [soft, hard] = [limit.soft, limit.hard].map((value) => (value >= 2 ** 63 ? -1 : value));
  yield* call('prlimit64', 0, resource, new Struct(16).setInt64(0, soft).setInt64(8, hard).bytes, 0);
}

/** Seconds spent in user mode and in kernel mode. `who` is one of the RUSAGE_ values. */
export function* cpuTimes(who: number): Hosted<{ user: number; system: number }> {
  const usage = new Struct(72);
  yield* call('getrusage', who, usage.bytes);
  return { user: usage.int32(0) + usage.int32(4) / 1e6, system: usage.int32(8) + usage.int32(12) / 1e6 };
}

/** Ends as a child did, so that a wrapper's parent sees the same status or the same signal. */
export function* imitate(event: ChildEvent): Hosted<number> {
  if (wasKilled(event)) {
    yield* setHandler(event.value, Handler.SIG_DFL);
    yield* unblockSignals([event.value]);
    yield syscall('kill', yield syscall('getpid'), event.value);
  }
  return exitStatus(event);
}
