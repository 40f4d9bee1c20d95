/** Ways to set scheduling experiments up, and to measure them in simulated time. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { Errno } from '../../kernel/abi/errno';
import { Signal } from '../../kernel/abi/signals';
import type { SyscallName } from '../../kernel/abi/syscalls';
import type { EventKind, KernelEvent } from '../../kernel/events';
import { type Hosted, type SyscallArgument, syscall } from '../../kernel/hosted/program';
import type { Kernel } from '../../kernel/kernel';
import { updateUsage } from '../../kernel/time/clocks';
import { secondsSinceBoot, sleep } from '../../shell/libc/time';
import { bootScript, TestMachine, type TestOptions } from '../support/machine';

export const MS = CYCLES_PER_MS;

export function spinners({ kernel }: TestMachine) {
  return [...kernel.tasks].filter(({ name }) => name === 'spin').sort((a, b) => a.tid - b.tid);
}

/** Starts `PREFIX spin` as root for each prefix, and returns when all are spinning. */
export function startSpinners(prefixes: readonly string[], options: TestOptions = {}, setup = ':') {
  // The shell outranks them all, so it is not held up; -R keeps that from its children.
  const jobs = prefixes.map((prefix) => `${prefix} spin &`).join(' ');
  const machine = bootScript(`${setup}; chrt -R -f -p 99 $$; ${jobs} sleep 1000`, { root: true, ...options });
  for (let waited = 0; spinners(machine).length < prefixes.length; waited += 10) {
    if (waited > 5000) throw new Error(`the spinners did not start: ${machine.output}`);
    machine.advance(10);
  }
  return machine;
}

/** Lets time pass until this long after boot. */
export function advanceTo(machine: TestMachine, milliseconds: number): void {
  machine.advance(milliseconds - machine.kernel.machine.now / MS);
}

/** Each spinner's part of the whole machine over the next span, in percent. */
export function measureShares(machine: TestMachine, milliseconds: number): number[] {
  const read = () => {
    updateUsage(machine.kernel);
    return spinners(machine).map(({ usage }) => usage.cpuTime);
  };
  const before = read();
  machine.advance(milliseconds);
  const capacity = milliseconds * MS * machine.kernel.processors.all.length;
  return read().map((time, index) => (100 * (time - before[index])) / capacity);
}

export function worstError(actual: readonly number[], expected: readonly number[]): number {
  if (actual.length !== expected.length) return Infinity;
  return Math.max(...actual.map((value, index) => Math.abs(value - expected[index])));
}

export function record<Kind extends EventKind>({ kernel }: TestMachine, kind: Kind) {
  const events: KernelEvent<Kind>[] = [];
  kernel.events.on(kind, (event) => events.push(event));
  return events;
}

/** A machine whose first program is `body`. It runs as root unless the options say otherwise. */
export function bootHosted(body: (kernel: Kernel) => Hosted<unknown>, options: TestOptions = {}) {
  const hosted = () => succeeding(body(machine.kernel));
  const program = { path: '/bin/test-body', argv: ['test'] };
  const files = [{ path: program.path, program: { hosted } }];
  const machine: TestMachine = new TestMachine({ ...program, files }, { root: true, ...options });
  return machine;
}

/** Runs `body` to its end, and gives what it returned. */
export function runHosted<Result>(body: (kernel: Kernel) => Hosted<Result>, options: TestOptions = {}) {
  const results: Result[] = [];
  const { status, output } = bootHosted(function* (kernel) {
    results.push(yield* body(kernel));
  }, options).finish();
  if (results.length === 0) throw new Error(`it ended early, with status ${status}: ${output}`);
  return results[0];
}

function* succeeding(body: Hosted<unknown>): Hosted<number> {
  yield* body;
  return 0;
}

export function* spawn(body: () => Hosted<unknown>): Hosted<number> {
  return yield { name: 'clone', args: [Signal.SIGCHLD, 0, 0, 0, 0], child: succeeding(body()) };
}

/** A system call's result, with an error as its name. */
export function* sys(name: SyscallName, ...args: SyscallArgument[]): Hosted<number | string> {
  const result = yield syscall(name, ...args);
  return Object.entries(Errno).find(([, errno]) => errno === -result)?.[0] ?? result;
}

export function words(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer);
}

export function setPolicy(pid: number, policy: number, priority: number) {
  return sys('sched_setscheduler', pid, policy, words(priority));
}

export function setAffinity(pid: number, mask: number) {
  return sys('sched_setaffinity', pid, 4, words(mask));
}

export function sleepMs(milliseconds: number): Hosted<void> {
  return sleep(milliseconds / 1000);
}

/** Stays runnable until this much time has passed. */
export function* busyFor(milliseconds: number): Hosted<void> {
  const end = (yield* secondsSinceBoot()) + milliseconds / 1000;
  while ((yield* secondsSinceBoot()) < end);
}

export function* becomeSpin(): Hosted<void> {
  yield syscall('execve', '/bin/spin', ['spin'], []);
}
