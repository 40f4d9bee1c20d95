/** Running a script by its name. Only the host can give a file its execute bit. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runScript } from '../support/machine';

const folder = mkdtempSync(join(tmpdir(), 'orrery-scripts-'));
afterAll(() => rmSync(folder, { recursive: true }));

function runFile(content: string, script: string, mode = 0o755) {
  rmSync(join(folder, 'mine'), { force: true });
  writeFileSync(join(folder, 'mine'), content, { mode });
  const { output, status } = runScript(script, { folder });
  return { output, status };
}

test('a script without #! runs under sh, whoever starts it, and nothing else is printed', () => {
  const script = './mine 1; nice ./mine 2; sudo ./mine 3; taskset 1 ./mine 4; PATH=. mine 5';
  expect(runFile('echo $1', script)).toEqual({ output: '1\n2\n3\n4\n5\n', status: 0 });
});

test.for([
  ['echo ran', 0o644, './mine: Permission denied', 126],
  ['echo ran\0', 0o755, './mine: Exec format error', 126],
  ['#!/bin/bash\necho ran', 0o755, './mine: /bin/bash: bad interpreter: No such file or directory', 127],
] as const)('%j with mode %i does not run', ([content, mode, message, status]) => {
  expect(runFile(content, './mine', mode)).toEqual({ output: expect.stringContaining(message), status });
});
