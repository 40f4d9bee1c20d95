/**
 * The fair class: SCHED_NORMAL, SCHED_BATCH and SCHED_IDLE. fair-queue.ts has the algorithm; this file
 * gives tasks their weights, and stacks two queues when tasks are grouped by user.
 */
import { Policy } from '../abi/flags';
import { assert } from '../errors';
import type { Processors } from '../processors';
import type { Reason } from '../reason';
import type { Task } from '../tasks/task';
import type { Choice, ClassQueue, EnqueueReason, SchedClass } from './class';
import { describeFairQueue } from './describe';
import { compared, Entity, FairQueue, NICE_0_WEIGHT } from './fair-queue';
import { LoadBalancer } from './load-balance';
import { MIN_NICE, type Scheduling } from './parameters';
import type { Tunables } from './tunables';

/** From nice -20 to 19. Each is about 1.25 times the next, so one step moves a tenth of the CPU. */
// biome-ignore format: ten to a row
const WEIGHTS = [
  88761, 71755, 56483, 46273, 36291, 29154, 23254, 18705, 14949, 11916,
   9548,  7620,  6100,  4904,  3906,  3121,  2501,  1991,  1586,  1277,
   1024,   820,   655,   526,   423,   335,   272,   215,   172,   137,
    110,    87,    70,    56,    45,    36,    29,    23,    18,    15,
];
const IDLE_POLICY_WEIGHT = 3;
/** A lighter group would gain so much vruntime in one tick that it could starve when it grew heavy again. */
const LEAST_GROUP_WEIGHT = 2;

function weightOf({ policy, nice }: Scheduling): number {
  return policy === Policy.SCHED_IDLE ? IDLE_POLICY_WEIGHT : WEIGHTS[nice - MIN_NICE];
}

/** What a task adds to its CPU's load. In a group, that is its part of the group's weight. */
function loadOf({ scheduling }: Task): number {
  const { queue, weight } = scheduling.entity;
  return scheduling.schedClass && queue?.owner
    ? (weight * queue.owner.weight) / queue.load
    : weightOf(scheduling);
}

/** What stands for a task in the top queue: its group, if it has one. */
function topEntityOf({ scheduling: { entity } }: Task): Entity {
  return entity.queue?.owner ?? entity;
}

export function createFairClass(
  processors: Processors,
  tunables: Tunables,
  above: readonly SchedClass[],
): SchedClass {
  const queues: FairClassQueue[] = [];
  for (const _ of processors.all) queues.push(new FairClassQueue(tunables, queues));
  const balancer = new LoadBalancer(processors, tunables, { queues, above, loadOf });
  return { name: 'fair', queues, balancer, accepts: (task) => !task.scheduling.customClass?.accepts(task) };
}

class FairClassQueue implements ClassQueue {
  private readonly root: FairQueue;
  private readonly byUser = new Map<number, FairQueue>();

  constructor(
    private readonly tunables: Tunables,
    private readonly everyCpu: readonly FairClassQueue[],
  ) {
    this.root = new FairQueue(tunables);
  }

  get load(): number {
    return this.root.load;
  }

  enqueue(task: Task, reason: EnqueueReason): void {
    const { entity } = task.scheduling;
    if (reason === 'preempted' || reason === 'yielded') {
      this.root.running?.group?.members.putBack(reason === 'yielded');
      this.root.putBack(reason === 'yielded');
      return;
    }
    const queue = this.queueFor(task);
    entity.task = task;
    entity.weight = weightOf(task.scheduling);
    queue.add(entity, reason === 'new');
    if (queue.owner && queue.count === 1) this.root.add(queue.owner, false);
    if (queue.owner) this.shareOutGroupWeights();
  }

  dequeue({ scheduling: { entity } }: Task): void {
    const { queue } = entity;
    assert(queue, 'a queued task has a queue');
    const wasRunning = queue.running === entity;
    queue.remove(entity);
    if (!queue.owner) return;
    if (queue.count === 0) this.root.remove(queue.owner);
    else if (wasRunning) this.root.putBack(false);
    this.shareOutGroupWeights();
  }

  update(task: Task): void {
    const { entity, picked } = task.scheduling;
    const queue = this.queueFor(task);
    if (queue === entity.queue) {
      queue.reweigh(entity, weightOf(task.scheduling));
      if (queue.owner) this.shareOutGroupWeights();
      return;
    }
    this.dequeue(task);
    this.enqueue(task, 'moved');
    if (!picked) return;
    queue.run(entity);
    if (queue.owner) this.root.run(queue.owner);
  }

  pickNext(): Choice | undefined {
    const top = this.root.pick();
    if (top?.entity.task) return { task: top.entity.task, why: top.why };
    const member = top?.entity.group?.members.pick();
    return (
      member?.entity.task && {
        task: member.entity.task,
        why: () => `${top?.why()}; within it, ${member.why()}`,
      }
    );
  }

  charge(_: Task, cycles: number): void {
    this.root.running?.group?.members.charge(cycles);
    this.root.charge(cycles);
  }

  tick(): string | undefined {
    return this.root.running?.group?.members.turnIsOver() ?? this.root.turnIsOver();
  }

  /** Other CPUs count too, because it is on a tick that loads are evened out. */
  nextTick({ scheduling }: Task, from: number): number {
    if (!this.everyCpu.some(({ root }) => root.tree.leftmost)) return Infinity;
    const { idealTick } = this.tunables;
    return Math.ceil((scheduling.entity.ran === 0 ? from + 1 : from) / idealTick) * idealTick;
  }

  preempts(woken: Task, running: Task): Reason | undefined {
    const { policy } = woken.scheduling;
    if (running.scheduling.policy === Policy.SCHED_IDLE && policy !== Policy.SCHED_IDLE) {
      return `pid ${woken.tid} is ready, and pid ${running.tid} runs only in spare time`;
    }
    if (policy !== Policy.SCHED_NORMAL) return undefined;
    // Virtual times can be compared only within one queue.
    const shareQueue = woken.scheduling.entity.queue === running.scheduling.entity.queue;
    const rival = shareQueue ? woken.scheduling.entity : topEntityOf(woken);
    const leader = shareQueue ? running.scheduling.entity : topEntityOf(running);
    if (!this.root.leadsTooFar(leader, rival)) return undefined;
    const { vruntime: less } = rival;
    const { vruntime: more } = leader;
    return () => `${rival.name} is ready, with less vruntime than ${leader.name}, ${compared(less, more)}`;
  }

  *waiting(): Iterable<Task> {
    const runningGroup = this.root.running?.group ? [this.root.running] : [];
    for (const entities of [this.root.tree, runningGroup]) {
      for (const entity of entities) {
        for (const { task } of entity.group?.members.tree ?? [entity]) if (task) yield task;
      }
    }
  }

  describe(): string[] {
    return describeFairQueue(this.root);
  }

  private queueFor({ credentials }: Task): FairQueue {
    if (!this.tunables.groupByUser) return this.root;
    const uid = credentials.user.real;
    let members = this.byUser.get(uid);
    if (!members) {
      const owner = new Entity();
      members = new FairQueue(this.tunables, owner);
      owner.group = { name: `user ${uid}`, members };
      this.byUser.set(uid, members);
    }
    return members;
  }

  /** A user weighs as much as one task at nice 0, divided among the CPUs as the user's tasks are. */
  private shareOutGroupWeights(): void {
    for (const uid of this.byUser.keys()) {
      const total = this.everyCpu.reduce((sum, { byUser }) => sum + (byUser.get(uid)?.load ?? 0), 0);
      for (const { byUser, root } of this.everyCpu) {
        const members = byUser.get(uid);
        if (!members?.owner || members.count === 0) continue;
        const share = Math.round((NICE_0_WEIGHT * members.load) / total);
        root.reweigh(members.owner, Math.max(LEAST_GROUP_WEIGHT, share));
      }
    }
  }
}
