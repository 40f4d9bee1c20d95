import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { READING } from './support';

const folder = mkdtempSync(join(tmpdir(), 'orrery-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'reading.s'), READING);

function orrery(args: string[], input = '') {
  const command = [resolve('node_modules/tsx/dist/cli.mjs'), resolve('shell/cli/main.ts'), ...args];
  return spawnSync(process.execPath, command, { cwd: folder, input, encoding: 'utf8' });
}

describe('orrery debug', () => {
  it('takes options after the program, gives it its input, and records each event once', () => {
    const script = 'p $a0; x/s $a1[1]; x/s $a1[2]; nonsense; continue; run; restart; set $s2 = 1; continue';
    const { stdout, stderr, status } = orrery(
      ['debug', 'reading.s', '-x', '-c', script, '--events', 'log', '--', '-c'],
      'A',
    );
    expect(stdout).toMatch(/\$1 = 3\n.*"-x"\n.*"-c"\n/);
    expect(stdout.match(/exited with status 65/g)).toHaveLength(3);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Undefined command: "nonsense"')]);
    const events = readFileSync(join(folder, 'log'), 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(events.filter(({ kind }) => kind === 'exit')).toHaveLength(2);
  });

  it('reads commands from standard input, and does not repeat output in a replay', () => {
    const { stdout, status } = orrery(['debug', 'hello'], '# a comment\ncontinue\n\nrun\nquit\nregs\n');
    expect(stdout.match(/Hello, world!|exited with status|zero/g)).toEqual([
      'Hello, world!',
      'exited with status',
      'exited with status',
    ]);
    expect(status).toBe(0);
  });
});

describe('in the shell', () => {
  it('a script that goes back to before its own command runs once', () => {
    const script = `spin & sleep 0.01; echo before
      debug -p %1 -c 'goto 0; echo one'; debug -p %1 -c 'goto -5ms; interrupt; echo two' | tail -1; echo after`;
    expect(orrery(['sh', '-c', script]).stdout.match(/^(one|two|after)$/gm)).toEqual(['one', 'two', 'after']);
  });

  it('debug and why work on programs and jobs', () => {
    const { stdout, stderr } = orrery([
      'sh',
      '-c',
      `debug hello -c 'continue; restart; step; p $a0' | grep '[$]1'; echo status $?
       debug spin -c 'step; oops' > /dev/null; echo status $?; pgrep spin || echo killed
       spin & spin & sleep 9 & zombie & sleep 0.05; kill -STOP %2; sleep 0.01
       why %1 %2 %3 $(pgrep -P $!); why 999
       debug -p %1 -c 'set $s3 = 77; back 5; step 5; p $s3'; jobs %1; debug nothing -c step; echo status $?`,
    ]);
    expect(stdout).toMatch(/^\$1 = 1\nstatus 0\nstatus 1\nkilled\n/);
    expect(stdout).toMatch(
      /\(spin\) is ready \(R\).\n +Why: .*CPU 0 has pid \d+ \(why\).\n +Since: +cycle \d+.*\n +Until: .*vruntime/,
    );
    expect(stdout).toMatch(/\(spin\) is stopped \(T\).\n.*SIGSTOP.*\n.*\n.*SIGCONT/);
    expect(stdout).toMatch(/\(sleep\) is blocked .*\(S\).\n.*\n.*\n.*clock reaches cycle \d+, in 89\d\d/);
    expect(stdout).toMatch(
      /\(zombie\) is a zombie \(Z\).\n.*exited with status.*\n.*\n.*its parent, pid \d+ \(zombie\), waits/,
    );
    expect(stdout).toMatch(/\$1 = 77\n.*Running.*spin.*\nstatus 127\n$/);
    expect(stderr).toMatch(
      /Undefined command: "oops"[\s\S]*why: 999: No such process[\s\S]*'nothing': No such file/,
    );
  });
});
