/**
 * Master and slaves: CPU 0 is kept for the kernel, and only the others run jobs. The master does every
 * process switch, one at a time, so slaves queue for it. In a peer kernel each CPU switches for itself.
 */
import { dispatchBy, type MayUse, withinAffinity } from '../textbook/dispatch';
import type { TextbookPolicy } from '../textbook/policy';

export function masterAndSlaves(policy: TextbookPolicy): TextbookPolicy {
  return {
    ...policy,
    dispatch: (board) => {
      const slaves = board.cpus.slice(1);
      // A thread that no slave could run is left to the master.
      const onSlave: MayUse = (thread, cpu) =>
        withinAffinity(thread, cpu) && (cpu > 0 || !slaves.some((slave) => withinAffinity(thread, slave)));
      board.hasMaster = true;
      dispatchBy(board, policy, onSlave);
    },
  };
}
