/** The commands that go back, or to any time. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../../cpu/clock';
import type { Work } from '../../replay/timeline';
import type { Debugger } from '../debugger';
import { refuse } from '../errors';
import * as goals from '../stops/goals';
import { type DebugCommand, parseCount } from './command';
import { proceed } from './running';

const UNITS: Readonly<Record<string, number>> = { '': 1, ms: CYCLES_PER_MS, s: CYCLES_PER_SECOND };

function* goTo(session: Debugger, text: string): Work {
  const { now, origin, timeline } = session;
  const [, kind, sign, digits, unit = ''] =
    /^(?:(step|cycle)\s+)?([+-]?)(\d[\d_,]*(?:\.\d+)?)\s*(ms|s)?$/.exec(text) ?? [];
  const amount = Math.round(Number(digits?.replace(/[_,]/g, '')) * UNITS[unit]);
  if (!Number.isSafeInteger(amount) || (kind === 'step' && unit))
    refuse('Give a cycle or a time: "goto 120000", "goto 1.5s", "goto -20ms" or "goto step 500".');
  const present = kind === 'step' ? now.step : now.cycle;
  const target = sign ? present + Number(sign + amount) : amount;
  if (target > present)
    yield* session.forward({ limit: kind === 'step' ? { step: target } : { cycle: target }, isBlind: true });
  else if (kind === 'step') yield* session.seek(target);
  else if (target <= origin.cycle) yield* session.seek(target < origin.cycle ? -1 : origin.step);
  else if (target < present) yield* timeline.seekCycle(target);
}

function* reverseNext(session: Debugger, count: number): Work {
  for (let done = 0; done < count; done++) {
    if (!(yield* session.backward(goals.startOfLine(session.requireThread())))) return;
    session.selected = undefined;
  }
}

function* reverseFinish(session: Debugger): Work {
  const scope = session.requireThread();
  if (scope.inUserMode && !scope.calls) refuse('"reverse-finish" is not meaningful in the outermost frame.');
  yield* session.backward(scope.inUserMode ? goals.caller(scope) : goals.userMode(scope.task.tid));
}

function* runAgain(session: Debugger): Work {
  yield* session.seek(session.origin.step);
  // As in gdb, `break main` and then `run` stops at main, although the program starts there.
  const { now, points } = session;
  const breakpoints = points.enabled.filter(({ trigger }) => trigger.place);
  const stops = breakpoints.flatMap((point) => {
    const hit = point.trigger.detector(now)(now);
    const message = hit && point.judge(hit);
    return message && point.counts() ? { step: now.step, message, point } : [];
  });
  if (stops.length > 0) session.announce(stops);
  else yield* proceed(session);
}

export const REWINDING: readonly DebugCommand[] = [
  {
    names: ['back', 'reverse-step', 'rs', 'reverse-stepi', 'rsi'],
    takes: '[N]',
    summary: 'undo one step',
    details: 'Going forward again replays the same input and edits, until you give a new one.',
    repeats: 'whole',
    run: (session, text) => session.moving(session.seek(session.now.step - parseCount(text, session))),
  },
  {
    names: ['reverse-next', 'rn'],
    takes: '[N]',
    summary: 'back one line, over calls and traps',
    repeats: 'whole',
    run: (session, text) => session.moving(reverseNext(session, parseCount(text, session))),
  },
  {
    names: ['reverse-finish'],
    summary: 'back to the call, or to just before the trap',
    repeats: 'whole',
    run: (session) => session.moving(reverseFinish(session)),
  },
  {
    names: ['reverse-continue', 'rc'],
    summary: 'back to the last breakpoint or fault',
    details: 'A watchpoint stops just before the step that changed its value.',
    repeats: 'whole',
    run: (session) => session.moving(session.backward()),
  },
  {
    names: ['goto'],
    takes: 'CYCLE',
    summary: 'to a cycle, earlier or later, past any breakpoint',
    details:
      'Also a time (goto 1.5s), a distance (goto -20ms, goto +5000) or a count of steps (goto step 500).',
    repeats: 'whole',
    run: (session, text) => session.moving(goTo(session, text)),
  },
  {
    names: ['restart', 'start', 'starti'],
    summary: 'back to the start',
    run: (session) => session.moving(session.seek(session.origin.step)),
  },
  {
    names: ['run', 'r'],
    summary: 'restart, then continue',
    run: (session) => session.moving(runAgain(session)),
  },
];
