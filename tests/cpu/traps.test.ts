import { describe, expect, it } from 'vitest';
import { Psw } from '../../cpu/psw';
import { Cause } from '../../cpu/trap';
import { bareMachine, runBare, TO_USER_MODE } from './bare-machine';

describe('a trap', () => {
  it('saves pc, mode and cause, and enters kernel mode with interrupts masked', () => {
    const { cpu, at } = runBare(`li t0, 0x20\n csrs sstatus, t0\n ${TO_USER_MODE}\ncall: ecall`);
    expect([cpu.sepc, cpu.scause]).toEqual([at('call'), 8]);
    expect(cpu.psw).toBe(Psw.KERNEL | Psw.PREVIOUS_INTERRUPTS);
  });

  it('remembers kernel mode too', () => {
    const { cpu } = runBare('ecall');
    expect([cpu.scause, cpu.psw]).toEqual([9, Psw.KERNEL | Psw.PREVIOUS_KERNEL]);
  });

  it('is undone by sret, with the condition codes untouched', () => {
    const { get } = runBare(`${TO_USER_MODE}
            cmp zero, 1
            csrr a0, psw
            ecall
            csrr a1, psw
            ebreak
      trap: csrr t0, scause
            li t1, 3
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
    expect([cpu.scause, cpu.sepc, get('a0')]).toEqual([2, at('bad'), 7]);
    expect(cpu.stval).toBe(machine.bus.read(at('bad'), 4) >>> 0);
  });

  it.each([
    ['lr.w a0, (t0)', 0x8002, 4],
    ['amoadd.w a0, a0, (t0)', 0x8002, 6],
    ['jalr a0, t0', 0x8002, 0],
    ['lw a0, (t0)', 0x7000000, 5],
    ['sw a0, (t0)', 0x7000000, 7],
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

const TIMER_AT_1000 = 'csrw stimecmph, zero\n li t0, 1000\n csrw stimecmp, t0\n li t0, 0x222\n csrw sie, t0';

describe('an interrupt', () => {
  it('lands on the very cycle that the timer names', () => {
    const { cpu, get } = runBare(`${TIMER_AT_1000}\n csrsi sstatus, 2\n1: j 1b\ntrap: rdcycle a0`);
    // Taking the interrupt is cycle 1000, and the handler's first instruction is the next.
    expect([cpu.scause, get('a0')]).toEqual([0x80000005, 1001]);
  });

  it('waits while it is masked, and is taken as soon as it is not', () => {
    const { cpu, at, get } = runBare(`${TIMER_AT_1000}
      li t0, 2000\n1: addi t0, t0, -1\n bnez t0, 1b\n csrr a0, sip\n csrsi sstatus, 2\nnext: nop`);
    expect([get('a0'), cpu.sepc]).toEqual([0x20, at('next')]);
  });

  it('cannot be masked in user mode', () => {
    expect(runBare(`${TIMER_AT_1000}\n${TO_USER_MODE} j 9b`).cpu.scause).toBe(0x80000005);
  });

  it('ends wfi, and the time in between costs no steps', () => {
    const { cpu, get } = runBare(`${TIMER_AT_1000}\n wfi\n rdcycle a0`);
    expect(get('a0')).toBe(1000);
    expect(cpu.instret).toBeLessThan(10);
  });

  it.each([
    [0x222, 9],
    [0x022, 1],
    [0x020, 5],
  ])('with lines %d enabled and all pending is number %d', (enabled, number) => {
    const bare = bareMachine(`li t0, 0xf0000000\n li t1, -1\n sw t1, 4(t0)\n csrsi sip, 2
      csrw stimecmph, zero\n csrw stimecmp, zero\n li t0, ${enabled}\n csrw sie, t0\n csrsi sstatus, 2\n nop`);
    bare.machine.interrupts.raise(1);
    expect(bare.run().cpu.scause).toBe(0x80000000 + number);
  });
});
