/** The line discipline and job control, from the keyboard's side. */
import { describe, expect, it } from 'vitest';
import { assembleOrThrow, bootElf, bootShell } from '../support/machine';

/** Prints the length of each read, in brackets, until the end of the file. */
const reader = (setup = '') =>
  assembleOrThrow(`
main:   ${setup}
1:      li a0, 0
        la a1, buffer
        li a2, 64
        li a7, SYS_read
        ecall
        mv s0, a0
        mv a1, a0
        la a0, format
        call printf
        bgtz s0, 1b
        li a0, 0
        call exit
        .data
format: .string "[%d]"
        .align 2
buffer: .zero 64`);

const withoutModes = (modes: string) => `
        li a0, 0\n li a1, TCGETS\n la a2, buffer\n li a7, SYS_ioctl\n ecall
        lw t0, 12(a2)\n andi t0, t0, ~(${modes})\n sw t0, 12(a2)
        li a0, 0\n li a1, TCSETS\n ecall`;

function start(setup?: string) {
  const machine = bootElf(reader(setup), { console: 'terminal' });
  machine.advance(10);
  return machine;
}

describe('the line discipline', () => {
  it('echoes at once, and hands over a line at a time', () => {
    const machine = start();
    expect(machine.type('ab')).toBe('ab');
    expect(machine.type('\rcde\n')).toBe('\ncde\n[3][4]');
  });

  it.each([
    ['abc\x7f\n', 3],
    ['añ\x7f\n', 2],
    ['\x7f\x7fa\n', 2],
    ['abc\x15d\n', 2],
    ['ab cd \x17\n', 4],
    ['abc\x04', 3],
  ])('edits %j down to %d bytes', (keys, length) => {
    expect(start().type(keys).endsWith(`[${length}]`)).toBe(true);
  });

  it('takes Ctrl-D on an empty line as the end of the file', () => {
    const machine = start();
    expect([machine.type('\x04'), machine.session.status]).toEqual(['[0]', 0]);
  });

  it.each([
    ['\x03', '^C', 130],
    ['\x1c', '^\\', 131],
  ])('turns %j into a signal', (key, echo, status) => {
    const machine = start();
    expect([machine.type(key), machine.session.status]).toEqual([echo, status]);
    expect(machine.kernel.statistics.exits.at(-1)?.reason).toBe('the operator');
  });

  it('in raw mode passes each key on, unseen', () => {
    const machine = start(withoutModes('ICANON | ECHO | ISIG'));
    expect([machine.type('a'), machine.type('\x03\x7f')]).toEqual(['[1]', '[2]']);
  });
});

describe('job control', () => {
  const stateOf = (machine: ReturnType<typeof bootShell>, name: string) =>
    [...machine.kernel.tasks].find((task) => task.name === name)?.state;

  it('sends Ctrl-Z and Ctrl-C to the foreground job alone', () => {
    const machine = bootShell();
    machine.type('sleep 100 &\n');
    machine.type('spin\n');
    machine.type('\x1a');
    expect([stateOf(machine, 'spin'), stateOf(machine, 'sleep')]).toEqual(['stopped', 'interruptible']);
    machine.type('fg\n');
    machine.type('\x03');
    expect([stateOf(machine, 'spin'), stateOf(machine, 'sleep')]).toEqual([undefined, 'interruptible']);
    expect(machine.type('echo $?\n')).toContain('130');
  });

  it('stops a background reader, which reads once it is in the foreground', () => {
    const machine = bootShell();
    machine.type('cat &\n');
    expect([...machine.kernel.tasks].find((task) => task.name === 'cat')?.stateReason).toBe('SIGTTIN');
    machine.type('fg\n');
    expect(machine.type('hello\n')).toBe('hello\nhello\n');
  });
});
