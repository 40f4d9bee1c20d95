/** docs/course.md names the lessons that there are, and its commands for the shell can be run as they stand. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LESSONS } from '../../shell/learn/lessons/index';
import { runScript } from '../support/machine';

const MANUAL = readFileSync(new URL('../../docs/course.md', import.meta.url), 'utf8');
const NAMES = LESSONS.map(({ name }) => name);
/** These need the host, or take long and have tests of their own. */
const ELSEWHERE = /\b(orrery|debug|trace|race|cpulimit|cowfork|inversion|sched_group_by_user)\b/;

const topics = [...MANUAL.split('## Topics')[1].matchAll(/^\| [^|]+ \| `([^`]+)` \|/gm)].map(
  ([, command]) => command,
);

test('it lists every lesson under its number, and refers to no other', () => {
  const rows = [...MANUAL.matchAll(/^\| (\d+) \| `(\w+)` \|/gm)].map(
    ([, number, name]) => `${number} ${name}`,
  );
  expect(rows).toEqual(NAMES.map((name, index) => `${index + 1} ${name}`));
  for (const [, name] of MANUAL.matchAll(/`learn ([a-z]+)`/g)) expect(NAMES).toContain(name);
  expect(topics.length).toBeGreaterThan(50);
});

test.each(topics.filter((command) => !ELSEWHERE.test(command)))('%s', (command) => {
  const { stderr, status } = runScript(command);
  const isRefusal = command.includes('renice -n 0');
  expect(status).toBe(isRefusal ? 1 : 0);
  if (!isRefusal) expect(stderr).not.toMatch(/^\w+: /m);
});
