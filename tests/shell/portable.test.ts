/** The portable scripts give the output that bash gives. The oracle suite checks that against bash itself. */
import { expect, test } from 'vitest';
import { runScript } from '../support/machine';
import { PORTABLE_SCRIPTS } from './portable';

test.for(PORTABLE_SCRIPTS)('$name', ({ script, expected }) => {
  const { stdout, status } = runScript(`mkdir /tmp/work; cd /tmp/work; ${script}`);
  expect({ stdout, status }).toEqual(expected);
});
