/** The commands that show the state of the CPU and of the tasks. */
import { REGISTER_NAMES } from '../../../cpu/isa/registers';
import { Prot } from '../../../kernel/abi/flags';
import { hex } from '../../../kernel/text';
import { milliseconds } from '../../../kernel/time/units';
import type { Debugger } from '../debugger';
import { didYouMean, refuse, refuseChoice } from '../errors';
import { evaluate } from '../expressions/parser';
import { OTHER_REGISTERS } from '../scope';
import { resolveLocation } from '../stops/breakpoints';
import { placeSentence } from '../words/place';
import {
  backtraceLines,
  pswLines,
  registerLine,
  registerLines,
  tallyLines,
  tallySince,
  taskLines,
  whereLine,
} from '../words/state';
import { explainState } from '../words/why';
import { type DebugCommand, parseCount, parseTask, splitWord } from './command';
import { pointLines } from './stopping';

const DEEPEST_BACKTRACE = 200;

type Report = (session: Debugger, argument: string) => readonly string[];

const registers: Report = ({ focus }, text) => {
  if (text === '') return registerLines(focus);
  return text.split(/[\s,]+/).map((word) => {
    const name = word.replace(/^\$/, '').toLowerCase();
    if (focus.register(name) !== undefined) return registerLine(focus, name);
    return refuse(
      `There is no register "${word}".${didYouMean(name, [...REGISTER_NAMES, ...OTHER_REGISTERS])}`,
    );
  });
};

const tasks: Report = ({ now, focus }) => taskLines(now, focus.task.tid);

const backtrace: Report = (session, text) => {
  const { focus } = session;
  const scope = focus.task.tid === 0 && !focus.task.path ? session.program : focus;
  return backtraceLines(scope, text ? parseCount(text, session) : DEEPEST_BACKTRACE);
};

const mappings: Report = ({ program }) => {
  const letters = (prot: number): string =>
    [Prot.PROT_READ, Prot.PROT_WRITE, Prot.PROT_EXEC]
      .map((bit, index) => (prot & bit ? 'rwx'[index] : '-'))
      .join('');
  const lines = program.task.areas.map(
    ({ start, end, prot, name }) => `${hex(start)}-${hex(end)} ${letters(prot)} ${name}`,
  );
  return lines.length > 0 ? lines : [`${program.task.name} has no address space.`];
};

const TOPICS: Readonly<Record<string, Report>> = {
  breakpoints: pointLines,
  watchpoints: pointLines,
  registers,
  threads: tasks,
  stack: backtrace,
  kernel: ({ focus }) => [placeSentence(focus)],
  mappings,
  switches: ({ now, origin }) => tallyLines(tallySince(now.tally, origin.tally)),
  time: ({ now }) => [`cycle ${now.cycle} (${milliseconds(now.cycle)}), step ${now.step}`],
  line: ({ program }, text) => [program.located(resolveLocation(text, program))],
  symbol: ({ program }, text) => [program.named(evaluate(text, program, true))],
};

const info: Report = (session, text) => {
  const [word, rest] = splitWord(text.replace(/^proc\s+/, ''));
  const names = Object.keys(TOPICS);
  const topic =
    names.find((name) => word !== '' && name.startsWith(word)) ?? refuseChoice(word, names, 'topic');
  return TOPICS[topic](session, rest);
};

const why: Report = (session, text) => {
  const usual = session.selected ?? (session.thread ?? session.focus).task.pid;
  const id = text === '' ? usual : text === '0' ? 0 : parseTask(text, session).tid;
  return explainState(session.now, id) ?? refuse(`There is no task ${id} now. "ps" lists them.`);
};

function printing(report: Report): DebugCommand['run'] {
  return (session: Debugger, text: string): void => session.print(report(session, text));
}

export const LOOKING: readonly DebugCommand[] = [
  { names: ['regs', 'registers'], takes: '[NAME...]', summary: 'the registers', run: printing(registers) },
  { names: ['psw'], summary: 'the PSW, bit by bit', run: printing(({ focus }) => pswLines(focus)) },
  {
    names: ['backtrace', 'bt', 'where'],
    takes: '[N]',
    summary: 'the kernel path and the unfinished calls',
    run: printing(backtrace),
  },
  {
    names: ['frame', 'f'],
    summary: 'where the machine is',
    run: printing(({ focus }) => [whereLine(focus)]),
  },
  { names: ['ps'], summary: 'every task, and its state', run: printing(tasks) },
  {
    names: ['why'],
    takes: '[PID]',
    summary: 'why a task is in its state, and what would change it',
    run: printing(why),
  },
  {
    names: ['thread', 't', 'task'],
    takes: '[TID]',
    summary: 'look at another task, until the next move',
    run: (session, text) => {
      if (text !== '') session.selected = parseTask(text, session).tid;
      session.print(whereLine(session.focus));
    },
  },
  {
    names: ['info', 'i'],
    takes: 'TOPIC',
    summary: 'breakpoints, switches, time, mappings and more',
    details: `The topics: ${Object.keys(TOPICS).join(', ')}.`,
    choices: Object.keys(TOPICS),
    run: printing(info),
  },
];
