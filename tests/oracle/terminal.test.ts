/** Real sessions with the built command, in tmux. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openTerminal } from './support/open-terminal';
import type { Terminal } from './support/tmux';

const PROMPT = /^orrery\$ *(│.*)?$/m;

const printing = (text: string) => `
main:   la   a0, message
        call print_string
        li   a0, 0
        call exit
        .data
message: .asciz "${text}\\n"
`;

/** The %CPU of the timeline's row for the spinner with this nice value. */
function shareOf(screen: string, nice: number) {
  return Number(new RegExp(`^ +\\d+ spin +R +${nice} +([\\d.]+)`, 'm').exec(screen)?.[1]);
}

describe.each([
  [80, 24],
  [160, 50],
])('at %ix%i', (width, height) => {
  it("goes through a newcomer's first session", async () => {
    const terminal = await openTerminal(PROMPT, {
      width,
      height,
      files: { 'mine.s': printing('first version') },
    });
    expect(terminal.screen()).toMatch(/Try:[\s\S]*nice -n 10 spin &/);

    await terminal.enter('spin &', /^\[1\] \d+/m);
    await terminal.enter('nice -n 10 spin &', /^\[2\] \d+/m);
    // The weights are 1024 and 110, which makes 90.3% and 9.7%.
    const sharing = await terminal.waitFor(
      (screen) => Math.abs(shareOf(screen, 0) - 90.3) < 1.5 && Math.abs(shareOf(screen, 10) - 9.7) < 1,
    );
    expect(sharing).toMatch(/spin +R +0 .*▇▇─+▇▇.*▇▇─+▇▇/);
    expect(sharing).toMatch(/spin +R +10 .*──▇+──.*──▇+──/);

    await terminal.enter('ps -l', /^0 R +1000 .* 90 +10 .* spin\b/m);
    await terminal.enter('kill -STOP %1', /spin +T +0 .*××/);
    await terminal.enter('ps -l', /^\d T +1000 .* spin\b/m);
    await terminal.enter('kill -9 %2; wait %2; echo status $?', /^status 137/m);

    await terminal.enter('./mine.s', /^first version/m);
    writeFileSync(join(terminal.folder, 'mine.s'), printing('second version'));
    terminal.press('Up', 'Enter');
    await terminal.waitFor(/^second version/m);

    await terminal.enter('debug ./mine.s', /USER MODE +pid \d+ \(mine\.s\)[\s\S]*\(debug\)/);
    const stepUntil = async (expected: RegExp) => {
      const cycleIn = (screen: string) => /cycle \d+/.exec(screen)?.[0];
      let screen = terminal.screen();
      for (let steps = 0; !expected.test(screen); steps++) {
        expect(steps).toBeLessThan(30);
        const before = cycleIn(screen);
        terminal.type('step\r');
        screen = await terminal.waitFor((next) => ![before, undefined].includes(cycleIn(next)));
      }
      return screen;
    };
    await terminal.enter(
      'catch syscall write; continue',
      /Catchpoint 1[\s\S]*KERNEL MODE|KERNEL MODE[\s\S]*Catchpoint 1/,
    );
    expect(await terminal.enter('back', /USER MODE/)).toMatch(/►.*ecall/);
    expect(await stepUntil(/KERNEL MODE/)).toMatch(/mode=1|mode +1/);
    await stepUntil(/system_call/);
    expect(await stepUntil(/USER MODE/)).toMatch(/sret/);
    await terminal.enter('quit', /^orrery\$ debug \.\/mine\.s.*\nsecond version.*\norrery\$/m);
  });

  it('shows every view, beside the shell and on its own', async () => {
    const terminal = await openTerminal(PROMPT, { width, height });
    await terminal.enter('spin &', /^\[1\] \d+/m);
    const views = [
      /%CPU +TIME\+ COMMAND/,
      /└─ spin \d+/,
      /Run queue of CPU 0/,
      /dispatch/,
      /Identity +Processor state +Control/,
      /exec +\/bin\/spin/,
    ];
    terminal.press('F3');
    for (const view of views) {
      expect(await terminal.waitFor(view)).toMatch(PROMPT);
      terminal.press('C-o');
      expect(await terminal.waitFor(/q back/)).toMatch(view);
      terminal.press('q', 'C-t');
      await terminal.waitFor(PROMPT);
    }
    terminal.press('F8', 'C-o');
    await terminal.enter('/fork', /filter: fork/);
    expect(terminal.screen()).not.toMatch(/ switch /);
  });
});

describe('the keyboard', () => {
  it('ends, stops and continues jobs, and leaves with Ctrl-D', async () => {
    const terminal = await openTerminal(PROMPT);
    await terminal.enter('spin', /\d+ spin +R/);
    terminal.press('C-z');
    await terminal.waitFor(/^\^Z\n\[1\]\+ +Stopped +spin\norrery\$/m);
    await terminal.enter('fg', /\d+ spin +R/);
    terminal.press('C-c');
    await terminal.enter('echo $?', /^130$/m);

    terminal.type('wc -l\rone\rtwo\r');
    terminal.press('C-d');
    await terminal.waitFor(/^one\ntwo\n2\norrery\$/m);
    terminal.type('ech\tcompletX\x7fed\r');
    await terminal.waitFor(/^orrery\$ echo completed\ncompleted$/m);

    terminal.tmux('set-buffer', 'echo one\necho two\necho thr');
    terminal.tmux('paste-buffer', '-p');
    await terminal.enter(
      'ee',
      /^orrery\$ echo one\none\norrery\$ echo two\ntwo\norrery\$ echo three\nthree$/m,
    );
    terminal.press('C-d');
    await terminal.waitFor(/^before orrery\nstatus 0, settings restored/);
  });

  it('opens the editor and comes back, even after Ctrl-C in it', async () => {
    const editor = '#!/bin/sh\nprintf "status? "; read status; echo "main: li a0, $status; ret" > "$1"';
    const terminal = await openTerminal(PROMPT, { env: { EDITOR: './editor' }, files: { editor } });
    await terminal.enter('edit "my file.s"; "./my file.s"; echo $?', /^status\?/m);
    expect(await terminal.enter('42', /^42\norrery\$/m)).toMatch(/Timeline/);
    await terminal.enter('edit other.s', /^status\?$/m);
    terminal.press('C-c');
    await terminal.waitFor(/edit: \.\/editor was ended by SIGINT/);
    await terminal.enter('echo still here', /^still here/m);
  });
});

describe('the debugger', () => {
  it('opens at any moment, and after a rewind the shell has a new future', async () => {
    const terminal = await openTerminal(PROMPT);
    await terminal.enter('echo past', /^past\norrery\$/m);
    terminal.press('C-g');
    const [, cycle] = /cycle (\d+)/.exec(await terminal.waitFor(/cycle \d+[\s\S]*\(debug\)/)) ?? [];
    await terminal.enter('quit', PROMPT);
    await terminal.enter('echo forgotten', /^forgotten\norrery\$/m);
    terminal.press('C-s', 'C-g');
    await terminal.waitFor(/\(debug\)/);
    await terminal.enter(`goto ${cycle}`, new RegExp(`cycle ${cycle}`));
    await terminal.enter('quit', /^past\norrery\$$/m);
    expect(await terminal.enter('echo future', /^future$/m)).not.toContain('forgotten');
  });
});

describe('the terminal', () => {
  const modes = (terminal: Terminal) =>
    terminal.tmux('display', '-p', '#{alternate_on} #{cursor_flag} #{wrap_flag}').trim();

  it("survives floods, a program's escape sequences and resizing", async () => {
    const terminal = await openTerminal(PROMPT, { env: { CI: 'true' } });
    await terminal.enter('yes', /(^y\n){10}/m);
    terminal.press('C-c');
    await terminal.enter(
      String.raw`printf '\033[?1049l\033c\033[5;5r\033(0\033]0;title\007\033[9Aok\n'`,
      /^ok$/m,
    );
    expect(modes(terminal)).toBe('1 1 0');
    expect(terminal.screen()).toMatch(/^─ Timeline/);

    await terminal.enter('seq 100', /^100\norrery\$/m);
    terminal.press('PPage', 'PPage');
    expect(await terminal.waitFor(/^70$/m)).not.toMatch(PROMPT);
    terminal.press('Escape');
    await terminal.waitFor(PROMPT);

    for (const [width, height] of [
      [160, 50],
      [20, 5],
      [100, 30],
    ]) {
      terminal.tmux('resize-window', '-x', String(width), '-y', String(height));
      await terminal.waitFor((screen) => {
        const rows = screen.split('\n');
        return rows[0].length === width && rows[height - 1].includes('^T views') && /^100\b/m.test(screen);
      });
    }
  });

  it('uses no colour under NO_COLOR, and is restored after a signal, with its files finished', async () => {
    const terminal = await openTerminal(PROMPT, {
      env: { NO_COLOR: '1' },
      args: '--cpus 2 --trace trace.json',
    });
    await terminal.enter('spin &', /CPU 1[\s\S]*spin +R.*▇/);
    expect(terminal.tmux('capture-pane', '-p', '-e')).not.toMatch(/\[(\d+;)*[39][0-7]m/);
    process.kill(terminal.pid, 'SIGTERM');
    await terminal.waitFor(/^before orrery\nstatus 143, settings restored/);
    expect(modes(terminal)).toBe('0 1 1');
    const { traceEvents } = JSON.parse(readFileSync(join(terminal.folder, 'trace.json'), 'utf8'));
    expect(traceEvents).toContainEqual(expect.objectContaining({ name: expect.stringMatching(/^spin/) }));
  });

  it('says why it stopped at the cycle limit', async () => {
    const terminal = await openTerminal(/status 124, settings restored/, { args: '--max-cycles 100' });
    expect(terminal.screen()).toMatch(/limit of 100 cycles/);
  });
});
