/** The textbook's sequences appear in the event stream, whole and in order. */
import { describe, expect, it } from 'vitest';
import type { KernelEvent } from '../../kernel/events';
import { assembleOrThrow, bootElf, bootScript } from '../support/machine';

const FORK_AND_WAIT = `
main:   call fork
        bnez a0, 1f
        li a0, 5
        call sleep_ms
        li a0, 3
        call exit
1:      li a0, 0
        call wait
        li a0, 0
        call exit`;

function record(machine: ReturnType<typeof bootElf>): KernelEvent[] {
  const events: KernelEvent[] = [];
  machine.kernel.events.subscribe((event) => events.push(event));
  machine.finish();
  return events;
}

const events = record(bootElf(assembleOrThrow(FORK_AND_WAIT)));
const [PARENT, CHILD] = events.flatMap((event) =>
  event.kind === 'fork' && event.child > 3 && event.pid !== 2 ? [event.child] : [],
);

/** The steps from a task's first call of a system call up to the next event of some kind. */
function stepsFrom(pid: number, name: string, until: KernelEvent['kind']): string[] {
  const start = events.findIndex(
    (event) => event.kind === 'syscall' && event.pid === pid && event.name === name,
  );
  const end = events.findIndex((event, index) => index > start && event.kind === until);
  return events
    .slice(start, end)
    .flatMap((event) => (event.kind === 'step' ? [`${event.path} ${event.index}/${event.count}`] : []));
}

const steps = (path: string, count: number, from = 1, to = count) =>
  Array.from({ length: to - from + 1 }, (_, index) => `${path} ${from + index}/${count}`);
const SWITCH = [
  ...steps('process_switch', 7, 1, 4),
  ...steps('schedule', 5),
  ...steps('process_switch', 7, 5),
];

describe('named steps', () => {
  it('fork is the eight steps of copy_process', () => {
    expect(stepsFrom(PARENT, 'clone', 'syscall-return')).toEqual([
      ...steps('copy_process', 8),
      'system_call 2/2',
    ]);
  });

  it('a sleep is four steps and a switch, with schedule nested in it', () => {
    expect(stepsFrom(PARENT, 'waitid', 'switch')).toEqual([...steps('sleep', 4), ...SWITCH]);
  });

  it('exit is seven steps, and wakes the parent in the fourth', () => {
    expect(stepsFrom(CHILD, 'exit_group', 'switch')).toEqual([
      ...steps('do_exit', 7, 1, 4),
      ...steps('wake', 3),
      ...steps('do_exit', 7, 5),
      ...SWITCH,
    ]);
  });

  it('a task goes through the states in order, each with a reason', () => {
    const changes = events.flatMap((event) =>
      event.kind === 'state' && event.task === CHILD ? [event] : [],
    );
    expect(changes.map(({ to }) => to).join(' ')).toBe(
      'uninterruptible ready running interruptible ready running zombie dead',
    );
    expect(changes.every(({ why }) => why.length > 0)).toBe(true);
  });

  it('a mode switch costs much less than a process switch', () => {
    const trace = record(bootElf(assembleOrThrow('main: li a7, SYS_getpid\n ecall\n li a0, 0\n ret')));
    const call = trace.findIndex((event) => event.kind === 'syscall' && event.name === 'getpid');
    const entry = trace.findLast((event, index) => index < call && event.kind === 'trap');
    const exit = trace.find((event, index) => index > call && event.kind === 'sret');
    const saved = events.findLastIndex(
      (event) => event.kind === 'step' && event.path === 'process_switch' && event.index === 1,
    );
    const switched = events.find((event, index) => index > saved && event.kind === 'switch');
    expect(entry).toMatchObject({ from: 'user', cause: 'user ecall' });
    expect(exit).toMatchObject({ to: 'user' });
    expect(3 * (Number(exit?.cycle) - Number(entry?.cycle))).toBeLessThan(
      Number(switched?.cycle) - events[saved].cycle,
    );
  });

  it('process 0 creates init and kthreadd, which starts and at last stops kblockd and kswapd', () => {
    const forks = events.flatMap((event) => (event.kind === 'fork' ? [[event.pid, event.child]] : []));
    expect(forks).toEqual([
      [0, 1],
      [0, 2],
      [2, 3],
      [2, 299],
      [1, 4],
      [4, 5],
    ]);
    expect(events.findLast((event) => event.kind === 'exit')).toMatchObject({ name: 'kblockd', code: 0 });
    expect(events.some((event) => event.kind === 'power-off')).toBe(true);
  });
});

describe('determinism', () => {
  const SCRIPT = 'spin & iobound & diskread & forkwait | sort; sleep 0.05; ps -el';

  it.each([1, 4])('on %d CPUs a run is the same however it is sliced', (cpus) => {
    const whole = record(bootScript(SCRIPT, { cpus, seed: 3 }));
    const machine = bootScript(SCRIPT, { cpus, seed: 3 });
    const sliced: KernelEvent[] = [];
    machine.kernel.events.subscribe((event) => sliced.push(event));
    machine.kernel.machine.terminal.type(new Uint8Array());
    machine.kernel.machine.terminal.endInput();
    for (let turn = 0; machine.session.status === undefined; turn++) {
      if (turn % 3 === 0) machine.kernel.machine.step();
      else machine.kernel.machine.run(machine.kernel.machine.now + (turn % 211));
    }
    expect(sliced.length).toBeGreaterThan(1000);
    for (const [index, event] of sliced.entries()) expect(event).toEqual(whole[index]);
  });

  it('an idle hour takes a handful of events', () => {
    const trace = record(bootScript('sleep 3600', { maxCycles: Infinity }));
    expect(Number(trace.at(-1)?.cycle)).toBeGreaterThan(3600e7);
    expect(trace.length).toBeLessThan(2000);
  });
});

describe('what is skipped for speed', () => {
  it.each([1, 3])('stopping at every step gives the same events as running through, on %d CPUs', (cpus) => {
    const [stepped, run] = [0, 1].map(() => bootScript('seq 3000 | cat | wc; forkwait', { cpus }));
    const steppedEvents: KernelEvent[] = [];
    const stopListening = stepped.kernel.events.subscribe((event) => steppedEvents.push(event));
    while (stepped.kernel.machine.step());
    stopListening();
    expect(steppedEvents).toContainEqual(expect.objectContaining({ kind: 'exit', name: 'forkwait' }));
    const runEvents: KernelEvent[] = [];
    run.kernel.events.subscribe((event) => runEvents.push(event));
    while (run.kernel.machine.run() !== 'idle');
    expect(runEvents).toEqual(steppedEvents);
  });

  it('a reason that is read late has the figures of the moment when it was given', () => {
    const machine = bootScript('spin & spin & sleep 0.1; kill %1 %2');
    const { events, processors, machine: hardware } = machine.kernel;
    machine.advance(50);
    let given = '';
    const stopListening = events.on('switch', ({ why }) => {
      given = why;
      hardware.pause();
    });
    hardware.run();
    stopListening();
    const { current } = processors.here;
    const { vruntime } = current.scheduling.entity;
    machine.advance(2);
    expect(current.scheduling.entity.vruntime).toBeGreaterThan(vruntime);
    expect(given).toMatch(/least vruntime, \d/);
    expect(current.stateReason).toBe(given);
    machine.finish();
  });
});
