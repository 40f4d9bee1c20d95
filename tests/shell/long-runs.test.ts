/** Cycle counts outgrow 32 bits within minutes, and nothing may change when they do. */
import { expect, it } from 'vitest';
import { boot } from '../../shell';

it.each([2 ** 31, 2 ** 32])('a step of hot code is still one instruction after %i cycles', (cycles) => {
  const machine = boot({ program: 'sh', args: ['-c', `sleep ${Math.ceil(cycles / 1e7)}; spin`] });
  machine.run(cycles + 20_000_000);
  const start = machine.cycle;
  for (let step = 0; step < 100; step++) machine.step();
  expect(start).toBeGreaterThan(cycles);
  expect(machine.cycle - start).toBeGreaterThanOrEqual(100);
  expect(machine.cycle - start).toBeLessThan(1000);
});
