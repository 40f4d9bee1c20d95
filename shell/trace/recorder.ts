/** Writes down what the CPUs execute: the programs' instructions, the kernel's work, and the dispatcher between them. */
import { PAGE_SIZE } from '../../cpu/bus';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import { KERNEL_BASE } from '../../kernel/memory/layout';
import type { Processor } from '../../kernel/processors';
import { Switch } from '../../kernel/steps';
import type { Task } from '../../kernel/tasks/task';
import type { Session } from '../session/session';
import { describeEvent } from '../ui/views/event-text';
import { withoutControls } from '../wording';
import { Lane, type Row } from './lane';

export interface TraceOptions {
  /** The instructions to keep at each end of a run. With Infinity nothing is folded. */
  readonly context: number;
  /** Show the trap stub and every kernel step, not only what came of them. */
  readonly showsKernel: boolean;
  /** Trace this process alone, thread by thread, instead of the CPUs. */
  readonly pid: number | undefined;
  readonly mostSwitches: number;
  readonly mostInstructions: number;
  /** The thread that asked for the trace. Its own system calls are left out. */
  readonly observer: number;
}

export const MOST_ROWS = 20_000;

/** The events that are worth a row, and how each begins. */
const NEWS: Readonly<Partial<Record<KernelEvent['kind'], string>>> = {
  syscall: 'system call ',
  'page-fault': 'page fault at ',
  interrupt: 'interrupt: ',
  'signal-delivered': 'delivers ',
  fork: '',
  exec: 'starts ',
  exit: '',
};

/** And those that are worth one only when the kernel's steps are shown. */
const DETAILS: typeof NEWS = { step: '', 'need-resched': 'sets NEED_RESCHED: ' };

const watchers = new WeakMap<Processor, Set<() => void>>();

/** A CPU has one hook, which every trace under way shares. Returns the function that stops watching. */
function watchInstructions(processor: Processor, watcher: () => void): () => void {
  const all = watchers.get(processor) ?? new Set();
  watchers.set(processor, all.add(watcher));
  processor.cpu.beforeInstruction = () => {
    for (const each of all) each();
  };
  return () => {
    all.delete(watcher);
    if (all.size === 0) processor.cpu.beforeInstruction = undefined;
  };
}

export class TraceRecorder {
  /** By CPU; or by thread, if one process is traced. */
  readonly lanes = new Map<number, Lane>();
  instructions = 0;
  switches = 0;
  /** The limit that has ended the trace, if one has. */
  limitReached: 'switches' | 'instructions' | 'rows' | undefined;
  private readonly kernel: Kernel;
  private readonly names = new WeakMap<Task, { readonly name: string; readonly label: string }>();
  /** A clock interrupt, until it is known whether anything comes of it. */
  private readonly quietTicks = new Map<Lane, Row>();
  private stops: (() => void)[] = [];

  constructor(
    private readonly session: Session,
    private readonly options: TraceOptions,
    private readonly onLimit: () => void,
  ) {
    this.kernel = session.kernel;
  }

  start(): void {
    const { processors, events } = this.kernel;
    this.stops = [
      ...processors.all.map((processor) => watchInstructions(processor, () => this.instruction(processor))),
      events.subscribe((event) => this.event(event)),
    ];
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) stop();
  }

  private laneOf({ id, current }: Processor): Lane | undefined {
    const { pid, context } = this.options;
    if (pid !== undefined && current.process.pid !== pid) return undefined;
    const key = pid === undefined ? id : current.tid;
    const lane = this.lanes.get(key) ?? new Lane(`${pid === undefined ? 'CPU' : 'Thread'} ${key}`, context);
    this.lanes.set(key, lane);
    return lane;
  }

  private instruction(processor: Processor): void {
    const { cpu, current } = processor;
    const { pc, cycle, inUserMode } = cpu;
    const { inKernel, idle } = this.kernel.entryPoints;
    // kcall stands for the kernel's steps, which have rows of their own.
    if (!inUserMode && pc !== idle && (pc === inKernel || !this.options.showsKernel)) return;
    const lane = current.tid === this.options.observer ? undefined : this.laneOf(processor);
    const word = this.wordAt(current, pc);
    if (!lane || word === undefined) return;
    const who = inUserMode || pc === idle ? this.label(current) : 'kernel';
    const symbols = inUserMode ? this.session.symbolsOf(current) : this.session.kernelSymbols;
    const row = { kind: 'instruction', cycle, who, pc, word, symbols } as const;
    if (inUserMode) {
      lane.execute(row);
      if (++this.instructions >= this.options.mostInstructions) this.reach('instructions');
      else if (lane.size >= MOST_ROWS) this.reach('rows');
    } else this.add(lane, row);
  }

  /** Undefined if the fetch is about to fault. */
  private wordAt({ addressSpace }: Task, pc: number): number | undefined {
    const { bus } = this.kernel.machine;
    if (!this.kernel.machine.active.inUserMode) return bus.read(pc - KERNEL_BASE, 4);
    const frame = pc < KERNEL_BASE ? addressSpace?.table.frameAt(pc) : undefined;
    return frame === undefined ? undefined : bus.read(frame * PAGE_SIZE + (pc % PAGE_SIZE), 4);
  }

  private event(event: KernelEvent): void {
    const { pid, observer, mostSwitches } = this.options;
    const processor = this.kernel.processors.here;
    if (event.kind === 'switch' && (pid === undefined || this.lanes.has(event.from))) {
      const lane = this.lanes.get(event.cpu);
      const text = `${this.label(processor.current)} runs: ${asIt(event.why, event.to)}`;
      if (lane && pid === undefined) this.add(lane, { kind: 'rule', text });
      this.switches++;
    }
    const lane = this.laneOf(processor);
    if (!lane) return;
    const isDispatcher =
      event.kind === 'step' && (event.path === 'process_switch' || event.path === 'schedule');
    if (isDispatcher && event.title === Switch.save.title && this.switches >= mostSwitches)
      this.reach('switches');
    else if (isDispatcher) this.dispatcherStep(lane, event, processor);
    else if (event.kind === 'sret' && this.quietTicks.delete(lane)) lane.tick();
    else if (event.pid !== observer) this.kernelWork(lane, event);
  }

  private dispatcherStep(lane: Lane, step: KernelEvent<'step'>, processor: Processor): void {
    const { pid, showsKernel } = this.options;
    if (pid !== undefined || (step.path === 'schedule' && !showsKernel)) return;
    if (step.title === Switch.save.title) this.add(lane, { kind: 'rule', text: this.whyLeaving(processor) });
    const text = showsKernel ? describeEvent(step) : `${step.index}/${step.count} ${step.title}`;
    this.add(lane, { kind: 'work', cycle: step.cycle, who: 'dispatcher', text });
  }

  private whyLeaving({ current, idle, whyResched }: Processor): string {
    const who = this.label(current);
    if (current === idle) return 'a task is ready';
    if (current.exiting) return `${who} has ended`;
    if (current.state === 'running')
      return `${who} must give way: ${asIt(whyResched ?? 'it has yielded', current.tid)}`;
    return current.sleeping ? `${who} ${current.stateReason}` : `${who} is ${current.state}`;
  }

  private kernelWork(lane: Lane, event: KernelEvent): void {
    const { showsKernel, context } = this.options;
    const isWakeUp = event.kind === 'state' && event.to === 'ready' && event.from.endsWith('interruptible');
    const isShown = isWakeUp && event.why !== 'created';
    const start = isShown ? '' : (NEWS[event.kind] ?? (showsKernel ? DETAILS[event.kind] : undefined));
    if (start === undefined) return;
    const text = isWakeUp ? `wakes pid ${event.task}: ${event.why}` : start + describeEvent(event);
    const row = { kind: 'work', cycle: event.cycle, who: 'kernel', text } as const;
    const isTick = event.kind === 'interrupt' && event.source === 'timer';
    if (isTick && event.pid !== 0 && !showsKernel && context !== Infinity) this.quietTicks.set(lane, row);
    else this.add(lane, row);
  }

  private add(lane: Lane, row: Row): void {
    const tick = this.quietTicks.get(lane);
    if (tick) lane.add(tick);
    this.quietTicks.delete(lane);
    lane.add(row);
    if (lane.size >= MOST_ROWS) this.reach('rows');
  }

  private reach(limit: NonNullable<TraceRecorder['limitReached']>): void {
    if (this.limitReached) return;
    this.limitReached = limit;
    this.stop();
    this.onLimit();
  }

  /** Such as `5 spin`. It is asked for at every instruction, so it is remembered. */
  private label(task: Task): string {
    const { tid, name } = task;
    const known = this.names.get(task);
    if (known?.name === name) return known.label;
    const label = tid === 0 ? 'idle' : `${tid} ${withoutControls(name)}`;
    this.names.set(task, { name, label });
    return label;
  }
}

/** The scheduler's reasons name their task, which a rule has just done. */
function asIt(reason: string, tid: number): string {
  return reason.replace(new RegExp(`^pid ${tid} `), 'it ');
}
