/** Runs each portable script under the host's bash and tools, and under Orrery's, and compares the two. */
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { PORTABLE_SCRIPTS } from '../shell/portable';
import { runScript } from '../support/machine';

const scratch = mkdtempSync(join(tmpdir(), 'orrery-bash-'));
const bin = join(scratch, 'bin');
mkdirSync(bin);
// The scripts start `sh`, which has to be bash too.
symlinkSync(execFileSync('bash', ['-c', 'type -p bash'], { encoding: 'utf8' }).trim(), join(bin, 'sh'));
afterAll(() => rmSync(scratch, { recursive: true }));

function runBash(script: string) {
  const cwd = mkdtempSync(join(scratch, 'work-'));
  // Output goes to a file: a background job that outlived the script would hold a pipe open.
  const output = openSync(`${cwd}.out`, 'w');
  const env = { PATH: `${bin}:${process.env.PATH}`, LC_ALL: 'C' };
  const { status } = spawnSync('bash', ['-c', script, 'sh'], {
    cwd,
    env,
    stdio: ['ignore', output, 'ignore'],
  });
  closeSync(output);
  return { stdout: readFileSync(`${cwd}.out`, 'utf8'), status };
}

test.for(PORTABLE_SCRIPTS)('$name', ({ script, expected }) => {
  const bash = runBash(script);
  const { stdout, status } = runScript(`mkdir /tmp/work; cd /tmp/work; ${script}`);
  expect(bash).toEqual(expected);
  expect({ stdout, status }).toEqual(bash);
});

test.for(['', '-l', '-f', '-lf', '-F', '-j', '-L', '-Lf', '-T', '-lc', 'u', 'l', 'j'])(
  'ps %s has the columns of procps',
  (options) => {
    // The width of a pid depends on the host's pid_max, so spacing is left out.
    const script = `echo $(ps ${options} -p $$ | head -1)`;
    expect(runScript(script).stdout).toBe(runBash(script).stdout);
  },
);
