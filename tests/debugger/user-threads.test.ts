/** Stepping through a program whose threads the kernel cannot see. */
import { describe, expect, it } from 'vitest';
import { source, TestDebugger } from './support';

/** Three threads yield once each, with their numbers in s0. When they have ended, a fourth gets the first one's stack. */
const TAKING_TURNS = source(`
main:   la   a0, quitter
        li   a1, 1
        call uthread_create
        mv   s1, a0
        la   a0, worker
        li   a1, 2
        call uthread_create
        la   a0, worker
        li   a1, 3
        call uthread_create
        li   a0, 1
start:  call uthread_run
ran:    mv   a0, s1
        call uthread_join
        la   a0, late
        call uthread_create
        li   a0, 1
        call uthread_run
        call exit
quitter: mv  s0, a0
        call uthread_yield
        call uthread_exit
worker: mv   s0, a0
        mv   s2, ra
giving: call uthread_yield
given:  mv   ra, s2
        ret
late:   ret
`);

/** One thread yields to another, which blocks the carrier. So the first can go on only in the second carrier. */
const MOVING = source(`
main:   la   a0, giving
        call uthread_create
        la   a0, sleeper
        call uthread_create
        li   a0, 2
        call uthread_run
        call exit
giving: call uthread_yield
given:  call uthread_exit
sleeper: li  a0, 10
        call sleep_ms
        call uthread_exit
`);

const routines = (session: TestDebugger) => session.run('backtrace').match(/(?<=^#.* in )\w+/gm);

describe.each([2, 30_000])('with reels of %i steps', (reelLength) => {
  const inThread = (number: number, place: string) => {
    const session = new TestDebugger(TAKING_TURNS, { reelLength });
    session.run(`tbreak ${place} if $s0 == ${number}; continue`);
    return session;
  };

  it.each([
    ['giving', 'next', 'given'],
    ['giving', 'until', 'given'],
    ['giving', 'until given', 'given'],
    ['uthread_yield', 'finish', 'given'],
    ['given', 'reverse-next', 'giving'],
  ])('at %s, %s stays in its own thread', (from, command, to) => {
    const session = inThread(3, from);
    expect(session.run(command)).toContain(`<${to}>`);
    expect(session.value('$s0')).toBe(3);
  });

  it('next goes over all the threads that a call runs, and advance goes into them', () => {
    const session = new TestDebugger(TAKING_TURNS, { reelLength });
    expect(session.run('advance start; next')).toContain('<ran>');
    expect(session.run('reverse-next; advance worker')).toContain('<worker>');
  });

  it("next on the switch's own ret goes into the other thread", () => {
    const session = inThread(3, 'uthread_switch');
    while (!session.place.endsWith(': ret\n')) session.run('next');
    session.run('next');
    expect([routines(session)?.slice(0, 2), session.value('$s0')]).toEqual([['uthread_yield', 'quitter'], 1]);
  });

  it('next follows a thread to another carrier', () => {
    const session = new TestDebugger(MOVING, { reelLength });
    session.run('tbreak giving; continue');
    const carrier = session.value('$tid');
    expect(session.run('next')).toContain('<given>');
    expect(session.value('$tid')).not.toBe(carrier);
  });
});

it("backtrace has each thread's own calls, after another has returned and on a stack that is used again", () => {
  const session = new TestDebugger(TAKING_TURNS);
  session.run('tbreak given if $s0 == 3; continue');
  expect(routines(session)).toEqual(['given', 'first_turn']);
  session.run('tbreak ran; continue');
  expect(routines(session)).toEqual(['ran', '_start']);
  session.run('tbreak late; continue');
  expect(routines(session)).toEqual(['late', 'first_turn']);
});
