/** The commands that change the machine, and so start a new future, and those that choose what to follow. */

import { Irq } from '../../../cpu/devices/interrupt-controller';
import { registerNumber } from '../../../cpu/isa/registers';
import { Signal, signalName } from '../../../kernel/abi/signals';
import { KERNEL_BASE } from '../../../kernel/memory/layout';
import { PROGRAM_PSW_BITS } from '../../../kernel/tasks/context';
import { encodeText, hex } from '../../../kernel/text';
import type { Work } from '../../replay/timeline';
import type { Debugger } from '../debugger';
import {
  type Edit,
  forceTick,
  raiseDevice,
  raiseSoftware,
  setMemory,
  setPc,
  setPsw,
  setRegister,
} from '../edits';
import { oneOf, refuse } from '../errors';
import { evaluate, parseExpression } from '../expressions/parser';
import { narrowed } from '../expressions/terms';
import { INSTRUCTION_SIZE, type Scope } from '../scope';
import { signalNumber } from '../stops/catchpoints';
import { taskName } from '../words/values';
import { type DebugCommand, parseTask, splitWord, unquoted } from './command';

function* set(session: Debugger, text: string): Work {
  const [setting, choice] = splitWord(text);
  if (setting === 'follow-fork-mode') return follow(session, oneOf(choice, ['parent', 'child'], 'mode'));
  const [, left, operator, right] =
    /^(?:var(?:iable)?\s+)?([^=]+?)\s*([-+*/%&|^]|<<|>>)?=(?!=)(.*)$/s.exec(text) ??
    /^([$\w]+)()\s+(.+)$/s.exec(text) ??
    [];
  if (!left)
    refuse('Say what to set, as in "set $a0 = 5", "set counter = 0" or "set follow-fork-mode child".');
  const scope = session.program;
  const { register, stored } = parseExpression(left, scope);
  const value = evaluate(operator ? `(${left}) ${operator} (${right})` : right, scope);
  if (value >= 2 ** 32) refuse(`${value} does not fit in 32 bits.`);
  if (register)
    return yield* session.changing(session.timeline.edit(registerEdit(scope, register, value | 0)));
  if (!stored)
    refuse(`"${left}" is not a register or a place in memory. For the word at an address, write *${left}.`);

  const address = stored.address.value(scope) >>> 0;
  const { width } = stored.type;
  scope.read(address, width);
  if (scope.task.pageTable === undefined) refuse(`${taskName(scope.task)} has no memory any more.`);
  if (address >= KERNEL_BASE) refuse("The kernel's memory cannot be changed.");
  yield* session.changing(session.timeline.edit(setMemory(scope.task.tid, address, width, value)));
  if (narrowed(session.program.read(address, width), stored.type) !== narrowed(value, stored.type))
    refuse(`Cannot write at address ${hex(address)}: the machine has no free memory for the page.`);
}

function registerEdit(scope: Scope, name: string, value: number): Edit {
  const { task } = scope;
  const number = registerNumber(name);
  if (task.pageTable === undefined)
    refuse(`${taskName(task)} runs no program, so it has no registers to set.`);
  if (number === 0) refuse('The register zero is always 0.');
  if (number !== undefined) return setRegister(task.tid, number, value);
  if (name === 'psw') {
    if ((value ^ scope.psw) & ~PROGRAM_PSW_BITS)
      refuse('Only the bits N, Z, C, V and TD of the PSW can be set. The mode changes by a trap or sret.');
    return setPsw(task.tid, value);
  }
  if (name !== 'pc') refuse(`$${name} cannot be set. The general registers, $pc and $psw can.`);
  if (!scope.inUserMode) refuse('$pc can be set only in user mode. Use "finish" or "reverse-finish" first.');
  return value % INSTRUCTION_SIZE === 0 ? setPc(task.tid, value) : refuse('$pc must be a multiple of 4.');
}

function follow(session: Debugger, text: string): void {
  const { following, now } = session;
  if (text === 'parent' || text === 'child') {
    if (following.pidAt(now.step) === undefined) following.switchTo(session.requireThread().task.pid);
    following.setForkMode(text, now.step);
  } else if (text === 'all') following.switchTo(undefined);
  else if (/^\d+$/.test(text)) following.switchTo(parseTask(text, session).pid);
  else if (text !== '') refuse(`Follow "parent", "child", "all" or a pid, not "${text}".`);
  const pid = following.pidAt(now.step);
  session.print(
    pid === undefined
      ? 'Following every process.'
      : `Following pid ${pid}, and the ${following.forkMode} after a fork.`,
  );
}

function* send(session: Debugger, action: Edit, report: string): Work {
  yield* session.changing(session.timeline.send(action));
  session.print(report);
}

function sendSignal(session: Debugger, signal: number, pid: string): Work {
  const task = pid ? parseTask(pid, session) : session.requireThread().task;
  const report = `${signalName(signal)} is on its way to ${taskName(task)}, by an interrupt. Step or continue to see it arrive.`;
  return send(session, ({ kernel }) => kernel.operator.signal(task.tid, signal), report);
}

const INTERRUPTS: Readonly<Record<string, (cpu: number) => Edit>> = {
  timer: forceTick,
  terminal: () => raiseDevice(Irq.TERMINAL),
  disk: () => raiseDevice(Irq.DISK),
  software: raiseSoftware,
};

function interrupt(session: Debugger, text: string): Work {
  const [word, number] = splitWord(text);
  const source =
    word === 'clock' || word === '' ? 'timer' : oneOf(word, Object.keys(INTERRUPTS), 'interrupt');
  const { cpus, cpu } = session.now;
  const numbers = cpus.map((each) => String(each.id));
  const id = number ? Number(oneOf(number, numbers, 'CPU')) : cpu.id;
  return send(
    session,
    INTERRUPTS[source](id),
    `The ${source} interrupt is pending. The CPU takes it as soon as interrupts are enabled.`,
  );
}

export const CHANGING: readonly DebugCommand[] = [
  {
    names: ['set'],
    takes: 'WHAT = EXPR',
    summary: 'change a register or memory',
    details: 'For example: set $a0 = 5, set counter = 0, set *(char*)$a1 = 65, set follow-fork-mode child',
    choices: ['follow-fork-mode'],
    run: set,
  },
  {
    names: ['follow'],
    takes: '[parent|child|all|PID]',
    summary: 'which process breakpoints apply to',
    details: '"parent" and "child" say which side to follow at each fork from now on.',
    choices: ['parent', 'child', 'all'],
    run: follow,
  },
  {
    names: ['signal'],
    takes: 'SIGNAL [PID]',
    summary: 'send a signal',
    run: (session, text) => {
      const [name, pid] = splitWord(text);
      return sendSignal(
        session,
        signalNumber(name || refuse('Which signal? For example: signal SIGINT')),
        pid,
      );
    },
  },
  {
    names: ['kill'],
    takes: '[-SIGNAL] [PID]',
    summary: 'send SIGKILL, or another signal',
    run: (session, text) => {
      const [name, pid] = text.startsWith('-') ? splitWord(text.slice(1)) : [String(Signal.SIGKILL), text];
      return sendSignal(session, signalNumber(name), pid);
    },
  },
  {
    names: ['interrupt', 'raise'],
    takes: '[SOURCE [CPU]]',
    summary: 'raise a timer, terminal, disk or software interrupt',
    choices: Object.keys(INTERRUPTS),
    run: interrupt,
  },
  {
    names: ['input', 'type'],
    takes: '[TEXT]',
    summary: "type a line at the machine's terminal",
    run: (session, text) => {
      const bytes = encodeText(`${unquoted(text)}\n`);
      return send(
        session,
        ({ kernel }) => kernel.machine.terminal.type(bytes),
        'The line is on its way to the terminal.',
      );
    },
  },
  {
    names: ['eof'],
    summary: 'end the input, as Ctrl-D does',
    run: (session) => {
      const endInput: Edit = ({ kernel: { tty, machine } }) =>
        tty.kind === 'terminal' ? machine.terminal.type(encodeText('\x04')) : machine.terminal.endInput();
      return send(session, endInput, 'The end of input is on its way to the terminal.');
    },
  },
];
