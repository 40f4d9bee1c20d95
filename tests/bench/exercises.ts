/** `orrery sched` as a whole process: `npm run build && npx tsx tests/bench/exercises.ts`. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { report } from './report';

const ORRERY = fileURLToPath(new URL('../../dist/orrery.cjs', import.meta.url));
const FIVE_JOBS = fileURLToPath(new URL('../exercises/cases/five-jobs.csv', import.meta.url));

/** The median of several runs, each of which must reach the time that the workload's jobs add up to. */
function seconds(args: string[], end: number, runs: number, input = '') {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    const output = execFileSync(process.execPath, [ORRERY, 'sched', ...args, '--json'], {
      input,
      maxBuffer: 2 ** 28,
    });
    const elapsed = (performance.now() - start) / 1000;
    if (JSON.parse(String(output)).end !== end) throw new Error(`${args.join(' ')} did not end at ${end}`);
    return elapsed;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

report('five jobs, rr', seconds([FIVE_JOBS, '-p', 'rr'], 20, 9), 's', 0.3);

// They arrive faster than they leave, so hundreds are ready at once, and round robin switches in every unit.
const rows = Array.from({ length: 1000 }, (_, index) => `P${index},${10 * index},${index % 2 ? 50 : 150}`);
for (const policy of ['srt', 'hrrn', 'rr', 'feedback', 'cfs']) {
  const time = seconds(['-', '-p', policy], 100_000, 3, `name,arrival,service\n${rows.join('\n')}`);
  report(`1,000 jobs, 100,000 units, ${policy}`, time, 's', 5);
}

const huge = ['A:0:3000000000001', 'B:2e12:6e12', 'C:4e12:4e12', '-p', 'rr', '-q', '1e12'];
report('three jobs, 13 million million units, rr', seconds(huge, 13_000_000_000_001, 9), 's', 0.3);
