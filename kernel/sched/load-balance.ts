/** Load balancing, for the classes that share CPUs by weight. It leaves a task where it is unless that costs something. */
import type { Processor, Processors } from '../processors';
import type { Task } from '../tasks/task';
import {
  type Balancer,
  canMove,
  type EnqueueReason,
  hasWaiting,
  type Migration,
  type Moment,
  type SchedClass,
} from './class';
import type { Tunables } from './tunables';

/** How many of a queue's tasks one look considers, so that balancing never scans them all. */
const SEARCH_LIMIT = 32;

export class LoadBalancer implements Balancer {
  constructor(
    private readonly processors: Processors,
    private readonly tunables: Tunables,
    /** Every class, since the tasks of all of them make a CPU busy. */
    private readonly classes: readonly SchedClass[],
    private readonly loadOf: (task: Task) => number,
  ) {}

  place(task: Task, reason: EnqueueReason): Migration {
    const { scheduling } = task;
    const last = this.processors.all[scheduling.cpu];
    if (this.processors.all.length === 1) return { task, to: last, why: 'there is one CPU' };
    const lightest = this.lightest(this.processors.all.filter(({ id }) => scheduling.allows(id)));
    const tolerance = reason === 'new' || lightest.runnable === 0 ? 0 : this.loadOf(task);
    if (scheduling.allows(last.id) && this.load(last) - this.load(lightest) <= tolerance) {
      return { task, to: last, why: 'its data is in this cache' };
    }
    const merit = lightest.runnable === 0 ? 'is idle' : 'has the least load';
    return { task, to: lightest, why: `CPU ${lightest.id} ${merit}` };
  }

  *balance(processor: Processor, moment: Moment): Iterable<Migration> {
    if (moment === 'periodic') {
      yield* this.feedIdleCpus(processor);
      yield* this.evenOut(processor);
    } else if (moment === 'before pick' && processor.runnable === 0) {
      yield* this.pullWhenIdle(processor);
    }
  }

  /** A CPU that is about to go idle takes a waiting task, unless that task's cache is still hot. */
  private pullWhenIdle(to: Processor): Migration[] {
    const coldBefore = this.processors.now - this.tunables.cacheHotTime;
    for (const from of this.busiestFirst(to)) {
      const task = this.findWaiting(from, to, ({ scheduling }) => scheduling.lastRanAt < coldBefore);
      if (task) return [{ task, to, why: `CPU ${to.id} ran out of work` }];
    }
    return [];
  }

  /** An idle CPU has no tick, so a busy one does its balancing for it. */
  private *feedIdleCpus(from: Processor): Iterable<Migration> {
    for (const to of this.processors.all) {
      if (!this.isOverloaded(from)) return;
      const task = this.isIdle(to) ? this.findWaiting(from, to, () => true, Infinity) : undefined;
      if (task) yield { task, to, why: `CPU ${to.id} is idle while it waits` };
    }
  }

  /** Moving a task narrows the gap between two CPUs only if it weighs less than the gap. */
  private evenOut(to: Processor): Migration[] {
    for (const from of this.busiestFirst(to)) {
      const gap = this.load(from) - this.load(to);
      const task =
        gap > 0 ? this.findWaiting(from, to, (waiter) => this.loadOf(waiter) < gap - 1) : undefined;
      if (task)
        return [{ task, to, why: `CPU ${from.id} has load ${this.load(from)} against ${this.load(to)}` }];
    }
    return [];
  }

  private findWaiting(
    from: Processor,
    to: Processor,
    suits: (task: Task) => boolean,
    limit = SEARCH_LIMIT,
  ): Task | undefined {
    let seen = 0;
    for (const task of this.own.queues[from.id].waiting()) {
      if (canMove(task, to) && suits(task)) return task;
      if (++seen === limit) break;
    }
    return undefined;
  }

  private get own(): SchedClass {
    return this.classes.filter(({ balancer }) => balancer === this)[0];
  }

  /** A CPU with a single task has none to spare, even if it has not yet started on it. */
  private isOverloaded(processor: Processor): boolean {
    return processor.runnable > 1;
  }

  /** Nothing runs or could: throttled real-time tasks do not count. */
  private isIdle({ id, current, idle }: Processor): boolean {
    return current === idle && !this.classes.some(({ queues }) => hasWaiting(queues[id]));
  }

  private busiestFirst(except: Processor): Processor[] {
    const candidates = this.processors.all.filter((other) => other !== except && this.isOverloaded(other));
    return candidates.sort((a, b) => this.load(b) - this.load(a));
  }

  private lightest(processors: readonly Processor[]): Processor {
    return processors.reduce((best, processor) =>
      this.load(processor) < this.load(best) ? processor : best,
    );
  }

  private load({ id }: Processor): number {
    return this.classes.reduce((sum, { queues }) => sum + queues[id].load, 0);
  }
}
