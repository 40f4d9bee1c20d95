/** What `orrery sched` prints, in each of its forms. */
import { copyFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { findPolicy, POLICIES } from '../../kernel/sched/policies/names';
import { answer, casePath, sched } from './support';

const folder = mkdtempSync(join(tmpdir(), 'orrery-'));
afterAll(() => rmSync(folder, { recursive: true }));

// By hand: A runs 0-2 and 5-6 with I/O between, B runs 2-5, and C runs 9-11.
const GAP = 'io-and-gap.csv -p rr -q 2';

it('gives the figures of each job and of the system', async () => {
  const result = await answer(GAP);
  expect(result.jobs[1]).toEqual({
    name: 'B',
    arrival: 1,
    service: 3,
    finish: 5,
    turnaround: 4,
    normalised: 4 / 3,
    waiting: 1,
    response: 1,
  });
  expect(result.timeline[3]).toEqual({ cpu: 0, start: 6, end: 9, job: null });
  expect(result).toMatchObject({ policy: 'rr', throughput: 3 / 11, switches: 3, meanTurnaround: 4 });
  expect(result.fairness).toBeCloseTo((0.5 + 0.75 + 1) ** 2 / (3 * (0.25 + 0.5625 + 1)), 12);
  expect(result.turnaroundSpread).toBeCloseTo(Math.sqrt(8 / 3), 12);
});

it('draws running, waiting and I/O to scale', async () => {
  const { stdout } = await sched(GAP);
  expect(stdout).toMatch(/^A +█{8}·{12}█{4}$/m);
  expect(stdout).toMatch(/^B +─{4}█{12}$/m);
  expect(stdout).toContain('A 0-2, B 2-5, A 5-6, (idle) 6-9, C 9-11');
  expect(stdout).toMatch(/^B +1 +3 +5 +4 +1\.33 +1 +1$/m);
  expect(stdout).toMatch(/^Utilisation +72\.7% +busy for 8 of 11$/m);
});

it('marks a miss in the chart, the table and the analysis', async () => {
  const { stdout } = await sched('periodic.csv -p rm');
  expect(stdout).toMatch(/^B +[─█]+![─█]+$/m);
  expect(stdout).toMatch(/^B #1 .* MISSED at 50$/m);
  expect(stdout).toMatch(/^B +25 +50 +50 +0\.5 +55 +55 +25, 45, 55$/m);
  expect(stdout).toContain('above the Liu and Layland bound of 0.8284');
});

it('does not say that a table fails when it only cannot promise', async () => {
  const { stdout } = await sched('A:0:1+1+1:period=9 -p table');
  expect(stdout).toContain('Not guaranteed: the table has room for all');
});

describe('--explain', () => {
  it.each([
    ['A:0:2 B:1:1 -p rr', { time: 1, event: 'run', job: 'B', rule: 1, ready: ['B', 'A'] }],
    ['X:0:3 A:2:1 B:1:1 -p spn', { time: 3, event: 'run', job: 'B', rule: 2, ready: ['B (1)', 'A (1)'] }],
    ['tie.csv -p srt', { time: 2, event: 'keep', job: 'A', rule: 2 }],
    ['A:0:2 -p feedback', { time: 1, event: 'keep', job: 'A', rule: 3 }],
    ['A:0:3 B:1:1 -p rr -q 2', { time: 1, event: 'keep', job: 'A', rule: 4 }],
    ['five-jobs.csv -p hrrn', { time: 9, event: 'run', job: 'C', ready: ['C (2.25)', 'D (1.6)', 'E (1.5)'] }],
    ['A:0:2 B:1:1 -p rt-rr', { time: 1, event: 'run', job: 'B', ready: ['B', 'A'] }],
  ])('%s', async (line, decision) => {
    expect((await answer(`${line} --explain`)).decisions).toContainEqual(expect.objectContaining(decision));
  });

  it('prints the rules as they were set', async () => {
    const { stdout } = await sched('A:0:2 B:1:1 -p rr --preempted-first --explain');
    expect(stdout).toContain('takes the preempted job, then new arrivals');
    expect(stdout).toMatch(/A runs: .* a preempted job goes before a new arrival \(rule 1\)/);
  });
});

it.each([
  'five-jobs.csv --compare fcfs,rr:4',
  '--compare fcfs rr five-jobs.csv -q 4',
  '--compare five-jobs.csv',
])('compares: %s', async (line) => {
  const { stdout } = await sched(line);
  expect(stdout).toMatch(/^fcfs +8\.60/m);
  expect(stdout).toMatch(/^rr q=4 +10\.00/m);
  expect(stdout).toMatch(/^rr q=4 +3 +17 +11 +20 +19$/m);
});

describe('a name stays text', () => {
  const path = join(folder, 'names.csv');
  writeFileSync(path, 'name,service\n<script>&,1\n"=SUM(1,2)",1\n\x1b[2J\u009b,1\n');
  const printed = async (...flags: string[]) => (await sched([path, ...flags])).stdout;

  it('in SVG', async () => {
    const svg = await printed('--svg');
    expect(svg).toContain('>&lt;script&gt;&amp;</text>');
    expect(svg.replaceAll('\n', '')).not.toMatch(/<script|\p{Cc}/u);
  });

  it('in CSV', async () => {
    expect((await printed('--csv')).split('\n').slice(0, 3)).toEqual([
      'name,arrival,service,finish,turnaround,normalised,waiting,response',
      '<script>&,0,1,1,1,1,0,0',
      `"'=SUM(1,2)",0,1,2,2,2,1,1`,
    ]);
  });

  it('on a terminal', async () => {
    for (const flag of ['--explain', '--compare', '--json', '--csv'])
      expect((await printed(flag)).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    expect(JSON.parse(await printed('--json')).jobs[2].name).toBe('\x1b[2J\u009b');
  });
});

it('writes a chart to a file, and never over the workload', async () => {
  const [chart, jobs] = [join(folder, 'chart.svg'), join(folder, 'jobs.csv')];
  copyFileSync(casePath('tie.csv'), jobs);
  expect((await sched([jobs, '--svg', chart])).stdout).toContain('Throughput');
  expect((await sched(['--svg', jobs])).stdout).toBe(readFileSync(chart, 'utf8'));
  expect((await sched([jobs, '--csv', '-o', jobs])).stderr).toContain('is the workload itself');
  expect(readFileSync(jobs)).toEqual(readFileSync(casePath('tie.csv')));
});

it('leaves a private file private when it writes the answers over it', async () => {
  const path = join(folder, 'answers.csv');
  writeFileSync(path, '', { mode: 0o600 });
  await sched(['A:0:1', '--csv', '-o', path]);
  expect([readFileSync(path, 'utf8').slice(0, 5), statSync(path).mode & 0o777]).toEqual(['name,', 0o600]);
});

it('gives a key to the colours when a compared chart has no room for a name', async () => {
  const { stdout } = await sched('Compilation:0:1 B:0:50 --compare fcfs,spn --svg');
  expect(stdout.match(/>Compilation</g)).toHaveLength(1);
});

describe('--random', () => {
  it('repeats with its seed, and hides the answers', async () => {
    const [first, again, other] = [
      await sched('--random 6 --seed 7'),
      await sched('--random 6 --seed 7'),
      await sched('--random 6 --seed 8'),
    ];
    expect(again.stdout).toBe(first.stdout);
    expect(other.stdout.split('name')[1]).not.toBe(first.stdout.split('name')[1]);
    expect(first.stdout).not.toMatch(/█|Mean/);
    expect(Object.keys((await answer('--random 6 --seed 7')).jobs[5])).toEqual([
      'name',
      'arrival',
      'service',
    ]);
  });

  it.each(['srt', 'priority', 'rm', 'gang --cpus 3'])(
    'prints a workload that has the answers it gives under %s',
    async (policy) => {
      const path = join(folder, 'random.txt');
      writeFileSync(path, (await sched(`--random 4 --seed 3 -p ${policy}`)).stdout);
      const solved = await sched([path, '--json', '-p', ...policy.split(' ')]);
      expect(JSON.parse(solved.stdout)).toEqual(await answer(`--random 4 --seed 3 -p ${policy} --answers`));
    },
  );
});

it.each([
  ['tie.csv -p hrr', /no policy 'hrr'\. Did you mean 'hrrn'|Did you mean 'rr'/],
  ['tie.csv rr', /write --policy rr/],
  ['tie.csv -p rr -q 0', /--quantum: '0' must be more than 0/],
  ['tie.csv -p rm', /no job has a period/],
  ['tie.csv --json --csv', /cannot be used together/],
  ['tie.csv --watch', /needs a terminal/],
  ['absent.csv', /no such file/],
  ['A:0:1:threads=3 -p gang --cpus 2', /give --cpus 3/],
  ['A:0:1:1 B:0:1 -p priority', /job 'B' has no priority/],
  ['A:0:0.333333333333333 B:0:50', /round those such as 0.333333333333333,/],
  ['A:5:3 --until 2', /no job arrives before time 2/],
  ['A:0:1:period=997 B:0:1:period=1009 C:0:1:period=1013 -p table --until 9', /a shorter hyperperiod/],
  ['A:0:x', /job 1, 'A:0:x', service: 'x' is not a number/],
])('refuses %s', async (line, message) => {
  expect(await sched(line)).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
});

it('no spelling names two policies, and the manual has them all', () => {
  const manual = readFileSync(new URL('../../docs/exercises.md', import.meta.url), 'utf8');
  for (const { name, aliases } of POLICIES) {
    for (const spelling of [name, ...aliases]) expect(findPolicy(spelling.toUpperCase())?.name).toBe(name);
    expect(manual).toContain(`\`${name}\``);
  }
});
