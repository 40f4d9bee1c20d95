/** The thread models do what docs/threads.md says, as the kernel sees it. */
import { expect, test } from 'vitest';
import type { KernelEvent } from '../../kernel/events';
import { build, expectOutcome, LIBRARY_CASES } from '../guest/cases';
import { runBundled, runElf, TestMachine } from '../support/machine';

const numbersIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, n]) => Number(n));

function eventsOf(name: string) {
  const machine = new TestMachine({ path: `/bin/${name}`, argv: [name] });
  const events: KernelEvent[] = [];
  machine.kernel.events.subscribe((event) => {
    if (machine.kernel.processors.here.current.name === name) events.push(event);
  });
  return { events, ...machine.finish() };
}

test('the kernel sees no thread and no switch in uthreads', () => {
  const calls = eventsOf('uthreads').events.flatMap((event) => (event.kind === 'syscall' ? event.name : []));
  expect(new Set(calls)).toEqual(new Set(['mmap2', 'mprotect', 'gettid', 'write', 'exit_group']));
});

test('a jacketed process sleeps instead of polling', () => {
  const polls = eventsOf('jacketed').events.filter(
    (event) => event.kind === 'syscall' && event.name === 'ppoll_time64',
  );
  // Four waits, three ticks and the data: for each, the carrier's sleep and the reader's test. And its first test.
  expect(polls).toHaveLength(2 * 4 + 1);
});

test.each([
  [1, [200, 200, 200]],
  [2, [200, 100, 100]],
  [4, [200, 50, 100]],
])('four threads of 50 ms on %d CPUs take %j ms', (cpus, ideal) => {
  const times = numbersIn(runBundled('speedup', { cpus }).stdout, /(\d+) ms/g);
  expect(times.map((time) => Math.round(time / 25) * 25)).toEqual(ideal);
});

test('M:N uses two kernel threads, and a thread moves from one to the other', () => {
  const { stdout } = runBundled('manytomany');
  expect(new Set(numbersIn(stdout, /thread (\d+)/g)).size).toBe(2);
  const carriersOf = (letter: string) => new Set(numbersIn(stdout, new RegExp(`${letter} .* (\\d+)`, 'g')));
  expect([...'BCD'].some((letter) => carriersOf(letter).size === 2)).toBe(true);
});

test.each([1, 2, 3, 4])('M:N loses nothing on several CPUs, with seed %d', (seed) => {
  const [guest] = LIBRARY_CASES.filter(({ name }) => name === 'many-to-many.s');
  expectOutcome(guest, runElf(build(guest), { cpus: 1 + seed, seed }));
});

test.each([1, 2])('on %d CPUs, each heavier model costs more to create and to switch', (cpus) => {
  const { stdout } = runBundled('threadcost', { cpus });
  for (const column of [/(\d+) +\d+$/gm, /(\d+)$/gm]) {
    const [userThread, kernelThread, process] = numbersIn(stdout, column);
    expect(2 * userThread).toBeLessThan(kernelThread);
    expect(1.3 * kernelThread).toBeLessThan(process);
  }
});

test("a port call changes the owner's memory, and switches no task", () => {
  const { events, stdout } = eventsOf('portcall');
  expect(numbersIn(stdout, /balance (\d+)/g)).toEqual([30, 42, 0, 42]);
  const [customer, ...others] = numbersIn(stdout, /thread (\d+)/g);
  expect(others).toEqual([customer, customer, customer - 1]);
  const calls = events.map((event) => (event.kind === 'syscall' ? event.name : ''));
  const visits = events.slice(calls.indexOf('port_call'), calls.lastIndexOf('port_return'));
  expect(new Set(visits.map(({ pid }) => pid))).toEqual(new Set([customer]));
});
