/** A class around a policy that a user wrote. It keeps the books, and checks whatever the policy says. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import type { EventStream } from '../events';
import type { Processors } from '../processors';
import type { Task } from '../tasks/task';
import { type Choice, type ClassQueue, type EnqueueReason, isAssignedTo, type SchedClass } from './class';
import { taskLabel } from './describe';
import { NICE_0_WEIGHT } from './fair-queue';
import { LoadBalancer } from './load-balance';
import type { Tunables } from './tunables';

/** What a policy sees of a task. It is the same object for the task's whole life. Times are in milliseconds. */
export interface PolicyTask {
  readonly pid: number;
  readonly name: string;
  readonly nice: number;
  /** All the CPU time that it has had. */
  readonly cpuTime: number;
  /** How long it has run since it was last picked. */
  readonly turnTime: number;
}

/** The ready queue of one CPU. A hook that returns true, or a reason as text, preempts the running task. */
export interface Policy {
  readonly name?: string;
  /** The task is ready: keep it. */
  enqueue(task: PolicyTask, reason: EnqueueReason): void;
  /** A task that was kept must leave without running, such as for another CPU: forget it. */
  dequeue(task: PolicyTask): void;
  /** Remove one of the tasks that were kept, and return it. Called only when there is one. */
  pickNext(): PolicyTask | { readonly task: PolicyTask; readonly why: string } | undefined;
  /** Called every millisecond. */
  tick?(running: PolicyTask): boolean | string | undefined;
  preempts?(woken: PolicyTask, running: PolicyTask): boolean | string | undefined;
}

export interface PolicyContext {
  readonly cpu: number;
  /** Simulated time, in milliseconds. */
  now(): number;
  /** From 0 up to 1, from the machine's seed, so that runs repeat. */
  random(): number;
}

/** Called once for each CPU. */
export type PolicyFactory = (context: PolicyContext) => Policy;

export function createCustomClass(
  policies: readonly Policy[],
  { processors, events, tunables }: { processors: Processors; events: EventStream; tunables: Tunables },
  above: readonly SchedClass[],
): SchedClass {
  const name = String(policies[0].name ?? 'custom');
  const shared: Shared = { name, events, views: new WeakMap(), turns: new WeakMap(), failed: false };
  const queues = policies.map((policy) => new CustomQueue(policy, shared));
  const balancer = new LoadBalancer(processors, tunables, { queues, above, loadOf: () => NICE_0_WEIGHT });
  const schedClass: SchedClass = {
    name,
    queues,
    balancer,
    accepts: (task) => isAssignedTo(task, schedClass),
  };
  return schedClass;
}

interface Shared {
  readonly name: string;
  readonly events: EventStream;
  readonly views: WeakMap<Task, PolicyTask>;
  /** The cycles that each task has run since it was last picked. */
  readonly turns: WeakMap<Task, number>;
  /** After its first fault the policy is never called again, and its tasks take turns. */
  failed: boolean;
}

const FALLBACK_TURN = 10 * CYCLES_PER_MS;

class CustomQueue implements ClassQueue {
  private readonly ready = new Map<PolicyTask, Task>();
  private running: Task | undefined;

  constructor(
    private readonly policy: Policy,
    private readonly shared: Shared,
  ) {}

  get load(): number {
    return (this.ready.size + (this.running ? 1 : 0)) * NICE_0_WEIGHT;
  }

  enqueue(task: Task, reason: EnqueueReason): void {
    if (task === this.running) this.running = undefined;
    // A program is moved into this class when it starts, and to the policy that is a new task.
    const isFirst = !this.shared.views.has(task);
    this.ready.set(this.view(task), task);
    this.call('enqueue', () => this.policy.enqueue(this.view(task), isFirst ? 'new' : reason));
  }

  dequeue(task: Task): void {
    if (task === this.running) this.running = undefined;
    else if (this.ready.delete(this.view(task)))
      this.call('dequeue', () => this.policy.dequeue(this.view(task)));
  }

  /** The policy may keep its tasks in order of nice value, so a waiting one leaves and joins again. */
  update(task: Task): void {
    if (task === this.running) return;
    this.dequeue(task);
    this.enqueue(task, 'moved');
  }

  pickNext(): Choice | undefined {
    const [longestWaiting] = this.ready.values();
    if (!longestWaiting) return undefined;
    const choice = this.askPolicy() ?? {
      task: longestWaiting,
      why: `pid ${longestWaiting.tid} has waited longest`,
    };
    this.ready.delete(this.view(choice.task));
    this.running = choice.task;
    this.shared.turns.set(choice.task, 0);
    return choice;
  }

  charge(running: Task, cycles: number): void {
    this.shared.turns.set(running, turnOf(running, this.shared) + cycles);
  }

  tick(running: Task): string | undefined {
    if (this.shared.failed)
      return turnOf(running, this.shared) >= FALLBACK_TURN ? 'its turn is over' : undefined;
    const answer = this.call('tick', () => this.policy.tick?.(this.view(running)));
    return reasonFrom(answer, `${this.shared.name} ended the turn of pid ${running.tid}`);
  }

  preempts(woken: Task, running: Task): string | undefined {
    const answer = this.call('preempts', () => this.policy.preempts?.(this.view(woken), this.view(running)));
    return reasonFrom(answer, `${this.shared.name} prefers pid ${woken.tid} to pid ${running.tid}`);
  }

  waiting(): Iterable<Task> {
    return this.ready.values();
  }

  describe(): string[] {
    if (this.load === 0) return ['empty'];
    const running = this.running ? [`running  ${taskLabel(this.running)}`] : [];
    return [
      `${this.ready.size} waiting, in order of arrival`,
      ...running,
      ...[...this.ready.values()].map(taskLabel),
    ];
  }

  private askPolicy(): Choice | undefined {
    const answer = this.call('pickNext', () => this.policy.pickNext());
    if (this.shared.failed) return undefined;
    const explained = typeof answer === 'object' && answer !== null && 'task' in answer;
    const view = explained ? answer.task : answer;
    const task = view && this.ready.get(view);
    if (task) {
      const why = explained && answer.why ? String(answer.why) : `${this.shared.name} picked pid ${task.tid}`;
      return { task, why };
    }
    const pids = [...this.ready.values()].map(({ tid }) => tid);
    this.fail(`pickNext ${describeBadPick(view, pids)}`);
    return undefined;
  }

  private call<Result>(hook: keyof Policy, run: () => Result): Result | undefined {
    if (this.shared.failed) return undefined;
    try {
      const result = run();
      if (!(result instanceof Promise)) return result;
      result.catch(() => {});
      this.fail(`${hook} returned a promise, but the scheduler cannot wait; remove 'async'`);
    } catch (thrown) {
      this.fail(`${hook} threw ${String(thrown)}`, thrown instanceof Error ? thrown.stack : undefined);
    }
    return undefined;
  }

  private fail(message: string, stack?: string): void {
    this.shared.failed = true;
    this.shared.events.emit({ kind: 'policy-error', policy: this.shared.name, message, stack });
  }

  private view(task: Task): PolicyTask {
    const view = this.shared.views.get(task) ?? viewOf(task, this.shared);
    this.shared.views.set(task, view);
    return view;
  }
}

function turnOf(task: Task, { turns }: Shared): number {
  return turns.get(task) ?? 0;
}

function viewOf(task: Task, shared: Shared): PolicyTask {
  // biome-ignore format: one getter a line
  return {
    get pid() { return task.tid; },
    get name() { return task.name; },
    get nice() { return task.scheduling.nice; },
    get cpuTime() { return task.usage.cpuTime / CYCLES_PER_MS; },
    get turnTime() { return turnOf(task, shared) / CYCLES_PER_MS; },
  };
}

/** A policy is plain JavaScript, so `picked` may be anything at all. */
function describeBadPick(picked: unknown, runnable: readonly number[]): string {
  const here = `(runnable here: pid ${runnable.join(', ')})`;
  if (picked === undefined || picked === null) return `returned no task, though one is runnable ${here}`;
  const { pid } = picked as { pid?: unknown };
  if (typeof pid !== 'number' || runnable.includes(pid)) {
    const what =
      typeof picked === 'object' ? 'an object of its own' : `the ${typeof picked} ${String(picked)}`;
    return `returned ${what}, which is not a runnable task ${here}; return the task that enqueue was given`;
  }
  return `picked pid ${pid}, which is not runnable ${here}; remove a task when it is picked or dequeued`;
}

function reasonFrom(answer: boolean | string | undefined, otherwise: string): string | undefined {
  if (!answer) return undefined;
  return typeof answer === 'string' ? answer : otherwise;
}
