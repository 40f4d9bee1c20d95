/**
 * The heart of the Completely Fair Scheduler. Each entity has a virtual run time that grows more
 * slowly the heavier it is, and the entity with the least runs. Times are in cycles.
 */
import type { Task } from '../tasks/task';
import { milliseconds } from '../time/units';
import { neighbour, RedBlackTree, TreeNode } from './red-black-tree';
import type { Tunables } from './tunables';

export const NICE_0_WEIGHT = 1024;

/** What a fair queue schedules: a task, or a group of tasks with a queue of its own. */
export class Entity extends TreeNode<Entity> {
  weight = NICE_0_WEIGHT;
  vruntime = 0;
  /** How long it has run since it was picked. */
  ran = 0;
  /** Breaks ties in the tree: the one that came first is further left. */
  arrival = 0;
  /** The queue that it is on, or was on last. Its vruntime means something only there. */
  queue: FairQueue | undefined = undefined;
  task: Task | undefined = undefined;
  group: { readonly name: string; readonly members: FairQueue } | undefined = undefined;

  get name(): string {
    return this.group?.name ?? `pid ${this.task?.tid}`;
  }
}

/** What a queue's latest pick was made on. Only the task that it picked has this for a reason, and only while it runs. */
class PickRecord {
  private first: Entity | undefined = undefined;
  private second: Entity | undefined = undefined;
  private wasSkipped = false;
  /** Their vruntimes, which will have grown by the time that the reason is worded. */
  private least = 0;
  private next = 0;

  note(first: Entity, second: Entity | undefined, wasSkipped: boolean): void {
    this.first = first;
    this.second = second;
    this.wasSkipped = wasSkipped;
    this.least = first.vruntime;
    this.next = second?.vruntime ?? 0;
  }

  readonly why = (): string => {
    const { first, second, least, next } = this;
    if (!second) return `${first?.name} is the only one ready`;
    if (this.wasSkipped) return `${first?.name} yielded, and ${second.name} is next`;
    return least === next
      ? `${first?.name} ties with ${second.name} for the least vruntime, ${milliseconds(least)}, and came first`
      : `${first?.name} has the least vruntime, ${compared(least, next)}`;
  };
}

export class FairQueue {
  /** The entities that wait. The one that runs is out of the tree, because its key is changing. */
  readonly tree = new RedBlackTree<Entity>((a, b) => a.vruntime - b.vruntime || a.arrival - b.arrival);
  running: Entity | undefined = undefined;
  /** These two include the running entity. */
  count = 0;
  load = 0;
  /** Follows the least vruntime, but never falls. Newcomers are placed against it. */
  minVruntime = 0;
  private readonly latestPick = new PickRecord();
  private arrivals = 0;
  private yielder: Entity | undefined = undefined;

  constructor(
    private readonly tunables: Tunables,
    /** The group entity that stands for this queue in the queue above. */
    readonly owner?: Entity,
  ) {}

  add(entity: Entity, isNew: boolean): void {
    // Each queue has its own virtual clock, so what an entity brings along is its lead or its lag.
    entity.vruntime += this.minVruntime - (entity.queue?.minVruntime ?? 0);
    entity.queue = this;
    this.count++;
    this.load += entity.weight;
    // A new task waits one slice, so forking gains nothing. A sleeper gets a small head start,
    // but cannot save up the time that it slept.
    const offset = isNew ? virtual(this.sliceOf(entity), entity) : -this.tunables.latency / 2;
    entity.vruntime = Math.max(entity.vruntime, this.minVruntime + offset);
    this.insert(entity);
  }

  remove(entity: Entity): void {
    if (entity === this.running) this.running = undefined;
    else this.tree.remove(entity);
    this.count--;
    this.load -= entity.weight;
    this.advanceMinVruntime();
  }

  /** The tree is ordered by vruntime alone, so the entity keeps its place. */
  reweigh(entity: Entity, weight: number): void {
    this.load += weight - entity.weight;
    entity.weight = weight;
  }

  putBack(yielded: boolean): void {
    if (!this.running) return;
    this.insert(this.running);
    this.yielder = yielded ? this.running : undefined;
    this.running = undefined;
  }

  /** Takes the leftmost entity. If that one has just yielded, the next goes first, unless it is far ahead. */
  pick(): { entity: Entity; why: () => string } | undefined {
    const first = this.tree.leftmost;
    if (!first) return undefined;
    const second = neighbour(first, 'right');
    const skip = first === this.yielder && second !== undefined && !this.leadsTooFar(second, first);
    const entity = skip ? second : first;
    this.yielder = undefined;
    this.run(entity);
    this.latestPick.note(first, second, skip);
    return { entity, why: this.latestPick.why };
  }

  /** Starts a waiting entity's turn. */
  run(entity: Entity): void {
    this.tree.remove(entity);
    this.running = entity;
    entity.ran = 0;
  }

  charge(cycles: number): void {
    if (!this.running) return;
    this.running.ran += cycles;
    this.running.vruntime += virtual(cycles, this.running);
    this.advanceMinVruntime();
  }

  /** Why the running entity's turn is over, if it is. */
  turnIsOver(): string | undefined {
    const { running } = this;
    const { leftmost } = this.tree;
    if (!running || !leftmost) return undefined;
    const slice = this.sliceOf(running);
    if (running.ran >= slice) {
      return `${running.name} has run ${milliseconds(running.ran)}, past its slice of ${milliseconds(slice)}`;
    }
    if (running.ran >= this.tunables.minGranularity && running.vruntime - leftmost.vruntime > slice) {
      return `${running.name} leads ${leftmost.name} by more than a slice, ${compared(running.vruntime, leftmost.vruntime)}`;
    }
    return undefined;
  }

  /** Whether `leader` is so far ahead that `other` should run at once. The margin saves needless switches. */
  leadsTooFar(leader: Entity, other: Entity): boolean {
    return leader.vruntime - other.vruntime > virtual(this.tunables.wakeupGranularity, other);
  }

  /** The entity's share of the period in which every entity should run once. */
  sliceOf(entity: Entity): number {
    const { latency, minGranularity } = this.tunables;
    const period = Math.max(latency, this.count * minGranularity);
    const ownerShare = this.owner?.queue?.load ? Math.min(1, this.owner.weight / this.owner.queue.load) : 1;
    return (period * ownerShare * entity.weight) / this.load;
  }

  private advanceMinVruntime(): void {
    const least = Math.min(this.running?.vruntime ?? Infinity, this.tree.leftmost?.vruntime ?? Infinity);
    if (least !== Infinity) this.minVruntime = Math.max(this.minVruntime, least);
  }

  private insert(entity: Entity): void {
    entity.arrival = this.arrivals++;
    this.tree.insert(entity);
  }
}

function virtual(cycles: number, { weight }: Entity): number {
  return (cycles * NICE_0_WEIGHT) / weight;
}

export function compared(a: number, b: number): string {
  return `${milliseconds(a)} against ${milliseconds(b)}`;
}
