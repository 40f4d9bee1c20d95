import { describe, expect, it, vi } from 'vitest';
import { openDebugger } from '../../shell/debugger/index';
import { runToExecve } from '../../shell/debugger/target';
import type { FirstProgram } from '../../shell/session/session';
import { plainText, widthOf } from '../../shell/ui/text/line';
import { theme } from '../../shell/ui/text/theme';
import { bundled, FORKING, record, source } from './support';

const SMALL = { width: 80, height: 23 };

async function open(program: FirstProgram) {
  const recording = record(program);
  const host = { redraw() {}, close: vi.fn() };
  const screen = openDebugger(recording, host, {
    target: { kind: 'launch', pid: runToExecve(recording) ?? 0 },
  });
  const text = (size = SMALL) => screen.render(size).lines.map(plainText).join('\n');
  const shows = (expected: RegExp) =>
    vi.waitFor(() => expect(text()).toMatch(expected), { timeout: 30_000, interval: 5 });
  const press = (...names: string[]) => {
    for (const name of names)
      screen.handleKey(name.length === 1 ? { name: 'text', text: name } : { name, text: '' });
  };
  await shows(/Type "help"/);
  return { screen, host, recording, text, shows, press, enter: (line: string) => press(...line, 'enter') };
}

describe('the screen', () => {
  it('marks the registers that a step changed, and no others', async () => {
    const { screen, press, shows } = await open(bundled('hello'));
    press('right');
    await shows(/a0\*00000001/);
    const marked = screen
      .render(SMALL)
      .lines.flat()
      .filter(({ style }) => style === theme.changed);
    expect(marked.map(({ text }) => text)).toEqual(['00010078', '00000001']);
  });

  it('takes single keys, and commands again after Tab', async () => {
    const { press, enter, shows, host } = await open(bundled('hello'));
    press('tab', ...'ssssss');
    await shows(/KERNEL MODE[\s\S]*►trap_entry[\s\S]*mode=1 kernel/);
    press('b');
    await shows(/USER MODE[\s\S]*► +\w+ ecall/);
    press('tab');
    enter('quit');
    await vi.waitFor(() => expect(host.close).toHaveBeenCalledOnce());
  });

  it.each([
    ['after quit', [...'quit', 'enter', ...'ls', 'enter', 'ctrl+d', ...'ps'], 'ls<enter>ps'],
    ['after the single key q', ['tab', 'q', ...'ls', 'enter'], 'ls<enter>'],
    [
      'while quit waits its turn',
      [...'step 30000', 'enter', ...'quit', 'enter', ...'ls', 'enter', 'p'],
      'ls<enter>p',
    ],
    ['after Ctrl-G in the middle of a line', [...'ste', 'ctrl+g', ...'ls'], 'ls'],
  ])('hands the shell what was typed %s', async (_, keys, expected) => {
    const { press, host } = await open(bundled('spin'));
    press(...keys);
    await vi.waitFor(() => expect(host.close).toHaveBeenCalledOnce(), { timeout: 30_000 });
    const [typedAhead] = host.close.mock.calls[0];
    expect(typedAhead.map(({ name, text }) => text || `<${name}>`).join('')).toBe(expected);
  });

  it('completes commands and labels', async () => {
    const { press, shows } = await open(source(FORKING));
    press(...'tbr', 'tab', ...'chi', 'tab', 'enter');
    await shows(/Temporary breakpoint 1 at \w+ <child>/);
  });

  it('is stopped by Ctrl-C, and then goes back', async () => {
    const { press, shows, enter } = await open(bundled('spin'));
    enter('continue');
    await shows(/RUNNING/);
    press('ctrl+c');
    await shows(/Interrupted/);
    enter('back; echo done');
    await shows(/^done/m);
  });

  it('pages through a long answer', async () => {
    const { press, shows, enter, text } = await open(bundled('hello'));
    enter('regs');
    await shows(/PgUp for more[\s\S]*stvec/);
    press('pageup');
    expect(text()).toMatch(/^zero +0x00000000/m);
    press('escape');
    expect(text()).toContain('Registers');
  });

  it('hands the machine back as it was at the step in view', async () => {
    const { enter, host, recording } = await open(bundled('hello'));
    enter('continue; restart; detach');
    await vi.waitFor(() => expect(host.close).toHaveBeenCalled());
    expect(recording.onlooker.text).toBe('');
    recording.run();
    expect(recording.onlooker.text).toBe('Hello, world!\n');
  });

  it('fits any size, in user mode, in the kernel, in a wild jump and when idle', async () => {
    const { screen, enter, shows } = await open(source(`${FORKING}\n.text\nwild: jr zero`));
    const commands = [
      'step',
      'break schedule 3; continue',
      'delete; follow all; continue',
      'restart; set $pc = wild; step',
      'thread 2',
      'help all',
    ];
    for (const [index, command] of commands.entries()) {
      enter(`${command}; echo done ${index}`);
      await shows(new RegExp(`^done ${index}`, 'm'));
      for (const [width, height] of [
        [20, 5],
        [40, 12],
        [80, 23],
        [100, 32],
        [100, 40],
        [160, 49],
        [300, 90],
      ]) {
        const { lines, cursor } = screen.render({ width, height });
        expect([lines.length, cursor?.row]).toEqual([height, height - 2]);
        expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(width);
      }
    }
  });
});
