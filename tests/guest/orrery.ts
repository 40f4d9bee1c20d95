/** Runs a guest test on Orrery. Finishing checks that the kernel has leaked nothing. */
import type { Kernel } from '../../kernel/kernel';
import { ORPHAN_GRACE } from '../../shell/session/batch';
import { bootElf } from '../support/machine';
import { build, type GuestCase, type Outcome } from './cases';

const TYPING_PAUSE_MS = 50;

export function runOnOrrery(guest: GuestCase, prepare?: (kernel: Kernel) => void): Outcome {
  const { root, keys } = guest;
  const machine = bootElf(build(guest), { root, console: keys.length > 0 ? 'terminal' : 'stream' });
  prepare?.(machine.kernel);
  for (const text of keys) {
    machine.advance(TYPING_PAUSE_MS);
    machine.type(text, 1);
  }
  return machine.finish(ORPHAN_GRACE);
}
