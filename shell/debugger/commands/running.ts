/** The commands that go forward. */
import { Reg } from '../../../cpu/isa/registers';
import type { Moment } from '../../replay/moment';
import type { Work } from '../../replay/timeline';
import type { Debugger } from '../debugger';
import { refuse } from '../errors';
import { Scope } from '../scope';
import { resolveLocation } from '../stops/breakpoints';
import * as goals from '../stops/goals';
import { narrate } from '../words/narration';
import { kernelPlace, placeSentence } from '../words/place';
import { whereLine } from '../words/state';
import { natural, taskName } from '../words/values';
import { type DebugCommand, parseCount } from './command';

/** `step N` names each place on its way, unless there would be more than this. */
const LONGEST_TRACE = 500;
const SWITCHES = ['trap', 'sret', 'switch'];

function* step(session: Debugger, count: number): Work {
  const last = session.now.step + count;
  let place = kernelPlace(session.focus);
  const trace = (moment: Moment): void => {
    if (moment.step === last) return;
    const [scope, before] = [new Scope(moment), place];
    place = kernelPlace(scope);
    const news = moment.events.some(({ kind }) => SWITCHES.includes(kind)) ? [narrate(moment)] : [];
    if (place && place !== before) news.push(placeSentence(scope));
    if (news.length > 0) session.print(news.join(' '));
    session.print(whereLine(scope));
  };
  const isTraced = count <= LONGEST_TRACE && !session.console.hasPanes;
  yield* session.forward({ limit: { step: last }, trace: isTraced ? trace : undefined });
}

function* next(session: Debugger, count: number, inUserMode: (scope: Scope) => goals.Goal): Work {
  for (let done = 0; done < count; done++) {
    const scope = session.requireThread();
    const inKernel =
      scope.cpu || scope.task.isKernelThread ? goals.nextKernelStep(scope) : goals.userMode(scope.task.tid);
    if (!(yield* session.forward({ goal: scope.inUserMode ? inUserMode(scope) : inKernel }))) return;
    session.selected = undefined;
  }
}

function* finish(session: Debugger): Work {
  const scope = session.requireThread();
  const { task, calls } = scope;
  if (task.isKernelThread) refuse(`${taskName(task)} is a kernel thread, so it never returns to user mode.`);
  if (!scope.inUserMode) {
    yield* session.forward({ goal: goals.userMode(task.tid) });
    return;
  }
  if (!calls) refuse('"finish" is not meaningful in the outermost frame: nothing called this code.');
  const hasReturned = yield* session.forward({ goal: goals.caller(scope) });
  const value = session.now.cpu.x[Reg.a0];
  const shown = natural(value) === String(value) ? value : `${value} (${natural(value)})`;
  if (hasReturned && calls.signal === undefined) session.print(`Value returned: a0 = ${shown}`);
}

export function* proceed(session: Debugger, count = 1): Work {
  const { following } = session;
  const hasEnded = (): boolean => following.isGone(session.now);
  if (hasEnded()) session.refuseAsEnded();
  for (let done = 0; done < count && !hasEnded() && !session.timeline.interrupted; done++) {
    const { step: before } = session.now;
    yield* session.forward({});
    if (session.now.step === before) return;
  }
}

function* until(session: Debugger, location: string, anyDepth: boolean): Work {
  const scope = session.requireThread();
  if (location === '' && anyDepth) refuse('Advance to where? Give a label, a line or *ADDRESS.');
  const goal = location
    ? goals.addressOrCaller(scope, resolveLocation(location, scope), anyDepth)
    : goals.laterLine(scope);
  yield* session.forward({ goal });
}

export const RUNNING: readonly DebugCommand[] = [
  {
    names: ['step', 's', 'stepi', 'si'],
    takes: '[N]',
    summary: 'one instruction, trap entry or kernel step',
    details:
      'It steps the whole machine: into traps, through process switches, and on whichever CPU is next.',
    repeats: 'whole',
    run: (session, text) => session.moving(step(session, parseCount(text, session))),
  },
  {
    names: ['next', 'n'],
    takes: '[N]',
    summary: 'one line, over calls and traps',
    details: 'In the kernel: one step of this task, over the sequences that are nested in it.',
    repeats: 'whole',
    run: (session, text) => session.moving(next(session, parseCount(text, session), goals.nextLine)),
  },
  {
    names: ['nexti', 'ni'],
    takes: '[N]',
    summary: 'one instruction, over calls and traps',
    repeats: 'whole',
    run: (session, text) => session.moving(next(session, parseCount(text, session), goals.nextInstruction)),
  },
  {
    names: ['finish', 'fin'],
    summary: 'until this call returns, or the kernel does',
    repeats: 'whole',
    run: (session) => session.moving(finish(session)),
  },
  {
    names: ['continue', 'c', 'cont', 'fg'],
    takes: '[N]',
    summary: 'until a breakpoint, a fault or the end',
    details: 'With N, until the Nth stop.',
    repeats: 'whole',
    run: (session, text) => session.moving(proceed(session, parseCount(text, session))),
  },
  {
    names: ['until', 'u'],
    takes: '[PLACE]',
    summary: 'to a later line, or to a place in this call',
    repeats: 'whole',
    run: (session, text) => session.moving(until(session, text, false)),
  },
  {
    names: ['advance'],
    takes: 'PLACE',
    summary: 'to a place, or until this call returns',
    repeats: 'whole',
    run: (session, text) => session.moving(until(session, text, true)),
  },
];
