/**
 * The scheduling class around a textbook policy. The policy sees all the CPUs at once, on its board. This
 * class tells the board what happens, and answers the core scheduler with what the board says.
 */
import { CYCLES_PER_MS } from '../../../cpu/clock';
import { Signal } from '../../abi/signals';
import type { Kernel } from '../../kernel';
import type { Processor } from '../../processors';
import { kernelSignal } from '../../signals/info';
import { signalProcess } from '../../signals/send';
import type { KernelCode } from '../../steps';
import type { Process } from '../../tasks/process';
import type { Task } from '../../tasks/task';
import type { Timer } from '../../time/timers';
import {
  type Balancer,
  type ClassQueue,
  type EnqueueReason,
  isAssignedTo,
  type Migration,
  type SchedClass,
} from '../class';
import { taskLabel } from '../describe';
import { Board } from './board';
import { Job, Thread } from './job';
import type { PolicySettings, TextbookPolicy } from './policy';

/** A quantum does not run down while the shell has the CPU, and asking about it must not swamp the shell. */
const SHORTEST_REAL_ALARM = CYCLES_PER_MS / 10;

export class TextbookClass implements SchedClass {
  readonly queues: readonly ClassQueue[];
  readonly balancer: Balancer = {
    place: (task) => this.place(task),
    balance: (processor, moment) => (moment === 'before pick' ? this.fetch(processor) : []),
  };
  private readonly board: Board;
  private readonly threads = new Map<Task, Thread>();
  private readonly jobs = new Map<Process, Job>();
  /** By CPU: the thread that it was last told to run. */
  private readonly told: (Thread | undefined)[] = [];
  /** Something has happened that the policy has not yet seen. */
  private isStale = false;
  private timer: Timer | undefined;
  /** It is changing run queue only, which is nothing to the policy. */
  private moving: Task | undefined;

  constructor(
    private readonly kernel: Kernel,
    readonly name: string,
    private readonly policy: TextbookPolicy,
    private readonly settings: PolicySettings,
  ) {
    this.board = new Board(kernel, name, policy, settings);
    this.queues = this.board.cpus.map((cpu) => this.queueFor(cpu));
  }

  accepts(task: Task): boolean {
    const isPinned = (task.scheduling.affinity?.size ?? Infinity) < this.queues.length;
    return isAssignedTo(task, this) && !(isPinned && this.policy.ignoresAffinity);
  }

  forget(task: Task): void {
    const thread = this.threads.get(task);
    if (!thread) return;
    this.threads.delete(task);
    this.board.end(thread);
    if (thread.job.threads.size === 0) this.jobs.delete(task.process);
    this.changed();
  }

  private queueFor(cpu: number): ClassQueue {
    const due = (): Task | undefined => {
      const task = this.board.running[cpu]?.task;
      return task?.state === 'ready' ? task : undefined;
    };
    return {
      enqueue: (task, reason) => this.enqueue(task, reason),
      dequeue: (task) => this.dequeue(task),
      update: (task) => this.update(task),
      pickNext: () => {
        this.decideIfQuiet();
        const task = due();
        return task?.scheduling.cpu === cpu ? { task, why: this.board.reasons[cpu] } : undefined;
      },
      charge: (task, cycles) => this.threads.get(task)?.charge(cycles),
      tick: () => undefined,
      preempts: () => undefined,
      waiting: () => [due()].filter((task) => task !== undefined),
      load: 0,
      describe: () => this.describe(cpu),
    };
  }

  private enqueue(task: Task, reason: EnqueueReason): void {
    if (task === this.moving) return;
    const thread = this.threads.get(task);
    if (reason === 'preempted') {
      // The policy did this itself, or a higher class is borrowing the CPU. Another may be waiting for the task.
      if (thread?.cpu !== undefined && thread.cpu !== task.scheduling.cpu) this.tell(thread.cpu);
      return;
    }
    if (reason !== 'yielded') this.board.join(thread ?? this.welcome(task));
    else if (thread) this.board.yieldCpu(thread);
    this.changed();
  }

  private welcome(task: Task): Thread {
    let job = this.jobs.get(task.process);
    if (!job) {
      job = new Job(task, this.board.now);
      this.jobs.set(task.process, job);
      this.board.arrive(job);
    }
    const thread = new Thread(task, job, this.settings);
    this.threads.set(task, thread);
    return thread;
  }

  private dequeue(task: Task): void {
    const thread = this.threads.get(task);
    if (!thread || task === this.moving) return;
    if (task.sleeping) thread.endBurst();
    this.board.block(thread);
    this.changed();
  }

  private update(task: Task): void {
    const thread = this.threads.get(task);
    if (thread?.cpu !== undefined && !task.scheduling.allows(thread.cpu))
      this.board.preempt(thread.cpu, { why: `the affinity of ${thread.name} excludes CPU ${thread.cpu}` });
    this.board.queue.rankAgain(this.board.now);
    this.changed();
  }

  /** The core keeps each ready task on some CPU's run queue. Which one matters only when it is to run. */
  private place(task: Task): Migration {
    const { all } = this.kernel.processors;
    const to = [all[task.scheduling.cpu], ...all].find(({ id }) => task.scheduling.allows(id)) ?? all[0];
    return { task, to, why: `its affinity excludes CPU ${task.scheduling.cpu}` };
  }

  private *fetch(to: Processor): Iterable<Migration> {
    this.decideIfQuiet();
    const task = this.board.running[to.id]?.task;
    if (task?.state !== 'ready' || task.scheduling.cpu === to.id) return;
    this.moving = task;
    yield { task, to, why: this.board.reasons[to.id] };
    this.moving = undefined;
  }

  /** The policy is asked once all that happens at this instant has happened, or the tie rules could not hold. */
  private changed(): void {
    if (!this.isStale) this.setTimer(this.board.now);
    this.isStale = true;
  }

  private setTimer(at: number): void {
    this.timer?.cancel();
    this.timer = this.kernel.timers.start(at, () => this.onTimer());
  }

  private *onTimer(): KernelCode {
    this.timer = undefined;
    this.isStale = true;
    this.decideIfQuiet();
    for (const job of this.board.condemned) {
      const [thread] = job.threads;
      this.board.condemned.delete(job);
      if (thread)
        yield* signalProcess(this.kernel, thread.task, kernelSignal(Signal.SIGKILL, 'waiting too long'));
    }
  }

  private decideIfQuiet(): void {
    if (!this.isStale) return;
    const { board } = this;
    const { timers, processors, scheduler } = this.kernel;
    this.timer?.cancel();
    this.timer = undefined;
    if (!timers.isQuiet) {
      this.setTimer(board.now);
      return;
    }
    this.isStale = false;
    for (const processor of processors.all) scheduler.charge(processor);
    board.decide();
    for (const cpu of board.cpus)
      if (board.running[cpu] !== this.told[cpu] || this.isLate(cpu)) this.tell(cpu);
    const soonest = board.now + (processors.isIdeal ? 0 : SHORTEST_REAL_ALARM);
    this.setTimer(board.condemned.size > 0 ? board.now : Math.max(soonest, board.alarmAt));
  }

  /** A thread that blocked and woke between two decisions has the same CPU again, which has gone idle. */
  private isLate(cpu: number): boolean {
    const { current, idle } = this.kernel.processors.all[cpu];
    return current === idle && this.board.running[cpu] !== undefined;
  }

  private tell(cpu: number): void {
    this.told[cpu] = this.board.running[cpu];
    this.kernel.scheduler.requestReschedule(
      this.kernel.processors.all[cpu],
      this.board.reasons[cpu] || 'a job has left',
    );
  }

  /** A queue that the CPUs share is shown under the first. */
  private describe(cpu: number): string[] {
    const { running, ready } = this.board;
    const { ranking } = this.policy;
    const waiting = ready.filter(({ home = 0 }) => home === cpu);
    const thread = running[cpu];
    if (!thread && waiting.length === 0) return ['empty'];
    const line = ({ task }: Thread, rank: number): string =>
      `${taskLabel(task)}${ranking ? `: ${ranking.show(rank)}` : ''}`;
    return [
      `${waiting.length} waiting${ranking ? `, first the one with ${ranking.merit}` : ''}`,
      ...(thread ? [`running  ${line(thread, ranking?.rank(thread, this.board.now) ?? 0)}`] : []),
      ...waiting.map((each) => line(each, ranking?.rank(each, this.board.now) ?? 0)),
    ];
  }
}
