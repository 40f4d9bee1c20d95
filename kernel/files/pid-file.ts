/** A descriptor that stands for a process. Unlike a pid, it can never come to mean another one. */
import { AccessMode, Poll } from '../abi/flags';
import type { WaitQueue } from '../sched/wait-queue';
import type { Process } from '../tasks/process';
import { Inode } from './inode';
import { OpenFile } from './open-file';

export class PidFile extends OpenFile {
  override readonly isStream = true;

  constructor(
    readonly process: Process,
    flags = 0,
  ) {
    super(new Inode(0o600), AccessMode.O_RDWR | flags);
  }

  override poll(): number {
    return this.process.isZombie ? Poll.POLLIN : 0;
  }

  override get pollQueues(): readonly WaitQueue[] {
    return [this.process.threadEnded];
  }
}
