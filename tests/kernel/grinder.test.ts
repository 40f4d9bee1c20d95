/** No program, however senseless, breaks the kernel's rules or leaks anything. GRIND=N tries N seeds. */

import { expect, it } from 'vitest';
import { SeededRandom } from '../../cpu/random';
import { brokenInvariants } from '../support/invariants';
import { assembleOrThrow, bootElf } from '../support/machine';
import { grinderProgram } from './grinder';

const seeds = Array.from({ length: Number(process.env.GRIND ?? 24) }, (_, seed) => seed);

it.each(seeds)('random system calls with seed %d', (seed) => {
  const machine = bootElf(assembleOrThrow(grinderProgram(seed, 400)), {
    seed,
    cpus: [1, 2, 4][seed % 3],
    root: seed % 4 === 1,
    preempt: seed % 2 === 0,
    memory: seed % 5 === 0 ? 2 << 20 : 4 << 20,
    maxCycles: 1,
  });
  let calls = 0;
  machine.kernel.events.on('syscall', () => calls++);
  for (let slice = 0; slice < 100 && calls < 20_000; slice++) {
    machine.advance(2);
    expect(brokenInvariants(machine.kernel)).toEqual([]);
  }
  machine.finish();
  expect(calls).toBeGreaterThan(50);
});

it.each(seeds.filter((seed) => seed < seeds.length / 4))(
  'the same under memory pressure and disk errors, with seed %d',
  (seed) => {
    const machine = bootElf(assembleOrThrow(grinderProgram(seed, 300, 3 << 20)), {
      seed,
      cpus: seed % 2 === 0 ? 1 : 4,
      preempt: seed % 4 < 2,
      root: seed % 5 === 1,
      memory: 2 << 20,
      swap: [32 << 20, 2 << 20, 6 << 20][seed % 3],
      maxCycles: 1,
    });
    const { kernel } = machine;
    const random = new SeededRandom(seed);
    kernel.disk.queue.order = seed % 8 < 4 ? 'fifo' : 'elevator';
    let calls = 0;
    kernel.events.on('syscall', () => calls++);
    for (let slice = 0; slice < 150 && calls < 5000; slice++) {
      machine.advance(25);
      expect(brokenInvariants(kernel)).toEqual([]);
      if (slice > 20 && random.next() % 16 === 0) kernel.disk.failures = 1 + (random.next() % 3);
    }
    machine.finish();
    expect(calls).toBeGreaterThan(50);
  },
);
