/** The same policies in the shell, and an exercise under the debugger's rewind. */
import { describe, expect, it } from 'vitest';
import { SeededRandom } from '../../cpu/random';
import type { KernelEvent } from '../../kernel/events';
import { POLICIES } from '../../kernel/sched/policies/names';
import { prepareTogether } from '../../shell/exercises/exercise';
import { policyNamed } from '../../shell/exercises/flags';
import { machineFor } from '../../shell/exercises/solve';
import { readInline } from '../../shell/exercises/workload/inline';
import { Recording } from '../../shell/replay/recording';
import { Timeline } from '../../shell/replay/timeline';
import { finish } from '../debugger/support';
import { MS, measureShares, record, spinners } from '../sched/support';
import { bootScript, bootShell, runScript } from '../support/machine';
import { Desk } from '../ui/support';

it.each(POLICIES.map(({ name }, index) => [name, 1 + (index % 3)] as const))(
  'under %s on %i CPUs the shell answers, and can stop and kill a job that has never had a turn',
  (policy, cpus) => {
    const shell = bootShell({ cpus });
    shell.type(`sched use ${policy}; spin & spin & spin &\n`, 30);
    expect(shell.type('sched use\n', 25)).toContain(`${policy}: `);
    shell.type('spin\n', 20);
    expect(shell.type('\x1a', 25)).toContain('Stopped');
    shell.type('spin\n', 20);
    shell.type('\x03', 25);
    expect(shell.type('echo $?; kill -9 %1 %2 %3 %4; wait; echo all $((2 + 2))\n', 40)).toMatch(
      /130[\s\S]*all 4/,
    );
    expect(spinners(shell)).toEqual([]);
  },
);

it.each([
  'fcfs',
  'feedback',
  'rt-rr',
  'per-cpu',
  'gang',
  'dedicated',
  'dynamic',
  'fewest-threads-preemptive',
])('programs that fork, make threads and take signals end under %s', (policy) => {
  const { status, stderr } = runScript(`sched use ${policy}; forkwait && prodcons && killchild`, { cpus: 2 });
  expect([status, stderr]).toEqual([0, '']);
});

it.each(['spn', 'srt', 'feedback', 'dedicated', 'dynamic'])(
  'under %s a thread that yields lets in the one it waits for',
  (policy) => {
    const { status } = runScript(`sched use ${policy}; timeout 1 threadcost && timeout 1 manytomany | wc -l`);
    expect(status).toBe(0);
  },
);

it('a dedicated job that waits for a pipe leaves the only CPU to the writer', () => {
  const { stdout } = runScript('sched use dedicated; { sleep 0.01; hello; } | greet', {
    maxCycles: 200 * MS,
  });
  expect(stdout).toContain('Hello, Hello, world!!');
});

describe('sched use', () => {
  const sharesAfter = (script: string) => {
    const machine = bootScript(`${script} sleep 10`);
    machine.advance(100);
    return measureShares(machine, 400).map((share) => 10 * Math.round(share / 10));
  };

  it.each([
    ['sched use fcfs; spin & sleep 0.01; spin &', [100, 0]],
    ['sched use rr; spin & spin &', [50, 50]],
    ['sched use priority; nice spin & spin &', [0, 100]],
    ['sched use fifo; sched run --priority 9 spin & sched run --priority 1 spin &', [0, 100]],
    ['spin & sleep 0.01; sched use fcfs; spin & sleep 0.02; spin &', [50, 50, 0]],
    ['sched use fcfs; sched use cfs; spin & spin &', [50, 50]],
  ])('%s', (script, shares) => expect(sharesAfter(script)).toEqual(shares));

  it('rr gives the quantum that was asked for', () => {
    const machine = bootScript('sched use rr -q 7; spin & spin & sleep 10');
    machine.advance(50);
    const switches = record(machine, 'switch');
    machine.advance(50);
    const turns = switches
      .slice(1)
      .map(({ cycle }, index) => Math.round((cycle - switches[index].cycle) / MS));
    expect(new Set(turns)).toEqual(new Set([7]));
  });

  it('spn goes by the declared bursts', () => {
    const job = (name: string, burst: number) => `{ sched run --burst ${burst}; echo ${name}; } &`;
    expect(
      runScript(`sched use spn; ${job('A', 30)} sleep 0.01; ${job('B', 20)} ${job('C', 5)} wait`).stdout,
    ).toBe('A\nC\nB\n');
  });

  // Utilisation 0.9: more than rate monotonic can manage with these periods.
  const PAIR =
    'sched run --burst 10 --period 20 --count 5 & sched run --burst 21 --period 50 --count 2; wait';
  const TOO_MUCH =
    'sched run --burst 15 --period 20 --count 3 & sleep 0.005; sched run --burst 15 --period 20 --count 2; wait';

  it.each([
    ['edf', PAIR, /^$/],
    ['rm', PAIR, /^sched: release 1 missed its deadline/],
    [
      'table',
      'sched run --burst 5 --period 20 --count 4 & sched run --burst 9 --period 40 --count 2; wait',
      /^$/,
    ],
    ['edf', TOO_MUCH, /^(sched: release \d was refused or killed\n){2}$/],
    ['edf-abort', TOO_MUCH, /aborted at its deadline/],
  ])('periodic jobs under %s', (policy, script, report) => {
    expect(runScript(`sched use ${policy}; ${script}`).stderr).toMatch(report);
  });

  it.each([
    ['sched use lottery', /unknown policy 'lottery'/],
    ['sched use rr -q 0', /invalid quantum '0'/],
    ['sched use fcfs -q 5', /fcfs has no quantum/],
    ['sched rr', /try 'sched use rr'/],
    ['sched run --period 5', /give a command, or --burst/],
  ])('%s fails', (script, message) => {
    const { status, stderr } = runScript(script);
    expect(status).not.toBe(0);
    expect(stderr).toMatch(message);
  });
});

it('an exercise that is rewound runs the same again, step for step', () => {
  const jobs = readInline(['A:0:2+3+1:threads=2', 'B:1:3', 'C:1:2']);
  const [exercise] = prepareTogether(jobs, [{ policy: policyNamed('rr'), cpus: 2, explains: true }]);
  const recording = new Recording({ ...machineFor(exercise), console: 'stream' }, () => {
    const events: KernelEvent[] = [];
    return {
      events,
      write() {},
      attach: ({ kernel }) => void kernel.events.subscribe((event) => events.push(event)),
    };
  });
  recording.run();
  const { step } = recording.present;
  const { events } = recording.onlooker;
  const timeline = new Timeline(recording, 50);

  finish(timeline.seek(step - 300));
  finish(timeline.makePresent());
  expect(recording.present.step).toBe(step - 300);
  finish(timeline.seekCycle(2 * MS));
  expect(timeline.now.cycle).toBe(2 * MS);
  finish(timeline.makePresent());
  recording.run();
  expect(recording.onlooker.events).not.toBe(events);
  expect(recording.onlooker.events).toEqual(events);
});

const PROGRAMS = [
  'spin',
  'iobound',
  'prodcons',
  'forktree',
  'race',
  'sched run --burst 3 --period 9 --count 4',
];
const MEDDLING = [
  'kill -STOP',
  'kill -CONT',
  'kill',
  'renice 5',
  'taskset -p 1',
  'taskset -p 6',
  'chrt -f -p 1',
  'chrt -o -p 0',
  'suspend',
  'resume',
];

it.each(Array.from({ length: Number(process.env.SEEDS ?? 3) }, (_, seed) => seed))(
  'changes of policy, signals and affinities at random lose no task: seed %i',
  (seed) => {
    const random = new SeededRandom(seed);
    const any = <Item>(items: readonly Item[]) => items[random.next() % items.length];
    const steps = Array.from({ length: 8 }, () => [
      `sched use ${any(POLICIES).name}; ${any(PROGRAMS)} & all="$all $!"; ${any(PROGRAMS)} & all="$all $!"`,
      `sleep 0.00${any([1, 3, 9])}; ${any(MEDDLING)} $!; sleep 0.002; ${any(MEDDLING)} $!`,
    ]);
    const script = `chrt -R -f -p 9 $$; { ${steps.flat().join('; ')}; kill -9 $all; wait; } >/dev/null 2>&1; echo done`;
    expect(runScript(script, { cpus: 3, root: true, seed, maxCycles: 20_000 * MS }).stdout).toBe('done\n');
  },
);

it('Enter leaves a watched exercise, even while it is paused', () => {
  const [exercise] = prepareTogether(readInline(['A:0:3', 'B:2:6']), [{ policy: policyNamed('rr') }]);
  const { program, ...machine } = machineFor(exercise);
  const desk = new Desk({ ...machine, show: { program, welcome: [], rate: 1000, scale: 1000 } });
  desk.type('q');
  desk.type('\r');
  expect(desk.status).toBe(0);
});
