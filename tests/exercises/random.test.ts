/** Seeded random workloads, against the independent solver and against theory. `SEEDS=200` tries more. */
import { describe, expect, it } from 'vitest';
import { SeededRandom } from '../../cpu/random';
import { POLICIES } from '../../kernel/sched/policies/names';
import { type Job, solveByHand } from './reference';
import { answer, finishes, letters } from './support';

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 6) }, (_, seed) => seed);

function dice(seed: number, salt: string) {
  const random = new SeededRandom(
    [...salt].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) | 0, 7919 * seed),
  );
  return (least: number, most: number) => least + (random.next() % (most - least + 1));
}

/** Small numbers, so that ties are common. */
function workload(roll: ReturnType<typeof dice>, mostBursts = 3): Job[] {
  return Array.from({ length: roll(2, 8) }, (_, index) => ({
    name: 'ABCDEFGH'[index],
    arrival: roll(0, 12),
    bursts: Array.from({ length: 2 * roll(1, mostBursts) - 1 }, () => roll(1, 6)),
    priority: roll(1, 4),
    deadline: roll(4, 20),
  }));
}

const inline = (jobs: readonly Job[], unit = '') =>
  jobs
    .map(
      (job) =>
        `${job.name}:${job.arrival}${unit}:${job.bursts.map((time) => time + unit).join('+')}:${job.priority}:deadline=${job.deadline}${unit}`,
    )
    .join(' ');

const BY_HAND =
  'fcfs rr spn srt hrrn spn-predicted srt-predicted hrrn-predicted feedback feedback-exp priority priority-np priority-ageing priority-np-ageing edf-plain'.split(
    ' ',
  );

describe.each(BY_HAND)('%s agrees with the independent solver', (policy) => {
  it('on one CPU, under either order of entry', async () => {
    for (const seed of SEEDS) {
      const roll = dice(seed, policy);
      const jobs = workload(roll);
      const rules = { policy, quantum: roll(1, 3), cpus: 1, preemptedFirst: seed % 3 === 2 };
      const line = `${inline(jobs)} -p ${policy} -q ${rules.quantum}${rules.preemptedFirst ? ' --preempted-first' : ''}${seed % 2 ? ' --explain' : ''}`;
      const [ours, theirs] = [await answer(line), solveByHand(jobs, rules)];
      expect(letters(ours), line).toBe(theirs.busy.join(''));
      expect(ours.jobs, line).toMatchObject(theirs.jobs);
    }
  });

  it('on several CPUs', async () => {
    for (const seed of SEEDS.filter((each) => each % 3 === 0)) {
      const roll = dice(seed, `${policy} on several`);
      const jobs = workload(roll);
      const rules = { policy, quantum: roll(1, 3), cpus: roll(2, 3), preemptedFirst: false };
      const line = `${inline(jobs)} -p ${policy} -q ${rules.quantum} --cpus ${rules.cpus}`;
      expect((await answer(line)).jobs, line).toMatchObject(solveByHand(jobs, rules).jobs);
    }
  });
});

it.each([
  ['fifo', 'fcfs'],
  ['rt-rr', 'rr'],
])("with one priority and no I/O, Linux's %s is %s", async (linux, policy) => {
  for (const seed of SEEDS) {
    const roll = dice(seed, linux);
    const jobs = workload(roll, 1).map((job) => ({ ...job, priority: 1 }));
    const rules = { policy, quantum: roll(1, 3), cpus: 1, preemptedFirst: false };
    const line = `${inline(jobs)} -p ${linux} -q ${rules.quantum}`;
    expect(letters(await answer(line)), line).toBe(solveByHand(jobs, rules).busy.join(''));
  }
});

it.each(['rr', 'srt', 'hrrn', 'feedback-exp', 'priority-ageing', 'rt-rr', 'gang', 'edf-abort'])(
  '%s is exact at any scale of time',
  async (policy) => {
    const jobs = workload(dice(1, policy));
    const plain = finishes(await answer(`${inline(jobs)} -p ${policy} -q 2`));
    for (const unit of ['e-7', 'e12']) {
      const scaled = await answer(`${inline(jobs, unit)} -p ${policy} -q 2${unit}`);
      expect(finishes(scaled)).toEqual(plain.map((time) => time && Number(time + unit)));
    }
  },
);

it.each(POLICIES.map(({ name }) => name).filter((name) => !/^(table|rm)$/.test(name)))(
  '%s gives each thread its service, once',
  async (policy) => {
    for (const seed of SEEDS.filter((each) => each % 3 === 0)) {
      const roll = dice(seed, policy);
      const cpus = roll(2, 4);
      const jobs = workload(roll).map((job) => ({ ...job, threads: roll(1, cpus) }));
      const line = `${jobs.map((job) => `${inline([job])}:threads=${job.threads}`).join(' ')} -p ${policy} --cpus ${cpus} --switch-cost ${roll(0, 2) / 2}`;
      const result = await answer(line);
      for (const [index, { name, arrival, service, finish, waiting, status }] of result.jobs.entries()) {
        if (status && policy.startsWith('edf')) continue;
        const own = result.timeline.filter(({ job }) => job === name);
        expect(
          own.reduce((sum, { start, end }) => sum + end - start, 0),
          line,
        ).toBeCloseTo(service * jobs[index].threads, 9);
        expect(own[0].start, line).toBeGreaterThanOrEqual(arrival);
        expect(Math.max(...own.map(({ end }) => end)), line).toBe(finish);
        expect(waiting, line).toBeGreaterThanOrEqual(0);
      }
      for (let cpu = 0; cpu < cpus; cpu++) {
        const lane = result.timeline.filter((stretch) => stretch.cpu === cpu);
        expect(
          lane.map(({ start }) => start),
          line,
        ).toEqual([0, ...lane.slice(0, -1).map(({ end }) => end)]);
      }
    }
  },
);

describe.each(['rm', 'dm', 'fixed', 'edf-plain', 'edf', 'table'])('the analysis for %s', (policy) => {
  it('agrees with the run', async () => {
    for (const seed of SEEDS) {
      const roll = dice(seed, policy);
      const periods = [4, 6, 8, 12, 24].filter((_, index) => index < 2 || roll(0, 1));
      const tasks = periods.map((period, index) => {
        const service = roll(1, Math.ceil(period / 3));
        const deadline = seed % 2 ? roll(service, period) : period;
        return `${'ABCDE'[index]}:${seed % 3 === 2 ? roll(0, 5) : 0}:${service}:${roll(1, 9)}:period=${period}:deadline=${deadline}`;
      });
      const line = `${tasks.join(' ')} -p ${policy}`;
      const { analysis, misses, jobs } = await answer(line);
      const failures = misses.length + jobs.filter(({ status }) => status === 'refused').length;
      if (policy === 'edf') expect(misses, line).toEqual([]);
      if (analysis.schedulable) expect(failures, line).toBe(0);
      if (seed % 3 !== 2 && analysis.schedulable === false) expect(failures, line).toBeGreaterThan(0);
      for (const { worstResponse, worstSeen } of analysis.tasks) {
        if (!worstResponse) continue;
        if (analysis.exact) expect(worstSeen, line).toBe(worstResponse);
        else expect(worstSeen, line).toBeLessThanOrEqual(worstResponse);
      }
    }
  });
});
