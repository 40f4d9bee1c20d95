/** The real-time class: the order within a priority, throttling, and kernel preemption. */
import { describe, expect, test } from 'vitest';
import { Policy } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { bootShell, runBundled, type TestOptions } from '../support/machine';
import {
  becomeSpin,
  bootHosted,
  busyFor,
  MS,
  measureShares,
  record,
  runHosted,
  setAffinity,
  setPolicy,
  sleepMs,
  spawn,
  spinners,
  startSpinners,
  sys,
  worstError,
} from './support';

const { SCHED_FIFO } = Policy;

/** Queues a, b and c at these priorities, lets `meddle` at them, and tells the order in which they log. */
function orderOf(
  priorities: number[],
  meddle?: (pids: number[]) => Hosted<unknown>,
  work?: (log: () => void) => Hosted<unknown>,
) {
  return runHosted(function* () {
    let order = '';
    const pids: number[] = [];
    yield* setPolicy(0, SCHED_FIFO, 90);
    for (const [index, priority] of priorities.entries()) {
      const log = () => {
        order += 'abc'[index];
      };
      pids.push(
        yield* spawn(function* () {
          log();
          if (work) yield* work(log);
        }),
      );
      // By way of the bottom, so that it is raised into its queue, at the tail.
      yield* setPolicy(pids[index], SCHED_FIFO, 1);
      yield* setPolicy(pids[index], SCHED_FIFO, priority);
    }
    if (meddle) yield* meddle(pids);
    yield* sleepMs(100);
    return order;
  });
}

describe('the order of sched(7)', () => {
  test('the highest priority goes first, and equals in order of arrival', () => {
    expect(orderOf([10, 30, 20])).toBe('bca');
    expect(orderOf([10, 10, 10])).toBe('abc');
  });

  test('raised goes to the tail, lowered to the head, and unchanged keeps its place', () => {
    expect(orderOf([10, 20, 20], ([a]) => setPolicy(a, SCHED_FIFO, 20))).toBe('bca');
    expect(orderOf([10, 10, 20], ([, , c]) => setPolicy(c, SCHED_FIFO, 10))).toBe('cab');
    expect(orderOf([10, 10, 10], ([, b]) => setPolicy(b, SCHED_FIFO, 10))).toBe('abc');
    expect(orderOf([10, 10, 10], ([a]) => setAffinity(a, 1))).toBe('abc');
  });

  test('yielding goes to the tail, but never gives way to a lower priority', () => {
    const work = function* (log: () => void) {
      yield* sys('sched_yield');
      log();
    };
    expect(orderOf([20, 20, 10], undefined, work)).toBe('ababcc');
  });

  test('a preempted task stays at the head', () => {
    const work = function* (log: () => void) {
      yield* busyFor(3);
      log();
    };
    expect(orderOf([10, 10], () => sleepMs(1), work)).toBe('aabb');
  });
});

test.each([
  [':', 100],
  ['sysctl kernel.sched_rr_timeslice_ms=20', 20],
])('round robin after `%s` takes turns of %i ms', (setup, slice) => {
  // `chrt` must get the CPU to run at all, so each sleeps at priority 10 until both have started.
  const prefix = `chrt -r 10 sh -c 'sleep 0.05; exec $0'`;
  const machine = startSpinners([prefix, prefix], {}, setup);
  const switches = record(machine, 'switch');
  machine.advance(4.5 * slice);
  const turns = switches.slice(1).map(({ cycle }, index) => Math.round((cycle - switches[index].cycle) / MS));
  expect(turns.slice(-3)).toEqual([slice, slice, slice]);
});

test('FIFO has no slice', () => {
  const machine = bootHosted(function* () {
    yield* setPolicy(0, SCHED_FIFO, 90);
    const pids = [yield* spawn(becomeSpin), yield* spawn(becomeSpin)];
    // Both start in the fair class, or the first would never let the second reach its execve.
    for (const pid of pids) yield* setPolicy(pid, Policy.SCHED_NORMAL, 0);
    yield* sleepMs(20);
    for (const pid of pids) yield* setPolicy(pid, SCHED_FIFO, 10);
    yield* sleepMs(1000);
  });
  machine.advance(50);
  expect(worstError(measureShares(machine, 400), [100, 0])).toBeLessThan(0.1);
});

describe('throttling', () => {
  test('a FIFO spinner leaves the others 5%', () => {
    const machine = startSpinners(['', 'chrt -f 50']);
    machine.advance(1000);
    expect(worstError(measureShares(machine, 2000), [5, 95])).toBeLessThan(0.1);
  });

  test.each([
    [50_000, 50],
    [-1, 100],
    [100_000, 100],
  ])('a runtime of %i us in 100 ms gives it %i percent', (runtime, share) => {
    const setup = `sysctl kernel.sched_rt_runtime_us=${runtime} kernel.sched_rt_period_us=100000`;
    const machine = startSpinners(['chrt -f 50'], {}, setup);
    machine.advance(100);
    expect(worstError(measureShares(machine, 300), [share])).toBeLessThan(0.5);
  });

  test('the shell can still kill it', () => {
    const machine = bootShell();
    machine.type('sudo chrt -f 99 spin &\n');
    expect(spinners(machine)).toHaveLength(1);
    machine.type('sudo kill %1\n', 2000);
    expect(spinners(machine).filter(({ state }) => state !== 'zombie')).toEqual([]);
  });
});

describe('the latency example', () => {
  const worst = (options: TestOptions) =>
    Number(/worst (\d+) us/.exec(runBundled('latency', { root: true, ...options }).stdout)?.[1]);

  test.each([1, 4])('waits out a 13 ms call on %i CPUs, unless the kernel is preemptible', (cpus) => {
    const without = worst({ cpus });
    expect(without).toBeGreaterThan(10_000);
    expect(without).toBeLessThan(13_500);
    expect(worst({ cpus, preempt: true })).toBeLessThan(100);
  });

  test('says that it needs root', () => {
    expect(runBundled('latency')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('sudo latency'),
    });
  });
});
