import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { arrangePanes } from '../../shell/debugger/screen/layout';
import { shellProgram } from '../../shell/session/first-program';
import { TestMachine } from '../support/machine';
import {
  bundled,
  FACTORIAL,
  fingerprint,
  HANDLING,
  keepHistory,
  READING,
  record,
  source,
  TestDebugger,
} from './support';

const STATE = 'regs; psw; ps; bt; info time; info switches';
const anyRun = fc.record({
  name: fc.constantFrom(
    'forktree',
    'handler',
    'race',
    'prodcons',
    'diskread',
    'forkexec',
    'killchild',
    'iobound',
  ),
  cpus: fc.integer({ min: 1, max: 3 }),
  seed: fc.nat(100),
  preempt: fc.boolean(),
  reelLength: fc.constantFrom(3, 200, 30_000),
});

describe('for any program', () => {
  it('N steps forward and N back restore the whole machine', () => {
    const property = fc.property(
      anyRun,
      fc.nat(3000),
      fc.nat(3000),
      ({ name, ...options }, start, wanted) => {
        const session = new TestDebugger(bundled(name), options);
        const look = () => session.run(STATE) + session.attempt('x/32xw $sp').output;
        session.run(`step ${start}`);
        const before = {
          text: look(),
          machine: fingerprint(session.machine.session),
          output: session.machine.onlooker.text,
        };
        const { step } = session.session.now;
        session.run(`step ${wanted}`);
        session.run(`back ${session.session.now.step - step}`);
        expect({
          text: look(),
          machine: fingerprint(session.machine.session),
          output: session.machine.onlooker.text,
        }).toEqual(before);
      },
    );
    fc.assert(property, { numRuns: 12, seed: 5 });
  });

  it('a run that is stepped, watched, looked at and rewound equals an unwatched one', () => {
    const commands = fc.constantFrom(
      ...[
        'step',
        'step 37',
        'step 900',
        'next',
        'finish',
        'back',
        'back 150',
        'reverse-next',
        'goto +3000',
        'goto -500',
      ],
      ...[
        'catch switch',
        'watch $a0',
        'watch *$sp',
        'break',
        'delete',
        'continue',
        'reverse-continue',
        'follow all',
      ],
      ...['x/64xw $sp-8000', 'x/8i $pc', 'x/s $a1', 'bt', 'why 4', 'why 5', 'thread 1', 'ps'],
    );
    const property = fc.property(
      anyRun,
      fc.array(commands, { minLength: 8, maxLength: 16 }),
      ({ name, ...options }, script) => {
        const session = new TestDebugger(bundled(name), options);
        session.session.cycleLimit = 60_000;
        for (const command of script) {
          session.attempt(command);
          arrangePanes(session.session, { width: 160, height: 50 });
        }
        const watched = session.machine;
        const plain = new TestMachine(bundled(name), { ...options, memory: 2 ** 21 });
        keepHistory(plain.session);
        const end = session.session.now.cycle + 200_000;
        while (watched.run(end) === 'paused');
        while (plain.kernel.machine.run(end) === 'paused');
        expect(fingerprint(watched.session)).toEqual(fingerprint(plain.session));
        expect(watched.onlooker.text).toBe(plain.output);
      },
    );
    fc.assert(property, { numRuns: 12, seed: 5 });
  });

  it('a replay repeats keys typed at any moment, however the two runs are sliced', () => {
    const lines = fc.constantFrom(
      'spin &\n',
      'ps\n',
      'sleep 0.01\n',
      'cat\n',
      '\x03',
      '\x1a',
      'diskread &\n',
      'x',
    );
    const typing = fc.array(fc.tuple(fc.oneof(fc.nat(300), fc.nat(60_000)), lines), {
      minLength: 4,
      maxLength: 12,
    });
    const property = fc.property(
      typing,
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 50, max: 90_000 }),
      (keys, cpus, slice) => {
        const recording = record(shellProgram(['-i']), { console: 'terminal', cpus, memory: 2 ** 22 });
        let time = 0;
        for (const [delay, text] of [...keys, [50_000, ''] as const]) {
          time += delay;
          while (recording.run(time) === 'paused');
          recording.type(Buffer.from(text));
        }
        recording.run(time + 1000);
        const { present } = recording;
        const replay = recording.boot();
        while (replay.step < present.step && !replay.isStuck)
          replay.advance(Infinity, Math.min(present.step, replay.step + slice));
        for (const run of [present, replay]) run.settle();
        expect(fingerprint(replay.session)).toEqual(fingerprint(present.session));
        expect(replay.onlooker.text).toBe(present.onlooker.text);
      },
    );
    fc.assert(property, { numRuns: 12, seed: 5 });
  });
});

describe.each([3, 30_000])('with reels of %i steps', (reelLength) => {
  const debug = (text: string) => new TestDebugger(source(text), { reelLength });

  it('reverse-continue visits the hits in reverse, and then the start', () => {
    const session = debug(FACTORIAL);
    session.run('continue; break back');
    const values = Array.from({ length: 5 }, () => session.run('rc') && session.value('$a0'));
    expect(values).toEqual([24, 6, 2, 1, 1]);
    expect(session.run('rc')).toMatch(/No more history[\s\S]*<_start>/);
  });

  it('goto finds a cycle from either side', () => {
    const session = debug(HANDLING);
    const state = session.run(`goto 25000; ${STATE}`).split('\n').slice(1);
    expect(session.value('$cycle')).toBe(25_000);
    expect(session.run(`goto 9ms; goto 25000; ${STATE}`).split('\n').slice(3)).toEqual(state);
    expect(session.run('goto 0')).toContain('<main>');
  });

  it('an edit is replayed, until a new one takes its place', () => {
    const session = debug(FACTORIAL);
    expect(session.run('step 3; set $a0 = 3; continue')).toContain('status 6]');
    expect(session.run('run')).toContain('status 6]');
    session.run('restart; step 3');
    expect(session.value('$a0')).toBe(3);
    session.run('back');
    expect(session.value('$a0')).toBe(5);
    expect(session.run('set $s5 = 1; continue')).toContain('status 120]');
  });

  it('memory shows its old contents before an edit and before a store', () => {
    const session = debug(FACTORIAL);
    session.run('step; set table = 11; advance 6');
    expect([session.value('result'), session.value('table')]).toEqual([120, 11]);
    session.run('restart');
    expect([session.value('result'), session.value('table')]).toEqual([0, 10]);
  });

  it('input is replayed, until new input starts a new future', () => {
    const session = debug(READING);
    session.run('continue; input A; continue');
    expect(session.run('run')).toContain('status 65]');
    expect(session.run('restart; input B; continue')).toContain('status 66]');
    expect(session.run('run')).toContain('status 66]');
  });

  it('a signal arrives at the same instruction again', () => {
    const session = debug(HANDLING);
    session.run('step 500; signal USR1; break handler; continue');
    const state = session.run(STATE);
    session.run('run');
    expect(session.run(STATE)).toBe(state);
  });
});

it('host files and includes are replayed as they were read', () => {
  const folder = mkdtempSync(join(tmpdir(), 'orrery-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const save = (number: number) => {
    writeFileSync(join(folder, 'note'), `note ${number}\n`);
    writeFileSync(join(folder, 'value.inc'), `.equ VALUE, ${number}\n`);
  };
  save(1);
  writeFileSync(join(folder, 'mine.s'), '.include "value.inc"\nmain: li a0, VALUE\nret\n');
  const session = new TestDebugger(shellProgram(['-c', 'cat note; ./mine.s; echo $?']), {
    folder,
    reelLength: 3,
  });
  session.run('continue');
  save(2);
  session.run('restart');
  expect(session.machine.onlooker.text).toBe('');
  session.run('continue');
  expect(session.machine.onlooker.text).toBe('note 1\n1\n');
  session.run('restart; interrupt timer; continue');
  expect(session.machine.onlooker.text).toBe('note 2\n2\n');
});

it('a long seek reports progress, and when cancelled loses nothing', () => {
  const session = new TestDebugger(source(HANDLING), { reelLength: 10 });
  session.run('goto 50ms');
  const state = session.run(STATE);
  // Each look at the clock finds the slice used up, however fast the host is.
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  onTestFinished(() => clock.mockRestore());
  const fractions: (number | undefined)[] = [];
  for (const { fraction } of session.interpreter.run('back 1000')) {
    fractions.push(fraction);
    session.session.timeline.interrupted = true;
  }
  expect(fractions).toEqual([expect.toSatisfy((fraction) => fraction > 0 && fraction < 1)]);
  expect(session.run(STATE)).toBe(state);
});

it('a log that grows too large is given up, and the machine goes on', () => {
  const session = new TestDebugger(source(HANDLING), { reelLength: 10 });
  session.run('step 500');
  session.recording.send(() => {}, 2 ** 29);
  expect(session.run('step; back 400')).toContain('too much input');
  expect(session.run('signal USR1; continue')).toContain('exited with status 10');
});
