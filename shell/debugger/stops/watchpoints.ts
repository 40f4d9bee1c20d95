/** Watchpoints: stopping when the value of an expression changes, whoever changes it. */
import { registerNumber } from '../../../cpu/isa/registers';
import { findTask, type Moment } from '../../replay/moment';
import { CommandError, refuse } from '../errors';
import { parseExpression } from '../expressions/parser';
import { type Reads, storedAt, type Term } from '../expressions/terms';
import { Scope } from '../scope';
import { natural } from '../words/values';
import type { Following } from './following';
import type { Trigger } from './points';

/** Registers are those of the thread that was in view, for as long as that thread is followed. */
export function watchpointOn(text: string, origin: Scope, following: Following): Trigger {
  const term = watchedTerm(text, origin);
  const { tid, program } = origin.task;
  const wasFollowed = following.includes(origin.moment, origin.task);
  const scopeAt = (moment: Moment): Scope | undefined => {
    const own = findTask(moment, tid);
    const isGood = own && own.state !== 'zombie' && (!wasFollowed || following.includes(moment, own));
    const followsOne = following.pidAt(moment.step) !== undefined;
    const task = isGood ? own : followsOne && following.threadsAt(moment)[0];
    return task && task.program === program ? new Scope(moment, task) : undefined;
  };
  return {
    kind: 'watchpoint',
    what: text,
    sieve: (moment) => {
      const reads = readsOf(term, scopeAt(moment));
      const registers = reads.registers.flatMap((name) => registerNumber(name) ?? []);
      const everyStep = registers.length < reads.registers.length;
      // A call such as munmap changes memory without storing to it.
      return { registers, words: reads.words, everyStep, events: ({ kind }) => kind === 'syscall-return' };
    },
    detector: (start) => {
      let scope = scopeAt(start);
      let old = scope && valueIn(term, scope);
      return (moment) => {
        const [before, wasThere] = [old, scope !== undefined];
        scope = scopeAt(moment);
        old = scope && valueIn(term, scope);
        if (!scope || !wasThere || old === before) return undefined;
        const show = (value: number | undefined): string =>
          value === undefined ? '<unreadable>' : term.target ? natural(value) : String(value);
        return { scope, detail: `: ${text}\nOld value = ${show(before)}\nNew value = ${show(old)}` };
      };
    },
  };
}

/** A fixed address never changes, so it must mean the word that is there. */
function watchedTerm(text: string, scope: Scope): Term {
  const term = parseExpression(text, scope);
  const { registers, words } = readsOf(term, scope);
  if (registers.length + words.length > 0) return term;
  if (scope.peek(term.value(scope)) !== undefined) return storedAt(term);
  return refuse(`Cannot watch the constant "${text}". Give a register, a label of data, or *ADDRESS.`);
}

function readsOf(term: Term, scope: Scope | undefined): Reads {
  const reads = { registers: [], words: [] };
  if (scope) valueIn(term, scope, reads);
  return reads;
}

function valueIn(term: Term, scope: Scope, reads?: Reads): number | undefined {
  try {
    return term.value(scope, reads);
  } catch (error) {
    if (error instanceof CommandError) return undefined;
    throw error;
  }
}
