/** The commands, the view and the debugger that show memory and states. */
import { describe, expect, test } from 'vitest';
import { bundled, fingerprint, source, TestDebugger } from '../debugger/support';
import { runScript } from '../support/machine';
import { Desk } from '../ui/support';
import { MIB } from './support';

const EACH_STATE =
  'batch -l 0; batch -q hello; spin & sleep 9 & sleep 9 & sleep 0.1; suspend %1 %2; sleep 0.2';

describe('the commands', () => {
  test('ps shows the same tasks in each model', () => {
    const { stdout } = runScript(`${EACH_STATE}; ps --model all -o stat --no-headers`);
    expect(
      stdout
        .replace(/^ *\d+ /gm, '')
        .replace(/ +/g, ' ')
        .replaceAll('+', '')
        .split('\n'),
    ).toEqual([
      'sh Not running Blocked Blocked interruptible S',
      'hello Not running New New uninterruptible D',
      'spin Not running Ready Ready/Suspended uninterruptible DW',
      'sleep Not running Blocked Blocked/Suspended interruptible SW',
      'sleep Not running Blocked Blocked interruptible S',
      'ps Running Running Running running R',
      '',
    ]);
  });

  test('free, pmap, vmstat and /proc agree about a process that has been swapped out', () => {
    const script = `thrash 1 1024 99999 & sleep 0.1; p=$(pgrep -n thrash); suspend $p; sleep 0.5
      free; pmap -X $p; grep VmSwap /proc/$p/status; vmstat; vmstat -s`;
    const { stdout } = runScript(script, { swap: 8 * MIB });
    const [, used, free] = /^Swap: +8192 +(\d+) +(\d+)$/m.exec(stdout) ?? [];
    expect(Number(used) + Number(free)).toBe(8192);
    expect(stdout).toMatch(/^\w{8} +1024 +0 +0 +0 +1024 rw--- +\[ anon \]$/m);
    expect(stdout).toMatch(new RegExp(`^total kB +\\d+ +0 +0 +0 +${used}\nVmSwap:\\s+${used} kB$`, 'm'));
    expect(stdout).toMatch(new RegExp(`swpd.*\n +1 +0 +${used} `));
    expect(stdout).toMatch(new RegExp(` ${used} K used swap$`, 'm'));
  });

  test("the four tables name one another's rows", () => {
    const { stdout } = runScript('diskread | cat & sleep 0.1; tables');
    const [, pid, space, files] =
      /^ *(\d+) +\d+ +diskread +Blocked +(M\d+) +(\S+) +io_schedule$/m.exec(stdout) ?? [];
    expect(stdout).toMatch(new RegExp(`^${space} +${pid} .*/bin/diskread$`, 'm'));
    expect(stdout).toMatch(new RegExp(`^disk +/dev/disk +${pid} +busy`, 'm'));
    const [, file] = new RegExp(`^(F\\d+) +r- +\\d+ +${pid}:3 +/dev/disk$`, 'm').exec(stdout) ?? [];
    expect(files.split(',')).toContain(file);
  });

  test.each([
    ['suspend', 'a pid is required'],
    ['suspend 0', "invalid pid '0'"],
    ['suspend 99', '99: No such process'],
    ['sudo suspend $$', '4: Operation not permitted'],
    ['suspend -t soon 5', "invalid time interval 'soon'"],
    ['resume x', "invalid pid 'x'"],
    ['pmap 99', '99: No such process'],
    ['vmstat 0', 'positive number'],
    ['vmstat 1 x', 'positive whole number'],
    ['batch nothing', "'nothing': No such file"],
    ['batch -o size', 'arrival, priority, mix'],
    ['batch -l -1', 'whole number'],
    ['iosched random', 'fifo or elevator'],
    ['tables chairs', "no table 'chairs'"],
    ['ps --model 3', '2, 5, 7, linux or all'],
  ])('%s is refused', (command, message) => {
    const { stdout, stderr } = runScript(`${command} || echo failed`);
    expect(stderr).toContain(message);
    expect(stdout).toBe('failed\n');
  });
});

test('the state view goes round the models', () => {
  const desk = new Desk();
  desk.type(`${EACH_STATE}\r`, 600);
  desk.press('\x1b[17~');
  desk.press('\x0f');
  expect(desk.press('m')).toMatch(/Not running.*Running/);
  expect(desk.press('m')).toMatch(/New.*Ready.*Running.*Exit.*\n.*7 hello .*8 spin/);
  expect(desk.press('m')).toMatch(/Ready\/Suspended.*\n *│ 8 spin [\s\S]*Blocked\/Suspended.*\n *│ 9 sleep /);
  expect(desk.press('m')).toMatch(/Uninterruptible.*\n.*8 spin/);
});

describe('the debugger', () => {
  test('says why a task is suspended, not why it last woke', () => {
    const script = 'sleep 0.1 & sleep 0.05; suspend %1; sleep 1';
    const session = new TestDebugger({ path: '/bin/sh', argv: ['sh', '-c', script] });
    session.run('goto 200ms');
    expect(session.run('ps')).toMatch(/sleep +suspended: pid \d+ suspended it\n/);
  });

  test('walks to a frame, to a swap slot and to nothing', () => {
    const session = new TestDebugger(bundled('pageout'));
    expect(session.run('pagewalk page')).toMatch(/level 0 .* empty\n.*a frame of zeros/);
    expect(session.run('break again; continue; pagewalk page')).toMatch(
      /level 0 .* swap slot 0\nThe page is swapped out/,
    );
    expect(session.run('why 4')).toContain('running');
    const [, frame, physical] =
      /VRW-U-A. frame (\d+)\nPhysical address (\w+)/.exec(session.run('next; pagewalk &page+4')) ?? [];
    expect(Number(physical)).toBe(Number(frame) * 4096 + 4);
    expect(session.run('pagewalk 0')).toContain('SIGSEGV');
  });

  test.each(['swap_out', 'swap_in'])('can change a page at the step %s, while the disk has it', (path) => {
    const session = new TestDebugger(bundled('pageout'));
    for (let steps = 0; steps < 2000 && !session.place.includes(path); steps++) session.run('stepi');
    expect(session.place).toContain(path);
    session.run('set page += 1; continue');
    expect(session.machine.onlooker.text).toContain('the page holds 43');
  });

  test('reads a swapped-out page without changing the run', () => {
    const end = (commands: string) => {
      const session = new TestDebugger(bundled('pageout'));
      session.run(`break again; continue; ${commands}; next 4`);
      return fingerprint(session.machine.session);
    };
    expect(end('x/4xw page; print page; pagewalk page')).toEqual(end('echo'));
  });

  test.each(['MAP_PRIVATE', 'MAP_SHARED'])(
    'shows what a %s page in swap held at each past step, and can change it',
    (sharing) => {
      const session = new TestDebugger(
        source(`
main:   li a0, 0; li a1, 4096; li a2, PROT_READ | PROT_WRITE; li a3, ${sharing} | MAP_ANONYMOUS; li a4, -1; li a5, 0
        li a7, SYS_mmap; ecall
        mv s0, a0
again:  lw s1, 0(s0)
        addi s1, s1, 1
        sw s1, 0(s0)
        mv a0, s0; li a2, MADV_PAGEOUT; li a7, SYS_madvise; ecall
gone:   j again`),
      );
      session.run('break gone; continue; next 8; next 8');
      expect(session.value('*$s0')).toBe(3);
      const seen = Array.from({ length: 2 }, () => session.run('reverse-continue') && session.value('*$s0'));
      expect(seen).toEqual([2, 1]);
      expect(session.run('set *$s0 = 40; print *$s0')).toContain('40');
      session.run('continue');
      expect(session.value('$s1')).toBe(41);
    },
  );
});
