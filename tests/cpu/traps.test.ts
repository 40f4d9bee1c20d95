/** What the hardware does at a trap, at an interrupt and at sret. */
import { describe, expect, it } from 'vitest';
import { DeviceAddress } from '../../cpu/bus';
import { InterruptRegister, Irq } from '../../cpu/devices/interrupt-controller';
import { Psw } from '../../cpu/psw';
import { ALL_LINES, Cause, Line } from '../../cpu/trap';
import { bareMachine, runBare, TO_USER_MODE } from './bare-machine';

it('numbers causes and lines as the RISC-V privileged specification does', () => {
  expect(Cause).toMatchObject({
    MISALIGNED_JUMP: 0,
    FETCH_ACCESS: 1,
    ILLEGAL_INSTRUCTION: 2,
    BREAKPOINT: 3,
    MISALIGNED_LOAD: 4,
    LOAD_ACCESS: 5,
    MISALIGNED_STORE: 6,
    STORE_ACCESS: 7,
    USER_ECALL: 8,
    KERNEL_ECALL: 9,
    FETCH_PAGE_FAULT: 12,
    LOAD_PAGE_FAULT: 13,
    STORE_PAGE_FAULT: 15,
    SOFTWARE_INTERRUPT: 0x80000001,
    TIMER_INTERRUPT: 0x80000005,
    EXTERNAL_INTERRUPT: 0x80000009,
  });
  expect(Line).toEqual({ SOFTWARE: 0x002, TIMER: 0x020, EXTERNAL: 0x200 });
});

describe('a trap', () => {
  it('saves pc, mode and cause, and enters kernel mode with interrupts masked', () => {
    const { cpu, at } = runBare(`li t0, 0x20\n csrs sstatus, t0\n ${TO_USER_MODE}\ncall: ecall`);
    expect([cpu.sepc, cpu.scause]).toEqual([at('call'), Cause.USER_ECALL]);
    expect(cpu.psw).toBe(Psw.KERNEL | Psw.PREVIOUS_INTERRUPTS);
  });

  it('remembers kernel mode too', () => {
    const { cpu } = runBare('ecall');
    expect([cpu.scause, cpu.psw]).toEqual([Cause.KERNEL_ECALL, Psw.KERNEL | Psw.PREVIOUS_KERNEL]);
  });

  it('is undone by sret, with the condition codes untouched', () => {
    const { get } = runBare(`${TO_USER_MODE}
            cmp zero, 1
            csrr a0, psw
            ecall
            csrr a1, psw
            ebreak
      trap: csrr t0, scause
            li t1, ${Cause.BREAKPOINT}
            beq t0, t1, done
            csrr t0, sepc
            addi t0, t0, 4
            csrw sepc, t0
            sret
      done:`);
    expect(get('a0') & (Psw.KERNEL | Psw.N)).toBe(Psw.N);
    expect(get('a1')).toBe(get('a0'));
  });

  it.each([
    'sret',
    'wfi',
    'sfence.vma',
    'kcall',
    'csrr a0, sstatus',
    'csrw satp, a0',
    'csrw cycle, a0',
    'csrr a0, 0x7c0',
    'hcall',
    '.word 0',
    '.word 0x00004501',
  ])('is precise for `%s` in user mode', (instruction) => {
    const { cpu, at, get, machine } = runBare(`li a0, 7\n${TO_USER_MODE}\nbad: ${instruction}\n li a0, 8`);
    expect([cpu.scause, cpu.sepc, get('a0')]).toEqual([Cause.ILLEGAL_INSTRUCTION, at('bad'), 7]);
    expect(cpu.stval).toBe(machine.bus.read(at('bad'), 4) >>> 0);
  });

  it.each([
    ['lr.w a0, (t0)', 0x8002, Cause.MISALIGNED_LOAD],
    ['amoadd.w a0, a0, (t0)', 0x8002, Cause.MISALIGNED_STORE],
    ['jalr a0, t0', 0x8002, Cause.MISALIGNED_JUMP],
    ['lw a0, (t0)', 0x7000000, Cause.LOAD_ACCESS],
    ['sw a0, (t0)', 0x7000000, Cause.STORE_ACCESS],
  ])('reports the address for `%s`', (instruction, address, cause) => {
    const { cpu, at, get } = runBare(`li a0, 7\n li t0, ${address}\nbad: ${instruction}`);
    expect([cpu.scause, cpu.sepc, cpu.stval, get('a0')]).toEqual([cause, at('bad'), address, 7]);
  });

  it('comes from division by zero only when the PSW asks', () => {
    const bare = bareMachine('li a0, 7\n rem a0, a0, zero\n li a0, 8');
    bare.cpu.psw |= Psw.TRAP_DIVIDE;
    expect([bare.run().cpu.scause, bare.get('a0')]).toEqual([Cause.DIVIDE_BY_ZERO, 7]);
  });
});

const TIMER_AT_1000 = `csrw stimecmph, zero\n li t0, 1000\n csrw stimecmp, t0\n li t0, ${ALL_LINES}\n csrw sie, t0`;

describe('an interrupt', () => {
  it('lands on the very cycle that the timer names', () => {
    const { cpu, get } = runBare(`${TIMER_AT_1000}\n csrsi sstatus, 2\n1: j 1b\ntrap: rdcycle a0`);
    // Taking the interrupt is cycle 1000, and the handler's first instruction is the next.
    expect([cpu.scause, get('a0')]).toEqual([Cause.TIMER_INTERRUPT, 1001]);
  });

  it('waits while it is masked, and is taken as soon as it is not', () => {
    const { cpu, at, get } = runBare(`${TIMER_AT_1000}
      li t0, 2000\n1: addi t0, t0, -1\n bnez t0, 1b\n csrr a0, sip\n csrsi sstatus, 2\nnext: nop`);
    expect([get('a0'), cpu.sepc]).toEqual([Line.TIMER, at('next')]);
  });

  it('cannot be masked in user mode', () => {
    expect(runBare(`${TIMER_AT_1000}\n${TO_USER_MODE} j 9b`).cpu.scause).toBe(Cause.TIMER_INTERRUPT);
  });

  it('ends wfi, and the time in between costs no steps', () => {
    const { cpu, get } = runBare(`${TIMER_AT_1000}\n wfi\n rdcycle a0`);
    expect(get('a0')).toBe(1000);
    expect(cpu.instret).toBeLessThan(10);
  });

  it.each([
    [ALL_LINES, 'EXTERNAL_INTERRUPT'],
    [Line.SOFTWARE | Line.TIMER, 'SOFTWARE_INTERRUPT'],
    [Line.TIMER, 'TIMER_INTERRUPT'],
  ] as const)('with lines %d enabled and all pending is a %s', (enabled, cause) => {
    const bare = bareMachine(`li t0, ${DeviceAddress.INTERRUPTS}\n li t1, -1
      sw t1, ${InterruptRegister.ENABLED}(t0)\n csrsi sip, ${Line.SOFTWARE}
      csrw stimecmph, zero\n csrw stimecmp, zero\n li t0, ${enabled}\n csrw sie, t0\n csrsi sstatus, 2\n nop`);
    bare.machine.interrupts.raise(Irq.TERMINAL);
    expect(bare.run().cpu.scause).toBe(Cause[cause]);
  });
});
