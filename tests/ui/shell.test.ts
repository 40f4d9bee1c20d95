import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';
import { plainText } from '../../shell/ui/text/line';
import { Desk, Keys } from './support';

/** Clears bits of the terminal's local modes, then prints each byte that it reads as a number. */
const reader = (modes: string) => `
main:   li   a0, 0
        li   a1, TCGETS
        la   a2, buffer
        li   a7, SYS_ioctl
        ecall
        lw   t0, 12(a2)
        andi t0, t0, ~(${modes})
        sw   t0, 12(a2)
        li   a0, 0
        li   a1, TCSETS
        ecall
next:   li   a0, 0
        la   a1, buffer
        li   a2, 1
        li   a7, SYS_read
        ecall
        lbu  a0, buffer
        call print_int
        j    next
        .data
buffer: .zero 64
`;

describe('typing', () => {
  it.each([1, 3])('shows a sent line exactly once at every moment, on %i CPUs', (cpus) => {
    const desk = new Desk({ cpus });
    desk.type('spin & spin & spin &\r');
    for (const word of ['a', 'bb', 'ccc', 'dddd']) {
      const screens = [desk.press(`true ${word}`), desk.press('\r'), desk.wait(1), desk.wait(20)];
      for (const screen of screens) expect(screen.split(`true ${word}`)).toHaveLength(2);
    }
  });

  it('keeps what is typed ahead in view, and puts it after its own prompt', () => {
    const desk = new Desk();
    expect(desk.type('sleep 1\recho next\r')).toMatch(/sleep 1\necho next\n/);
    expect(desk.wait(1000)).toMatch(/^orrery\$ sleep 1\norrery\$ echo next\nnext\norrery\$$/m);
  });

  it('abandons a line with Ctrl-C, but not with Ctrl-Z', () => {
    const desk = new Desk();
    expect(desk.type('oops\x03')).toMatch(/^orrery\$ oops\^C\norrery\$$/m);
    expect(desk.type('echo a\x1ab\r')).toMatch(/^ab$/m);
    desk.type('sh\r');
    expect(desk.type('echo c\x1ad\r')).toMatch(/^cd$/m);
    desk.type("sh -c 'read x'\r");
    expect(desk.type('\x1a')).toMatch(/Stopped +sh -c/);
  });

  it("edits a program's input too, and leaves it out of the history", () => {
    const desk = new Desk();
    desk.type('cat\r');
    expect(desk.type('tpo\x7f\x7fypo\r')).toMatch(/^typo\ntypo$/m);
    desk.type('\x04');
    expect(desk.type(Keys.up)).toMatch(/^typo\norrery\$ cat$/m);
  });

  it('passes keys straight through in raw mode', () => {
    const desk = new Desk();
    writeFileSync(join(desk.folder, 'raw.s'), reader('ICANON | ECHO'));
    desk.type('./raw.s\r');
    expect(desk.type(`a${Keys.up}`)).toMatch(/^97279165$/m);
    desk.type('\x03');
    expect(desk.type('echo cooked')).toMatch(/orrery\$ echo cooked/);
  });

  it('shows nothing while echo is off', () => {
    const desk = new Desk();
    writeFileSync(join(desk.folder, 'quiet.s'), reader('ECHO'));
    desk.type('./quiet.s\r');
    expect(desk.type('XYZ')).not.toContain('XYZ');
    expect(desk.type('\r')).toMatch(/^88899010$/m);
  });

  it("completes commands, and the host's and the machine's files", () => {
    const desk = new Desk();
    mkdirSync(join(desk.folder, 'my work'));
    writeFileSync(join(desk.folder, 'my work', 'one.s'), '');
    expect(desk.type('nice -n 5 ioboun\t')).toMatch(/nice -n 5 iobound$/m);
    expect(desk.type('\x15./m\t\t')).toContain('./my\\ work/one.s');
    expect(desk.type('\x15cat /proc/loada\t')).toContain('cat /proc/loadavg');
    expect(desk.type('\x15ps\t')).toMatch(/^ps pstree$/m);
    desk.type('\x15cd /etc\r');
    expect(desk.type('cat pa\t')).toContain('cat passwd');
  });

  it('scrolls back through all the output, and stays put while more comes', () => {
    const desk = new Desk();
    desk.type('seq 40; sleep 1; seq 100 140\r');
    const page = desk.type(Keys.pageUp).match(/^\d+$/gm);
    expect(desk.wait(1500).match(/^\d+$/gm)).toEqual(page);
    expect(desk.type(Keys.pageUp.repeat(9))).toMatch(/glass case/);
    expect(desk.type(Keys.pageDown.repeat(9))).toMatch(/^140\norrery\$$/m);
    expect(desk.type('clear\r')).not.toMatch(/^140$/m);
  });

  it("ends with the shell's status", () => {
    const desk = new Desk();
    desk.type('exit 3\r');
    expect(desk.status).toBe(3);
  });
});

describe('the pace', () => {
  it('makes sleep 1 take a second, however long the machine was idle', () => {
    const desk = new Desk();
    desk.wait(60_000);
    expect(desk.type('sleep 1; echo awake\r', 950)).not.toMatch(/^awake/m);
    expect(desk.wait(150)).toMatch(/^awake/m);
    expect(desk.kernel.machine.now / CYCLES_PER_SECOND).toBeCloseTo(61.1, 0);
  });

  it('skips a sleep when flat out, but not the wait for a key', () => {
    const desk = new Desk({ maxCycles: 1000 * CYCLES_PER_SECOND });
    expect(desk.type(`${Keys.faster}sleep 100; echo awake\r`)).toMatch(/^awake/m);
    desk.type('', 5000);
    desk.type('\r');
    expect(desk.kernel.machine.now / CYCLES_PER_SECOND).toBeCloseTo(105, 0);
    desk.type('sleep 1000\r');
    expect(desk.status).toBe(124);
  });

  it.each([
    ['in real time', '', 10],
    ['flat out', Keys.faster, 10],
    ['at a tenth of real time', Keys.slower, 100],
  ])('comes to the limit of cycles at an idle prompt, %s', (_, keys, seconds) => {
    const desk = new Desk({ maxCycles: 10 * CYCLES_PER_SECOND });
    desk.type(keys, 990 * seconds);
    expect(desk.status).toBeUndefined();
    desk.wait(20 * seconds);
    expect(desk.status).toBe(124);
  });

  it('leaves no timer running while the machine is idle', () => {
    new Desk().type('hello\r', 3000);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('runs at the chosen speed, down to one step a second', () => {
    const desk = new Desk();
    const { machine } = desk.kernel;
    desk.type(`spin &\r${Keys.slower}${Keys.slower}`);
    const before = machine.now;
    desk.wait(2000);
    expect((machine.now - before) / CYCLES_PER_MS).toBeCloseTo(20, 0);

    expect(desk.type(Keys.slower.repeat(9), 0)).toContain('1 instr/s');
    const { instret } = machine.cpus[0];
    desk.wait(5100);
    expect(machine.cpus[0].instret - instret).toBe(5);
  });

  it.each([
    ['paused', Keys.pause],
    ['at the slowest speed', Keys.slower.repeat(9)],
  ])('answers while %s', (_, keys) => {
    const desk = new Desk();
    desk.type(`${keys}spin & nice spin &\r`);
    expect(desk.type('ps | grep -c spin\r')).toMatch(/^2\norrery\$$/m);
    expect(desk.type('seq 30000\r')).toMatch(/^30000\norrery\$$/m);
    desk.type('spin\r');
    expect(desk.type('\x03')).toMatch(/^\^C\norrery\$$/m);
  });

  it('stands still while paused, even after an endless command', async () => {
    const desk = new Desk();
    desk.type(Keys.pause);
    vi.useRealTimers();
    desk.press('yes\r');
    const { machine } = desk.kernel;
    let seen = -1;
    const hasStopped = () => {
      const last = seen;
      seen = machine.now;
      return last === seen;
    };
    await vi.waitUntil(hasStopped, { interval: 200, timeout: 20_000 });
    expect(desk.screen).toMatch(/^y$/m);
  });
});

describe('a foreground job that waits', () => {
  it('is reported once if it is deadlocked, though other jobs run', () => {
    const desk = new Desk();
    desk.type(`${Keys.hideViews}spin &\r`);
    const screen = desk.type('deadlock\r', 700).replace(/\n +/g, ' ');
    expect(screen.match(/orrery: deadlock/g)).toHaveLength(1);
    expect(screen).toMatch(
      /thread (\d+) .*<scanner>, held by thread (\d+) thread \2 .*<printer>, held by thread \1/,
    );
  });

  it.each(['cat | cat', 'sleep 100 | cat', 'timeout 100 deadlock'])('is not reported as `%s`', (command) => {
    expect(new Desk().type(`${command}\r`, 2000)).not.toContain('orrery: deadlock');
  });
});

describe('edit', () => {
  function deskWithEditor(editor: string) {
    vi.stubEnv('VISUAL', editor);
    onTestFinished(() => void vi.unstubAllEnvs());
    return new Desk();
  }

  it('runs the editor on the host file, before the next command', () => {
    const desk = deskWithEditor('cp "$SAMPLE"');
    writeFileSync(join(desk.folder, 'sample'), 'edited\n');
    vi.stubEnv('SAMPLE', join(desk.folder, 'sample'));
    expect(desk.type("edit '$(a) b'; cat '$(a) b'\r")).toMatch(/^edited$/m);
  });

  it('is not run again when history is replayed', () => {
    const desk = deskWithEditor('echo once >>');
    desk.type('edit notes; cat notes\r');
    const replay = desk.workbench.recording.boot();
    while (!replay.isStuck) replay.advance(Infinity);
    expect(replay.onlooker.scrollback.contents().finished.map(plainText).at(-1)).toBe('once');
    expect(readFileSync(join(desk.folder, 'notes'), 'utf8')).toBe('once\n');
  });

  it('explains what cannot be edited', () => {
    const desk = deskWithEditor('true');
    symlinkSync(process.execPath, join(desk.folder, 'link'));
    expect(desk.type('edit\r')).toContain('name one file');
    expect(desk.type('edit ../x\r')).toContain('only files under /home/student');
    expect(desk.type('edit link\r')).toContain('leads out of the folder');
    expect(desk.type('edit no/such.s\r')).toContain('no/such.s: No such file or directory');
    expect(desk.type('edit .\r')).toContain('not a regular file');
  });
});
