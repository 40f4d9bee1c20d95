/** What the host has added to the scrollback belongs to history, as the machine's output does. */
import { expect, test, vi } from 'vitest';
import { CYCLES_PER_MS } from '../../cpu/clock';
import { Desk, Keys } from './support';

const DEBUG = '\x07';
const CLEAR = '\x0c';

function openDesk() {
  const desk = new Desk();
  desk.size = { width: 80, height: 40 };
  desk.workbench.resize(desk.size);
  desk.type(Keys.hideViews);
  return desk;
}

/** The screen without its bars, which show the time. */
const terminalOf = (screen: string) => screen.split('\n').slice(1, -1).join('\n').trimEnd();

async function rewind(desk: Desk, cycle: number) {
  const before = desk.kernel;
  for (const keys of [DEBUG, `goto ${cycle}\r`, 'quit\r']) {
    desk.press(keys);
    await vi.advanceTimersByTimeAsync(50);
  }
  expect(desk.kernel).not.toBe(before);
}

test.for([
  ['a report of deadlock', ['deadlock\r', '\x03'], /orrery: deadlock/],
  ["a lesson's parting words", ['learn fork\r', 'q'], /starts that lesson again/],
  ['Ctrl-L', ['echo gone\r', CLEAR], /^orrery\$ echo after/],
] as const)('a rewind keeps %s in its place', async ([, keys, sign]) => {
  const desk = openDesk();
  for (const key of keys) desk.type(key, 700);
  const before = terminalOf(desk.type('echo after\r'));
  expect(before).toMatch(sign);
  const { now } = desk.kernel.machine;
  desk.type('sleep 0.01\r');
  await rewind(desk, now - 100 * CYCLES_PER_MS);
  expect(terminalOf(desk.wait(3000))).toBe(`${before} sleep 0.01\norrery$`);
});

test('a deadlock that is replayed is reported once', async () => {
  const desk = openDesk();
  desk.type('iobound &\r');
  const { now } = desk.kernel.machine;
  desk.type('deadlock\r', 700);
  await rewind(desk, now);
  expect(desk.screen).not.toContain('orrery: deadlock');
  expect(desk.wait(2000).match(/orrery: deadlock/g)).toHaveLength(1);
});

test('new input after a rewind forgets the lines of the old future', async () => {
  const desk = openDesk();
  desk.type('sleep 1; deadlock\r', 2000);
  await rewind(desk, 500 * CYCLES_PER_MS);
  desk.type('\x03');
  const screen = desk.type('seq 3; ps -el | wc -l; help | head -9\r', 3000);
  expect(screen).toMatch(/\^C\norrery\$ seq 3/);
  expect(screen).not.toContain('orrery: deadlock');
});
