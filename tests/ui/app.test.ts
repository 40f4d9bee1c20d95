import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { expect, it, vi } from 'vitest';
import { HostTerminal } from '../../shell/ui/host/terminal';
import { line, styled } from '../../shell/ui/text/line';
import type { FullScreen } from '../../shell/ui/text/screen';

function show(screen: FullScreen) {
  const setRawMode = vi.fn();
  const input = Object.assign(new PassThrough(), { isTTY: true, setRawMode, ref() {}, unref() {} });
  const writes: string[] = [];
  const output = Object.assign(new EventEmitter(), {
    columns: 10,
    rows: 3,
    write: (text: string) => writes.push(text),
  });
  const terminal = new HostTerminal(input as unknown as NodeJS.ReadStream, output);
  const written = (text: string) =>
    vi.waitUntil(() => writes.at(-1)?.includes(text) && writes.at(-1), 20_000);
  return { input, output, writes, written, setRawMode, terminal, ended: terminal.show(screen) };
}

it('draws through Ink only the rows that changed, and all of them after a resize', async () => {
  let typed = '';
  const { input, output, written, terminal, ended } = show({
    render: () => ({ lines: [styled('a title that is cut', { bold: true }), [], line(`> ${typed}`)] }),
    handleKey: ({ text }) => {
      typed += text;
    },
  });
  expect(await written('a title')).toContain('\x1b[1ma title th\x1b[');
  input.write('ps');
  const update = await written('> ps');
  expect(update).toContain('\x1b[3H');
  expect(update).not.toContain('title');

  output.columns = 30;
  output.emit('resize');
  expect(await written('that is cut')).toContain('> ps');
  terminal.finish(7);
  expect(await ended).toBe(7);
});

it('gives the terminal back when a view throws', async () => {
  let isBroken = false;
  const { input, writes, written, setRawMode, ended } = show({
    render() {
      if (isBroken) throw new Error('broken view');
      return { lines: [line('fine')] };
    },
    handleKey() {
      isBroken = true;
    },
  });
  await written('fine');
  input.write('x');
  await expect(ended).rejects.toThrow('broken view');
  expect(writes.at(-1)).toContain('\x1b[?1049l');
  expect(setRawMode).toHaveBeenLastCalledWith(false);
});
