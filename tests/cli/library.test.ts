import { describe, expect, it } from 'vitest';
import { assemble, boot, type KernelEvent } from '../../shell/index';

function start(source: string, options = {}) {
  const { elf } = assemble(source);
  const output: Uint8Array[] = [];
  const machine = boot({ program: elf ?? '', onOutput: (bytes) => output.push(bytes), ...options });
  return { machine, output: () => Buffer.concat(output).toString() };
}

describe('the library', () => {
  it('reports errors instead of an ELF', () => {
    const { elf, messages } = assemble('adi a0, a0, 1', 'mine.s');
    expect(elf).toBeUndefined();
    expect(messages).toEqual([expect.stringMatching(/^mine.s:1:1: error: /)]);
  });

  it('runs for a time, then to the end', () => {
    const { machine } = start('main: li a0, 50\n call sleep_ms\n li a0, 7\n call exit');
    expect([machine.run(100_000), machine.cycle, machine.status]).toEqual(['time', 100_000, undefined]);
    expect([machine.run(), machine.status]).toEqual(['exited', 7]);
  });

  it('is idle until it is given input', () => {
    const { machine, output } = start('main: call read_int\n add a0, a0, a0\n call print_int\n call exit');
    expect(machine.run()).toBe('idle');
    machine.write('21\n');
    expect([machine.run(), output()]).toEqual(['exited', '42']);
  });

  it('steps through an ecall into kernel mode and back', () => {
    const { machine } = start('_start: li s5, 99\n li a7, SYS_getpid\n ecall\n1: j 1b');
    while (machine.registers().x[21] !== 99) machine.step();
    const events: KernelEvent[] = [];
    machine.observe((event) => events.push(event));
    for (let count = 0; count < 10; count++) machine.step();
    expect(events.map(({ kind }) => kind).filter((kind) => kind !== 'step')).toEqual([
      'trap',
      'syscall',
      'syscall-return',
      'sret',
    ]);
    expect([machine.registers().psw & 1, machine.registers().x[10]]).toEqual([0, events[0].pid]);
  });

  it('runs a bundled program with arguments', () => {
    const { machine, output } = start('', { program: 'sh', args: ['-c', 'echo $((6 * 7))'] });
    expect([machine.run(), output()]).toEqual(['exited', '42\n']);
  });

  it('refuses a machine that cannot be built', () => {
    expect(() => boot({ program: 'hello', cpus: 0 })).toThrow(/cpus must be a whole number from 1 to 64/);
  });
});
