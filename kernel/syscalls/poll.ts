/** ppoll and pselect: sleeping on the wait queues of several files at once. */

import { Poll } from '../abi/flags';
import { chargeFor } from '../bulk-work';
import { attempt, fail } from '../errors';
import { sleep } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { restoreMask } from '../signals/deliver';
import { Interrupted } from '../signals/restart';
import type { KernelCode } from '../steps';
import { MAX_DESCRIPTORS } from '../tasks/limits';
import { readTimespec, timespecWords } from '../time/structures';
import type { Call, SomeHandlers } from './handler';
import { setTemporaryMask } from './signals';

export const POLL_CALLS = { ppoll_time64: ppoll, pselect6_time64: pselect } satisfies SomeHandlers;

interface Watch {
  readonly fd: number;
  readonly events: number;
}

interface Patience {
  /** The address of the timeout, and of the signal mask; 0 for none. */
  readonly timeout: number;
  readonly mask: number;
  readonly maskSize: number;
}

function* ppoll(
  call: Call,
  address: number,
  count: number,
  timeout: number,
  mask: number,
  maskSize: number,
): KernelCode<number> {
  const { task, user } = call;
  if (count >>> 0 > task.process.limits.soft('RLIMIT_NOFILE')) fail('EINVAL');
  const words = user.readWords(address, 2 * count);
  const watches = Array.from({ length: count }, (_, index) => ({
    fd: words[2 * index],
    events: (words[2 * index + 1] & 0xffff) | Poll.POLLERR | Poll.POLLHUP | Poll.POLLNVAL,
  }));
  const results = yield* waitForAny(call, watches, { timeout, mask, maskSize });
  for (const [index, result] of results.entries())
    words[2 * index + 1] = (words[2 * index + 1] & 0xffff) | (result << 16);
  user.writeWords(address, words);
  return results.filter((result) => result !== 0).length;
}

/** What counts as ready in each of select's three sets. */
const SET_EVENTS = [Poll.POLLIN | Poll.POLLHUP | Poll.POLLERR, Poll.POLLOUT | Poll.POLLERR, Poll.POLLPRI];

function* pselect(
  call: Call,
  limit: number,
  ...[read, write, except, timeout, maskPair]: number[]
): KernelCode<number> {
  const { user } = call;
  const [mask, maskSize] = maskPair === 0 ? [0, 0] : user.readWords(maskPair, 2);
  const count = limit < 0 ? fail('EINVAL') : Math.min(limit, MAX_DESCRIPTORS);
  const addresses = [read, write, except];
  const sets = addresses.map((address) =>
    address === 0 ? [] : user.readWords(address, Math.ceil(count / 32)),
  );
  const watches = sets.flatMap((words, set) =>
    descriptorsIn(call, words, count).map((fd) => ({ fd, set, events: SET_EVENTS[set] })),
  );

  const results = yield* waitForAny(call, watches, { timeout, mask, maskSize });
  const ready = watches.filter((_, index) => results[index] !== 0);
  for (const words of sets) words.fill(0);
  for (const { fd, set } of ready) sets[set][fd >> 5] |= 1 << fd;
  for (const [set, address] of addresses.entries()) user.writeWords(address, sets[set]);
  return ready.length;
}

/** The members of one of select's sets, below `count`. Each must be open. */
function descriptorsIn({ task }: Call, words: readonly number[], count: number): number[] {
  const members: number[] = [];
  for (const [index, word] of words.entries()) {
    for (let fd = 32 * index, bits = word; bits !== 0 && fd < count; fd++, bits >>>= 1) {
      if (bits & 1) members.push(task.files.find(fd) ? fd : fail('EBADF'));
    }
  }
  return members;
}

/** Returns the events that hold for each watch; all zero if the time ran out. */
function* waitForAny(
  call: Call,
  watches: readonly Watch[],
  { timeout, mask, maskSize }: Patience,
): KernelCode<number[]> {
  const { kernel, task, user } = call;
  const deadline = timeout === 0 ? Infinity : kernel.processors.now + readTimespec(user, timeout);
  if (mask !== 0) yield* setTemporaryMask(call, mask, maskSize);
  const own = new WaitQueue('do_poll', 'one of its descriptors to be ready');
  for (;;) {
    chargeFor(kernel, watches.length, 'entries');
    const files = watches.map(({ fd }) => task.files.find(fd)?.file);
    const results = watches.map(({ fd, events }, index) =>
      fd < 0 ? 0 : (files[index]?.poll(events) ?? Poll.POLLNVAL) & events,
    );
    const anyReady = results.some((result) => result !== 0);
    const left = Math.max(0, deadline - kernel.processors.now);
    const isOver = anyReady || left === 0 || task.signals.needsCheck;
    // Bringing the timeout up to date is what lets a restarted call wait only for the rest of it.
    if (isOver && timeout !== 0) attempt(() => user.writeWords(timeout, timespecWords(left)));
    if (!anyReady && task.signals.needsCheck) throw new Interrupted('never');
    if (isOver) {
      yield* restoreMask(call);
      return results;
    }
    yield* sleep(
      kernel,
      [own, ...files.flatMap((file) => file?.pollQueues ?? [])],
      'interruptible',
      deadline,
    );
  }
}
