/** The kernel as programs see it: every guest test, on Orrery. */
import { test } from 'vitest';
import { expectOutcome, KERNEL_CASES } from './cases';
import { runOnOrrery } from './orrery';

for (const guest of KERNEL_CASES) test(guest.name, () => expectOutcome(guest, runOnOrrery(guest)));
