/** A policy of the user's own: the manual's example, and what each kind of mistake is told. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { loadPolicy } from '../../shell/cli/policy-file';
import { bootScript, runScript } from '../support/machine';
import { MS, record, spinners } from './support';

const EXAMPLE = 'docs/feedback-policy.mjs';
const folder = mkdtempSync(join(tmpdir(), 'orrery-policy-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, source: string): string {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

/** First come, first served, with `change` on line 5 to replace a hook. */
function firstCome(change = ''): string {
  return `export default () => { const ready = []; return {
    enqueue(task) { ready.push(task); },
    dequeue(task) { ready.splice(ready.indexOf(task), 1); },
    pickNext() { return ready.shift(); },
    ${change}
  }; };`;
}

describe("the manual's policy", () => {
  test('is shown there in full', () => {
    expect(readFileSync('docs/scheduler.md', 'utf8')).toContain(readFileSync(EXAMPLE, 'utf8'));
  });

  test('doubles the quantum at each level, and says why', async () => {
    const machine = bootScript('spin & sleep 10', { policy: await loadPolicy(EXAMPLE) });
    const requests = record(machine, 'need-resched');
    machine.advance(250);
    const ends = requests.filter(({ why }) => why.includes('has used its quantum'));
    expect(ends.slice(1).map(({ cycle }, index) => Math.round((cycle - ends[index].cycle) / MS))).toEqual([
      20, 40, 80, 80,
    ]);
  });

  test('lets a newcomer preempt, appears in sched, and spreads over the CPUs', async () => {
    const policy = await loadPolicy(EXAMPLE);
    const { stdout, status } = runScript('spin & sleep 0.1; hello; sched', { policy });
    expect(stdout).toMatch(/^Hello.*feedback: 1 waiting.*\d+ spin/is);
    expect(status).toBe(0);
    const machine = bootScript('spin & spin & spin & spin & wait', { policy, cpus: 2 });
    machine.advance(50);
    expect(
      spinners(machine)
        .map(({ scheduling }) => scheduling.cpu)
        .sort(),
    ).toEqual([0, 0, 1, 1]);
  });
});

test.each([
  ['throwing.js', 'tick() { throw new Error("oops"); }', /tick threw Error: oops \(at throwing.js:5\)/],
  ['empty.js', 'pickNext() { return undefined; }', /pickNext returned no task, though one is runnable/],
  ['pid.js', 'pickNext() { return ready[0].pid; }', /returned the number \d+, which is not a runnable task/],
  ['copy.js', 'pickNext() { return { ...ready[0] }; }', /returned an object of its own/],
  ['kept.js', 'pickNext() { return ready[0]; }', /picked pid \d+, which is not runnable/],
  ['promise.js', 'async tick() { throw new Error("oops"); }', /tick returned a promise.*remove 'async'/],
])('%s is reported', async (name, change, message) => {
  const policy = await loadPolicy(save(name, firstCome(change)));
  const { status, stderr } = runScript('hello; spin & sleep 0.1', { policy });
  expect(stderr).toMatch(message);
  expect(status).toBe(125);
});

test.each([
  ['syntax.js', firstCome('tick( { }'), /syntax.js:6: SyntaxError/],
  ['early.js', '\nmissing();\nexport default 1;', /early.js:2: ReferenceError: missing/],
  ['object.mjs', 'export default {};', /default export must be a function/],
  ['lacking.mjs', 'export default () => ({ enqueue() {} });', /lacks dequeue, pickNext/],
  [
    'throws.mjs',
    'export default () => {\nthrow new Error("no"); };',
    /throws.mjs:2: its function threw Error: no/,
  ],
  ['async.mjs', 'export default async () => ({});', /remove 'async'/],
  ['number.mjs', firstCome('tick: 5'), /tick must be a function/],
])('%s is refused', async (name, source, message) => {
  const start = async () => bootScript(':', { policy: await loadPolicy(save(name, source)) });
  await expect(start()).rejects.toThrow(message);
});

test('a missing file and a folder are refused', async () => {
  await expect(loadPolicy(join(folder, 'absent.js'))).rejects.toThrow(/absent.js: no such file/);
  await expect(loadPolicy(folder)).rejects.toThrow(/not a file/);
});

test('an endless loop ends the run with a message', () => {
  const path = save('loop.js', firstCome('tick() { for (;;); }'));
  const args = ['--import', 'tsx', 'shell/cli/main.ts', 'run', '--policy-file', path, 'spin'];
  const { status, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: 50_000,
    killSignal: 'SIGKILL',
  });
  expect(stderr).toMatch(/loop.js: tick did not return within 2 s/);
  expect(status).toBe(125);
});
