/** One plain sentence on what the last step did, and why. */
import { FORMATS } from '../../../cpu/isa/formats';
import { decode } from '../../../cpu/isa/instructions';
import { REGISTER_NAMES, Reg } from '../../../cpu/isa/registers';
import { Psw } from '../../../cpu/psw';
import { Clone } from '../../../kernel/abi/flags';
import { signalName } from '../../../kernel/abi/signals';
import { findSyscall } from '../../../kernel/abi/syscalls';
import type { EventKind, InterruptSource, KernelEvent } from '../../../kernel/events';
import type { Ending } from '../../../kernel/tasks/ending';
import { hex } from '../../../kernel/text';
import { eventOf, findTask, type Moment } from '../../replay/moment';
import { counted } from '../../wording';
import { INSTRUCTION_SIZE, Scope } from '../scope';
import { briefInstructionAt, callText, natural, resultText, stepText, taskName } from './values';

interface Context {
  readonly scope: Scope;
  readonly who: (tid: number) => string;
}

type Teller<Kind extends EventKind> = (event: KernelEvent<Kind>, context: Context) => string;

const SOURCES: Readonly<Record<InterruptSource, string>> = {
  timer: 'the clock',
  terminal: 'the terminal',
  disk: 'the disk',
  operator: 'the debugger',
  power: 'the power button',
  reschedule: 'another CPU, which has work for this one',
  tlb: 'another CPU, which has changed a mapping',
};

const PAGE_OUTCOMES: Readonly<Record<string, string>> = {
  unmapped: 'is in no area of the process, so the kernel cannot repair the fault',
  forbidden: 'does not allow this access, so the kernel cannot repair the fault',
  'disk error': 'is in swap, and the disk could not read it',
};

const SIGNAL_OUTCOMES = {
  pending: 'and is pending until it takes it',
  ignored: 'which ignores it',
  merged: 'which had it pending already',
};

const ACTIONS = {
  handler: 'has a handler for it',
  ignore: 'ignores it',
  stop: 'has no handler for it, so it stops',
  terminate: 'has no handler for it, so it must die',
};

/** The most telling first: of a step's events, only the first that is listed here is told. */
const TELLERS: { readonly [Kind in EventKind]?: Teller<Kind> } = {
  trap: tellTrap,
  sret: ({ to, pid, pc }, { scope, who }) =>
    to === 'user'
      ? `Mode switch: sret cleared the mode bit, and ${who(pid)} goes on in user mode at ${scope.named(pc)}.`
      : `sret went back to ${pid === 0 ? 'the idle loop' : 'the interrupted kernel work'}, so the mode is still kernel.`,
  switch: ({ from, to, why }, { who }) =>
    `Process switch: the CPU went from ${who(from)} to ${who(to)}: ${why}.`,
  exit: (event, { who }) => `${who(event.pid)} begins to end: it ${endingText(event)}.`,
  fork: ({ pid, child, flags }, { who }) =>
    `${who(pid)} has a new ${flags & Clone.CLONE_THREAD ? 'thread' : 'child'}, ${who(child)}, which is ready to run.`,
  exec: ({ pid, path }) => `pid ${pid} is now the program ${path}, with new memory and registers.`,
  'signal-delivered': ({ pid, signal, action }, { who }) =>
    `${who(pid)} takes ${signalName(signal)}, and ${ACTIONS[action]}.`,
  signal: ({ task, signal, outcome, fault }, { who }) =>
    fault
      ? `The kernel sent ${signalName(signal)} to ${who(task)}: ${fault.description}.`
      : `${signalName(signal)} was sent to ${who(task)}, ${SIGNAL_OUTCOMES[outcome]}.`,
  'syscall-return': ({ name, result }) => `${name} is done, and its result, ${resultText(result)}, is in a0.`,
  syscall: (event) =>
    `a7 is ${event.number}, so the kernel ran ${callText(event)}: ${findSyscall(event.number)?.summary ?? 'there is no such call'}.`,
  'page-fault': ({ address, outcome }) =>
    `The page of ${hex(address)} ${PAGE_OUTCOMES[outcome] ?? `is mapped now (${outcome}), so the instruction can be tried again`}.`,
  'oom-kill': ({ process }, { who }) =>
    `Memory has run out, so the swapper kills ${who(process)}, the largest process.`,
  suspend: ({ process, why }, { who }) => `${who(process)} is suspended: ${why}.`,
  resume: ({ process, why }, { who }) => `${who(process)} is resumed: ${why}.`,
  admit: ({ process, why }, { who }) => `${who(process)}, a batch job, is admitted: ${why}.`,
  swap: ({ direction, pages, failed }) =>
    `The disk has ${failed ? 'failed to move' : 'moved'} ${counted(pages, 'page')} ${direction === 'in' ? 'from' : 'to'} the swap area.`,
  reap: ({ task }) => `The control block of task ${task} was freed, and its id can be used again.`,
  state: ({ task, from, to, why }, { who }) => `${who(task)} went from ${from} to ${to}: ${why}.`,
  pick: ({ task, class: name, why }, { who }) => `The ${name} class chose ${who(task)}: ${why}.`,
  migrate: ({ task, fromCpu, toCpu, why }, { who }) =>
    `${who(task)} moved from CPU ${fromCpu} to CPU ${toCpu}: ${why}.`,
  'need-resched': ({ task, why }, { who }) => `NEED_RESCHED is set, so ${who(task)} must give way: ${why}.`,
  interrupt: ({ source }) => `The kernel found that the interrupt came from ${SOURCES[source]}.`,
  step: (event) => `The kernel has come to ${stepText(event)}.`,
};

export function narrate(moment: Moment): string {
  const scope = new Scope(moment);
  const who = (tid: number): string => {
    const task = tid === scope.task.tid ? scope.task : findTask(moment, tid);
    return task ? taskName(task) : tid === 0 ? 'the idle task' : `pid ${tid}`;
  };
  for (const kind of Object.keys(TELLERS) as EventKind[]) {
    const event = eventOf(moment, kind);
    const sentence = event && (TELLERS[kind] as Teller<EventKind>)(event, { scope, who });
    if (sentence) return sentence.replace(/^(the|thread) /, (word) => word[0].toUpperCase() + word.slice(1));
  }
  return scope.inUserMode ? tellInstruction(scope) : tellKernelInstruction(scope);
}

export function endingText({ code, signal, reason, fault }: Ending): string {
  if (reason === 'another thread') return 'was ended by another thread';
  if (signal === 0) return `exited with status ${code}`;
  return `was killed by ${signalName(signal)}${fault ? `: ${fault.description}` : ''}`;
}

function tellTrap(
  { cause, interrupt, from, pc, value, pid }: KernelEvent<'trap'>,
  { scope, who }: Context,
): string {
  if (scope.inUserMode)
    return `The program ran ebreak at ${scope.named(pc)}, and the debugger took the trap.`;
  if (from === 'kernel')
    return `The ${cause} ${pid === 0 ? 'woke the idle CPU' : 'broke into the kernel'}, which was in kernel mode already.`;
  const effect = 'so the CPU saved pc in sepc, set the mode bit and jumped to stvec';
  if (interrupt) return `Mode switch: the ${cause} came while ${who(pid)} ran, ${effect}.`;
  if (cause === 'user ecall')
    return `Mode switch: ecall asks for ${findSyscall(scope.x[Reg.a7])?.name ?? 'the kernel'}, ${effect}.`;
  if (cause.endsWith('page fault'))
    return `Mode switch: a ${cause}, as the page table does not allow it at ${hex(value)}, ${effect}.`;
  return `Mode switch: the instruction trapped (${cause}), ${effect}.`;
}

function tellKernelInstruction(scope: Scope): string {
  if (scope.moment.step === 0) return 'The machine has just been switched on.';
  if (scope.cpu?.halted) return 'No task is ready, so the CPU has halted in wfi until an interrupt comes.';
  const label = scope.labelAt(scope.pc);
  if (label === 'in_kernel')
    return "The trap stub ran, in kernel mode; its kcall enters the kernel's own code next.";
  if (label === 'trap_return')
    return 'The kernel is done: sepc and the PSW are set for the sret that comes next.';
  return 'No task is ready, so the CPU is in its idle loop.';
}

function tellInstruction(scope: Scope): string {
  const { from } = scope.moment;
  const text = from === undefined ? undefined : briefInstructionAt(scope, from);
  if (from === undefined || !text) return `${taskName(scope.task)} has come to ${scope.named(scope.pc)}.`;
  return `Ran ${text}${effectOf(scope, from)}.`;
}

function effectOf(scope: Scope, from: number): string {
  const decoded = decode(scope.read(from));
  if (!decoded) return '';
  const { spec, rd, rs1, rs2, imm } = decoded;
  const target = scope.labelAt(scope.pc) ?? hex(scope.pc);
  if (spec.mnemonic === 'hcall') return ': the TypeScript body of the program chose its next system call';
  if (spec.mnemonic === 'burn') return ': it stands for computing, and counts the cycles down in a1 and a0';
  if (spec.mnemonic.startsWith('cmp')) {
    const codes = (['N', 'Z', 'C', 'V'] as const).map(
      (code) => `${code}=${Number((scope.psw & Psw[code]) !== 0)}`,
    );
    return `: the condition codes are now ${codes.join(' ')}`;
  }
  if (spec.format === 'branch' || spec.format === 'conditionBranch')
    return scope.pc === from + INSTRUCTION_SIZE
      ? ': the condition is false, so it did not branch'
      : ': the condition is true, so it branched';
  if (spec.mnemonic === 'jal' || spec.mnemonic === 'jalr') {
    if (rd !== 0) return `: it called ${target}, with the return address in ${REGISTER_NAMES[rd]}`;
    return `: it ${spec.mnemonic === 'jalr' && rs1 === Reg.ra ? 'returned' : 'jumped'} to ${target}`;
  }
  if (spec.format === 'store') {
    const mask = { sb: 0xff, sh: 0xffff }[spec.mnemonic as string] ?? -1;
    return `: it stored ${natural(scope.x[rs2] & mask)} at ${scope.named(scope.x[rs1] + imm)}`;
  }
  const hasResult = rd !== 0 && (FORMATS[spec.format].operands as readonly string[]).includes('rd');
  return hasResult ? `: ${REGISTER_NAMES[rd]} is now ${natural(scope.x[rd])}` : '';
}
