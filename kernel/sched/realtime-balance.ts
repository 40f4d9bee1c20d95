/** Real-time push and pull. The aim is that N CPUs are always running the N most urgent tasks. */
import type { Processor } from '../processors';
import type { Task } from '../tasks/task';
import { type Balancer, canMove, type Migration, type Moment } from './class';
import { type Affinity, MAX_REALTIME_PRIORITY } from './parameters';
import type { RealtimeQueue } from './realtime';

/** The urgency of a CPU's work is the priority of its best real-time task, or one of these. */
const Urgency = { IDLE: -1, NOT_REALTIME: 0, THROTTLED: MAX_REALTIME_PRIORITY + 1 } as const;

export class RealtimeBalancer implements Balancer {
  constructor(
    private readonly processors: readonly Processor[],
    private readonly queues: readonly RealtimeQueue[],
    private readonly priorityOf: (task: Task) => number,
  ) {}

  /** The CPU with the least urgent work. A task that could not run there either stays where it was. */
  place(task: Task): Migration {
    const { scheduling } = task;
    const last = this.processors[scheduling.cpu];
    const to = this.leastUrgentFor(task);
    if (!scheduling.allows(last.id)) return { task, to, why: `its affinity excludes CPU ${last.id}` };
    if (to === last || !this.outranks(task, to)) return { task, to: last, why: 'no CPU would run it sooner' };
    return { task, to, why: `${this.describe(to)}, and ${this.describe(last)}` };
  }

  balance(processor: Processor, moment: Moment): Iterable<Migration> {
    if (moment === 'before pick') return this.pull(processor);
    return moment !== 'periodic' && this.queues[processor.id].hasWaiting ? this.push(processor) : [];
  }

  /** This CPU is about to choose: take the best task that waits elsewhere, if it beats all that is here. */
  private pull(to: Processor): Migration[] {
    let best: Task | undefined;
    for (const queue of this.queues) {
      if (!queue.hasWaiting) continue;
      for (const task of queue.waiting()) {
        if (this.priorityOf(task) <= (best ? this.priorityOf(best) : this.urgency(to))) break;
        if (canMove(task, to)) best = task;
      }
    }
    return best ? [this.migration('pulled', best, to)] : [];
  }

  /** Send each task that is left waiting here to a CPU whose work it outranks. */
  private *push(from: Processor): Iterable<Migration> {
    for (let next = this.findPush(from); next; next = this.findPush(from)) yield next;
  }

  private findPush(from: Processor): Migration | undefined {
    const leastAnywhere = Math.min(...this.processors.map((processor) => this.urgency(processor)));
    // Relatives share one affinity. If the most urgent of them has nowhere to go, neither have the rest.
    const stuck = new Set<Affinity>();
    for (const task of this.queues[from.id].waiting()) {
      if (this.priorityOf(task) <= leastAnywhere) break;
      if (task.state !== 'ready' || stuck.has(task.scheduling.affinity)) continue;
      const to = this.leastUrgentFor(task);
      if (this.outranks(task, to)) return this.migration('pushed', task, to);
      stuck.add(task.scheduling.affinity);
    }
    return undefined;
  }

  /** Among equals, the CPU that the task used last. */
  private leastUrgentFor({ scheduling }: Task): Processor {
    const allowed = this.processors.filter(({ id }) => scheduling.allows(id));
    return allowed.reduce((best, processor) => {
      const saving = this.urgency(best) - this.urgency(processor);
      return saving > 0 || (saving === 0 && processor.id === scheduling.cpu) ? processor : best;
    });
  }

  private outranks(task: Task, processor: Processor): boolean {
    return this.priorityOf(task) > this.urgency(processor);
  }

  private urgency({ id, runnable }: Processor): number {
    if (this.queues[id].throttled) return Urgency.THROTTLED;
    return runnable === 0 ? Urgency.IDLE : this.queues[id].topPriority;
  }

  private migration(how: 'pushed' | 'pulled', task: Task, to: Processor): Migration {
    return {
      task,
      to,
      why: `${how}: it waits with priority ${this.priorityOf(task)}, and ${this.describe(to)}`,
    };
  }

  private describe(processor: Processor): string {
    const urgency = this.urgency(processor);
    if (urgency === Urgency.IDLE) return `CPU ${processor.id} is idle`;
    if (urgency === Urgency.THROTTLED) return `CPU ${processor.id} is throttled`;
    if (urgency === Urgency.NOT_REALTIME) return `CPU ${processor.id} has no real-time task`;
    return `CPU ${processor.id} has priority ${urgency}`;
  }
}
