/**
 * Reading a running machine into records. It changes nothing there, and it reuses each earlier record that
 * still holds, so that a moment costs little more than what its step changed.
 */
import type { Cpu } from '../../cpu/cpu';
import { pathOf } from '../../kernel/files/path';
import type { Processor } from '../../kernel/processors';
import type { Task } from '../../kernel/tasks/task';
import type { Session } from '../session/session';
import type { Journal, Tally } from './journal';
import type { ControlRegisters, CpuRecord, TaskRecord } from './moment';

export interface Picture {
  readonly cpus: readonly CpuRecord[];
  readonly tasks: readonly TaskRecord[];
  readonly tally: Tally;
}

export class Camera {
  private readonly records = new WeakMap<Task, TaskRecord>();
  private readonly paths = new WeakMap<object, string>();
  private last: Picture | undefined;
  private version = -1;
  private wasInKernel = true;

  constructor(
    private readonly session: Session,
    private readonly journal: Journal,
  ) {}

  take(): Picture {
    const { journal, last } = this;
    const { processors, tasks, machine } = this.session.kernel;
    // The last kernel step of a trap has no event, so a CPU in kernel mode is reason enough to look again.
    const isStale = this.version !== journal.version || this.wasInKernel || !last;
    this.version = journal.version;
    this.wasInKernel = machine.cpus.some((cpu) => !cpu.inUserMode && !cpu.halted);
    if (isStale) for (const { idle } of processors.all) this.recordTask(idle);
    this.last = {
      tasks: isStale ? Array.from(tasks, (task) => this.recordTask(task)) : last.tasks,
      cpus: processors.all.map((processor) => this.recordCpu(processor, isStale, last?.cpus[processor.id])),
      tally: isStale ? { ...journal.tally } : last.tally,
    };
    return this.last;
  }

  private recordCpu(processor: Processor, isStale: boolean, old: CpuRecord | undefined): CpuRecord {
    const { cpu, current, whyResched: needResched } = processor;
    const control = controlRegisters(cpu, old?.control);
    const task = old && !isStale ? old.task : this.recordTask(current);
    const isSame = old?.cycle === cpu.cycle && old.halted === cpu.halted && old.control === control;
    if (isSame && !isStale) return old;
    const { calls, userThread } = this.journal.trailOf(current).stacks;
    const record = {
      id: cpu.id,
      x: sameOrCopy(cpu.x, old?.x),
      pc: cpu.pc,
      psw: cpu.psw,
      cycle: cpu.cycle,
      instret: cpu.instret,
      halted: cpu.halted,
      control,
      task,
      calls,
      userThread,
      needResched,
    };
    return isSame && isEqual(record, old) ? old : record;
  }

  private recordTask(task: Task): TaskRecord {
    const old = this.records.get(task);
    const { process, scheduling, sleeping, context, addressSpace } = task;
    const { stacks, path, trap, syscall } = this.journal.trailOf(task);
    const pending = task.signals.pending.set;
    const record: TaskRecord = {
      tid: task.tid,
      pid: process.pid,
      parent: process.parent.process.pid,
      name: task.name,
      state: task.state,
      reason: task.stateReason,
      since: task.stateSince,
      isKernelThread: task.isKernelThread,
      isHosted: task.hosted !== undefined,
      cpu: scheduling.cpu,
      schedClass: scheduling.schedClass?.name,
      priority: scheduling.priority,
      nice: scheduling.nice,
      vruntime: scheduling.entity.vruntime,
      cpuTime: task.usage.cpuTime,
      sleep: sleeping?.kind,
      channel: sleeping?.queues[0].channel,
      deadline: sleeping?.deadline ?? Infinity,
      pending: process.pending.set === 0n ? pending : pending | process.pending.set,
      blocked: task.signals.blocked,
      ending: process.ending ?? task.ending,
      x: sameOrCopy(context.x, old?.x),
      pc: context.pc,
      psw: context.psw,
      calls: stacks.calls,
      userThread: stacks.userThread,
      path,
      trap,
      syscall,
      program: this.programOf(task),
      symbols: this.session.symbolsOf(task),
      suspension: process.suspension,
      pageTable: addressSpace?.table.root,
      areas: sameOrCopy(addressSpace?.areas.all ?? [], old?.areas),
    };
    if (old && isEqual(record, old)) return old;
    this.records.set(task, record);
    return record;
  }

  private programOf({ addressSpace }: Task): string | undefined {
    const location = addressSpace?.executable.location;
    if (location && !this.paths.has(location)) this.paths.set(location, pathOf(location));
    return location && this.paths.get(location);
  }
}

function controlRegisters(cpu: Cpu, old: ControlRegisters | undefined): ControlRegisters {
  const { sepc, scause, stval, stvec, sscratch, sie, pendingLines: sip } = cpu;
  const { satp } = cpu.mmu;
  const isSameTrap = old?.sepc === sepc && old.scause === scause && old.stval === stval;
  const isSame = isSameTrap && old.sscratch === sscratch && old.sip === sip && old.satp === satp;
  return isSame && old.stvec === stvec && old.sie === sie
    ? old
    : { sepc, scause, stval, stvec, sscratch, sie, sip, satp };
}

function isEqual<Fields extends object>(first: Fields, second: Fields): boolean {
  for (const key in first) if (first[key] !== second[key]) return false;
  return true;
}

function sameOrCopy<Item>(items: ArrayLike<Item>, old: readonly Item[] | undefined): readonly Item[] {
  if (old?.length !== items.length) return Array.from(items);
  let copy: Item[] | undefined;
  for (let index = 0; index < old.length; index++) {
    if (items[index] === old[index]) continue;
    copy ??= old.slice();
    copy[index] = items[index];
  }
  return copy ?? old;
}
