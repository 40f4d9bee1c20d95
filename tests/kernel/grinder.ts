/** Runs one random program on one random machine, and checks the kernel's rules as it goes. */
import { deepStrictEqual } from 'node:assert';
import { SeededRandom } from '../../cpu/random';
import { brokenInvariants } from '../support/invariants';
import { assembleOrThrow, bootElf, type TestOptions } from '../support/machine';
import { grinderProgram } from './grinder-program';

const PIECES = 300;
const MOST_SLICES = 300;
const MOST_CALLS = 20_000;

/** Returns the number of system calls made, leaving out the returns from handlers. The seed decides everything. */
export function grind(seed: number): number {
  const random = new SeededRandom(~seed);
  const choose = <Item>(...items: Item[]) => items[random.next() % items.length];
  const isPressed = seed % 3 === 2;
  const options: TestOptions = {
    seed,
    cpus: seed % 2 === 0 ? 1 : choose(4, 4, 4, 2),
    root: choose(false, false, true),
    preempt: choose(false, true),
    memory: isPressed ? 2 << 20 : choose(2 << 20, 4 << 20, 8 << 20),
    swap: choose(32 << 20, 6 << 20, 2 << 20, 0),
    translateAfter: choose(1, 200, 2000),
    maxCycles: 1,
  };
  try {
    const machine = bootElf(assembleOrThrow(grinderProgram(seed, PIECES, isPressed ? 3 << 20 : 0)), options);
    const { kernel, session } = machine;
    kernel.disk.queue.order = choose('fifo', 'elevator');
    let calls = 0;
    kernel.events.on('syscall', ({ name }) => {
      if (name !== 'rt_sigreturn') calls++;
    });
    for (let slice = 0; slice < MOST_SLICES && calls < MOST_CALLS; slice++) {
      machine.advance(isPressed ? 10 : 2);
      deepStrictEqual(brokenInvariants(kernel), []);
      if (random.next() % 32 === 0) kernel.disk.failures = choose(1, 2, 3);
      if (session.status !== undefined && kernel.machine.nextActivityAt === Infinity) break;
    }
    machine.finish();
    return calls;
  } catch (cause) {
    const heading = `seed ${seed} failed; to repeat it: npm run grind -- --seed ${seed} --calls 1`;
    throw new Error(`${heading}\n${JSON.stringify(options)}\n${(cause as Error).stack}`);
  }
}
