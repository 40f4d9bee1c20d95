/** One task at one moment: its registers, its memory, and the names for places in its program. */
import { registerNumber } from '../../cpu/isa/registers';
import { Psw, SSTATUS_BITS } from '../../cpu/psw';
import { KERNEL_BASE } from '../../kernel/memory/layout';
import { hex } from '../../kernel/text';
import type { Call } from '../replay/calls';
import { areaAt, readMemory } from '../replay/memory';
import {
  CONTROL_REGISTERS,
  type ControlRegisters,
  type CpuRecord,
  cpuOf,
  inUserMode,
  type Moment,
  type TaskRecord,
} from '../replay/moment';
import type { SourceLine, Symbols } from '../session/symbols';
import { refuse } from './errors';

export const INSTRUCTION_SIZE = 4;
/** What an expression can name besides the general registers. */
export const OTHER_REGISTERS = [
  'pc',
  'psw',
  'sstatus',
  ...CONTROL_REGISTERS,
  'cycle',
  'instret',
  'pid',
  'tid',
  'cpu',
];

export class Scope {
  /** Undefined if the task is not on a CPU. Then its registers are the saved ones. */
  readonly cpu: CpuRecord | undefined;

  constructor(
    readonly moment: Moment,
    readonly task: TaskRecord = moment.cpu.task,
  ) {
    this.cpu = cpuOf(moment, task);
  }

  get inUserMode(): boolean {
    return this.cpu !== undefined && inUserMode(this.cpu);
  }

  get x(): readonly number[] {
    return (this.cpu ?? this.task).x;
  }

  get pc(): number {
    return (this.cpu ?? this.task).pc >>> 0;
  }

  get psw(): number {
    return this.cpu?.psw ?? this.task.psw | Psw.INTERRUPTS | Psw.PREVIOUS_INTERRUPTS;
  }

  get control(): ControlRegisters {
    return (this.cpu ?? this.moment.cpu).control;
  }

  get calls(): Call | undefined {
    return (this.cpu ?? this.task).calls;
  }

  get userThread(): number | undefined {
    return (this.cpu ?? this.task).userThread;
  }

  /** Where the program is: the next instruction, or in the kernel the one that trapped. */
  get userPc(): number {
    return this.inUserMode ? this.pc : (this.task.trap?.pc ?? this.task.pc) >>> 0;
  }

  register(name: string): number | undefined {
    const number = registerNumber(name);
    if (number !== undefined) return this.x[number];
    const { cycle, instret, id } = this.cpu ?? this.moment.cpu;
    const { pc, psw, task } = this;
    if (name === 'pc') return pc | 0;
    const others = {
      ...this.control,
      psw,
      sstatus: psw & SSTATUS_BITS,
      pid: task.pid,
      tid: task.tid,
      cpu: id,
    };
    // The counters keep their full width, so that they can be compared with a late cycle.
    if (name === 'cycle' || name === 'instret') return { cycle, instret }[name];
    return Object.hasOwn(others, name) ? others[name as keyof typeof others] | 0 : undefined;
  }

  peek(address: number, width = 4): number | undefined {
    return readMemory(this.moment, this.task, address >>> 0, width);
  }

  read(address: number, width = 4): number {
    const reason = this.task.pageTable === undefined ? `: ${this.task.name} has no memory now` : '';
    return this.peek(address, width) ?? refuse(`Cannot access memory at address ${hex(address)}${reason}.`);
  }

  symbolsAt(address: number): Symbols | undefined {
    return address >>> 0 >= KERNEL_BASE ? this.moment.kernelSymbols : this.task.symbols;
  }

  lineAt(address: number): SourceLine | undefined {
    return this.symbolsAt(address)?.lineAt(address >>> 0);
  }

  labelAt(address: number): string | undefined {
    const label = this.symbolsAt(address)?.labelAt(address >>> 0);
    return label ?? (areaAt(this.task, address >>> 0)?.name === '[vdso]' ? 'signal_return' : undefined);
  }

  /** `0x00010094 <loop+8>` */
  named(address: number): string {
    const label = this.labelAt(address);
    return label ? `${hex(address)} <${label}>` : hex(address);
  }

  /** `0x00010094 <loop+8> at spin.s:12` */
  located(address: number): string {
    const source = this.lineAt(address);
    return source ? `${this.named(address)} at ${source.file}:${source.line}` : this.named(address);
  }
}

/** Whether the last step brought a CPU to its instruction, as opposed to back to one that a trap had put off. */
export function hasArrived({ cpu, events }: Moment): boolean {
  if (!events.some(({ kind }) => kind === 'sret')) return true;
  return cpu.task.trap?.pc !== cpu.pc;
}
