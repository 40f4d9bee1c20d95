/** Medium-term and long-term scheduling, seen as the transitions of the seven-state model. */
import { describe, expect, test } from 'vitest';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { TRANSITION_KINDS, transitionsIn } from '../../kernel/tasks/models';
import { bootScript, bootShell, runScript, type TestMachine } from '../support/machine';
import { bootGuest, collect, MIB } from './support';

const TINY = { memory: 2 * MIB };

/** Each transition of a whole run, as `FROM > TO: WHY`, and each suspension's reason. */
function story(machine: TestMachine) {
  const events = collect(machine, TRANSITION_KINDS);
  const { stdout, status } = machine.finish();
  expect(status).toBe(0);
  const transitions = transitionsIn('7', events);
  const last = new Map<number, string>();
  for (const { task, from, to } of transitions) {
    expect(from, `task ${task} leaves the state that it was in`).toBe(last.get(task) ?? 'New');
    last.set(task, to);
  }
  return {
    stdout,
    moves: transitions.map(({ from, to, why }) => `${from} > ${to}: ${why}`).join('\n'),
    reasons: events.flatMap((event) => (event.kind === 'suspend' ? event.reason : [])),
  };
}

/** `use` writes to each page of 1 MiB, so that two such processes do not fit in TINY. */
const USE = `
use:    la      t0, region
        li      t1, 256
        li      t2, PAGE
1:      sw      t1, 0(t0)
        add     t0, t0, t2
        addi    t1, t1, -1
        bnez    t1, 1b
        ret
busy:   call    use
        li      t0, 20000
2:      addi    t0, t0, -1
        bnez    t0, 2b
        j       busy
        .bss
region: .zero   1 << 20`;

describe('the transitions', () => {
  test('of the five-state model', () => {
    const { moves } = story(bootScript('spin & sleep 0.05; hello; kill $!'));
    for (const move of [
      'New > Ready',
      'Ready > Running',
      'Running > Ready',
      'Running > Blocked',
      'Blocked > Ready',
      'Running > Exit',
    ])
      expect(moves).toMatch(new RegExp(`^${move}:`, 'm'));
  });

  test('that thrashing brings about', () => {
    const script = 'thrash 3 1024 12 & sleep 1.2; batch -qw hello; wait';
    const { moves, reasons, stdout } = story(bootScript(script, TINY));
    expect(stdout).toBe('Hello, world!\n3 of 3 finished with their data intact\n');
    expect(moves).toMatch(/^Blocked > Blocked\/Suspended: the system is thrashing/m);
    expect(moves).toMatch(/^Blocked\/Suspended > Ready\/Suspended: /m);
    expect(moves).toMatch(/^Ready\/Suspended > Ready: there is room for it/m);
    expect(moves).toMatch(/^New > Ready\/Suspended: admitted/m);
    expect(reasons).toContain("the system's decision");
  });

  test('of an urgent sleeper, which is swapped out and then displaces the running process', () => {
    const machine = bootGuest(
      `
main:   call    use
        child
        invoke  nice, 5
        nap     300
        j       busy
        end_child
        nap     3000
        call    use
        sys     kill, s0, SIGKILL
        reap
        quit
        ${USE}`,
      TINY,
    );
    const { moves, reasons } = story(machine);
    expect(moves).toMatch(
      /^Blocked > Blocked\/Suspended: its next run is a long way off, and memory is short/m,
    );
    expect(moves).toMatch(/^Ready\/Suspended > Ready: it outranks the ready processes/m);
    expect(moves).toMatch(/^Running > Ready\/Suspended: pid 4 outranks it, and needs its memory/m);
    expect(moves).toMatch(/^Ready\/Suspended > Exit: /m);
    expect(reasons).toEqual(['timing', 'swapping']);
  });

  test('of a ready process, which is swapped out to free memory', () => {
    const machine = bootGuest(
      `
main:   call    use
        .irp    register, s0, s1
        child   \\register
        invoke  nice, 5
        nap     300
        .ifc    \\register, s0
        j       busy
        .endif
3:      j       3b
        end_child
        .endr
        sys     suspend, s1, 2500
        nap     3000
        sys     kill, s0, SIGKILL
        sys     kill, s1, SIGKILL
        quit
        ${USE}`,
      TINY,
    );
    expect(story(machine).moves).toMatch(
      /^Ready > Ready\/Suspended: pid 4 outranks it, and needs its memory/m,
    );
  });

  test('of a blocked process, which is swapped out when memory is short and comes back when it frees', () => {
    const machine = bootGuest(
      `
main:   child
        call    use
        hang
        end_child
        nap     300
        child   s1
        call    use
        end_child
        reap    s1
        nap     2000
        sys     kill, s0, SIGKILL
        quit
        ${USE}`,
      TINY,
    );
    const { moves } = story(machine);
    expect(moves).toMatch(/^Blocked > Blocked\/Suspended: .*memory is short/m);
    expect(moves).toMatch(/^Blocked\/Suspended > Blocked: memory is free, and it outranks/m);
  });

  test('when nothing is ready: the blocked process goes out, and the suspended one comes in', () => {
    const machine = bootGuest(
      `
main:   call    use
        child
        nap     300
        call    use
        hang
        end_child
        nap     2000
        sys     kill, s0, SIGKILL
        quit
        ${USE}`,
      TINY,
    );
    const { moves } = story(machine);
    expect(moves).toMatch(/^Blocked > Blocked\/Suspended: .*nothing is ready/m);
    expect(moves).toMatch(/^Ready\/Suspended > Ready: nothing else is ready/m);
  });

  test.each([
    ['New', 'batch -l 0; batch -q hello; kill 7'],
    ['Ready', 'spin & sleep 0.1; kill $!'],
    ['Running', 'hello'],
    ['Blocked', 'sleep 9 & sleep 0.1; kill $!'],
    ['Ready/Suspended', 'spin & sleep 0.1; suspend $!; sleep 0.1; kill $!'],
    ['Blocked/Suspended', 'sleep 9 & sleep 0.1; suspend $!; sleep 0.1; kill $!'],
  ])('from %s to Exit', (state, script) => {
    const machine = bootScript(`${script}; wait; batch -w`);
    const events = collect(machine, TRANSITION_KINDS);
    expect(machine.finish().status).toBe(0);
    const task = state === 'New' ? 7 : 5;
    expect(transitionsIn('7', events)).toContainEqual(
      expect.objectContaining({ task, from: state, to: 'Exit' }),
    );
  });
});

describe('suspension by request', () => {
  test('is for the user, for the parent or for a time', () => {
    expect(story(bootScript('spin & suspend $!; resume $!; suspend -t 0.1 $!; kill $!')).reasons).toEqual([
      "the user's request",
      'timing',
    ]);
    const parent = bootGuest(
      'main: child\n hang\n end_child\n sys suspend, s0, 0\n sys kill, s0, SIGKILL\n quit',
    );
    expect(story(parent).reasons).toEqual(["the parent's request"]);
  });

  test('takes all the threads off all the CPUs, and all the pages out, until its time is up', () => {
    const machine = bootGuest(
      'main: thread s0, turn\n thread s0, turn\n nap 10\n sys suspend, 0, 500\n say "back"\n quit\nturn: j turn',
      { cpus: 2 },
    );
    machine.advance(100);
    const threads = [...machine.kernel.tasks].filter(({ name }) => name === 'test');
    const { usage } = threads[0].process;
    const used = usage.cpuTime;
    machine.advance(400);
    expect(threads.map(({ state }) => state)).toEqual(['suspended', 'suspended', 'suspended']);
    expect([usage.cpuTime, threads[0].memory.residentPages, machine.stdout]).toEqual([used, 0, '']);
    expect(machine.finish().stdout).toBe('back\n');
  });

  test('cannot take the terminal away for good', () => {
    const shell = bootShell();
    shell.type('spin & suspend %1; fg\n');
    expect(shell.type('\x1a')).toContain('Stopped');
    shell.type('sh\n');
    expect(shell.type('suspend $$\n')).toContain('is this shell');
    shell.type('exit\nkill -9 %1\n');
    shell.finish();
  });

  test('that nobody will lift is reported', () => {
    const { status, stderr } = runScript('spin & suspend $!; wait');
    expect(status).toBe(124);
    expect(stderr).toContain('pid 5 (spin) is suspended');
  });
});

describe('under thrashing', () => {
  test('the swapper restores progress', () => {
    const seconds = (setting: number) => {
      const { stdout, cycles } = runScript(
        `sudo sysctl -q vm.load_control=${setting}; thrash 3 1024 10`,
        TINY,
      );
      expect(stdout).toBe('3 of 3 finished with their data intact\n');
      return cycles / CYCLES_PER_SECOND;
    };
    expect(seconds(1)).toBeLessThan(seconds(0) / 3);
  });

  test('a resumed process comes back in clusters, even if it jumps about', () => {
    const machine = bootGuest(`
main:   call    use
        sys     suspend, 0, 1000
        la      s1, region
        li      s2, 256
3:      li      t0, 97
        mul     t0, t0, s2
        andi    t0, t0, 255
        slli    t0, t0, 12
        add     t0, t0, s1
        lw      t0, 0(t0)
        addi    s2, s2, -1
        bnez    s2, 3b
        quit
        ${USE}`);
    machine.finish();
    const { swappedIn, majorFaults } = machine.kernel.memory.counters;
    expect(swappedIn).toBeGreaterThanOrEqual(256);
    expect(majorFaults).toBeLessThan(256 / 8);
  });

  test('endless programs all get turns, and the shell answers within a tenth of a second', () => {
    const shell = bootShell(TINY);
    const resumed = collect(shell, ['resume']);
    shell.type('thrash 3 1024 1000000 &\n', 500);
    for (let round = 0; round < 9; round++) {
      expect(shell.type('ps -o comm= | wc -l\n', 100)).toMatch(/^7\r?$/m);
      shell.advance(900);
    }
    expect(
      new Set(resumed.filter(({ why }) => why.includes('turn')).map(({ process }) => process)).size,
    ).toBe(2);
    shell.finish();
  });
});

describe('batch', () => {
  test('lists a job by its own command, before and after admission', () => {
    const { stdout } = runScript(
      'batch -l 1; batch -q sleep 9; batch -q -p 5 /bin/echo a b; sleep 0.1; batch',
    );
    expect(stdout).toMatch(/Blocked +0 +cpu +sleep 9\n.*New +5 +cpu +\/bin\/echo a b\n$/);
  });

  test("gives a job its program's name while it waits", () => {
    expect(runScript('batch -l 0; batch -q /bin/hello; ps -o state7= -C hello').stdout.trim()).toBe('New');
  });

  const order = (script: string) => runScript(`batch -l 0; ${script}; batch -w`).stdout.replaceAll('\n', '');
  const job = (name: string, options = '') =>
    `batch -q ${options} sh -c 'echo ${name}; sleep 0.1; echo ${name.toUpperCase()}'`;

  test('with a limit of one runs a job at a time, in order of arrival', () => {
    expect(order(`${job('a', '-p 2')}; ${job('b', '-p 1')}; ${job('c')}; batch -l 1`)).toBe('aAbBcC');
  });

  test('by priority admits the most urgent, and equals as they came', () => {
    const jobs = [job('a', '-p 2'), job('b', '-p 1'), job('c', '-p -1'), job('d', '-p 1')];
    expect(order(`${jobs.join('; ')}; batch -o priority -l 1`)).toBe('cCbBdDaA');
  });

  test('by mix pairs a CPU-bound job with an I/O-bound one', () => {
    const jobs = 'batch -q spin; batch -q spin; batch -q --io iobound';
    const states = (name: string) =>
      runScript(`batch -l 0; ${jobs}; batch -o ${name} -l 2; sleep 0.01; batch`).stdout.match(/New .*/g);
    expect(states('arrival')).toEqual([expect.stringContaining('iobound')]);
    expect(states('mix')).toEqual([expect.stringContaining('spin')]);
  });

  test('gives a job its redirections and no input, and -w its status', () => {
    const { stdout, stderr } = runScript(
      "batch -w sh -c 'cat; echo out; exit 3' > /tmp/out; echo $?; cat /tmp/out",
      { input: 'typed' },
    );
    expect([stdout, stderr]).toEqual(['3\nout\n', 'job 6\n']);
  });
});

test('the elevator serves requests in sweeps, and fifo as they came', () => {
  const served = (name: string) => {
    const machine = bootGuest(`
main:   open_file s1, "/proc/iosched", O_WRONLY
        put     s1, "${name}"
        open_file s1, "/dev/disk"
        .irp    sector, 53, 98, 183, 37, 122, 14, 124, 65, 67
        child
        sys     pread, s1, buffer, 512, \\sector*512
        end_child
        sys     clock_nanosleep, CLOCK_MONOTONIC, 0, moment
        .endr
        quit
        words   moment, 0, 0, 300000, 0`);
    const requests = collect(machine, ['disk']);
    machine.finish(CYCLES_PER_SECOND);
    return requests.map(({ sector }) => sector);
  };
  expect(served('fifo')).toEqual([53, 98, 183, 37, 122, 14, 124, 65, 67]);
  expect(served('elevator')).toEqual([53, 65, 67, 98, 122, 124, 183, 37, 14]);
});
