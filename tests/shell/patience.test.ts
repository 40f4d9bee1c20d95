/** A pattern that backtracks for years must not hang the host. */
import { expect, test } from 'vitest';
import { runScript } from '../support/machine';

test('grep gives up on a slow pattern, and the next one still matches', () => {
  const { stdout, stderr } = runScript(
    `echo ${'a'.repeat(60)} | grep -E '(a*)*b'; echo $?; echo aab | grep -E '(a*)*b'`,
  );
  expect(stderr).toBe('grep: the pattern takes too long to match\n');
  expect(stdout).toBe('2\naab\n');
});
