/** The core scheduler: run queues, accounting and NEED_RESCHED. Policy belongs to the classes. */
import { assert } from '../errors';
import type { Processor, Processors } from '../processors';
import { inWords, type Reason } from '../reason';
import { type Reports, setState } from '../tasks/state';
import type { Task } from '../tasks/task';
import { TICK_CYCLES, type Timers } from '../time/timers';
import {
  type Choice,
  type ClassQueue,
  type EnqueueReason,
  firstWaiting,
  type Migration,
  type Moment,
  type SchedClass,
} from './class';
import type { ClassOrder } from './class-order';
import { IdealTicks } from './ideal-ticks';
import { endErrand, startErrand } from './job-class';
import { Prefetcher } from './prefetch';
import { SwitchCost } from './switch-cost';
import type { Tunables } from './tunables';

export class Scheduler {
  readonly switchCost: SwitchCost;
  private readonly idealTicks: IdealTicks | undefined;
  private readonly prefetcher = new Prefetcher();
  /** By CPU. */
  private readonly ticksSinceBalance: number[];

  constructor(
    private readonly processors: Processors,
    private readonly reports: Reports,
    private readonly timers: Timers,
    readonly tunables: Tunables,
    readonly order: ClassOrder,
  ) {
    this.switchCost = new SwitchCost(processors);
    this.idealTicks = processors.isIdeal ? new IdealTicks(this, processors, timers) : undefined;
    this.ticksSinceBalance = processors.all.map(() => 0);
    for (const { idle } of processors.all) {
      idle.scheduling.schedClass = order.all.at(-1);
      idle.scheduling.picked = true;
    }
  }

  get classes(): readonly SchedClass[] {
    return this.order.all;
  }

  classOf(task: Task): SchedClass {
    return task.scheduling.schedClass ?? this.classFor(task);
  }

  /** Puts a task that has become ready on the run queue of the CPU that suits it. */
  activate(task: Task, reason: EnqueueReason): void {
    this.enqueue(this.classOf(task).balancer.place(task, reason), reason);
  }

  /** Takes a task off its run queue. */
  deactivate(task: Task): void {
    const processor = this.processorOf(task);
    this.charge(processor);
    this.queueOf(task).dequeue(task);
    processor.runnable--;
    task.scheduling.schedClass = undefined;
    task.scheduling.picked = false;
    if (task.state !== 'ready' && task.state !== 'running') task.scheduling.isOnErrand = false;
    if (task.state !== 'zombie') return;
    task.scheduling.customClass?.forget?.(task);
    this.prefetcher.forget(task);
  }

  /** Returns the task that was running to those that wait. */
  putBack(task: Task): void {
    const { scheduling } = task;
    if (!scheduling.allows(scheduling.cpu)) {
      this.deactivate(task);
      this.activate(task, 'moved');
    } else if (scheduling.picked) {
      scheduling.picked = false;
      this.queueOf(task).enqueue(task, scheduling.yielded ? 'yielded' : 'preempted');
    }
    scheduling.yielded = false;
    if (task.signals.needsCheck) startErrand(this, task);
  }

  /** Asks each class in turn. The first that has a task decides. */
  pick(processor: Processor): Choice {
    const { events } = this.reports;
    for (const schedClass of this.order.on(processor.id)) {
      this.balance(schedClass, processor, 'before pick');
      const choice = schedClass.queues[processor.id].pickNext();
      if (!choice) continue;
      const { task, why } = choice;
      task.scheduling.picked = true;
      this.prefetcher.notice(task, processor);
      if (events.wanted.pick)
        events.emit({ kind: 'pick', task: task.tid, class: schedClass.name, why: inWords(why, task) });
      this.balance(schedClass, processor, 'after pick');
      return choice;
    }
    assert(false, 'the idle class always answers');
  }

  /** A task that has changed CPU starts by paying for its cold caches. */
  startRunning(processor: Processor, task: Task, why: Reason): void {
    const { scheduling } = task;
    this.charge(processor);
    scheduling.waitTime += processor.cpu.cycle - task.stateSince;
    scheduling.turns++;
    this.switchCost.begin(processor, task);
    setState(this.reports, task, 'running', why);
    if ((scheduling.warmCpu ?? processor.id) !== processor.id)
      this.processors.spend(this.tunables.migrationPenalty);
    scheduling.warmCpu = processor.id;
    this.timers.setTicking(processor, processor.runnable > 0);
    this.idealTicks?.ask(processor, task);
  }

  /** Brings the current task's CPU time up to date. */
  charge(processor: Processor): void {
    const { cpu, current: task, charged } = processor;
    const { isIdeal, now } = this.processors;
    // An ideal CPU's counters stand still during a burst, and all its time but a switch's is the task's own.
    const cycles = (isIdeal ? now : cpu.cycle) - charged.cycle;
    const userCycles = isIdeal
      ? Math.max(0, Math.min(cycles, now - this.switchCost.endsAt(processor)))
      : cpu.userCycles - charged.userCycles;
    charged.cycle += cycles;
    charged.userCycles += userCycles;
    if (task === processor.idle) return;
    task.usage.addTime(userCycles, cycles - userCycles);
    task.process.usage.addTime(userCycles, cycles - userCycles);
    if (task.scheduling.nice > 0) processor.niceCycles += userCycles;
    if (task.scheduling.picked) this.queueOf(task).charge(task, isIdeal ? userCycles : cycles);
  }

  /** The periodic scheduler. It only keeps accounts and sets NEED_RESCHED: switching waits for a safe point. */
  tick(processor: Processor): void {
    const { current, id } = processor;
    this.charge(processor);
    if (current.scheduling.isOnErrand) endErrand(this, current);
    this.order.tick(id, this.classOf(current));
    if (current.scheduling.picked) {
      const why = this.queueOf(current).tick(current) ?? this.outranked(processor);
      if (why) this.requestReschedule(processor, why);
    }
    const isDue = ++this.ticksSinceBalance[id] * TICK_CYCLES >= this.tunables.balancePeriod;
    if (isDue) this.ticksSinceBalance[id] = 0;
    for (const schedClass of this.classes) {
      this.balance(schedClass, processor, 'tick');
      if (isDue) this.balance(schedClass, processor, 'periodic');
    }
    this.idealTicks?.ask(processor, current, 'just ticked');
  }

  requestReschedule(processor: Processor, why: Reason): void {
    const { current } = processor;
    // A CPU that is between tasks is about to choose anyway.
    if (processor.needResched || current.state !== 'running') return;
    processor.needResched = why;
    const { events } = this.reports;
    if (events.wanted['need-resched'])
      events.emit({ kind: 'need-resched', task: current.tid, why: inWords(why, current) });
    this.processors.interrupt(processor);
  }

  /** Every change of a task's policy, priority or affinity goes through here, so that its queue can follow. */
  change(task: Task, why: string, edit: () => void): void {
    const { scheduling } = task;
    const oldPriority = scheduling.priority;
    // The time that it has had so far counts at the old weight.
    this.charge(this.processorOf(task));
    const { customClass } = scheduling;
    edit();
    const { policy, nice, priority, schedClass } = scheduling;
    this.reports.events.emit({ kind: 'priority', task: task.tid, policy, nice, priority, why });
    if (schedClass === this.classFor(task)) this.updateInQueue(task, why, priority > oldPriority);
    else if (schedClass) this.changeClass(task, why);
    if (customClass !== this.classOf(task) && !scheduling.isOnErrand) customClass?.forget?.(task);
  }

  /** Queues a task afresh, because the group that it belongs in may have changed. */
  regroup(task: Task): void {
    if (task.scheduling.schedClass) this.change(task, 'its group changed', () => {});
  }

  private reconsider(processor: Processor): void {
    const rival = firstWaiting(this.queueOf(processor.current));
    if (rival) this.checkPreemption(processor, rival);
  }

  changeClass(task: Task, why: string): void {
    this.deactivate(task);
    if (task.state === 'running') {
      // Its registers are still in its CPU, so it cannot go elsewhere until that CPU has switched.
      this.requestReschedule(this.processorOf(task), why);
      this.enqueue({ task, to: this.processorOf(task), why }, 'moved');
    } else {
      this.activate(task, 'moved');
    }
  }

  /** A running task keeps its turn, unless it has become less urgent or must leave this CPU. */
  private updateInQueue(task: Task, why: string, isLessUrgent: boolean): void {
    const processor = this.processorOf(task);
    this.queueOf(task).update(task);
    if (task.state === 'running') {
      if (isLessUrgent || !task.scheduling.allows(processor.id)) this.requestReschedule(processor, why);
      return;
    }
    const migration = this.classOf(task).balancer.place(task, 'moved');
    if (migration.to === processor) this.checkPreemption(processor, task);
    else this.migrate(migration);
  }

  private migrate(migration: Migration): void {
    this.deactivate(migration.task);
    this.enqueue(migration, 'moved');
  }

  private enqueue({ task, to: processor, why }: Migration, reason: EnqueueReason): void {
    const { scheduling } = task;
    if (scheduling.cpu !== processor.id) {
      this.reports.events.emit({
        kind: 'migrate',
        task: task.tid,
        fromCpu: scheduling.cpu,
        toCpu: processor.id,
        why,
      });
      scheduling.cpu = processor.id;
      scheduling.migrations++;
    }
    this.charge(processor);
    scheduling.schedClass = this.classOf(task);
    this.queueOf(task).enqueue(task, reason);
    processor.runnable++;
    this.checkPreemption(processor, task);
    this.idealTicks?.taskJoined(scheduling.schedClass);
  }

  private checkPreemption(processor: Processor, woken: Task): void {
    const running = processor.current;
    if (!running.scheduling.picked || running.state !== 'running') return;
    const sameClass = this.classOf(woken) === this.classOf(running);
    const why = sameClass ? this.queueOf(running).preempts(woken, running) : this.outranked(processor);
    if (why && sameClass && !running.doom && this.switchCost.isUnderWay(processor))
      this.timers.startCall(this.switchCost.endsAt(processor), () => this.reconsider(processor));
    else if (why) this.requestReschedule(processor, why);
    // A throttled task wakes no CPU, but the tick must run to notice when the throttling ends.
    else this.timers.setTicking(processor, true);
  }

  /** Whether a class above that of the current task has a task that could run. */
  private outranked({ current, id }: Processor): string | undefined {
    const own = this.classOf(current);
    for (const schedClass of this.order.on(id)) {
      if (schedClass === own) break;
      const task = firstWaiting(schedClass.queues[id]);
      if (task) return `pid ${task.tid} is ready, and the ${schedClass.name} class ranks above ${own.name}`;
    }
    return undefined;
  }

  private balance({ balancer }: SchedClass, processor: Processor, moment: Moment): void {
    if (this.processors.all.length === 1) return;
    for (const migration of balancer.balance(processor, moment)) this.migrate(migration);
  }

  private classFor(task: Task): SchedClass {
    for (const schedClass of this.classes) if (schedClass.accepts(task)) return schedClass;
    assert(false, 'some class accepts every task');
  }

  processorOf(task: Task): Processor {
    return this.processors.all[task.scheduling.cpu];
  }

  queueOf(task: Task): ClassQueue {
    return this.classOf(task).queues[task.scheduling.cpu];
  }
}
