import { describe, expect, it } from 'vitest';
import { bundled, FACTORIAL, FORKING, HANDLING, READING, source, TestDebugger } from './support';

const debug = (text: string) => new TestDebugger(source(text));
const sequence = (path: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${path} ${index + 1}/${count}`);

/** The innermost step of each line that names one. */
const stepsIn = (text: string, path: RegExp) =>
  [...text.matchAll(/^\[cycle.* (\w+ \d\/\d):/gm)].map(([, step]) => step).filter((step) => path.test(step));

describe('the first stop', () => {
  it('is the first instruction, with its page already there', () => {
    const session = debug(FACTORIAL);
    expect(session.place).toMatch(/USER .*<_start> at test.s:2/);
    expect(session.run('step')).toMatch(/a0 is now 5.*\n.*USER/);
  });

  it('is main if start-up code calls it, but not if the author does', () => {
    expect(debug('nop\nmain: ret').place).toContain('<main>');
    expect(debug('_start: call main\nmain: ret').place).toContain('<_start>');
    expect(debug('li a0, 1').place).toContain('test.s:1');
  });
});

describe('a system call', () => {
  it('flips the mode bit, goes through the kernel and returns by sret', () => {
    const session = new TestDebugger(bundled('hello'));
    session.run('step 5');
    expect(session.place).toMatch(/USER .*ecall/);
    const ecall = session.value('$pc');

    expect(session.run('step')).toMatch(/^Mode switch: ecall asks for write.*\n.*KERNEL/);
    expect(session.run('psw')).toMatch(/mode 1 .*\n.*IE +0 .*\n.*PM +0 .*\n.*PIE +1/);
    expect([session.value('$sepc'), session.value('$scause')]).toEqual([ecall, 8]);
    expect(session.value('$pc')).toBe(session.value('$stvec'));

    expect(stepsIn(session.run('step 5'), /./)).toEqual([...sequence('system_call', 2), 'trap_return 1/1']);
    expect(session.place).toMatch(/KERNEL .*: sret/);
    expect(session.run('step')).toMatch(/^Mode switch: sret/);
    expect([session.value('$pc'), session.value('$a0'), session.value('$psw & 1')]).toEqual([
      ecall + 4,
      14,
      0,
    ]);
    expect(session.run('info switches')).toMatch(/^2 mode switches: .*\n0 process switches/);
  });

  it("stops on each step of the course's sequences, in order and nested", () => {
    const session = debug(FORKING);
    expect(stepsIn(session.run('catch syscall clone; continue; step 14'), /copy/)).toEqual(
      sequence('copy_process', 8),
    );
    const text = session.run('delete; catch syscall exit; continue; step 30');
    expect(stepsIn(text, /do_exit/)).toEqual(sequence('do_exit', 7));
    const [switching, choosing] = [sequence('process_switch', 7), sequence('schedule', 5)];
    expect(stepsIn(text, /switch|schedule/)).toEqual([
      ...switching.slice(0, 4),
      ...choosing,
      ...switching.slice(4),
    ]);
    expect(text).toContain('system_call 1/2 > do_exit 4/7 > wake 1/3: set runnable');
    expect(text).toContain('system_call 1/2 > do_exit 5/7:');
    expect(text).toMatch(/Process switch: the CPU went from pid 4.* to pid 1/);
  });

  it('is stepped over by next, and out of by finish, even if it sleeps', () => {
    const session = debug('main: li a0, 20\ncall sleep_ms\nhere: ret');
    expect(session.run('next 2')).toMatch(/USER .*<here>/);
    expect(session.value('$cycle')).toBeGreaterThan(200_000);
    expect(session.run('restart; break sleep 4; continue; delete; finish')).toMatch(/sret.*\n.*USER pid 4/);
  });
});

describe('under recursion', () => {
  it('next stays in its own call', () => {
    const session = debug(FACTORIAL);
    session.run('tbreak 14 if $a0 == 3; continue');
    const sp = session.value('$sp');
    expect(session.run('next')).toContain('<back>');
    expect([session.value('$a0'), session.value('$sp')]).toEqual([6, sp]);
  });

  it('finish leaves one call at a time', () => {
    const session = debug(FACTORIAL);
    session.run('tbreak base; continue');
    const results = Array.from({ length: 6 }, () => /a0 = (\d+)/.exec(session.run('finish'))?.[1]);
    expect(results).toEqual(['1', '1', '2', '6', '24', '120']);
    expect(session.attempt('finish').errors).toContain('outermost frame');
  });

  it('backtrace has a frame for each call', () => {
    const lines = debug(FACTORIAL).run('break base; continue; backtrace').match(/^#.*/gm);
    expect(lines?.map((line) => line.replace(/.*:/, ''))).toEqual(['20', '14', '14', '14', '14', '14', '3']);
  });

  it('until stays in its own call, and advance does not', () => {
    const session = debug(FACTORIAL);
    session.run('advance factorial; until back');
    expect(session.value('$a0')).toBe(24);
    session.run('restart; advance back');
    expect(session.value('$a0')).toBe(1);
  });

  it('gives the same stops when the calls are too long to record', () => {
    const session = new TestDebugger(source(FACTORIAL), { reelLength: 2 });
    expect(session.run('next 2')).toContain('<after>');
    expect(session.run('reverse-next')).toContain('test.s:3');
    expect(session.run('tbreak back if $a0 == 2; continue; finish')).toContain('a0 = 6');
    session.run('reverse-finish');
    expect([session.place.includes('test.s:14'), session.value('$a0')]).toEqual([true, 4]);
  });
});

describe('loops', () => {
  const LOOP = 'main: li t0, 0\nloop: addi t0, t0, 1\nli t1, 10000\nbne t0, t1, loop\nend: j end';

  it('until leaves one, and next ends even on a line that jumps to itself', () => {
    const session = debug(LOOP);
    expect(session.run('next 3; until')).toContain('<end>');
    expect(session.run('next')).toContain('<end>');
  });

  it('a breakpoint is hit once a turn, however often the clock interrupts there', () => {
    const session = new TestDebugger(source(LOOP), { reelLength: 10 });
    session.run('break loop; ignore 1 100000; break end; continue');
    expect(session.run('info breakpoints')).toContain('already hit 10000 times');
    expect(session.run('info switches')).not.toMatch(/^0 mode/);
  });

  it('Enter repeats a move and nothing else', () => {
    const session = debug(LOOP);
    const start = session.session.now.step;
    for (const line of ['step 2', '', '', 'set $t0 = 0', '']) session.run(line);
    expect(session.session.now.step - start).toBe(6);
  });
});

describe('stopping', () => {
  it.each(['base', '20', 'test.s:20', '*base', '*factorial+44+4', '+18'])('at the place %s', (place) => {
    expect(debug(FACTORIAL).run(`break ${place}; continue`)).toMatch(/^Breakpoint 1, .*<base> at test.s:20/m);
  });

  it('at the very first instruction, after run', () => {
    expect(debug(FACTORIAL).run('break _start; next; run')).toMatch(/Breakpoint 1, .*<_start>/);
  });

  it('not at a point that is disabled, deleted or false', () => {
    const session = debug(FACTORIAL);
    const text = session.run(
      'b base; b back; b after; b factorial if $a0 > 5; disable 1; delete 2; clear after; c',
    );
    expect(text).toContain('exited with status 120');
    expect(session.run('enable 1; run')).toContain('Breakpoint 1,');
  });

  it.each([2, 1000])('when memory or a register changes, with reels of %i', (reelLength) => {
    const session = new TestDebugger(source(FACTORIAL), { reelLength });
    expect(session.run('watch result; continue')).toMatch(/Old value = 0\nNew value = 120\n[\s\S]*test.s:6/);
    expect(session.run('reverse-continue')).toMatch(/test.s:5: sw/);
    expect(session.run('delete; restart; watch $t1 if $t1 > 2; continue')).toContain(
      'Old value = 2\nNew value = 3',
    );
  });

  it('when the kernel writes watched memory', () => {
    const session = new TestDebugger(source(READING), { reelLength: 2 });
    expect(session.run('input A; watch *(char*)buffer; continue')).toMatch(/New value = 65[\s\S]*KERNEL/);
  });

  it.each([
    ['syscall waitid', /call to syscall waitid/],
    ['syscall 220', /call to syscall clone/],
    ['trap page', /trap: \w+ page fault/],
    ['switch', /process switch from 4 to 5/],
    ['fork', /forked process 5/],
    ['exit', /task 4 exited with status 1/],
    ['step copy_process 5', /allocate a pid/],
  ])('at catch %s', (event, expected) => {
    const session = new TestDebugger(source(FORKING), { reelLength: 2 });
    expect(/^Catchpoint 1 \(.*/m.exec(session.run(`catch ${event}; continue`))?.[0]).toMatch(expected);
  });

  it('at a fault, while the process is alive and can be repaired', () => {
    const session = debug('main: li t0, 0\nlw a0, 0(t0)\nret\n.data\ngood: .word 9');
    expect(session.run('continue')).toMatch(
      /received signal SIGSEGV.*null pointer.*\n.*test.s:2: lw a0, 0\(t0\)/,
    );
    expect(session.run('ps')).toMatch(/4 .* R +test/);
    expect(session.run('continue')).toContain('was killed by SIGSEGV');
    expect(session.run('reverse-continue; reverse-finish; set $t0 = &good; continue')).toContain(
      'exited with status 9',
    );
  });

  it('at ebreak, which then does no harm in this future or a replayed one', () => {
    const session = new TestDebugger(source('main: li a0, 3\nebreak\nafter: ret'), { reelLength: 2 });
    for (let round = 0; round < 2; round++) {
      expect(session.run('run')).toMatch(/Breakpoint \(ebreak\).*test.s:2\n.*USER .*<after>/);
      expect(session.run('continue')).toContain('exited with status 3');
    }
  });

  it('when only input can help, and says so', () => {
    const session = debug(READING);
    expect(session.run('continue')).toMatch(/waits for input from the terminal.*\n.*"input TEXT"/);
    expect(session.run('input *; continue')).toContain('exited with status 42');
  });
});

describe('at a fork', () => {
  it('follows the parent unless told otherwise', () => {
    expect(debug(FORKING).run('break child; continue')).toContain('pid 4 (test) exited with status 1');
    expect(debug(FORKING).run('follow all; break child; continue')).toMatch(/USER pid 5 .*<child>/);
  });

  it('follows the child, and the parent again before the fork', () => {
    const session = debug(FORKING);
    expect(session.run('set follow-fork-mode child; next')).toMatch(/USER pid 5/);
    expect(session.run('break parent; continue')).toContain('pid 5 (test) exited with status 7');
    expect(session.run('restart; follow')).toContain('Following pid 4');
  });

  it("changes one side's memory alone", () => {
    const session = debug(FORKING);
    session.run('advance parent; set shared = 99');
    expect(session.run('thread 5; print shared')).toContain('= 1\n');
    expect(session.run('continue')).toContain('exited with status 99');
  });
});

describe('by hand', () => {
  it('a signal reaches its handler, which finish returns from', () => {
    const session = debug(HANDLING);
    expect(session.run('advance loop; signal SIGUSR1; catch signal USR1; continue')).toContain(
      '(signal SIGUSR1)',
    );
    expect(session.run('break handler; continue; bt')).toMatch(
      /#0 .* handler .*\n.*signal handler called for SIGUSR1.*\n#1 .* loop/,
    );
    expect(session.run('finish')).toMatch(/USER .*<loop>/);
    expect(session.run('continue')).toContain('exited with status 10');
  });

  it('a signal cuts a sleep short, without the sleep passing first', () => {
    const session = debug('main: li a0, 9000\ncall sleep_ms\nret');
    session.run('break *idle; follow all; continue; step; delete; follow 4');
    expect(session.run('signal INT; continue')).toContain('killed by SIGINT');
    expect(session.value('$cycle')).toBeLessThan(100_000);
  });

  it.each([
    ['timer', 5],
    ['terminal', 9],
    ['disk', 9],
    ['software', 1],
  ])('the %s interrupt is taken at the next step, and does no harm', (name, cause) => {
    const session = debug(FACTORIAL);
    expect(session.run(`interrupt ${name}; step`)).toMatch(/Mode switch: the \w+ interrupt came/);
    expect(session.value('/u $scause')).toBe(2 ** 31 + cause);
    expect(session.run('continue')).toContain('exited with status 120');
  });

  it('an interrupt waits while the kernel masks it', () => {
    const session = new TestDebugger(bundled('hello'));
    const text = session.run('step 6; interrupt timer; catch interrupt; step 20');
    expect(text).toMatch(/sret cleared the mode bit[\s\S]*Catchpoint 1 \(timer interrupt\)/);
  });
});
