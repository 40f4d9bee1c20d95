/** No program, however senseless, breaks the kernel's rules or leaks anything. GRIND=N tries N seeds. */
import { expect, it } from 'vitest';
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
