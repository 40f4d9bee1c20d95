/** Process 1 begins as a kernel thread. It opens the console, then becomes programs/boot/init.s. */
import { Psw } from '../../cpu/psw';
import { AccessMode, FileType } from '../abi/flags';
import { TtyFile } from '../drivers/tty-file';
import { DescriptorTable } from '../files/descriptors';
import { Inode } from '../files/inode';
import { FileSystemContext, resolve } from '../files/path';
import { HOME } from '../files/root';
import type { Caller } from '../kernel';
import type { KernelCode } from '../steps';
import { returnFromTrap } from '../traps/return';
import { doExecve } from './exec';

export const INIT_PATH = '/sbin/init';

/** The first program that init starts, and how. */
export interface Login {
  readonly uid: number;
  readonly path: string;
  readonly argv: readonly string[];
  readonly env: readonly string[];
  /** Division by zero gives SIGFPE. Every descendant inherits it. */
  readonly trapDivide: boolean;
}

export function* startInit(caller: Caller, { uid, path, argv, env, trapDivide }: Login): KernelCode {
  const { kernel, task } = caller;
  yield* kernel.kernelThreads.waitUntilStarted(kernel);

  kernel.tasks.startGroup(task.process);
  kernel.tty.session = task.process.session;
  kernel.tty.foreground = task.process.group;
  task.fileSystemContext = new FileSystemContext(resolve(caller, kernel.root, HOME));
  task.descriptorTable = openConsole(caller);
  if (trapDivide) kernel.processors.here.cpu.psw |= Psw.TRAP_DIVIDE;

  task.isKernelThread = false;
  yield* doExecve(caller, INIT_PATH, [INIT_PATH, String(uid), path, ...argv], env);
  yield* returnFromTrap(caller);
}

/** Descriptors 0, 1 and 2. When the host's are not a terminal, these look like pipes. */
function openConsole(caller: Caller): DescriptorTable {
  const { tty, root } = caller.kernel;
  const isStream = tty.kind === 'stream';
  const inode = isStream ? new Inode(FileType.S_IFIFO | 0o600) : resolve(caller, root, '/dev/console').inode;
  const table = new DescriptorTable();
  for (const fd of [0, 1, 2]) {
    const oneWay = fd === 0 ? AccessMode.O_RDONLY : AccessMode.O_WRONLY;
    table.install(
      fd,
      new TtyFile(tty, inode, isStream ? oneWay : AccessMode.O_RDWR, fd === 2 ? 'stderr' : 'stdout'),
      false,
    );
  }
  return table;
}
