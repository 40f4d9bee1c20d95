/** Several CPUs: balancing, affinity, push and pull, the cost of migration, TLB shootdown and seeds. */
import { describe, expect, test } from 'vitest';
import { Policy } from '../../kernel/abi/flags';
import { assembleOrThrow, bootElf, runBundled } from '../support/machine';
import {
  advanceTo,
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
  worstError,
} from './support';

describe('load balancing', () => {
  test('8 spinners on 4 CPUs each get an eighth, and stay where they are', () => {
    const machine = startSpinners(Array(8).fill(''), { cpus: 4 });
    machine.advance(20);
    const migrations = record(machine, 'migrate');
    expect(worstError(measureShares(machine, 600), Array(8).fill(12.5))).toBeLessThan(1);
    expect(migrations).toEqual([]);
  });

  test('64 spinners get a CPU each of 64', () => {
    const machine = bootHosted(
      function* () {
        for (let count = 1; count < 64; count++) yield* spawn(becomeSpin);
        yield* becomeSpin();
      },
      { cpus: 64 },
    );
    while (spinners(machine).length < 64) machine.advance(2);
    machine.advance(2);
    expect(spinners(machine).map(({ state }) => state)).toEqual(Array(64).fill('running'));
  });

  test('a heavy task gets a CPU to itself', () => {
    const machine = startSpinners(['', '', '', 'nice -n -10'], { cpus: 2 });
    machine.advance(50);
    expect(worstError(measureShares(machine, 400), [50 / 3, 50 / 3, 50 / 3, 50])).toBeLessThan(1);
  });

  test('pinned tasks share their CPU while another is idle', () => {
    const machine = startSpinners(['taskset -c 1', 'taskset -c 1'], { cpus: 2 });
    expect(worstError(measureShares(machine, 400), [25, 25])).toBeLessThan(1);
  });

  test('tasks spread out once their affinity allows it', () => {
    const widen = '(sleep 0.2; for pid in $(pgrep spin); do taskset -p f $pid; done) & :';
    const machine = startSpinners(Array(8).fill('taskset 1'), { cpus: 4 }, widen);
    advanceTo(machine, 350);
    expect(machine.kernel.processors.all.map(({ runnable }) => runnable)).toEqual([2, 2, 2, 2]);
  });

  test('fair tasks leave a real-time CPU, and use it while it is throttled', () => {
    const setup = 'sysctl kernel.sched_rt_runtime_us=50000 kernel.sched_rt_period_us=100000';
    const machine = startSpinners(['', '', 'chrt -f 5'], { cpus: 2 }, setup);
    machine.advance(100);
    const [first, second, realtime] = measureShares(machine, 400);
    expect(realtime).toBeCloseTo(25, 0);
    expect(first + second).toBeGreaterThan(74);
  });
});

describe('real-time push and pull', () => {
  function* spinAt(priority: number, mask: number) {
    const pid = yield* spawn(becomeSpin);
    yield* setAffinity(pid, mask);
    yield* setPolicy(pid, Policy.SCHED_FIFO, priority);
    return pid;
  }

  test('a CPU whose task sleeps pulls the most urgent one that waits', () => {
    const machine = bootHosted(
      function* () {
        yield* setPolicy(0, Policy.SCHED_FIFO, 90);
        yield* setAffinity(0, 1);
        yield* spinAt(80, 2);
        for (const priority of [20, 30]) yield* setAffinity(yield* spinAt(priority, 2), 3);
        yield* sleepMs(100);
      },
      { cpus: 2 },
    );
    const migrations = record(machine, 'migrate');
    machine.advance(20);
    expect(machine.kernel.processors.all.map(({ current }) => current.scheduling.realtimePriority)).toEqual([
      30, 80,
    ]);
    expect(migrations.at(-1)?.why).toBe('pulled: it waits with priority 30, and CPU 0 is idle');
  });

  test('a waking task pushes the one that it displaces to an idle CPU', () => {
    const machine = bootHosted(
      function* () {
        yield* setPolicy(0, Policy.SCHED_FIFO, 90);
        yield* setAffinity(0, 1);
        yield* spawn(function* () {
          yield* setPolicy(0, Policy.SCHED_FIFO, 20);
          yield* setAffinity(0, 3);
          yield* becomeSpin();
        });
        yield* sleepMs(5);
        yield* busyFor(50);
      },
      { cpus: 2 },
    );
    const migrations = record(machine, 'migrate');
    machine.advance(20);
    expect(migrations.at(-1)?.why).toBe('pushed: it waits with priority 20, and CPU 1 is idle');
  });
});

test('each migration costs the penalty', () => {
  const timeToHop = (penalty: number) =>
    runHosted(
      function* (kernel) {
        kernel.scheduler.tunables.migrationPenalty = penalty;
        yield* setAffinity(0, 1);
        const start = kernel.machine.now;
        for (let hop = 1; hop <= 20; hop++) yield* setAffinity(0, 1 << (hop % 2));
        return (kernel.machine.now - start) / MS;
      },
      { cpus: 2 },
    );
  expect(Math.abs(timeToHop(2 * MS) - timeToHop(0) - 20 * 2)).toBeLessThan(1);
});

test('unmapping a page shoots down the TLB of a thread on another CPU', () => {
  const machine = bootElf(
    assembleOrThrow(`
    main:   li a0, 0; call pin_to_cpu
            li a0, 0; li a1, 4096; li a2, PROT_READ | PROT_WRITE; li a3, MAP_PRIVATE | MAP_ANONYMOUS
            li a4, -1; li a5, 0; li a7, SYS_mmap; ecall
            mv s0, a0; mv a1, a0; la a0, writer; call thread_create
            li a0, 5; call sleep_ms
            mv a0, s0; li a1, 4096; li a7, SYS_munmap; ecall
            li a0, 5; call sleep_ms
            li a0, 0; call exit
    writer: mv s0, a0; li a0, 1; call pin_to_cpu
    1:      sw s0, 0(s0); j 1b
  `),
    { cpus: 2 },
  );
  const interrupts = record(machine, 'interrupt');
  expect(machine.finish().status).toBe(139);
  expect(interrupts).toContainEqual(expect.objectContaining({ source: 'tlb', cpu: 1 }));
});

test('a seed repeats its interleaving, and other seeds vary it', () => {
  const race = (seed: number) => runBundled('race', { cpus: 2, seed }).stdout;
  const outcomes = [1, 2, 3].map(race);
  expect(race(1)).toBe(outcomes[0]);
  expect(new Set(outcomes).size).toBe(3);
});
