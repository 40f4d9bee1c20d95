/**
 * Runs lists, `&&` and `||`, and pipelines.
 *
 * `isLast` says that this process has nothing left to do afterwards, so a program may replace it
 * without another fork. That is why `$!` is the program's own pid.
 */
import type { Hosted } from '../../../kernel/hosted/program';
import { runInBackground, runInForeground } from '../jobs/control';
import type { Stage } from '../jobs/launch';
import { checkpoint } from '../signals';
import { Exit, exitsOnFailure, type Shell } from '../state';
import type { CommandNode, List, Pipeline, Statement } from '../syntax/tree';
import { runCommand } from './commands';
import { timed } from './timing';

/** The commands whose own failure counts for `set -e`. The others fail only when something inside them has. */
const CHECKED_KINDS = ['simple', 'subshell', 'arithmetic', 'condition'];

export function* runList(shell: Shell, list: List, isLast = false): Hosted<number> {
  for (const statement of list) {
    if (statement.background) {
      yield* runInBackground(shell, statement.source, backgroundStages(statement));
      shell.status = 0;
    } else yield* runStatement(shell, statement, isLast && statement === list.at(-1));
  }
  return list.length === 0 ? 0 : shell.status;
}

/** Runs something whose failure is an answer, not an error. */
export function* tested(shell: Shell, body: Hosted<number>): Hosted<number> {
  shell.testDepth++;
  try {
    return yield* body;
  } finally {
    shell.testDepth--;
  }
}

function stageOf(command: CommandNode): Stage {
  return {
    source: command.source,
    isSimple: command.kind === 'simple',
    run: (child) => runCommand(child, command, true),
  };
}

function backgroundStages(statement: Statement): Stage[] {
  const [{ commands, negated, timing }, ...others] = statement.pipelines;
  if (others.length === 0 && !negated && !timing) return commands.map(stageOf);
  return [{ source: statement.source, run: (child) => runStatement(child, statement, true) }];
}

function* runStatement(shell: Shell, { pipelines, operators }: Statement, isLast: boolean): Hosted<number> {
  for (const [index, pipeline] of pipelines.entries()) {
    if (index > 0 && (shell.status === 0) !== (operators[index - 1] === '&&')) continue;
    const isTested = pipeline.negated || index < operators.length;
    const running = runPipeline(shell, pipeline, isLast && !isTested && !pipeline.timing);
    const measured = pipeline.timing ? timed(shell, pipeline.timing, running) : running;
    const status = yield* isTested ? tested(shell, measured) : measured;
    shell.status = pipeline.negated ? Number(status === 0) : status;
    yield* checkpoint(shell);
    if (status !== 0 && !isTested && exitsOnFailure(shell) && isChecked(pipeline)) throw new Exit(status);
  }
  return shell.status;
}

function isChecked({ commands }: Pipeline): boolean {
  return commands.length > 1 || CHECKED_KINDS.includes(commands[0].kind);
}

function runPipeline(shell: Shell, { commands }: Pipeline, isLast: boolean): Hosted<number> {
  if (commands.length === 0) return runList(shell, []);
  if (commands.length === 1) return runCommand(shell, commands[0], isLast);
  return runInForeground(shell, commands.map(({ source }) => source).join(' | '), commands.map(stageOf));
}
