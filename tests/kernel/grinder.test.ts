/** No program, however senseless, breaks the kernel's rules or leaks anything. `npm run grind` tries more seeds. */
import { expect, it } from 'vitest';
import { grind } from './grinder';

it.each([0, 1, 2, 3, 5, 31, 7144])('random instructions and calls with seed %d', (seed) => {
  expect(grind(seed)).toBeGreaterThan(100);
});
