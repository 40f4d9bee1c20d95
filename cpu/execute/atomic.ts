/** The A extension. CPUs take turns between instructions, so a single instruction is always atomic. */
import type { Cpu } from '../cpu';
import { Access } from '../mmu';
import { Cause, Fault } from '../trap';
import type { Run, Semantics } from './semantics';

export const ATOMIC: Semantics<'A'> = {
  'lr.w': (cpu, { rd, rs1 }) => {
    const address = alignedWord(cpu, cpu.x[rs1], Access.LOAD);
    cpu.bus.reserve(cpu.id, address);
    cpu.x[rd] = cpu.bus.read(address, 4);
  },
  // Any store to the word since `lr.w`, and any trap on this CPU, has ended the reservation.
  'sc.w': (cpu, { rd, rs1, rs2 }) => {
    const address = alignedWord(cpu, cpu.x[rs1], Access.STORE);
    const reserved = cpu.bus.release(cpu.id) === address;
    if (reserved) cpu.bus.write(address, 4, cpu.x[rs2]);
    cpu.x[rd] = reserved ? 0 : 1;
  },
  'amoswap.w': readModifyWrite((_, operand) => operand),
  'amoadd.w': readModifyWrite((old, operand) => old + operand),
  'amoxor.w': readModifyWrite((old, operand) => old ^ operand),
  'amoand.w': readModifyWrite((old, operand) => old & operand),
  'amoor.w': readModifyWrite((old, operand) => old | operand),
  'amomin.w': readModifyWrite(Math.min),
  'amomax.w': readModifyWrite(Math.max),
  'amominu.w': readModifyWrite((old, operand) => Math.min(old >>> 0, operand >>> 0)),
  'amomaxu.w': readModifyWrite((old, operand) => Math.max(old >>> 0, operand >>> 0)),
};

function readModifyWrite(modify: (old: number, operand: number) => number): Run {
  return (cpu, { rd, rs1, rs2 }) => {
    const address = alignedWord(cpu, cpu.x[rs1], Access.STORE);
    const old = cpu.bus.read(address, 4);
    cpu.bus.write(address, 4, modify(old, cpu.x[rs2]));
    cpu.x[rd] = old;
  };
}

function alignedWord(cpu: Cpu, address: number, access: Access): number {
  if (address & 3) {
    throw new Fault(access === Access.LOAD ? Cause.MISALIGNED_LOAD : Cause.MISALIGNED_STORE, address);
  }
  return cpu.mmu.translate(address, access, cpu.inUserMode);
}
