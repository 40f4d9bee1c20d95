/** Each example shows what its comments and docs/examples.md say that it does. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { listBundled } from '../../shell/toolchain';
import { bootShell, runBundled, runScript, runSource } from '../support/machine';
import { exampleSource, PORTABLE_EXAMPLES } from './portable-examples';

const MANUAL = readFileSync(new URL('../../docs/examples.md', import.meta.url), 'utf8');
const NAMES = listBundled('programs/examples').map((path) => basename(path, '.s'));

test.each(NAMES)('%s has a one-line summary and a row in the manual', (name) => {
  expect(exampleSource(name).content).toMatch(/^# .{1,60}\n#\n/);
  expect(MANUAL).toMatch(new RegExp(`\\| \`${name}\\b`));
});

test.each(PORTABLE_EXAMPLES)('$name behaves as on Linux', ({ name, input, stdout, status }) => {
  const outcome = runBundled(name, { input });
  expect(outcome.stdout).toMatch(stdout);
  expect(outcome.status).toBe(status);
});

describe("the manual's reasons for ending", () => {
  const rows = [...MANUAL.matchAll(/^\| ([^`|]+) \| `((\w+)[^`]*)` \| [^|]+ \| `?(\w+)`? \|$/gm)];

  test('are fourteen', () => expect(new Set(rows.map(([, reason]) => reason)).size).toBe(14));

  test.each(rows.map((row) => row.slice(1)))('%s', (reason, command, name) => {
    const { stdout, exits } = runScript(`${command}; sleep 0.1; cat /proc/exits`);
    expect(exits).toContainEqual(expect.objectContaining({ name, reason }));
    expect(stdout).toMatch(new RegExp(`${name}.*${reason}`));
  });
});

describe('faults', () => {
  test.each(['segfault', 'writecode', 'divzero', 'illegal', 'privileged', 'misaligned', 'breakpoint'])(
    'the report of %s names the line that its comment marks',
    (name) => {
      const lines = exampleSource(name).content.split('\n');
      const line = lines.findIndex((text) => / # (faults|traps)$/.test(text)) + 1;
      expect(runBundled(name).stderr).toContain(`${name}.s:${line}`);
    },
  );

  test('divzero survives until it asks for the trap', () => {
    expect(runBundled('divzero')).toMatchObject({ stdout: 'without the trap, 7 / 0 = -1\n', status: 136 });
  });

  test('badsector survives its error', () => {
    expect(runBundled('badsector')).toMatchObject({ stdout: 'read returned -5 (-EIO is -5)\n', status: 1 });
  });
});

describe('processes', () => {
  test('forkexec passes on its arguments and reports the status', () => {
    expect(runBundled('forkexec').stdout).toBe('Hello, world!\n/bin/hello ended with status 0\n');
    const args = ['/bin/echo', 'one', 'two'];
    expect(runBundled('forkexec', { args }).stdout).toBe('one two\n/bin/echo ended with status 0\n');
    expect(runBundled('forkexec', { args: ['/none'] }).stdout).toBe('/none ended with status 127\n');
  });

  test.each([
    ['zombie', /^Z\S* +zombie/m],
    ['diskread', /^D\S* +diskread$/m],
    ['spin', /^R\S* +spin$/m],
  ])('ps shows the state that %s is about', (name, row) => {
    expect(runScript(`${name} & sleep 0.1; ps -e -o stat,comm`).stdout).toMatch(row);
  });

  test('init adopts the orphan', () => expect(runBundled('orphan').stdout).toMatch(/now it is 1\n$/));

  test('iobound takes ten seconds and diskread eight', () => {
    expect(runBundled('iobound').cycles / CYCLES_PER_SECOND).toBeCloseTo(10.5, 0);
    const { stdout, cycles } = runBundled('diskread');
    expect(stdout).toBe('read 1000 sectors\n');
    expect(cycles / CYCLES_PER_SECOND).toBeCloseTo(8, 0);
  });

  test('the shell still answers during a fork bomb, and can end it', () => {
    const shell = bootShell();
    expect(shell.type('forkbomb &\n', 300)).toContain('no more processes allowed');
    const count = Number(/^(\d+)\r?$/m.exec(shell.type('pgrep forkbomb | wc -l\n', 500))?.[1]);
    expect(count).toBeGreaterThan(50);
    expect(count).toBeLessThan(64);
    shell.type('kill %1\n', 500);
    expect(shell.type('pgrep forkbomb | wc -l\n', 500)).toMatch(/^0\r?$/m);
    shell.finish();
  });

  test('the fork bomb refuses root', () => {
    const { status, stdout } = runBundled('forkbomb', { root: true });
    expect(status).toBe(1);
    expect(stdout).toContain('run it as an ordinary user');
  });
});

test('handler counts three presses of Ctrl-C', () => {
  const shell = bootShell();
  shell.type('handler\n');
  for (const press of [1, 2, 3]) expect(shell.type('\x03')).toContain(`caught signal 2 (${press} of 3)`);
  expect(shell.type('echo status $?\n')).toContain('status 0');
  shell.finish();
});

test('condcodes tells signed order from unsigned', () => {
  expect(runBundled('condcodes').stdout.split('\n')).toEqual([
    '5 and 5: equal as signed, equal as unsigned',
    '-1 and 1: less as signed, greater as unsigned',
    '-2147483648 and 1: less as signed, greater as unsigned',
    '2 and -3: greater as signed, less as unsigned',
    '',
  ]);
});

describe('threads', () => {
  test.each([1, 2])('race loses updates on %d CPUs, and racefix none', (cpus) => {
    const counted = Number(/^counted (\d+) of 200000\n$/.exec(runBundled('race', { cpus }).stdout)?.[1]);
    expect(counted).toBeLessThan(200000);
    expect(runBundled('racefix', { cpus }).stdout).toBe('counted 200000 of 200000\n');
  });

  test('the race hides when the threads are short', () => {
    const source = exampleSource('race').content.replace('ROUNDS, 100000', 'ROUNDS, 1000');
    expect(runSource(source).stdout).toBe('counted 2000 of 2000\n');
  });

  test('the producer fills the four slots before the consumer starts', () => {
    expect(runBundled('prodcons').stdout).toMatch(/^(produced \d\n){4} +consumed 1\nproduced 5\n/);
  });

  test('the deadlock is reported with both mutexes', () => {
    const { status, stdout, stderr } = runBundled('deadlock');
    expect(status).toBe(124);
    expect(stdout).toContain('thread 1 holds the printer and wants the scanner\n');
    expect(stdout).toContain('thread 2 holds the scanner and wants the printer\n');
    expect(stderr).toMatch(/printer/);
    expect(stderr).toMatch(/scanner/);
  });
});
