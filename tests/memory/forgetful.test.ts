/**
 * Paging must be invisible. Here every page goes to swap at each system call, wake-up and signal, so each access
 * that the kernel makes finds its page gone, and the guest tests must still print the same. FORGET=all runs them all.
 */
import { expect, test } from 'vitest';
import { expectOutcome, KERNEL_CASES } from '../guest/cases';
import { runOnOrrery } from '../guest/orrery';
import { bootScript } from '../support/machine';
import { makeForgetful } from './support';

const CHOSEN =
  /^(futex\/|threads\/robust|clone\/(thread-)?tid|exec\/arg|pipes\/(large|select)|restart\/stopped|signals\/two|memory\/shared)/;
/** These count frames or time, which paging does change. */
const NOT_THE_SAME = /^(swap\/|disk\/|memory\/exhausted|process\/pid-reuse)/;
/** Each of its 32,768 calls would sweep as many areas. */
const TOO_SLOW = 'limits/areas.s';

const cases = KERNEL_CASES.filter(
  ({ name }) =>
    !NOT_THE_SAME.test(name) && name !== TOO_SLOW && (process.env.FORGET === 'all' || CHOSEN.test(name)),
);

test.each(cases)('$name', (guest) => expectOutcome(guest, runOnOrrery(guest, makeForgetful)));

test("the shell's commands lose nothing", () => {
  const machine = bootScript(
    'seq 3000 | sort -nr | tail -n 2; echo "$(seq 2000)" | wc -l; strace hello 2>&1 | grep ^write',
  );
  makeForgetful(machine.kernel);
  expect(machine.finish().stdout).toMatch(/^2\n1\n2000\nwrite\(1, "Hello, world!\\n", 14/);
  expect(machine.kernel.memory.counters.majorFaults).toBeGreaterThan(50);
});
