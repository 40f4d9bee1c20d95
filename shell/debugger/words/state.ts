/** The machine's state as text. The registers and the PSW show state alone, so equal states read the same. */

import { REGISTER_NAMES } from '../../../cpu/isa/registers';
import { Psw } from '../../../cpu/psw';
import { causeName } from '../../../cpu/trap';
import { signalName } from '../../../kernel/abi/signals';
import { STATE_LETTERS } from '../../../kernel/tasks/state';
import { hex } from '../../../kernel/text';
import type { Tally } from '../../replay/journal';
import { stepsOf } from '../../replay/kernel-path';
import type { Moment, TaskRecord } from '../../replay/moment';
import { counted, withoutControls } from '../../wording';
import { INSTRUCTION_SIZE, type Scope } from '../scope';
import { instructionAt, stepText, taskName } from './values';

export interface PswBit {
  readonly mask: number;
  readonly name: string;
  readonly meanings: readonly [clear: string, set: string];
}

export const PSW_BITS: readonly PswBit[] = [
  { mask: Psw.KERNEL, name: 'mode', meanings: ['user mode', 'kernel mode'] },
  { mask: Psw.INTERRUPTS, name: 'IE', meanings: ['interrupts masked', 'interrupts enabled'] },
  { mask: Psw.PREVIOUS_KERNEL, name: 'PM', meanings: ['previous mode: user', 'previous mode: kernel'] },
  { mask: Psw.PREVIOUS_INTERRUPTS, name: 'PIE', meanings: ['previously masked', 'previously enabled'] },
  { mask: Psw.TRAP_DIVIDE, name: 'TD', meanings: ['division never traps', 'division by 0 traps'] },
  { mask: Psw.N, name: 'N', meanings: ['not negative', 'negative'] },
  { mask: Psw.Z, name: 'Z', meanings: ['not zero', 'zero'] },
  { mask: Psw.C, name: 'C', meanings: ['no carry', 'carry (no borrow)'] },
  { mask: Psw.V, name: 'V', meanings: ['no overflow', 'overflow'] },
];

export function bitValue(psw: number, { mask }: PswBit): number {
  return Number((psw & mask) !== 0);
}

export function bitNumber({ mask }: PswBit): number {
  return 31 - Math.clz32(mask);
}

export function modeName(psw: number): 'USER' | 'KERNEL' {
  return psw & Psw.KERNEL ? 'KERNEL' : 'USER';
}

export function pswLines({ psw }: Scope): string[] {
  const row = (bit: PswBit): string =>
    `  bit ${String(bitNumber(bit)).padStart(2)}  ${bit.name.padEnd(4)} ${bitValue(psw, bit)}  ${bit.meanings[bitValue(psw, bit)]}`;
  return [`psw ${hex(psw)}  ${modeName(psw)}`, ...PSW_BITS.map(row)];
}

export const TRAP_REGISTERS = ['sepc', 'scause', 'stval', 'stvec'] as const;

export function registerLine(scope: Scope, name: string): string {
  const value = scope.register(name) ?? 0;
  const label = ['pc', 'ra', 'sepc', 'stvec'].includes(name) ? scope.labelAt(value) : undefined;
  const special = { scause: causeName(value >>> 0), psw: modeName(value) }[name];
  return `${name.padEnd(9)}${hex(value)}  ${special ?? (label ? `<${label}>` : value)}`;
}

/** A task that is not on a CPU has no trap registers. */
export function registerLines(scope: Scope): string[] {
  const names = [...REGISTER_NAMES, 'pc', 'psw', ...(scope.cpu ? TRAP_REGISTERS : [])];
  return names.map((name) => registerLine(scope, name));
}

/** One line: the time, the mode, the task, and what it does next. */
export function whereLine(scope: Scope): string {
  const { moment, task, cpu } = scope;
  const onCpu = cpu && moment.cpus.length > 1 ? ` CPU ${cpu.id}` : '';
  const mode = cpu ? modeName(cpu.psw) : task.state;
  const steps = stepsOf(task.path);
  const isInSteps = steps.length > 0 && (!cpu || scope.labelAt(cpu.pc) === 'in_kernel');
  const outer = steps.slice(0, -1).map(({ path, index, count }) => `${path} ${index}/${count} > `);
  const place = isInSteps
    ? `in ${outer.join('')}${stepText(steps[steps.length - 1])}`
    : `${scope.located(scope.pc)}: ${instructionAt(scope, scope.pc) ?? 'no memory is there'}`;
  return `[cycle ${moment.cycle}${onCpu}] ${mode} ${taskName(task)} ${place}`;
}

export interface Frame {
  readonly address: number;
  /** An address inside the instruction that the frame is at, which for a caller is the call. */
  readonly at: number;
  /** The signal that interrupted this frame. */
  readonly signal?: number;
}

/** Innermost first. */
export function* framesOf(scope: Scope): Generator<Frame> {
  if (!scope.task.symbols) return;
  yield { address: scope.userPc, at: scope.userPc };
  for (let call = scope.calls; call; call = call.outer) {
    const { returnAddress: address, signal } = call;
    yield { address, signal, at: signal === undefined ? address - INSTRUCTION_SIZE : address };
  }
}

export function frameText(scope: Scope, { address, at }: Frame): string {
  const source = scope.lineAt(at);
  return `${hex(address)} in ${scope.labelAt(at) ?? '??'}${source ? ` at ${source.file}:${source.line}` : ''}`;
}

export function backtraceLines(scope: Scope, limit: number): string[] {
  const lines = stepsOf(scope.task.path)
    .reverse()
    .map((step) => `    [kernel] ${stepText(step)}`);
  if (!scope.inUserMode && scope.task.trap) lines.push(`    <trap: ${scope.task.trap.cause}>`);
  let number = 0;
  for (const frame of framesOf(scope)) {
    if (number === limit)
      return [
        ...lines,
        `(${counted((scope.calls?.depth ?? 0) + 1 - limit, 'more frame')}; "backtrace N" shows N)`,
      ];
    if (frame.signal !== undefined) lines.push(`    <signal handler called for ${signalName(frame.signal)}>`);
    lines.push(`#${String(number++).padEnd(2)} ${frameText(scope, frame)}`);
  }
  return lines.length > 0 ? lines : ['No stack.'];
}

export function taskLines(moment: Moment, marked: number): string[] {
  const row = (
    mark: string,
    numbers: readonly (number | string)[],
    state: string,
    name: string,
    note: string,
  ): string =>
    `${mark}${numbers.map((each) => String(each).padStart(5)).join(' ')} ${state.padEnd(4)} ${name.padEnd(15)} ${note}`;
  return [
    row(' ', ['PID', 'TID', 'PPID', 'NI'], 'STAT', 'COMMAND', 'STATE'),
    ...moment.tasks.map((task) => {
      const { pid, tid, parent, nice, state, name, isKernelThread } = task;
      const shown = withoutControls(isKernelThread ? `[${name}]` : name);
      return row(
        tid === marked ? '*' : ' ',
        [pid, tid, parent, nice],
        STATE_LETTERS[state],
        shown,
        stateNote(task),
      );
    }),
  ];
}

function stateNote({ state, reason, cpu, suspension }: TaskRecord): string {
  if (state === 'running') return `running on CPU ${cpu}`;
  if (reason.startsWith('waits')) return reason;
  return `${state}: ${(state === 'suspended' && suspension?.why) || reason}`;
}

export function tallySince(now: Tally, start: Tally | undefined): Tally {
  const since = (key: keyof Tally): number => now[key] - (start?.[key] ?? 0);
  return {
    modeSwitches: since('modeSwitches'),
    modeCycles: since('modeCycles'),
    processSwitches: since('processSwitches'),
    processCycles: since('processCycles'),
  };
}

export function tallyLines({ modeSwitches, modeCycles, processSwitches, processCycles }: Tally): string[] {
  const row = (kind: string, count: number, cycles: number): string =>
    `${counted(count, `${kind} switch`, `${kind} switches`)}: ${cycles} cycles${count > 0 ? `, ${Math.round(cycles / count)} each` : ''}`;
  return [row('mode', modeSwitches, modeCycles), row('process', processSwitches, processCycles)];
}
