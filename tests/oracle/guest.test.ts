/** Confirms the guest tests' expectations on real Linux, with the same binaries that Orrery runs. */
import { describe, test } from 'vitest';
import { build, expectOutcome, KERNEL_CASES, LIBRARY_CASES } from '../guest/cases';
import { runUnderQemu } from '../guest/qemu';

describe.each([
  ['system calls', KERNEL_CASES],
  ['runtime library', LIBRARY_CASES],
])('%s under qemu', (_, cases) => {
  for (const guest of cases.filter(({ portable }) => portable)) {
    test(guest.name, async () => expectOutcome(guest, await runUnderQemu(build(guest))));
  }
});
