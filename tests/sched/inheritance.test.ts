/** Priority inheritance and ceilings: the kernel's chains, the library's mutexes, and the example. */
import { describe, expect, test } from 'vitest';
import { FutexOp, MapFlag, Policy, Prot } from '../../kernel/abi/flags';
import { Signal } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { secondsSinceEpoch, timespec } from '../../shell/libc/time';
import { runBundled, runSource } from '../support/machine';
import { runHosted, setPolicy, sleepMs, spawn, sys } from './support';

interface Chain {
  readonly pids: { low: number; middle: number; high: number };
  /** What each one's last attempt to lock returned. */
  readonly results: Record<string, number | string>;
  /** The priorities at which low and middle run, once things have settled. */
  priorities(): Hosted<(number | undefined)[]>;
}

/** High (30) waits for B. Middle (20) holds B and waits for A. Low (not real-time) holds A, for 50 ms. */
function withChain<Result>(
  observe: (chain: Chain) => Hosted<Result>,
  { timeout = 0, lowWantsB = false, cpus = 1 } = {},
) {
  return runHosted(
    function* (kernel) {
      const readWrite = Prot.PROT_READ | Prot.PROT_WRITE;
      const sharedAnonymous = MapFlag.MAP_SHARED | MapFlag.MAP_ANONYMOUS;
      const a = yield syscall('mmap2', 0, 4096, readWrite, sharedAnonymous, -1, 0);
      const b = a + 4;
      const lock = (word: number, deadline: Uint8Array | 0 = 0) =>
        sys('futex_time64', word, FutexOp.FUTEX_LOCK_PI, 0, deadline);
      const unlock = (word: number) => sys('futex_time64', word, FutexOp.FUTEX_UNLOCK_PI);
      const results: Chain['results'] = {};
      function* start(priority: number, body: () => Hosted<unknown>) {
        const pid = yield* spawn(function* () {
          if (priority > 0) yield* setPolicy(0, Policy.SCHED_FIFO, priority);
          yield* body();
          yield* sleepMs(1000);
        });
        yield* sleepMs(3);
        return pid;
      }
      const low = yield* start(0, function* () {
        yield* lock(a);
        yield* sleepMs(50);
        if (lowWantsB) results.low = yield* lock(b);
        yield* unlock(a);
      });
      const middle = yield* start(20, function* () {
        yield* lock(b);
        results.middle = yield* lock(a);
        yield* unlock(b);
      });
      const high = yield* start(30, function* () {
        results.high = yield* lock(b, timeout ? timespec((yield* secondsSinceEpoch()) + timeout / 1000) : 0);
      });
      function* priorities() {
        yield* sleepMs(2);
        return [low, middle].map((pid) => kernel.tasks.find(pid)?.scheduling.effectiveRealtimePriority);
      }
      return yield* observe({ pids: { low, middle, high }, results, priorities });
    },
    { cpus },
  );
}

describe('a chain of locks', () => {
  test.each([1, 4])('carries the priority to its end, and unlocking gives it back, on %i CPUs', (cpus) => {
    const seen = withChain(
      function* ({ priorities, results }) {
        const during = yield* priorities();
        yield* sleepMs(60);
        return [during, yield* priorities(), results];
      },
      { cpus },
    );
    expect(seen).toEqual([[30, 30], [0, 20], { middle: 0, high: 0 }]);
  });

  test("follows a change of the waiter's priority", () => {
    const seen = withChain(function* ({ pids, priorities }) {
      yield* setPolicy(pids.high, Policy.SCHED_FIFO, 70);
      const raised = yield* priorities();
      yield* setPolicy(pids.high, Policy.SCHED_NORMAL, 0);
      return [raised, yield* priorities()];
    });
    expect(seen).toEqual([
      [70, 70],
      [20, 20],
    ]);
  });

  test('loses the priority of a waiter that times out', () => {
    const seen = withChain(
      function* ({ priorities, results }) {
        const before = yield* priorities();
        yield* sleepMs(15);
        return [before, yield* priorities(), { ...results }];
      },
      { timeout: 15 },
    );
    expect(seen).toEqual([[30, 30], [20, 20], { high: 'ETIMEDOUT' }]);
  });

  test('loses it while the waiter is stopped, and for good when it is killed', () => {
    const seen = withChain(function* ({ pids, priorities }) {
      const results = [];
      for (const signal of [Signal.SIGSTOP, Signal.SIGCONT, Signal.SIGKILL]) {
        yield* sys('kill', pids.high, signal);
        results.push(yield* priorities());
      }
      return results;
    });
    expect(seen).toEqual([
      [20, 20],
      [30, 30],
      [20, 20],
    ]);
  });

  test("hands a dead owner's lock to its waiter", () => {
    const seen = withChain(function* ({ pids, priorities, results }) {
      yield* sys('kill', pids.middle, Signal.SIGKILL);
      return [(yield* priorities())[0], { ...results }];
    });
    expect(seen).toEqual([0, { high: 0 }]);
  });

  test('refuses to become a circle', () => {
    const seen = withChain(
      function* ({ results }) {
        yield* sleepMs(60);
        return results;
      },
      { lowWantsB: true },
    );
    expect(seen).toEqual({ low: 'EDEADLK', middle: 0, high: 0 });
  });
});

describe('the library', () => {
  const printed = (calls: string[], options = {}) => {
    const body = calls.map((line) => `${line}; call print_int; li a0, ' '; call print_char`).join('\n');
    const source = `main:\n${body}\nli a0, 0; call exit\n.data\n.balign 4\nouter: .zero 16\ninner: .zero 16`;
    return runSource(source, options).stdout.trim();
  };
  const priority = 'call get_scheduler; mv a0, a1';

  test('nested ceilings never lower the owner, and unlocking restores its policy', () => {
    const calls = [
      'la a0, outer; li a1, 99; call ceiling_mutex_init',
      'la a0, outer; li a1, 30; call ceiling_mutex_init; la a0, inner; li a1, 10; call ceiling_mutex_init',
      `la a0, outer; call ceiling_mutex_lock; ${priority}`,
      `la a0, inner; call ceiling_mutex_lock; ${priority}`,
      `la a0, inner; call ceiling_mutex_unlock; ${priority}`,
      'la a0, outer; call ceiling_mutex_unlock; call get_scheduler',
    ];
    expect(printed(calls, { root: true })).toBe('-22 0 31 31 31 0');
  });

  test('a ceiling is refused without root, and the mutex stays free', () => {
    const calls = [
      'la a0, outer; li a1, 5; call ceiling_mutex_init; la a0, outer; call ceiling_mutex_lock',
      'lw a0, outer',
    ];
    expect(printed(calls)).toBe('-1 0');
  });

  test('an inheriting mutex reports misuse', () => {
    const calls = ['unlock', 'lock', 'trylock', 'lock', 'unlock', 'unlock'].map(
      (name) => `la a0, outer; call pi_mutex_${name}`,
    );
    expect(printed(calls)).toBe('-1 0 -16 -35 0 -1');
  });

  test('a thread can be pinned to any CPU that exists', () => {
    const calls = [33, 5, 40, 64, -1].map(
      (cpu) => `li a0, ${cpu}; call pin_to_cpu; bltz a0, 1f; call get_cpu; 1: nop`,
    );
    expect(printed([...calls, 'li a0, 4; call set_affinity; call get_cpu'], { cpus: 40 })).toBe(
      '33 5 -22 -22 -22 2',
    );
  });

  test.each([1, 2])('inheriting mutexes exclude each other on 3 CPUs, with seed %i', (seed) => {
    const source = `
      main: la a0, add_up; call thread_create; mv s0, a0
            la a0, add_up; call thread_create; call thread_join; mv a0, s0; call thread_join
            lw a0, total; call print_int; li a0, 0; call exit
      add_up: li s0, 500
      1:    la a0, mutex; call pi_mutex_lock
            la t0, total; lw t1, 0(t0); addi t1, t1, 1; sw t1, 0(t0)
            la a0, mutex; call pi_mutex_unlock
            addi s0, s0, -1; bnez s0, 1b; call thread_exit
      .data; .balign 4; mutex: .word 0; total: .word 0`;
    expect(runSource(source, { cpus: 3, seed }).stdout).toBe('1000');
  });
});

describe('the inversion example', () => {
  test.each([{ cpus: 1 }, { cpus: 4, preempt: true }])(
    'is delayed by medium only with no protocol: %o',
    (options) => {
      const { stdout } = runBundled('inversion', { root: true, ...options });
      const rows = [...stdout.matchAll(/^(\w+) +(\d+) ms +([\d.]+) ms$/gm)];
      expect(rows.map(([, protocol]) => protocol)).toEqual(['none', 'none', 'inheritance', 'ceiling']);
      for (const [, protocol, medium, delay] of rows) {
        const expected = 15 + (protocol === 'none' ? Number(medium) : 0);
        expect(Math.abs(Number(delay) - expected)).toBeLessThan(1.5);
      }
    },
  );

  test('says that it needs root', () => {
    expect(runBundled('inversion')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('sudo inversion'),
    });
  });
});
