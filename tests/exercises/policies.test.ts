/** Published answers, and workloads worked out on paper that tell each policy from its neighbours. */
import { describe, expect, it } from 'vitest';
import { answer, finishes, letters, misses, sched } from './support';

describe("Stallings' five jobs", () => {
  it.each([
    ['fcfs', [3, 9, 13, 18, 20], 8.6, 'AAABBBBBBCCCCDDDDDEE'],
    ['rr --quantum 1', [4, 18, 17, 20, 15], 10.8, 'AABABCBDCBEDCBEDCBDD'],
    ['rr --quantum 4', [3, 17, 11, 20, 19], 10, 'AAABBBBCCCCDDDDBBEED'],
    ['spn', [3, 9, 15, 20, 11], 7.6, 'AAABBBBBBEECCCCDDDDD'],
    ['srt', [3, 15, 8, 20, 10], 7.2, 'AAABCCCCEEBBBBBDDDDD'],
    ['hrrn', [3, 9, 13, 20, 15], 8, 'AAABBBBBBCCCCEEDDDDD'],
    ['feedback --quantum 1', [4, 20, 16, 19, 11], 10, 'AABACBDCEDEBCDBCDBDB'],
    ['feedback-exp --quantum 1', [4, 17, 18, 20, 14], 10.6, 'AABACBBDECCDDEBBBCDD'],
  ])('under %s', async (policy, finish, mean, timeline) => {
    const result = await answer(`five-jobs.csv --policy ${policy}`);
    expect([finishes(result), result.meanTurnaround, letters(result)]).toEqual([finish, mean, timeline]);
  });
});

describe('the other known answers', () => {
  it('I/O and an idle gap', async () => {
    const result = await answer('io-and-gap.csv --policy rr --quantum 2');
    expect([letters(result), finishes(result), result.utilisation]).toEqual([
      'AABBBA...CC',
      [6, 5, 11],
      8 / 11,
    ]);
  });

  it('a tie does not preempt', async () => {
    expect(letters(await answer('tie.csv --policy srt'))).toBe('AAAABB');
  });

  it('a Spanish spreadsheet', async () => {
    expect(finishes(await answer('spreadsheet-es.csv --policy fcfs'))).toEqual([1.5, 3.5]);
  });

  it.each([
    ['edf', 'A0 B10 A20 B30 A45 B55 A60 B70 A90', ''],
    ['rm', 'A0 B10 A20 B30 A40 B50', 'B@50'],
  ])('two periodic tasks under %s', async (policy, starts, missed) => {
    const result = await answer(`periodic.csv --policy ${policy}`);
    expect(result.timeline.map(({ job, start }) => `${job}${start}`).join(' ')).toContain(starts);
    expect([misses(result), result.end, result.analysis.schedulable]).toEqual([missed, 100, missed === '']);
  });
});

const UNEVEN = 'A:0:6 B:0:1 C:0:3 D:0:1';
const EVEN = 'A:0:2 B:0:2 C:0:2 D:0:2 --switch-cost 1';
const MANY_THREADS = 'A:0:2:threads=5 B:1:2 --cpus 2';
const GANGS = 'A:0:3:threads=2 B:0:2:threads=2 C:1:1 --cpus 3';
const URGENT = 'A:0:3:3 B:1:3:1 C:2:3:1';

// biome-ignore format: one case a line
it.each([
  ['B preempts A, and C waits for its equal', `${URGENT} -p priority`, 'ABBBCCCAA'],
  ['A finishes first', `${URGENT} -p priority --no-preempt`, 'AAABBBCCC'],
  ['C overtakes B at 3; A, waiting since 1, overtakes C at 5', 'A:0:2:3 B:1:3:1 C:2:3:1 -p priority --ageing 1', 'ABBCCABC'],
  ['A has shown short bursts, so at 6 it is expected to need less than B', 'A:0:1+1+9 X:1:5 B:2:2 -p spn --predict', 'AXXXXXAAAAAAAAABB'],
  ['the declared bursts say otherwise', 'A:0:1+1+9 X:1:5 B:2:2 -p spn', 'AXXXXXBBAAAAAAAAA'],
  ['a preempted FIFO job goes back to the head of its queue', 'A:0:2:2 B:0:1:2 C:1:1:1 -p fifo', 'ACAB'],
  ["in the textbook's priorities it goes to the tail", 'A:0:2:2 B:0:1:2 C:1:1:1 -p priority', 'ACBA'],
  ['only equals take turns', 'A:0:2:1 B:0:2:1 C:0:1:2 -p rt-rr', 'ABABC'],
  ['B starts with a debit of 3 and A with 6, and each slice is half of 6', 'A:0:6 B:0:6 -p cfs', 'BBBAAABBBAAA'],
  ['with two levels, the second is round robin', 'A:0:4 B:0:4 -p feedback-exp --levels 2', 'ABAABBAB'],

  ['the preempted job goes before the arrival', 'A:0:2 B:1:1 -p rr --preempted-first', 'AAB'],
  ['an arrival goes before an I/O completion', 'A:0:1+1+1 B:2:1', 'A.BA'],
  ['or after it', 'A:0:1+1+1 B:2:1 --tie-order io', 'A.AB'],
  ['equals go by waiting', 'X:0:3 C:2:1 B:1:1 A:3:1 -p spn', 'XXXBCA'],
  ['or by row', 'X:0:3 C:2:1 B:1:1 A:3:1 -p spn --tie-break file', 'XXXCBA'],
  ['or by name', 'X:0:3 C:2:1 B:1:1 A:3:1 -p spn --tie-break name', 'XXXABC'],
  ['or newest first', 'X:0:3 C:2:1 B:1:1 A:3:1 -p spn --tie-break shortest', 'XXXACB'],
  ['a tie may preempt', 'tie.csv -p srt --ties-preempt', 'AABBAA'],

  ['each change of job is paid for', 'A:0:2 B:0:2 -p rr --switch-cost 1', 'A+B+A+B'],
  ["so it is in Linux's classes", 'A:0:2 B:0:2 -p rt-rr --switch-cost 1', 'A+B+A+B'],
  ['a switch that has begun is finished', 'A:0:1:2 B:0:1:2 C:2:1:1 -p priority --switch-cost 2', 'A++++C++B'],
  ['under fifo too', 'A:0:1:2 B:0:1:2 C:2:1:1 -p fifo --switch-cost 2', 'A++++C++B'],

  ['C stays behind A while CPU 1 is idle', `${UNEVEN} --cpus 2 -p static`, 'AAAAAACCC/BD.......'],
  ['C goes before D', `${UNEVEN} --cpus 2 -p global`, 'AAAAAA/BCCCD.'],
  ['C moves only when CPU 1 has run out', `${UNEVEN} --cpus 2 -p per-cpu`, 'AAAAAA/BDCCC.'],
  ['each CPU has its own round robin', 'A:0:2 B:0:1 C:0:2 --cpus 2 -p rr --queues static', 'ACAC/B...'],
  ['three jobs take turns on two CPUs', 'A:0:2 B:0:2 C:0:2 --cpus 2 -p rr', 'AAB/BCC'],
  ['affinity is strict', 'A:0:2:affinity=1 B:0:1:affinity=1 --cpus 2', '.../AAB'],
  ['peers switch at once', `${EVEN} --cpus 2 -p peer`, 'AA+CC/BB+DD'],
  ['slaves queue for the master', `${EVEN} --cpus 3 -p master-slave`, '....../AA+CC./BB++DD'],
  ["B waits for all of A's threads", `${MANY_THREADS} -p load-sharing`, 'AAAAAA/AAAABB'],
  ['B takes the first CPU that is freed', `${MANY_THREADS} -p fewest-threads`, 'AABBAA/AAAAAA'],
  ['B does not wait', `${MANY_THREADS} -p fewest-threads-preemptive`, 'AAAAAA/ABBAAA'],
  ["B's threads run one after the other", `${GANGS} -p load-sharing`, 'AAAC/AAA./BBBB'],
  ['A and B alternate, and C fits beside them', `${GANGS} -p gang`, 'ABABA/ABABA/.C...'],
  ['two threads earn two quanta', `${GANGS} -p gang-weighted`, 'AABBA/AABBA/.C...'],
  ['nobody is preempted, and C waits behind B', `${GANGS} -p dedicated`, 'AAABB/AAABB/...C.'],
  ['a dedicated CPU idles through I/O', 'A:0:1+2+1 B:0:1 -p dedicated', 'A..AB'],
  ['C takes a CPU from A, which has two, and A gets it back', `${GANGS} -p dynamic`, 'AAA./BBBB/ACAA'],
])('%s: %s', async (_, line, expected) => {
  expect(letters(await answer(line))).toBe(expected);
});

const FULL = 'A:0:2:2:period=4 B:0:3:1:period=6';
const TIGHT = 'A:0:1:period=4 B:0:2:period=6:deadline=2';
const VISITOR = 'A:0:2:period=4 X:0:1:deadline=1';
const OVERLOAD = 'A:0:3:period=4 B:0:2:period=4 --until 8';

// biome-ignore format: one case a line
it.each([
  [`${FULL} -p rm`, 'AABBAABBAABB', 'B@6'],
  [`${FULL} -p fixed`, 'BBBAAABBBAAA', 'A@4 A@8'],
  [`${FULL} -p edf`, 'AABBBAABBBAA', ''],
  [`${FULL} -p table`, 'AABBBAABBBAA', ''],
  [`${TIGHT} -p rm`, 'ABB.A.BBA...', 'B@2'],
  [`${TIGHT} -p dm`, 'BBA.A.BBA...', ''],
  [`${VISITOR} -p table`, 'AAX.', 'X@1'],
  [`${VISITOR} -p edf`, 'XAA.', ''],
  [`${OVERLOAD} -p edf`, 'AAA.AAA.', ''],
  [`${OVERLOAD} -p edf-plain`, 'AAABBAAA', 'B@4 B@8'],
  [`${OVERLOAD} -p best-effort`, 'AAABAAAB', 'B@4 B@8'],
  ['A:0:4:deadline=5 B:1:2:deadline=3 C:1:1:deadline=2 -p edf', 'ACAAA', ''],
  ['A:0:1+5+1:deadline=3 B:0:4 -p best-effort', 'ABBBB', 'A@3'],
  ['A:0:1:period=4:deadline=2:threads=2 B:0:2:period=4 -p table', 'AABB', ''],
])('real time: %s', async (line, expected, missed) => {
  const result = await answer(line);
  expect([letters(result), misses(result)]).toEqual([expected, missed]);
});

describe('a job whose every burst costs a switch to it and a switch back', () => {
  // A preempts B at 1 and has switched in by 2. Each short I/O then takes two switches, so A ends at 9.
  const jobs = (deadline: number) =>
    `A:1:1+0.5+1+0.5+1:period=40:deadline=${deadline} B:0:9:period=40 --switch-cost 1 --until 40`;

  it('has a worst response that allows for them', async () => {
    const [first] = (await answer(`${jobs(30)} -p dm`)).analysis.tasks;
    expect(first).toMatchObject({ worstSeen: 8, worstResponse: 4 + 6 });
  });

  it('is refused if they would make it late', async () => {
    expect((await answer(`${jobs(7)} -p edf`)).jobs[0].status).toBe('refused');
  });
});

it('a refused or aborted job has no finish, and says which it was', async () => {
  const statuses = async (policy: string) =>
    (await answer(`${OVERLOAD} -p ${policy}`)).jobs.map(({ status, finish }) => status ?? finish);
  expect(await statuses('edf')).toEqual([3, 7, 'refused', 'refused']);
  expect(await statuses('edf-abort')).toEqual([3, 7, 'aborted', 'aborted']);
});

it('cfs shares by weight: nice 0 gets 1024 / (1024 + 335) of the CPU', async () => {
  const { timeline } = await answer('A:0:1000 B:0:1000:nice=5 -p cfs --until 600');
  const share = timeline.reduce((sum, { job, start, end }) => sum + (job === 'A' ? end - start : 0), 0) / 600;
  expect(share).toBeCloseTo(1024 / 1359, 1);
});

describe('times', () => {
  it('are exact in tenths and thirds', async () => {
    expect(finishes(await answer('A:0:0.1 B:0:0.2 C:0.3:1/3 D:0:2/3'))).toEqual([0.1, 0.3, 1.3, 29 / 30]);
  });

  it.each(['fcfs', 'rr', 'feedback', 'rt-rr', 'gang', 'srt'])('can be huge under %s', async (policy) => {
    const result = await answer(`A:0:1000000000007 B:500000000001:1 -p ${policy}`);
    expect(finishes(result)).toEqual(
      policy === 'fcfs' ? [1000000000007, 1000000000008] : [1000000000008, 500000000002],
    );
  });

  it('that would need too many digits or slices are refused', async () => {
    expect((await sched('A:0:1e15 B:0:0.001')).stderr).toMatch(/more than 15 digits/);
    expect((await sched('A:0:1e9 B:0:1e9 -p rr')).stderr).toMatch(
      /millions of slices; give a larger --quantum/,
    );
    expect((await sched('A:0:1:period=1000003 B:0:1:period=999983 -p rm')).stderr).toMatch(
      /stop sooner with --until/,
    );
  });
});
