/**
 * JavaScript matches by backtracking, so `(a*)*b` can take years on one short line, and nothing else would run
 * meanwhile. A match that could be slow is given a time limit. Setting one is too dear to do for every match.
 */
import { createContext, Script } from 'node:vm';
import { Failure } from './errors';

const PATIENCE_MS = 2000;
const HARMLESS_STEPS = 1e8;

let sandbox: { readonly script: Script; readonly context: { action?: () => unknown } } | undefined;

/** Runs a search that takes at most `steps` steps. Throws a Failure if it goes on too long. */
export function patiently<Result>(steps: number, action: () => Result): Result {
  if (steps <= HARMLESS_STEPS || sandbox?.context.action) return action();
  sandbox ??= { script: new Script('action()'), context: createContext({}) };
  const { script, context } = sandbox;
  context.action = action;
  try {
    return script.runInContext(context, { timeout: PATIENCE_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new Failure('the pattern takes too long to match');
  } finally {
    context.action = undefined;
  }
}

/** A regular expression that a user wrote. Every method that searches goes through `exec`. */
export class UserRegex extends RegExp {
  private readonly operators = this.source.replace(/\\[pP]\{\w+\}|\\.|\[(?:\\.|[^\]])*\]|\(\?/gs, 'x');
  private readonly repeatsGroup = /\)[*+{]/.test(this.operators);
  private readonly repetitions = this.operators.split(/[*+{]/).length - 1;
  private readonly choices = this.operators.split(/[?|]/).length - 1;

  /** Every start, with every length for each repetition and both ways at each choice. */
  mostSteps(length: number): number {
    if (this.repeatsGroup) return Infinity;
    return (length + 1) ** (this.repetitions + 1) * 2 ** this.choices * this.operators.length;
  }

  override exec(text: string): RegExpExecArray | null {
    return patiently(this.mostSteps(text.length), () => super.exec(text));
  }
}
