/** The debugger's screen, in tmux. */
import { describe, expect, it } from 'vitest';
import { FACTORIAL } from '../debugger/support';
import { openTerminal } from './support/open-terminal';

const cycleOf = (screen: string) => Number(/cycle (\d+)/.exec(screen)?.[1]);

describe.each([
  [80, 24],
  [160, 50],
])('orrery debug at %ix%i', (width, height) => {
  it('shows a system call and an exit, forwards and backwards', async () => {
    const terminal = await openTerminal(/USER MODE[\s\S]*\(debug\)/, { width, height, args: 'debug hello' });
    const start = terminal.screen();
    for (const pane of ['hello.s:12', 'Registers', 'PSW', 'Stack', 'sepc', 'Hello, w'])
      expect(start).toContain(pane);

    await terminal.enter('step 5', /►.* ecall/);
    terminal.press('Right');
    const trapped = await terminal.waitFor(/KERNEL MODE[\s\S]*Mode switch: ecall/);
    expect(trapped).toMatch(/mode[= ]1 kernel/);
    expect(trapped).toMatch(/scause 00000008 user ecall/);
    await terminal.enter('finish', /USER MODE[\s\S]*Mode switch: sret[\s\S]*Hello, world!/);
    await terminal.enter('break do_exit 4; continue', /►do_exit 4\/7: signal the parent/);
    await terminal.enter('catch switch; continue', /Process switch: /);

    await terminal.enter('delete; reverse-continue', /No more history/);
    expect(cycleOf(terminal.screen())).toBe(cycleOf(start));
    await terminal.enter('quit', /before orrery\nstatus 0, settings restored/);
  });
});

it('works by single keys without colour, and survives a resize', async () => {
  const terminal = await openTerminal(/\(debug\)/, {
    args: 'debug fact.s',
    files: { 'fact.s': FACTORIAL },
    env: { NO_COLOR: '1' },
  });
  await terminal.enter('break base', /Breakpoint 1 at/);
  terminal.press('Tab', 'c', 'f', 'f', 'f');
  await terminal.waitFor(/Value returned: a0 = 2/);
  terminal.tmux('resize-window', '-x', '160', '-y', '50');
  await terminal.waitFor(/Calls ─+ depth 3/);
  expect(terminal.tmux('capture-pane', '-p', '-e')).not.toMatch(/[[;]3[1-6]m/);
  terminal.press('q');
  await terminal.waitFor(/status 0, settings restored/);
});

it('shows the progress of a long seek, which can be cancelled', async () => {
  const terminal = await openTerminal(/\(debug\)/, { args: 'debug spin' });
  await terminal.enter('goto 5s', /USER MODE.*cycle 50000\d{3} /);
  terminal.type('goto 4s\r');
  await terminal.waitFor(/REPLAYING .*\d+%/);
  terminal.press('C-c');
  await terminal.waitFor(/USER MODE.*cycle 50000\d{3} [\s\S]*Cancelled/);
});

it("rewinds the shell's own terminal, and goes on from there", async () => {
  const terminal = await openTerminal(/orrery\$/);
  await terminal.enter('echo first', /^first/m);
  terminal.press('C-g');
  const between = cycleOf(await terminal.waitFor(/\(debug\)/));
  await terminal.enter('quit', /^first/m);
  await terminal.enter('echo second', /^second/m);

  terminal.press('C-g');
  await terminal.waitFor(/\(debug\)/);
  await terminal.enter(`goto ${between}; input echo third; quit`, /^third/m);
  expect(terminal.screen()).toMatch(/^first/m);
  expect(terminal.screen()).not.toContain('second');
});
