/** Orrery stops when the programs hold more than 768 MiB of the host's memory. The host's readings are made up. */
import { afterEach, expect, test, vi } from 'vitest';
import { watchHostMemory } from '../../shell/cli/host-memory';
import { MIB } from '../memory/support';

type Reading = readonly [heapMebibytes: number, bufferMebibytes: number];

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** The statuses that it exits with at its first look. The second reading is made after garbage has been collected. */
function exitsAfter(...readings: Reading[]): unknown[] {
  const usage = process.memoryUsage();
  const memoryUsage = vi.spyOn(process, 'memoryUsage');
  for (const [heap, buffers] of readings)
    memoryUsage.mockReturnValueOnce({ ...usage, heapUsed: heap * MIB, arrayBuffers: buffers * MIB });
  const exit = vi.spyOn(process, 'exit').mockReturnValue(undefined as never);
  vi.spyOn(process, 'on').mockReturnValue(process);
  vi.useFakeTimers();
  watchHostMemory({ memory: 512 * MIB, swap: 512 * MIB });
  vi.advanceTimersToNextTimer();
  return exit.mock.calls.flat();
}

test.each<[string, Reading, Reading, number[]]>([
  ['stops past the limit', [769, 0], [769, 0], [124]],
  ['goes on at the limit', [768, 0], [768, 0], []],
  ['does not count garbage', [769, 0], [100, 0], []],
  ["does not count copies of the machine's memory and swap", [100, 2048], [100, 2048], []],
  ['counts other buffers', [100, 8192], [100, 8192], [124]],
])('it %s', (_, first, second, statuses) => {
  expect(exitsAfter(first, second)).toEqual(statuses);
});
