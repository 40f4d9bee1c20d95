/** Pages: shared, copied, swapped out and lost. Every run ends with a check that no frame or slot has leaked. */
import { describe, expect, test } from 'vitest';
import { PAGE_SIZE } from '../../cpu/bus';
import type { Task } from '../../kernel/tasks/task';
import { brokenInvariants } from '../support/invariants';
import { bootScript, bootShell, runBundled, runScript, type TestMachine } from '../support/machine';
import { bootGuest, collect, MIB, SMALL } from './support';

function framesOf({ memory }: Task, start: number, pages: number): (number | undefined)[] {
  return Array.from({ length: pages }, (_, page) => memory.table.frameAt(start + page * PAGE_SIZE));
}

function tasksNamed({ kernel }: TestMachine, name: string): Task[] {
  return [...kernel.tasks].filter((task) => task.name === name);
}

/** `fill` and `verify` go through s2 bytes at s1. Each word holds its address times s3. */
const FILL_AND_VERIFY = `
fill:   add     t0, s1, s2
1:      addi    t0, t0, -4
        mul     t1, t0, s3
        sw      t1, 0(t0)
        bne     t0, s1, 1b
        ret
verify: mv      t0, s1
        add     t2, s1, s2
1:      mul     t1, t0, s3
        lw      t3, 0(t0)
        bne     t1, t3, 2f
        addi    t0, t0, 4
        bne     t0, t2, 1b
        ret
2:      quit    99`;

describe('sharing', () => {
  test('forking a 16 MiB process copies no data page until a write', () => {
    const machine = bootGuest(`
main:   li      s2, 16 << 20
        keep    s1, mmap, 0x40000000, s2, READ_WRITE, ANONYMOUS, -1
        li      s3, 3
        call    fill
        child
        call    verify
        nap     4000
        poke    0x40005000, 0
        hang
        end_child
        hang
        ${FILL_AND_VERIFY}`);
    machine.advance(5000);
    const [parent, child] = tasksNamed(machine, 'test');
    const differing = () => {
      const own = framesOf(parent, 0x40000000, 4096);
      expect(own).not.toContain(undefined);
      return framesOf(child, 0x40000000, 4096).flatMap((frame, page) => (frame === own[page] ? [] : page));
    };
    expect(child.state).toBe('interruptible');
    expect(differing()).toEqual([]);
    machine.advance(4000);
    expect(differing()).toEqual([5]);
    machine.finish();
  });

  test('cowfork counts one frame for each page written', () => {
    expect(runBundled('cowfork').stdout).toMatch(
      /took 41\d\d frames\nfork took \d\d? frames\n.* took 100 frames\n$/,
    );
  });

  test('two runs of a program have one copy of its text, and another program has its own', () => {
    const machine = bootScript('spin & spin & iobound & wait', { maxCycles: 1 });
    machine.advance(100);
    const text = (task: Task) => task.memory.table.frameAt(task.memory.executable.elf.entry);
    const [first, second] = tasksNamed(machine, 'spin').map(text);
    expect(first).toBeDefined();
    expect(second).toBe(first);
    expect(text(tasksNamed(machine, 'iobound')[0])).not.toBe(first);
    machine.finish();
  });

  test('a program that is rewritten while it runs starts with its new text', () => {
    const program = (status: number) =>
      `echo 'main: li a0, 100; call sleep_ms; li a0, ${status}; call exit' > /tmp/p.s`;
    const script = `${program(1)}; /tmp/p.s & sleep 0.05; ${program(2)}; /tmp/p.s; echo $?; wait $!; echo $?`;
    expect(runScript(script).stdout).toBe('2\n1\n');
  });
});

describe('swap', () => {
  test.each([1, 4])('six processes that need three times the memory keep every word, on %d CPUs', (cpus) => {
    const machine = bootGuest(
      `
main:   li      s3, 6
        li      s2, 2 << 20
spawn:  child
        map     s1, s2
        call    fill
        nap     1500
        call    verify
        end_child
        addi    s3, s3, -1
        bnez    s3, spawn
        .rept   6
        reap    0, WEXITED, P_ALL
        .endr
        quit
        ${FILL_AND_VERIFY}`,
      { ...SMALL, cpus },
    );
    machine.advance(2000);
    expect(brokenInvariants(machine.kernel)).toEqual([]);
    expect(machine.finish()).toMatchObject({ stdout: 'exited 0\n'.repeat(6), stderr: '' });
    // At some moment all 12 MiB exist, and at most 4 of them in memory.
    const { swappedIn, swappedOut } = machine.kernel.memory.counters;
    expect(Math.min(swappedIn, swappedOut)).toBeGreaterThan((8 * MIB) / PAGE_SIZE);
  });

  test.each(['MAP_PRIVATE', 'MAP_SHARED'])(
    'a child of a half swapped-out %s mapping sees what it should',
    (sharing) => {
      const machine = bootGuest(
        `
main:   li      s2, 2 << 20
        map     s1, s2, ${sharing}
        li      s3, 3
        call    fill
        child
        call    verify
        li      s3, 5
        call    fill
        call    verify
        end_child
        reap
        li      s3, ${sharing === 'MAP_SHARED' ? 5 : 3}
        call    verify
        quit
        ${FILL_AND_VERIFY}`,
        { memory: 2 * MIB },
      );
      expect(machine.finish()).toMatchObject({ stdout: 'exited 0\n', status: 0 });
    },
  );

  test('a mapped file that is larger than memory needs no swap, and one call can write or read more than fits', () => {
    const source = (sharing: string) => `
main:   li      s2, 2 << 20
        li      s3, 7
        open_file s4, "/tmp/large", O_RDWR|O_CREAT
        sys     ftruncate, s4, s2
        keep    s1, mmap, 0, s2, READ_WRITE, ${sharing}, s4
        call    fill
        try     pwrite, s4, s1, s2
        sys     madvise, s1, s2, MADV_DONTNEED
        try     read, s4, s1, s2
        call    verify
        quit
        ${FILL_AND_VERIFY}`;
    const expected = { stdout: '2097152\n2097152\n', status: 0 };
    expect(bootGuest(source('MAP_SHARED'), { memory: 2 * MIB, swap: 0 }).finish()).toMatchObject(expected);
    expect(bootGuest(source('ANONYMOUS'), { memory: 2 * MIB }).finish()).toMatchObject(expected);
  });

  test('a fault that needs the disk sleeps in D while another task runs, and is counted', () => {
    const machine = bootScript('spin & pageout; grep -E "^(pswp|pgmaj)" /proc/vmstat; kill $!');
    const events = collect(machine, ['state', 'page-fault']);
    const { stdout } = machine.finish();
    expect(stdout).toMatch(/^the page holds 42;.*\npswpin 1\npswpout 1\npgmajfault 1\n$/);
    const end = events.findIndex(
      (event) => event.kind === 'page-fault' && event.outcome === 'read from swap',
    );
    const start = events.findIndex((event) => event.kind === 'state' && event.why.endsWith('read from swap'));
    expect(events[start]).toMatchObject({ task: events[end].pid, to: 'uninterruptible' });
    expect(events.slice(start, end)).toContainEqual(expect.objectContaining({ task: 5, to: 'running' }));
  });
});

describe('a disk error', () => {
  const afterLosingAPage = (access: string) => {
    const machine = bootGuest(`
main:   map     s1
        poke    s1, 42
        make_pipe s2, s3
        put     s3, "data"
        sys     madvise, s1, PAGE, MADV_PAGEOUT
        ${access}
        peek    s1
        quit`);
    machine.kernel.events.on('swap', ({ direction }) => {
      if (direction === 'out') machine.kernel.disk.failures = 1;
    });
    return machine.finish();
  };

  test.each(['lw a0, 0(s1)', 'sys uname, s1'])('is SIGBUS for %s', (access) => {
    const { status, stderr, exits } = afterLosingAPage(access);
    expect(status).toBe(128 + 7);
    expect(stderr).toContain('the disk could not read');
    expect(exits.at(-1)?.reason).toBe('I/O failure');
  });

  test.each(['write, s3, s1, 4', 'read, s2, s1, 4', 'chdir, s1', 'futex, s1, FUTEX_WAIT, 0'])(
    'is EIO for %s, and the page is there at the next try',
    (call) => expect(afterLosingAPage(`try ${call}`).stdout).toBe('EIO\n42\n'),
  );

  test('leaves the bytes of a failed read in their pipe', () => {
    const reads = 'try read, s2, s1, 2\n sys close, s3\n try read, s2, scratch, 100';
    expect(afterLosingAPage(reads).stdout).toBe('EIO\n4\n42\n');
  });

  test('leaves the position of a file where it was before a failed read', () => {
    const file = 'open_file s4, "/tmp/f", O_RDWR|O_CREAT\n sys ftruncate, s4, 10';
    const reads = 'try read, s4, s1, 4\n try read, s4, scratch, 100';
    expect(afterLosingAPage(`${file}\n ${reads}`).stdout).toBe('EIO\n10\n42\n');
  });

  test('in writing loses nothing, and one that lasts is treated as a full swap area', () => {
    const run = (failures: number) =>
      runScript(`sudo sysctl -q vm.disk_failures=${failures}; thrash 1 2048 2`, { memory: 2 * MIB });
    expect(run(3).stdout).toBe('1 of 1 finished with their data intact\n');
    expect(run(1e9).stderr).toContain('out of memory: no page can be swapped out');
  });
});

describe('when memory and swap run out', () => {
  test.each([0, MIB])('the largest process is killed, and it alone, with %d bytes of swap', (swap) => {
    const shell = bootShell({ memory: 2 * MIB, swap });
    shell.type('sleep 100 & iobound > /dev/null &\n');
    expect(shell.type('memhog; echo status $?\n', 2000)).toMatch(
      /memhog \(pid 7\) killed by SIGKILL: out of memory: memory and swap are full[\s\S]*status 137/,
    );
    expect(shell.type('jobs; grep oom_kill /proc/vmstat\n', 500)).toMatch(
      /Running.*\n.*Running.*\noom_kill 1/,
    );
    shell.finish();
  });

  test('the victim is the largest, even if another asked for the last frame', () => {
    const machine = bootGuest(
      `
main:   li      s3, 1
        child
        li      s2, 1200 << 10
        map     s1, s2
        call    fill
        hang
        end_child
        await_state s0, S
        li      s2, 800 << 10
        map     s1, s2
        call    fill
        reap
        quit
        ${FILL_AND_VERIFY}`,
      { memory: 2 * MIB, swap: 0 },
    );
    expect(machine.finish()).toMatchObject({ stdout: 'killed SIGKILL\n', status: 0 });
  });

  test('page tables count, though they cannot be swapped', () => {
    const machine = bootGuest(
      `
main:   map     s1, 0x70000000
        li      t0, 4 << 20
1:      sw      t0, 0(s1)
        add     s1, s1, t0
        j       1b`,
      { memory: 2 * MIB },
    );
    expect(machine.finish().exits.at(-1)).toMatchObject({ name: 'test', reason: 'no memory' });
  });

  test('a fork bomb of shells never costs the login shell its life', () => {
    const shell = bootShell({ memory: 2 * MIB, swap: 0, root: true });
    shell.type('bomb() { bomb & bomb & wait; }; bomb 2> /dev/null &\n', 150);
    shell.type('kill -9 %1\n', 500);
    expect(shell.type('/bin/echo alive $$\n', 500)).toContain('alive 4');
    shell.finish();
  });
});

describe("what is kept outside the machine's memory", () => {
  test('private mappings of a file stop at 256 MiB, and can go on after munmap', () => {
    const { stdout } = bootGuest(`
main:   open_file s1, "/tmp/large", O_RDWR|O_CREAT
        sys     ftruncate, s1, 15<<20
        li      s0, -1
1:      mv      s2, s3
        addi    s0, s0, 1
        keep    s3, mmap, 0, 15<<20, PROT_READ, MAP_PRIVATE, s1
        bgtz    s3, 1b
        result
        show    s0
        sys     munmap, s2, 15<<20
        sys     mmap, 0, 15<<20, PROT_READ, MAP_PRIVATE, s1
        check   gt, a0, 0
        quit`).finish();
    expect(stdout).toBe(`ENOMEM\n${Math.floor(256 / 15)}\nyes\n`);
  });

  test('pipes cannot grow past 64 MiB in all, and new ones are then small', () => {
    const { stdout } = bootGuest(`
main:   li      s0, -1
1:      addi    s0, s0, 1
        make_pipe
        sys     fcntl, s1, F_SETPIPE_SZ, 1<<20
        bgtz    a0, 1b
        result
        show    s0
        try     fcntl, s1, F_GETPIPE_SZ
        quit`).finish();
    expect(stdout).toBe('EPERM\n64\n8192\n');
  });
});
