/** Runs one command of any kind. The compound ones are here: groups, conditionals and loops. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure } from '../../libc/errors';
import { globRegex } from '../../libc/patterns';
import { assignVariable } from '../expand/parameters';
import { expandArithmetic, expandPattern, expandText, expandWords } from '../expand/words';
import { runInForeground } from '../jobs/control';
import { checkpoint } from '../signals';
import { complain, LoopJump, type Shell } from '../state';
import type { CaseClause, CommandNode, CompoundCommand, List, Word } from '../syntax/tree';
import { evaluateCondition } from './conditions';
import { runList, tested } from './lists';
import { withLastingRedirects, withRedirects } from './redirects';
import { runSimple } from './simple';

type Compound<Kind> = CompoundCommand & { kind: Kind };

export function runCommand(shell: Shell, command: CommandNode, isLast = false): Hosted<number> {
  shell.line = command.line;
  // A process with traps has to outlive its last command, to run them.
  const isReplaceable = isLast && [...shell.traps.values()].every((action) => action === '');
  if (command.kind === 'simple') return runSimple(shell, command, isReplaceable);
  if (command.kind === 'subshell' && !isReplaceable) {
    const { source } = command;
    return runInForeground(shell, source, [{ source, run: (child) => runCommand(child, command, true) }]);
  }
  const body = runCompound(shell, command);
  return (isReplaceable ? withLastingRedirects : withRedirects)(shell, command.redirects, body);
}

function* runCompound(shell: Shell, command: CompoundCommand): Hosted<number> {
  switch (command.kind) {
    case 'group':
      return yield* runList(shell, command.body);
    case 'subshell':
      // This process is already the subshell.
      return yield* runList(shell, command.body, true);
    case 'if':
      for (const { condition, body } of command.branches) {
        if ((yield* tested(shell, runList(shell, condition))) === 0) return yield* runList(shell, body);
      }
      return yield* runList(shell, command.otherwise);
    case 'while':
    case 'until':
      return yield* runLoop(shell, command.body, function* () {
        return (
          ((yield* tested(shell, runList(shell, command.condition))) === 0) === (command.kind === 'while')
        );
      });
    case 'for':
      return yield* runFor(shell, command);
    case 'count':
      return yield* runCountingFor(shell, command);
    case 'case':
      return yield* runCase(shell, yield* expandText(shell, command.subject), command.clauses);
    case 'arithmetic':
      return yield* answer(shell, isNonzero(shell, command.expression));
    case 'condition':
      return yield* answer(shell, evaluateCondition(shell, command.condition));
    case 'function':
      shell.functions.set(command.name, command.body);
      return 0;
  }
}

function* isNonzero(shell: Shell, expression: Word): Hosted<boolean> {
  return (yield* expandArithmetic(shell, expression)) !== 0n;
}

/** The status of `(( ))` or `[[ ]]`. A malformed question counts as no. */
function* answer(shell: Shell, question: Hosted<boolean>): Hosted<number> {
  try {
    return (yield* question) ? 0 : 1;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    yield* complain(shell, error.message);
    return 1;
  }
}

/** `advance` prepares a round, and says whether there is one. */
function* runLoop(shell: Shell, body: List, advance: (round: number) => Hosted<boolean>): Hosted<number> {
  let status = 0;
  shell.loopDepth++;
  try {
    for (let round = 0; ; round++) {
      try {
        if (!(yield* advance(round))) return status;
        status = yield* runList(shell, body);
      } catch (jump) {
        if (!(jump instanceof LoopJump)) throw jump;
        if (jump.levels > 1) throw new LoopJump(jump.levels - 1, jump.continues);
        status = shell.status;
        if (!jump.continues) return status;
      }
      yield* checkpoint(shell, true);
    }
  } finally {
    shell.loopDepth--;
  }
}

function* runFor(shell: Shell, { name, words, body }: Compound<'for'>): Hosted<number> {
  const items = words ? yield* expandWords(shell, words) : shell.positional;
  return yield* runLoop(shell, body, function* (round) {
    if (round < items.length) yield* assignVariable(shell, name, items[round]);
    return round < items.length;
  });
}

function runCountingFor(shell: Shell, { start, test, step, body }: Compound<'count'>): Hosted<number> {
  return runLoop(shell, body, function* (round) {
    yield* expandArithmetic(shell, round === 0 ? start : step);
    return test.length === 0 || (yield* isNonzero(shell, test));
  });
}

function* runCase(shell: Shell, subject: string, clauses: readonly CaseClause[]): Hosted<number> {
  let status = 0;
  let fallsThrough = false;
  for (const { patterns, body, terminator } of clauses) {
    if (!fallsThrough && !(yield* matchesAny(shell, subject, patterns))) continue;
    status = yield* runList(shell, body);
    if (terminator === ';;') break;
    fallsThrough = terminator === ';&';
  }
  return status;
}

function* matchesAny(shell: Shell, subject: string, patterns: readonly Word[]): Hosted<boolean> {
  for (const pattern of patterns)
    if (globRegex(yield* expandPattern(shell, pattern)).test(subject)) return true;
  return false;
}
