/** Rules that hold under any mixture of tasks, each of which keeps changing its own and the others' settings. */
import { expect, test } from 'vitest';
import { SeededRandom } from '../../cpu/random';
import { AccessMode, Policy, Prio } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import type { Kernel } from '../../kernel/kernel';
import type { Processor } from '../../kernel/processors';
import type { SchedClass } from '../../kernel/sched/class';
import type { PolicyFactory, PolicyTask } from '../../kernel/sched/custom';
import { updateUsage } from '../../kernel/time/clocks';
import { open } from '../../shell/libc/files';
import { read, write } from '../../shell/libc/io';
import { brokenInvariants, isThrottled } from '../support/invariants';
import { becomeSpin, bootHosted, busyFor, MS, setAffinity, setPolicy, sleepMs, spawn, sys } from './support';

/** `SEEDS=500 npx vitest run tests/sched/properties` tries more. */
const SEEDS = Number(process.env.SEEDS ?? 12);
const SPAN_MS = 80;
const { SCHED_NORMAL, SCHED_BATCH, SCHED_IDLE, SCHED_FIFO, SCHED_RR } = Policy;

const newestFirst: PolicyFactory = () => {
  const ready: PolicyTask[] = [];
  return {
    enqueue: (task) => ready.push(task),
    dequeue: (task) => ready.splice(ready.indexOf(task), 1),
    pickNext: () => ready.pop(),
    tick: ({ turnTime }) => turnTime > 2,
  };
};

function* meddle(below: (limit: number) => number, pids: number[], cpus: number): Hosted<void> {
  const grouping = yield* open('/proc/sys/kernel/sched_group_by_user', AccessMode.O_WRONLY);
  const zeros = yield* open('/dev/zero');
  const actions: ((pid: number) => Hosted<unknown>)[] = [
    (pid) => setAffinity(pid, below(2 ** cpus)),
    (pid) => setAffinity(pid, -1),
    (pid) => sys('setpriority', Prio.PRIO_PROCESS, pid, below(40) - 20),
    (pid) => setPolicy(pid, [SCHED_NORMAL, SCHED_NORMAL, SCHED_BATCH, SCHED_IDLE][below(4)], 0),
    (pid) => setPolicy(pid, [SCHED_FIFO, SCHED_RR][below(2)], 1 + below(3)),
    () => write(grouping, String(below(2))),
    () => sys('setresuid', below(3), 0, 0),
    () => sys('sched_yield'),
    () => read(zeros, 16_000),
    () => busyFor(below(4) / 10),
    () => sleepMs(below(80) / 10),
    () => sleepMs(below(20) / 10),
  ];
  for (;;) yield* actions[below(actions.length)](pids[below(pids.length)]);
}

const waitingIn = ({ queues }: SchedClass) => queues.flatMap((queue) => [...queue.waiting()]);

function couldTakeWork({ scheduler }: Kernel, idle: Processor): boolean {
  return scheduler.classes
    .filter(({ queues }) => !isThrottled(queues[idle.id]))
    .flatMap(waitingIn)
    .some(({ scheduling }) => scheduling.allows(idle.id));
}

/** Whether a real-time task waits that could run here, and outranks what does. One just woken is on its way. */
function isInverted({ scheduler, machine }: Kernel, { id, current }: Processor): boolean {
  const [realtime] = scheduler.classes;
  if (isThrottled(realtime.queues[id])) return false;
  return waitingIn(realtime)
    .filter(({ stateSince }) => machine.now - stateSince > MS / 10)
    .some(({ scheduling }) => scheduling.allows(id) && scheduling.priority < current.scheduling.priority);
}

/** The CPUs' own counters must agree with what the scheduler charged. No task here ever ends. */
function expectAccountsToAgree(kernel: Kernel) {
  updateUsage(kernel);
  const sum = (values: number[]) => values.reduce((total, value) => total + value);
  const times = kernel.processors.all.map((processor) => processor.times(kernel.machine.now));
  const charged = sum([...kernel.tasks].map(({ usage }) => usage.cpuTime));
  expect(charged).toBeGreaterThan(sum(times.map(({ user }) => user)));
  expect(charged).toBeLessThanOrEqual(sum(times.map(({ user, kernel }) => user + kernel)));
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))('seed %i', (seed) => {
  const random = new SeededRandom(seed);
  const below = (limit: number) => random.next() % limit;
  const cpus = 1 + (seed % 4) + (seed % 12 === 11 ? 4 : 0);
  const machine = bootHosted(
    function* ({ scheduler }) {
      Object.assign(scheduler.tunables, {
        realtimePeriod: 20 * MS,
        realtimeRuntime: 12 * MS,
        roundRobinSlice: 3 * MS,
      });
      const pids: number[] = [];
      for (let count = below(2 * cpus) + 1; count > 0; count--) pids.push(yield* spawn(becomeSpin));
      for (let count = 0; count < 3; count++) pids.push(yield* spawn(() => meddle(below, pids, cpus)));
      yield* meddle(below, pids, cpus);
    },
    { cpus, seed, preempt: seed % 3 === 0, policy: seed % 5 === 2 ? newestFirst : undefined },
  );
  const { kernel } = machine;
  const wastedSince = kernel.processors.all.map(() => 0);
  const invertedSince = kernel.processors.all.map(() => Infinity);
  const turnsSeen = kernel.processors.all.map(() => 0);

  while (kernel.machine.now < SPAN_MS * MS) {
    machine.advance(0.25);
    const { now } = kernel.machine;
    expect(brokenInvariants(kernel)).toEqual([]);
    for (const processor of kernel.processors.all) {
      const { id, current, idle, cpu } = processor;
      const hasWorked = current !== idle || idle.scheduling.turns !== turnsSeen[id];
      turnsSeen[id] = idle.scheduling.turns;
      invertedSince[id] = isInverted(kernel, processor) ? Math.min(invertedSince[id], now) : Infinity;
      expect(now - invertedSince[id], `CPU ${id} runs less urgent work`).toBeLessThan(1.5 * MS);
      if (hasWorked || !couldTakeWork(kernel, processor)) wastedSince[id] = now;
      expect(now - wastedSince[id], `CPU ${id} is idle while a task waits`).toBeLessThan(
        kernel.scheduler.tunables.balancePeriod,
      );
      const times = processor.times(now);
      expect(Math.min(times.user, times.kernel, times.idle)).toBeGreaterThanOrEqual(0);
      expect(times.user + times.kernel + times.idle).toBe(cpu.halted ? Math.max(now, cpu.cycle) : cpu.cycle);
    }
  }
  expect(machine.stderr).toBe('');
  expectAccountsToAgree(kernel);
});
