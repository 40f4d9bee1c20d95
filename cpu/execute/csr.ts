/** Zicsr: reading and writing the control registers. */
import type { Cpu } from '../cpu';
import { Csr } from '../isa/registers';
import { SSTATUS_BITS } from '../psw';
import { ALL_LINES, Cause, Fault, Line } from '../trap';
import type { Run, Semantics } from './semantics';

interface ControlRegister {
  read(cpu: Cpu): number;
  write?(cpu: Cpu, value: number): void;
}

const HALF = 2 ** 32;
const low = (value: number): number => (value === Infinity ? HALF - 1 : value % HALF);
const high = (value: number): number => (value === Infinity ? HALF - 1 : Math.floor(value / HALF));

function plain(name: 'stvec' | 'sepc' | 'scause' | 'stval' | 'sie', writable = -1): ControlRegister {
  return {
    read: (cpu) => cpu[name],
    write: (cpu, value) => {
      cpu[name] = (value & writable) >>> 0;
    },
  };
}

const REGISTERS: Readonly<Record<keyof typeof Csr, ControlRegister>> = {
  sstatus: {
    read: (cpu) => cpu.psw & SSTATUS_BITS,
    write: (cpu, value) => {
      cpu.psw = (cpu.psw & ~SSTATUS_BITS) | (value & SSTATUS_BITS);
    },
  },
  sie: plain('sie', ALL_LINES),
  stvec: plain('stvec', ~3),
  // Every trap writes this one, and a field is quicker to reach by a name that is written out.
  sscratch: {
    read: (cpu) => cpu.sscratch,
    write: (cpu, value) => {
      cpu.sscratch = value;
    },
  },
  sepc: plain('sepc', ~3),
  scause: plain('scause'),
  stval: plain('stval'),
  sip: {
    read: (cpu) => cpu.pendingLines,
    write: (cpu, value) =>
      value & Line.SOFTWARE ? cpu.raiseLine(Line.SOFTWARE, cpu.cycle) : cpu.lowerLine(Line.SOFTWARE),
  },
  stimecmp: {
    read: (cpu) => low(cpu.stimecmp),
    write: (cpu, value) => {
      cpu.stimecmp = high(cpu.stimecmp) * HALF + value;
    },
  },
  stimecmph: {
    read: (cpu) => high(cpu.stimecmp),
    write: (cpu, value) => {
      // With the high half still all ones, a double has no room for the low half: write this one first.
      cpu.stimecmp = value * HALF + low(cpu.stimecmp);
    },
  },
  satp: {
    read: (cpu) => cpu.mmu.satp,
    write: (cpu, value) => {
      cpu.mmu.satp = value;
      cpu.mmu.flush();
    },
  },
  cycle: { read: (cpu) => low(cpu.cycle) },
  time: { read: (cpu) => low(cpu.cycle) },
  instret: { read: (cpu) => low(cpu.instret) },
  cycleh: { read: (cpu) => high(cpu.cycle) },
  timeh: { read: (cpu) => high(cpu.cycle) },
  instreth: { read: (cpu) => high(cpu.instret) },
  psw: { read: (cpu) => cpu.psw },
};

const BY_NUMBER = new Array<ControlRegister | undefined>(4096).fill(undefined);
for (const [name, number] of Object.entries(Csr)) BY_NUMBER[number] = REGISTERS[name as keyof typeof Csr];

export function isPrivilegedCsr(number: number): boolean {
  return (number & 0x300) !== 0;
}

export const CONTROL_REGISTERS: Semantics<'Zicsr'> = {
  csrrw: access('write', 'register'),
  csrrs: access('set', 'register'),
  csrrc: access('clear', 'register'),
  csrrwi: access('write', 'constant'),
  csrrsi: access('set', 'constant'),
  csrrci: access('clear', 'constant'),
};

function access(change: 'write' | 'set' | 'clear', source: 'register' | 'constant'): Run {
  return (cpu, { rd, rs1, imm, word }) => {
    const register = BY_NUMBER[imm];
    const writes = change === 'write' || rs1 !== 0;
    if (!register || (cpu.inUserMode && isPrivilegedCsr(imm)) || (writes && !register.write)) {
      throw new Fault(Cause.ILLEGAL_INSTRUCTION, word);
    }
    const old = register.read(cpu);
    const operand = source === 'register' ? cpu.x[rs1] : rs1;
    const value = change === 'write' ? operand : change === 'set' ? old | operand : old & ~operand;
    if (writes) register.write?.(cpu, value >>> 0);
    cpu.x[rd] = old;
    // Any but the scratch register may change what interrupts the CPU, or what it fetches.
    if (writes && imm !== Csr.sscratch) cpu.endRun();
  };
}
