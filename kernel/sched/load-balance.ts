/**
 * Load balancing, for the classes that share CPUs by weight. A task stays where its cache is warm,
 * unless another CPU is idle or moving it would make the loads more even.
 */
import type { Processor, Processors } from '../processors';
import type { Task } from '../tasks/task';
import {
  type Balancer,
  type ClassQueue,
  canMove,
  type EnqueueReason,
  type Migration,
  type Moment,
  type SchedClass,
} from './class';
import type { Affinity } from './parameters';
import type { Tunables } from './tunables';

/** How many of a queue's tasks one search considers, and how many one round of evening out may move. */
const SEARCH_LIMIT = 32;
/** The weights of groups are rounded, so a gain this small may be no gain, and the task would come back. */
const ROUNDING = 1;

export interface BalancedClass {
  /** By CPU. */
  readonly queues: readonly ClassQueue[];
  /** The classes that rank higher. Their tasks add to a CPU's load, but are not this balancer's to move. */
  readonly above: readonly SchedClass[];
  loadOf(task: Task): number;
}

export class LoadBalancer implements Balancer {
  constructor(
    private readonly processors: Processors,
    private readonly tunables: Tunables,
    private readonly own: BalancedClass,
  ) {}

  /** An idle CPU if there is one. Otherwise the lightest, if the gain is worth a cold cache. */
  place(task: Task, reason: EnqueueReason): Migration {
    const { scheduling } = task;
    const last = this.processors.all[scheduling.cpu];
    const stay = { task, to: last, why: 'its data is in this cache' };
    const mayStay = scheduling.allows(last.id);
    if (this.processors.all.length === 1 || (mayStay && this.isIdle(last))) return stay;

    const allowed = this.processors.all.filter(({ id }) => scheduling.allows(id));
    const idle = allowed.find((processor) => this.isIdle(processor));
    const to = idle ?? allowed.reduce((best, other) => (this.load(other) < this.load(best) ? other : best));
    if (!mayStay) return { task, to, why: `its affinity excludes CPU ${last.id}` };
    if (idle) return { task, to, why: `CPU ${to.id} is idle, and CPU ${last.id} is busy` };
    const tolerance = reason === 'new' ? 0 : this.own.loadOf(task);
    return this.load(last) - this.load(to) > tolerance ? this.toLighter(task, last, to) : stay;
  }

  balance(processor: Processor, moment: Moment): Iterable<Migration> {
    if (moment === 'before pick' && this.load(processor) === 0) return this.pullWhenIdle(processor);
    if (moment === 'tick' && isOverloaded(processor)) return this.feedIdleCpus(processor);
    return moment === 'periodic' ? this.evenOut(processor) : [];
  }

  /** A CPU that is about to go idle takes a waiting task, unless that task's cache is still hot. */
  private pullWhenIdle(to: Processor): Migration[] {
    const coldBefore = this.processors.now - this.tunables.cacheHotTime;
    for (const from of this.heavierThan(to)) {
      const task = this.findWaiting(from, to, ({ scheduling }) => scheduling.lastRanAt < coldBefore);
      if (task) return [{ task, to, why: `CPU ${to.id} ran out of work while it waited on CPU ${from.id}` }];
    }
    return [];
  }

  /** An idle CPU has no tick, so a busy one does its balancing for it. No task is too hot for this. */
  private feedIdleCpus(from: Processor): Migration[] {
    const idle = this.processors.all.filter((other) => other !== from && this.isIdle(other));
    const migrations: Migration[] = [];
    // Relatives share one affinity, which need be tried only once.
    const stuck = new Set<Affinity>();
    for (const task of this.own.queues[from.id].waiting()) {
      if (idle.length === 0 || migrations.length === from.runnable - 1) break;
      if (task.state !== 'ready' || stuck.has(task.scheduling.affinity)) continue;
      const index = idle.findIndex((to) => canMove(task, to));
      if (index < 0) stuck.add(task.scheduling.affinity);
      else {
        const [to] = idle.splice(index, 1);
        migrations.push({ task, to, why: `CPU ${to.id} is idle while it waits on CPU ${from.id}` });
      }
    }
    return migrations;
  }

  private *evenOut(to: Processor): Iterable<Migration> {
    for (let moved = 0; moved < SEARCH_LIMIT; moved++) {
      const migration = this.findEvening(to);
      if (!migration) return;
      yield migration;
    }
  }

  /** Moving a task narrows the gap between two CPUs only if it weighs less than the gap. */
  private findEvening(to: Processor): Migration | undefined {
    for (const from of this.heavierThan(to)) {
      const gap = this.load(from) - this.load(to);
      const task = this.findWaiting(from, to, (waiter) => this.own.loadOf(waiter) < gap - ROUNDING);
      if (task) return this.toLighter(task, from, to);
    }
    return undefined;
  }

  private findWaiting(from: Processor, to: Processor, suits: (task: Task) => boolean): Task | undefined {
    let seen = 0;
    for (const task of this.own.queues[from.id].waiting()) {
      if (canMove(task, to) && suits(task)) return task;
      if (++seen === SEARCH_LIMIT) break;
    }
    return undefined;
  }

  /** Those with a task to spare, heaviest first. */
  private heavierThan(processor: Processor): Processor[] {
    const load = this.load(processor);
    const heavier = this.processors.all.filter((other) => isOverloaded(other) && this.load(other) > load);
    return heavier.sort((a, b) => this.load(b) - this.load(a));
  }

  private toLighter(task: Task, from: Processor, to: Processor): Migration {
    const loads = `${this.load(to)} against ${this.load(from)}`;
    return { task, to, why: `CPU ${to.id} has less load than CPU ${from.id}, ${loads}` };
  }

  /** A CPU whose only tasks are throttled is idle too. */
  private isIdle(processor: Processor): boolean {
    return processor.runnable === 0 || (processor.current === processor.idle && this.load(processor) === 0);
  }

  private load({ id }: Processor): number {
    let load = this.own.queues[id].load;
    for (const { queues } of this.own.above) load += queues[id].load;
    return load;
  }
}

/** A CPU with a single task has none to spare, even if it has not yet started on it. */
function isOverloaded({ runnable }: Processor): boolean {
  return runnable > 1;
}
