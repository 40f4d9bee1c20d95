/** Real-time push and pull. The aim is that N CPUs are always running the N most urgent tasks. */
import type { Processor } from '../processors';
import type { Task } from '../tasks/task';
import { type Balancer, canMove, type Migration, type Moment } from './class';
import { MAX_REALTIME_PRIORITY } from './parameters';
import { priorityOf, type RealtimeQueue } from './realtime';

export class RealtimeBalancer implements Balancer {
  constructor(
    private readonly processors: readonly Processor[],
    private readonly queues: readonly RealtimeQueue[],
  ) {}

  /** The CPU with the least urgent work; among equals, the one that the task used last. */
  place(task: Task): Migration {
    const { scheduling } = task;
    const cost = (processor: Processor): number =>
      this.urgency(processor) + (processor.id === scheduling.cpu ? 0 : 0.5);
    const to = this.processors
      .filter(({ id }) => scheduling.allows(id))
      .reduce((best, processor) => (cost(processor) < cost(best) ? processor : best));
    return { task, to, why: `CPU ${to.id} has the least urgent work` };
  }

  balance(processor: Processor, moment: Moment): Iterable<Migration> {
    return moment === 'before pick' ? this.pull(processor) : this.push(processor);
  }

  /** This CPU is about to choose: take a task that waits elsewhere, if it beats all that is here. */
  private pull(to: Processor): Migration[] {
    let best: Task | undefined;
    for (const queue of this.queues) {
      if (queue.load === 0) continue;
      const task = [...queue.waiting()].find((waiter) => canMove(waiter, to));
      if (task && priorityOf(task) > (best ? priorityOf(best) : this.urgency(to))) best = task;
    }
    return best ? [{ task: best, to, why: `pulled: it outranks all that CPU ${to.id} has` }] : [];
  }

  /** Send each task that is left waiting here to a CPU whose work it outranks. */
  private *push(from: Processor): Iterable<Migration> {
    for (const task of [...this.queues[from.id].waiting()]) {
      const { to } = this.place(task);
      if (canMove(task, to) && priorityOf(task) > this.urgency(to)) {
        yield { task, to, why: `pushed: it outranks all that CPU ${to.id} has` };
      }
    }
  }

  /** -1 for an idle CPU, 0 for one with only fair tasks. A throttled CPU is no use to any task. */
  private urgency({ id, runnable }: Processor): number {
    if (this.queues[id].throttled) return MAX_REALTIME_PRIORITY + 1;
    return runnable === 0 ? -1 : this.queues[id].topPriority;
  }
}
