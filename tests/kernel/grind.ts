/** `npm run grind -- [--seed FIRST] [--calls N]`: grinds one seed after another, until N calls have been made. */
import { parseArgs } from 'node:util';
import { grind } from './grinder';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '0' }, calls: { type: 'string', default: '1e6' } },
});
const [first, wanted] = [Number(values.seed), Number(values.calls)];
let [calls, failures] = [0, 0];

for (let seed = first; calls + failures < wanted; seed++) {
  try {
    calls += grind(seed);
  } catch (error) {
    failures++;
    console.error((error as Error).message);
  }
  if (seed % 50 === 49 || calls + failures >= wanted)
    console.log(`seeds ${first} to ${seed}: ${calls} calls in those that passed, and ${failures} failed`);
}
process.exitCode = Number(failures > 0);
