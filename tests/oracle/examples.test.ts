/** The portable examples do on real Linux what tests/programs/examples.test.ts sees them do on Orrery. */
import { expect, test } from 'vitest';
import { build } from '../guest/cases';
import { runUnderQemu } from '../guest/qemu';
import { exampleSource, PORTABLE_EXAMPLES } from '../programs/portable-examples';

test.concurrent.each(PORTABLE_EXAMPLES)('$name under qemu', async ({ name, input, stdout, status }) => {
  const outcome = await runUnderQemu(build(exampleSource(name)), input);
  expect(outcome.stdout).toMatch(stdout);
  expect(outcome.status).toBe(status);
});
