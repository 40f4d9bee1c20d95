/** The machine at one step, as plain data that never changes. The debugger looks at nothing else. */

import { Psw } from '../../cpu/psw';
import type { KernelEvent } from '../../kernel/events';
import type { Area } from '../../kernel/memory/areas';
import type { HiddenPages } from '../../kernel/memory/manager';
import type { Sleeping } from '../../kernel/sched/wait-queue';
import type { SignalSet } from '../../kernel/signals/set';
import type { Suspension } from '../../kernel/swapper/suspension';
import type { Ending } from '../../kernel/tasks/ending';
import type { TaskState } from '../../kernel/tasks/state';
import type { Symbols } from '../session/symbols';
import type { Output, Tally } from './journal';
import type { KernelPath } from './kernel-path';
import type { Strand } from './stacks';

export interface Moment {
  readonly step: number;
  /** The time of the CPU that is furthest ahead. */
  readonly cycle: number;
  /** The CPU that took the last step. */
  readonly cpu: CpuRecord;
  /** Where that step began; undefined if the machine was not being watched so closely. */
  readonly from: number | undefined;
  /** The events of that step. */
  readonly events: readonly KernelEvent[];
  readonly cpus: readonly CpuRecord[];
  /** Oldest first, without the idle tasks. */
  readonly tasks: readonly TaskRecord[];
  readonly tally: Tally;
  readonly output: Output;
  readonly kernelSymbols: Symbols;
  readonly memory: PhysicalMemory;
  /** Which version of `memory` is this moment's. */
  readonly stores: number;
}

export interface PhysicalMemory {
  /** The aligned word at an address, as it was when there had been that many stores. */
  wordAt(address: number, stores: number): number;
  /** The same for a page that no page table leads to. Past the end of the result are zeros. */
  hiddenPage(pages: HiddenPages | 'swap', index: number, stores: number): Uint8Array;
}

/** Its strand is that of `task`, whose own record is brought up to date only in the kernel. */
export interface CpuRecord extends Strand {
  readonly id: number;
  readonly x: readonly number[];
  readonly pc: number;
  readonly psw: number;
  readonly cycle: number;
  readonly instret: number;
  readonly halted: boolean;
  readonly control: ControlRegisters;
  readonly task: TaskRecord;
  readonly needResched: string | undefined;
}

export const CONTROL_REGISTERS = [
  'sepc',
  'scause',
  'stval',
  'stvec',
  'sscratch',
  'sie',
  'sip',
  'satp',
] as const;
export type ControlRegisters = Readonly<Record<(typeof CONTROL_REGISTERS)[number], number>>;

export interface TaskRecord extends Strand {
  readonly tid: number;
  readonly pid: number;
  readonly parent: number;
  readonly name: string;
  readonly state: TaskState;
  readonly reason: string;
  readonly since: number;
  readonly isKernelThread: boolean;
  readonly isHosted: boolean;
  readonly cpu: number;
  readonly schedClass: string | undefined;
  readonly priority: number;
  readonly nice: number;
  readonly vruntime: number;
  readonly cpuTime: number;
  readonly sleep: Sleeping['kind'] | undefined;
  /** What Linux's WCHAN column would show. */
  readonly channel: string | undefined;
  readonly deadline: number;
  readonly pending: SignalSet;
  readonly blocked: SignalSet;
  readonly ending: Ending | undefined;
  /** The saved registers. They are stale while the task is on a CPU, and so is `pc` in user mode. */
  readonly x: readonly number[];
  readonly pc: number;
  readonly psw: number;
  readonly path: KernelPath | undefined;
  readonly trap: KernelEvent<'trap'> | undefined;
  readonly syscall: KernelEvent<'syscall'> | undefined;
  /** The path of its executable; undefined if it has no address space. */
  readonly program: string | undefined;
  readonly symbols: Symbols | undefined;
  /** The frame of its root page table. */
  readonly pageTable: number | undefined;
  readonly areas: readonly Area[];
  readonly suspension: Suspension | undefined;
}

export function inUserMode({ psw }: CpuRecord): boolean {
  return !(psw & Psw.KERNEL);
}

export function findTask({ tasks }: Pick<Moment, 'tasks'>, tid: number): TaskRecord | undefined {
  return tasks.find((task) => task.tid === tid);
}

/** The CPU that has the task's registers, if any. */
export function cpuOf({ cpus }: Pick<Moment, 'cpus'>, task: TaskRecord): CpuRecord | undefined {
  return cpus[task.cpu]?.task === task ? cpus[task.cpu] : cpus.find((cpu) => cpu.task === task);
}

export function eventOf<Kind extends KernelEvent['kind']>(
  { events }: Moment,
  kind: Kind,
): KernelEvent<Kind> | undefined {
  return events.find((event): event is KernelEvent<Kind> & KernelEvent => event.kind === kind);
}
