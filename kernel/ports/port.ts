/**
 * A port is a way into a process's address space, as in TRIX and Clouds. A thread that calls it moves
 * there, runs the owner's routine, and comes back. No thread of the owner takes part, and nothing is scheduled.
 */
import { AccessMode } from '../abi/flags';
import { Inode } from '../files/inode';
import { OpenFile } from '../files/open-file';
import type { AddressSpace } from '../memory/address-space';
import { WaitQueue } from '../sched/wait-queue';
import type { Credentials } from '../tasks/credentials';
import type { Process } from '../tasks/process';
import type { Task } from '../tasks/task';

/** It is an open file, so fork and execve hand it on like any other, and only those who hold it can call it. */
export class Port extends OpenFile {
  override readonly isStream = true;
  readonly owner: Process;
  readonly credentials: Credentials;
  /** Undefined once the owner has ended, or replaced its program. */
  space: AddressSpace | undefined;
  /** The port has one stack, so it admits one thread at a time. */
  visitor: Task | undefined;
  readonly vacated: WaitQueue;

  constructor(
    creator: Task,
    readonly entry: number,
    readonly stack: number,
  ) {
    super(new Inode(0o600), AccessMode.O_RDWR);
    this.owner = creator.process;
    this.credentials = creator.credentials;
    this.space = creator.memory;
    this.vacated = new WaitQueue('port_call', `its turn in a port of pid ${this.owner.pid}`);
    this.owner.ports.add(this);
  }

  protected override closed(): undefined {
    this.owner.ports.delete(this);
  }
}
