/** The shell's values are in the host's memory, and its work is done in the host's time, so both need bounds. */
import { type Hosted, syscall } from '../../kernel/hosted/program';

const LONGEST_VALUE = 16 * 2 ** 20;
export const MOST_FIELDS = 500_000;
/** Less than this is covered by the cost of the command's system calls. */
const LEAST_CHARGED = 4096;

/** It ends a script, and at the prompt it ends the line. */
export class TooLarge extends RangeError {}

export function checkLength(length: number): void {
  if (length > LONGEST_VALUE) throw new TooLarge('a value may have at most 16 Mi characters');
}

export function checkFieldCount(count: number): void {
  if (count > MOST_FIELDS) throw new TooLarge(`a command may have at most ${MOST_FIELDS} words`);
}

/** Lets the machine's clock move for large work: a cycle for each character that is handled. */
export function* spend(cycles: number): Hosted<void> {
  if (cycles >= LEAST_CHARGED) yield { ...syscall('getpid'), cycles };
}
