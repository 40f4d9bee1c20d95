/** The commands that say where to stop. */
import { counted } from '../../wording';
import type { Debugger } from '../debugger';
import { refuse } from '../errors';
import { parseExpression } from '../expressions/parser';
import { SEQUENCES } from '../sequences';
import { breakpointAt, resolveLocation } from '../stops/breakpoints';
import { CATCHABLE, catchpointFor } from '../stops/catchpoints';
import type { Condition, Trigger } from '../stops/points';
import { watchpointOn } from '../stops/watchpoints';
import { type DebugCommand, parseCount, splitWord } from './command';

function parseCondition(text: string, session: Debugger): Condition {
  return { text, term: parseExpression(text, session.program) };
}

/** Makes the command that adds a point from `WHAT [if CONDITION]`. */
function adding(
  create: (what: string, session: Debugger) => Trigger,
  temporary = false,
): DebugCommand['run'] {
  return (session: Debugger, text: string): void => {
    const [, what = text, condition] = /^(.*?)(?:^|\s+)if\b\s*(.*)$/s.exec(text) ?? [];
    const trigger = create(what, session);
    const { name } = session.points.add(
      trigger,
      temporary,
      condition === undefined ? undefined : parseCondition(condition, session),
    );
    const joint = { breakpoint: ' at ', watchpoint: ': ', catchpoint: ': ' }[trigger.kind];
    session.print(`${name}${joint}${trigger.what}${condition ? ` if ${condition}` : ''}`);
  };
}

/** The kernel's sequences have no addresses, but they can be named as if they were functions. */
function breakpoint(what: string, { program, following }: Debugger): Trigger {
  const isSequence = SEQUENCES.has(splitWord(what)[0]) && !program.task.symbols?.named(what);
  return isSequence
    ? catchpointFor(`step ${what}`, following)
    : breakpointAt(resolveLocation(what, program), program, following);
}

const catchpoint = (what: string, { following }: Debugger): Trigger => catchpointFor(what, following);

function enabling(enabled: boolean): DebugCommand['run'] {
  return ({ points }: Debugger, text: string): void => {
    for (const point of points.select(text)) point.enabled = enabled;
  };
}

export function pointLines({ points }: Debugger): string[] {
  if (points.all.length === 0) return ['No breakpoints, watchpoints or catchpoints.'];
  const rows = points.all.flatMap(({ number, trigger, temporary, enabled, condition, hits, ignored }) => [
    `${String(number).padEnd(4)}${trigger.kind.padEnd(11)}${temporary ? 'del ' : 'keep'} ${enabled ? 'y' : 'n'}   ${trigger.what}`,
    ...(condition ? [`        stop only if ${condition.text}`] : []),
    ...(hits > 0 ? [`        already hit ${counted(hits, 'time')}`] : []),
    ...(ignored > 0 ? [`        will ignore the next ${counted(ignored, 'hit')}`] : []),
  ]);
  return ['Num Type       Disp Enb What', ...rows];
}

export const STOPPING: readonly DebugCommand[] = [
  {
    names: ['break', 'b', 'br'],
    takes: '[PLACE] [if COND]',
    summary: 'stop at a label, a line or an address',
    details: `A PLACE is LABEL, LINE, FILE:LINE, +LINES or *ADDRESS, or a kernel sequence such as do_exit.
For example: break loop if $t0 == 10`,
    run: adding(breakpoint),
  },
  {
    names: ['tbreak', 'tb'],
    takes: '[PLACE] [if COND]',
    summary: 'stop there once',
    run: adding(breakpoint, true),
  },
  {
    names: ['watch'],
    takes: 'EXPR [if COND]',
    summary: 'stop when a register or memory changes',
    details: 'For example: watch $a0, watch counter, watch *(char*)0x11004',
    run: adding((what, { program, following }) =>
      watchpointOn(what.replace(/^-l(ocation)?\s+/, ''), program, following),
    ),
  },
  {
    names: ['catch'],
    takes: 'EVENT [if COND]',
    summary: 'stop at an event of the kernel',
    details: `Of the followed process: syscall [NAME...], trap [CAUSE...], signal [NAME...], fork, exec, exit.
Of the whole machine: interrupt [SOURCE...], switch, step SEQUENCE [N].`,
    choices: CATCHABLE,
    run: adding(catchpoint),
  },
  {
    names: ['tcatch'],
    takes: 'EVENT [if COND]',
    summary: 'stop at it once',
    choices: CATCHABLE,
    run: adding(catchpoint, true),
  },
];

export const POINTS: readonly DebugCommand[] = [
  {
    names: ['delete', 'd'],
    takes: '[NUMBER...]',
    summary: 'remove these points, or all',
    run: ({ points }, text) => points.remove(points.select(text)),
  },
  {
    names: ['clear'],
    takes: '[PLACE]',
    summary: 'remove the breakpoints at a place',
    run: (session, text) => {
      const { program, points } = session;
      const address = resolveLocation(text, program);
      const found = points.at(program, address);
      if (found.length === 0) refuse(`No breakpoint at ${program.named(address)}.`);
      points.remove(found);
      session.print(`Deleted breakpoint ${found.map(({ number }) => number).join(', ')}.`);
    },
  },
  { names: ['disable', 'dis'], takes: '[NUMBER...]', summary: 'switch points off', run: enabling(false) },
  { names: ['enable'], takes: '[NUMBER...]', summary: 'switch them on again', run: enabling(true) },
  {
    names: ['condition'],
    takes: 'NUMBER [COND]',
    summary: "change or remove a point's condition",
    run: (session, text) => {
      const [number, condition] = splitWord(text);
      const point = session.points.find(number);
      point.condition = condition ? parseCondition(condition, session) : undefined;
      if (!condition) session.print(`${point.name} is now unconditional.`);
    },
  },
  {
    names: ['ignore'],
    takes: 'NUMBER COUNT',
    summary: "pass over a point's next hits",
    run: (session, text) => {
      const [number, count] = splitWord(text);
      const point = session.points.find(number);
      point.ignored = parseCount(count || refuse('Give a count too, as in "ignore 1 10".'), session);
      session.print(`${point.name} will ignore the next ${counted(point.ignored, 'hit')}.`);
    },
  },
];
