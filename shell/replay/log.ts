/**
 * Everything that has come into the machine from outside. The machine is deterministic, so this and its
 * settings are enough to run it again. A place in history is the number of steps taken since boot.
 */
import type { Session } from '../session/session';

export interface Input {
  readonly step: number;
  /** An edit is part of the state at its step. Anything else is still to come when a replay stops there. */
  readonly isEdit: boolean;
  apply(session: Session): void;
}

/** Something that the host has done to an onlooker, such as adding a line to its screen. The machine never knows. */
export interface Remark<Watcher> {
  readonly step: number;
  /** How many bytes the machine had written to its terminal. */
  readonly written: number;
  apply(onlooker: Watcher): void;
}

/** A log that outgrows this many bytes is given up, so that endless input cannot fill the host's memory. */
const LARGEST = 256 * 2 ** 20;
const ENTRY_SIZE = 200;

export class Log<Watcher> {
  readonly inputs: Input[] = [];
  /** What the host answered, in the order in which it was asked. */
  readonly answers: unknown[] = [];
  readonly remarks: Remark<Watcher>[] = [];
  /** The furthest step that any run has reached. */
  frontier = 0;
  private size = 0;

  /** Whether it still goes back to boot. */
  get isWhole(): boolean {
    return this.size <= LARGEST;
  }

  /** Counts a new entry that holds this many bytes. False if there is no room for it, and then the log is empty. */
  makeRoom(bytes: number): boolean {
    this.size += ENTRY_SIZE + bytes;
    if (!this.isWhole) this.inputs.length = this.answers.length = this.remarks.length = 0;
    return this.isWhole;
  }

  /** Forgets the old future, from a run's own place in each list. */
  cut(step: number, inputsUsed: number, answersUsed: number, remarksUsed: number): void {
    this.frontier = step;
    this.inputs.length = inputsUsed;
    this.answers.length = answersUsed;
    this.remarks.length = remarksUsed;
  }
}
