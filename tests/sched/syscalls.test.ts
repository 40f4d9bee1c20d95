/** The errors and permission rules of the scheduling calls, from their manual pages. */
import { describe, expect, test } from 'vitest';
import { Policy, PolicyFlag, Prio, Rlimit } from '../../kernel/abi/flags';
import type { SyscallName } from '../../kernel/abi/syscalls';
import type { SyscallArgument } from '../../kernel/hosted/program';
import { setLimit } from '../../shell/libc/processes';
import { runHosted, setAffinity, setPolicy, sleepMs, spawn, sys, words } from './support';

const { SCHED_NORMAL, SCHED_FIFO, SCHED_RR, SCHED_BATCH, SCHED_IDLE, SCHED_DEADLINE } = Policy;
const { SCHED_RESET_ON_FORK } = PolicyFlag;
const [BAD, NOBODY, INIT] = [16, 30_000, 1];
const KEEP_POLICY = 8;
const room = () => new Uint8Array(64);
const read = (bytes: Uint8Array, count: number) => [...new Int32Array(bytes.buffer, 0, count)];

function attributes({ size = 48, policy = 0, flags = 0, nice = 0, priority = 0, extra = 0 }) {
  return words(size, policy, flags, 0, nice, priority, 0, 0, 0, 0, 0, 0, 0, 0, extra, 0);
}

const CASES: [expected: string | number, name: SyscallName, ...args: SyscallArgument[]][] = [
  ['EINVAL', 'sched_setscheduler', -1, SCHED_NORMAL, words(0)],
  ['EINVAL', 'sched_setscheduler', 0, SCHED_NORMAL, 0],
  ['EINVAL', 'sched_setscheduler', 0, -1, words(0)],
  ['EINVAL', 'sched_setscheduler', 0, 4, words(0)],
  ['EINVAL', 'sched_setscheduler', 0, SCHED_DEADLINE, words(0)],
  ['EINVAL', 'sched_setscheduler', 0, SCHED_NORMAL, words(1)],
  ['EINVAL', 'sched_setscheduler', 0, SCHED_FIFO, words(0)],
  ['EINVAL', 'sched_setscheduler', 0, SCHED_RR, words(100)],
  ['EFAULT', 'sched_setscheduler', 0, SCHED_NORMAL, BAD],
  ['ESRCH', 'sched_setscheduler', NOBODY, SCHED_NORMAL, words(0)],
  ['EPERM', 'sched_setscheduler', 0, SCHED_FIFO, words(1)],
  ['EPERM', 'sched_setscheduler', INIT, SCHED_BATCH, words(0)],
  [0, 'sched_setscheduler', 0, SCHED_BATCH, words(0)],
  ['EINVAL', 'sched_setparam', 0, words(1)],
  ['EINVAL', 'sched_setparam', 0, 0],
  ['EFAULT', 'sched_setparam', 0, BAD],
  ['ESRCH', 'sched_setparam', NOBODY, words(0)],
  ['EPERM', 'sched_setparam', INIT, words(0)],
  ['EINVAL', 'sched_getscheduler', -1],
  ['ESRCH', 'sched_getscheduler', NOBODY],
  [SCHED_NORMAL, 'sched_getscheduler', INIT],
  ['EINVAL', 'sched_getparam', 0, 0],
  ['EFAULT', 'sched_getparam', 0, BAD],
  ['ESRCH', 'sched_getparam', NOBODY, room()],
  ['EINVAL', 'sched_setattr', 0, 0, 0],
  ['EINVAL', 'sched_setattr', 0, attributes({}), 1],
  ['EINVAL', 'sched_setattr', 0, attributes({ flags: 0x1000 }), 0],
  ['E2BIG', 'sched_setattr', 0, attributes({ size: 47 }), 0],
  ['E2BIG', 'sched_setattr', 0, attributes({ size: 64, extra: 1 }), 0],
  [0, 'sched_setattr', 0, attributes({ size: 64 }), 0],
  ['EFAULT', 'sched_setattr', 0, BAD, 0],
  ['ESRCH', 'sched_setattr', NOBODY, attributes({}), 0],
  ['EPERM', 'sched_setattr', 0, attributes({ nice: -1 }), 0],
  ['EINVAL', 'sched_getattr', 0, room(), 47, 0],
  ['EINVAL', 'sched_getattr', 0, room(), 4097, 0],
  ['EINVAL', 'sched_getattr', 0, room(), 48, 1],
  ['EFAULT', 'sched_getattr', 0, BAD, 48, 0],
  ['ESRCH', 'sched_getattr', NOBODY, room(), 48, 0],
  [99, 'sched_get_priority_max', SCHED_FIFO],
  [1, 'sched_get_priority_min', SCHED_RR],
  [0, 'sched_get_priority_max', SCHED_IDLE],
  ['EINVAL', 'sched_get_priority_max', 4],
  ['EINVAL', 'sched_get_priority_min', -1],
  ['EINVAL', 'sched_rr_get_interval_time64', -1, room()],
  ['EFAULT', 'sched_rr_get_interval_time64', 0, BAD],
  ['ESRCH', 'sched_rr_get_interval_time64', NOBODY, room()],
  ['EINVAL', 'sched_setaffinity', 0, 4, words(0)],
  ['EINVAL', 'sched_setaffinity', 0, 4, words(4)],
  ['EINVAL', 'sched_setaffinity', 0, 0, words(1)],
  ['EFAULT', 'sched_setaffinity', 0, 4, BAD],
  ['ESRCH', 'sched_setaffinity', NOBODY, 4, words(1)],
  ['EPERM', 'sched_setaffinity', INIT, 4, words(1)],
  ['EINVAL', 'sched_getaffinity', 0, 0, room()],
  ['EINVAL', 'sched_getaffinity', 0, 6, room()],
  ['EFAULT', 'sched_getaffinity', 0, 4, BAD],
  ['ESRCH', 'sched_getaffinity', NOBODY, 4, room()],
  [4, 'sched_getaffinity', INIT, 64, room()],
  [0, 'sched_yield'],
  ['EFAULT', 'getcpu', BAD, 0],
  ['EINVAL', 'getpriority', 3, 0],
  ['ESRCH', 'getpriority', Prio.PRIO_PGRP, NOBODY],
  ['EACCES', 'setpriority', Prio.PRIO_PROCESS, 0, -1],
  ['EPERM', 'setpriority', Prio.PRIO_PROCESS, INIT, 5],
];

test('an ordinary user gets the documented answers', () => {
  const answers = runHosted(
    function* () {
      const results: string[] = [];
      for (const [, name, ...args] of CASES) results.push(`${name} ${yield* sys(name, ...args)}`);
      return results;
    },
    { root: false, cpus: 2 },
  );
  expect(answers).toEqual(CASES.map(([expected, name]) => `${name} ${expected}`));
});

describe('after giving up root', () => {
  const becomeStudent = () => sys('setresuid', 1000, 1000, 1000);

  test('a real-time task may only go down', () => {
    const answers = runHosted(function* () {
      yield* setPolicy(0, SCHED_FIFO, 50);
      yield* becomeStudent();
      const steps = [
        [SCHED_FIFO, 51],
        [SCHED_RR, 50],
        [SCHED_FIFO, 40],
        [SCHED_NORMAL, 0],
        [SCHED_FIFO, 1],
      ];
      const results = [];
      for (const [policy, priority] of steps) results.push(yield* setPolicy(0, policy, priority));
      return results;
    });
    expect(answers).toEqual(['EPERM', 'EPERM', 0, 0, 'EPERM']);
  });

  test('RLIMIT_RTPRIO and RLIMIT_NICE say how far up it may go', () => {
    const answers = runHosted(function* () {
      yield* setLimit(Rlimit.RLIMIT_RTPRIO, { soft: 10, hard: 10 });
      yield* setLimit(Rlimit.RLIMIT_NICE, { soft: 25, hard: 25 });
      yield* becomeStudent();
      return [
        yield* setPolicy(0, SCHED_RR, 11),
        yield* setPolicy(0, SCHED_RR, 10),
        yield* sys('setpriority', Prio.PRIO_PROCESS, 0, -6),
        yield* sys('setpriority', Prio.PRIO_PROCESS, 0, -5),
        yield* setPolicy(0, SCHED_IDLE, 0),
        yield* setPolicy(0, SCHED_NORMAL, 0),
      ];
    });
    expect(answers).toEqual(['EPERM', 0, 'EACCES', 0, 0, 0]);
  });

  test.each([SCHED_IDLE, SCHED_NORMAL | SCHED_RESET_ON_FORK])(
    'there is no way back from policy %i',
    (policy) => {
      const answers = runHosted(function* () {
        yield* becomeStudent();
        return [yield* setPolicy(0, policy, 0), yield* setPolicy(0, SCHED_NORMAL, 0)];
      });
      expect(answers).toEqual([0, 'EPERM']);
    },
  );
});

test('a child inherits policy and affinity, unless SCHED_RESET_ON_FORK is set', () => {
  const seen = runHosted(
    function* () {
      const results: unknown[] = [];
      yield* setAffinity(0, 2);
      for (const flag of [0, SCHED_RESET_ON_FORK]) {
        yield* setPolicy(0, SCHED_RR | flag, 7);
        const [child, mask] = [yield* spawn(() => sleepMs(1)), room()];
        yield* sys('sched_getaffinity', child, 4, mask);
        results.push([yield* sys('sched_getscheduler', child), mask[0]]);
      }
      return results;
    },
    { cpus: 2 },
  );
  expect(seen).toEqual([
    [SCHED_RR, 2],
    [SCHED_NORMAL, 2],
  ]);
});

test('attributes are read back as they were set, and KEEP_POLICY keeps the policy', () => {
  const bytes = room();
  runHosted(function* () {
    yield* sys('sched_setattr', 0, attributes({ policy: SCHED_BATCH, nice: 3 }), 0);
    yield* sys('sched_setattr', 0, attributes({ flags: KEEP_POLICY, nice: 99 }), 0);
    return yield* sys('sched_getattr', 0, bytes, 64, 0);
  });
  expect(read(bytes, 6)).toEqual([56, SCHED_BATCH, 0, 0, 19, 0]);
});

test.each([
  [SCHED_RR, 1, 100e6],
  [SCHED_FIFO, 1, 0],
  [SCHED_NORMAL, 0, 6e6],
])('the slice of policy %i at priority %i is %i ns', (policy, priority, slice) => {
  const bytes = room();
  runHosted(function* () {
    yield* sleepMs(10);
    yield* setPolicy(0, policy, priority);
    return yield* sys('sched_rr_get_interval_time64', 0, bytes);
  });
  expect(read(bytes, 4)).toEqual([0, 0, slice, 0]);
});
