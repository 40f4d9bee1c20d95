/** The fair class on one CPU: shares follow the weights, and sleepers are served promptly. */
import { describe, expect, test } from 'vitest';
import { Policy, Prio } from '../../kernel/abi/flags';
import { bootScript, runScript } from '../support/machine';
import {
  advanceTo,
  becomeSpin,
  bootHosted,
  MS,
  measureShares,
  record,
  setAffinity,
  setPolicy,
  sleepMs,
  spawn,
  spinners,
  startSpinners,
  sys,
  worstError,
} from './support';

/** From Linux's sched_prio_to_weight. */
const WEIGHTS = new Map([
  [-20, 88761],
  [-10, 9548],
  [-5, 3121],
  [-1, 1277],
  [0, 1024],
  [1, 820],
  [5, 335],
  [10, 110],
  [19, 15],
]);

function sharesOf(weights: number[]) {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => (100 * weight) / total);
}

describe('shares are within half a point of the weights', () => {
  test.each([
    { nices: [-20, -10, 0, 10, 19], span: 10_000 },
    { nices: [-5, -1, 0, 0, 0, 1, 1, 5, 5, 10, 19, 19], span: 10_000 },
    { nices: [0, 10], span: 1000 },
    { nices: [19, 19, 10], span: 1000 },
  ])('nice $nices over $span ms', ({ nices, span }) => {
    const machine = startSpinners(nices.map((nice) => `nice -n ${nice}`));
    const expected = sharesOf(nices.map((nice) => WEIGHTS.get(nice) ?? 0));
    expect(worstError(measureShares(machine, span), expected)).toBeLessThan(0.5);
  });

  test('SCHED_BATCH has its nice weight, and SCHED_IDLE has 3', () => {
    const machine = startSpinners(['nice -n 19 chrt -b 0', 'chrt -i 0']);
    expect(worstError(measureShares(machine, 1500), sharesOf([15, 3]))).toBeLessThan(0.5);
  });

  test.each([
    ['its affinity', () => setAffinity(0, 1)],
    ['its nice value', (round: number) => sys('setpriority', Prio.PRIO_PROCESS, 0, round % 50 === 0 ? 1 : 0)],
  ])('a task gains nothing by setting %s all the time', (_, change) => {
    const machine = bootHosted(function* () {
      yield* spawn(becomeSpin);
      for (let round = 0; ; round++) yield* change(round);
    });
    machine.advance(20);
    expect(worstError(measureShares(machine, 200), [50])).toBeLessThan(2.5);
  });
});

describe('grouping by user', () => {
  const jobs = ['sudo -u guest', ...Array(9).fill('sudo -u student')];
  const halves = [50, ...Array(9).fill(50 / 9)];

  test.each([1, 2])('gives users with 1 and 9 tasks half each of %i CPUs', (cpus) => {
    const machine = startSpinners(jobs, { cpus }, 'sysctl kernel.sched_group_by_user=1');
    machine.advance(50);
    expect(worstError(measureShares(machine, 1000), halves)).toBeLessThan(0.7);
  });

  test('can be turned on and off while the tasks run', () => {
    const set = 'sysctl kernel.sched_group_by_user';
    const machine = startSpinners(jobs, {}, `(sleep 0.3; ${set}=1; sleep 0.7; ${set}=0) & :`);
    advanceTo(machine, 350);
    expect(worstError(measureShares(machine, 600), halves)).toBeLessThan(1.5);
    machine.advance(200);
    expect(worstError(measureShares(machine, 600), Array(10).fill(10))).toBeLessThan(1.5);
  });
});

describe('waking', () => {
  function waitsAfterWaking(policy: number, rivals: number) {
    const machine = bootHosted(function* () {
      for (let count = 0; count < rivals; count++) yield* spawn(becomeSpin);
      yield* setPolicy(0, policy, 0);
      for (let round = 0; ; round++) yield* sleepMs(10 + (round % 7) * 1.3);
    });
    machine.advance(200);
    expect(spinners(machine)).toHaveLength(rivals);
    const states = record(machine, 'state');
    machine.advance(700);
    const own = states.filter(({ task }) => task === machine.session.firstPid);
    return own
      .slice(0, -1)
      .flatMap(({ from, cycle }, index) =>
        from === 'interruptible' ? (own[index + 1].cycle - cycle) / MS : [],
      );
  }

  test('an interactive task among 20 spinners runs within one latency period', () => {
    const waits = waitsAfterWaking(Policy.SCHED_NORMAL, 20);
    expect(waits.length).toBeGreaterThan(30);
    expect(Math.max(...waits)).toBeLessThan(6);
  });

  test('a normal task preempts at once, and a batch task waits for a tick', () => {
    expect(Math.max(...waitsAfterWaking(Policy.SCHED_NORMAL, 1))).toBeLessThan(0.1);
    expect(Math.max(...waitsAfterWaking(Policy.SCHED_BATCH, 1))).toBeGreaterThan(0.5);
  });

  test('a sleeper cannot save up the time that it slept', () => {
    const machine = bootScript('spin & sleep 0.5; spin');
    machine.advance(520);
    expect(worstError(measureShares(machine, 100), [50, 50])).toBeLessThan(5);
  });
});

test('a turn lasts for the slice that the latency gives', () => {
  const machine = startSpinners(['', ''], {}, 'sysctl kernel.sched_latency_ns=41000000');
  machine.advance(100);
  const switches = record(machine, 'switch');
  machine.advance(200);
  // Half of 41 ms, up to the next tick.
  expect((switches[2].cycle - switches[1].cycle) / MS).toBeCloseTo(21, 1);
});

test('every decision says why', () => {
  const machine = startSpinners(['', 'nice']);
  const [picks, requests] = [record(machine, 'pick'), record(machine, 'need-resched')];
  machine.advance(200);
  expect(Math.min(picks.length, requests.length)).toBeGreaterThan(10);
  for (const { task, why } of picks) {
    const [, pid, own, other] = /^pid (\d+) has the least vruntime, (.+) ms against (.+) ms$/.exec(why) ?? [];
    expect(Number(pid)).toBe(task);
    expect(Number(own)).toBeLessThanOrEqual(Number(other));
  }
  for (const { why } of requests) expect(why).toMatch(/past its slice of|by more than a slice/);
});

test('sched draws the tree, and groups within it', () => {
  const { stdout } = runScript(
    'sudo sysctl -q kernel.sched_group_by_user=1; spin & spin & spin & sudo sched',
  );
  expect(stdout).toMatch(/^cpu 0: running \d+ sched, 4 runnable\n/);
  expect(stdout).toMatch(
    /\(black\) user 1000: .*\n.*load 3072.*\n.*┌─.* spin.*\n.*\(black\) \d+ spin.*\n.*└─.* spin/,
  );
});
