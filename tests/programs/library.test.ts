/** The runtime library, on Orrery. The programs are in library/. */
import { test } from 'vitest';
import { expectOutcome, LIBRARY_CASES } from '../guest/cases';
import { runOnOrrery } from '../guest/orrery';

for (const guest of LIBRARY_CASES) test(guest.name, () => expectOutcome(guest, runOnOrrery(guest)));
