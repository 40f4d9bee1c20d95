/** Making up an exercise that is small enough to work by hand, with the columns that its policy needs. */
import { SeededRandom } from '../../../cpu/random';
import { hasTrait, type PolicyInfo, type Trait } from '../../../kernel/sched/policies/names';
import { letterName } from './job';

/** Their hyperperiod is 60 at most. */
const PERIODS = [5, 6, 10, 12, 15, 20, 30];

/** The rows of a table, headings first. A seed gives the same arrivals and service times under every policy. */
export function randomTable(
  count: number,
  seed: number,
  policies: readonly PolicyInfo[],
  cpus: number,
): (string | number)[][] {
  const [times, extras] = [new SeededRandom(seed), new SeededRandom(~seed)];
  const between = (random: SeededRandom, least: number, most: number): number =>
    least + (random.next() % (most - least + 1));
  const some = (trait: Trait): boolean => policies.some(({ name }) => hasTrait(name, trait));
  const isPeriodic = policies.some(({ group }) => group === 'Real time');

  let arrival = 0;
  const jobs = Array.from({ length: count }, (_, index) => {
    const job: Record<string, number | string> = { name: letterName(index) };
    if (isPeriodic) {
      const period = PERIODS[between(times, 0, PERIODS.length - 1)] * Math.ceil(count / 4);
      Object.assign(job, {
        period,
        service: between(
          times,
          1,
          Math.max(1, Math.round((1.3 * cpus * period) / Math.max(count, 2 * cpus))),
        ),
      });
    } else Object.assign(job, { arrival, service: between(times, 1, 8) });
    arrival += between(times, 0, 4);
    if (some('reads priorities')) job.priority = between(extras, 1, 5);
    if (policies.some(({ name }) => name === 'cfs')) job.nice = between(extras, -1, 1) * 5;
    if (some('is meant for threads')) job.threads = between(extras, 1, cpus);
    return job;
  });
  return [Object.keys(jobs[0]), ...jobs.map((job) => Object.values(job))];
}
