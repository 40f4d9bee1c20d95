/** A builtin is a command that runs inside the shell, because it reads or changes the shell's own state. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure, SystemError } from '../../libc/errors';
import { isInteger } from '../expand/arithmetic';
import { complain, type Shell } from '../state';

export interface Builtin {
  readonly name: string;
  readonly summary: string;
  readonly usage: string;
  /** Set where `--help` is an ordinary argument, as it is to echo. */
  readonly ignoresHelp?: boolean;
  /** Gives the exit status. A thrown Failure is printed after the builtin's name. */
  readonly run: (shell: Shell, args: readonly string[]) => Hosted<number> | number;
}

/** Acts on each operand, and goes on after a failure. The status is 1 if any failed. */
export function* forEachOperand(
  shell: Shell,
  name: string,
  operands: readonly string[],
  action: (operand: string) => Hosted<void> | void,
): Hosted<number> {
  let status = 0;
  for (const operand of operands) {
    try {
      const steps = action(operand);
      if (steps) yield* steps;
    } catch (error) {
      if (!(error instanceof Failure || error instanceof SystemError)) throw error;
      yield* complain(shell, `${name}: ${error.message}`);
      status = 1;
    }
  }
  return status;
}

export function numericArgument(text: string): number {
  if (!isInteger(text)) throw new Failure(`${text}: numeric argument required`, 2);
  return Number(text);
}
