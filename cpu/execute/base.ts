/** RV32I, the base instructions. JavaScript's shifts use the low five bits of the count, as RISC-V's do. */
import type { Cpu } from '../cpu';
import { Cause } from '../trap';
import type { Semantics } from './semantics';

// biome-ignore format: one instruction a line
export const BASE: Semantics<'I'> = {
  lui:   ({ x }, { rd, imm }) => { x[rd] = imm << 12; },
  auipc: ({ x, pc }, { rd, imm }) => { x[rd] = pc + (imm << 12); },
  jal:   (cpu, { rd, imm }) => jumpAndLink(cpu, rd, cpu.pc + imm),
  jalr:  (cpu, { rd, rs1, imm }) => jumpAndLink(cpu, rd, (cpu.x[rs1] + imm) & ~1),

  beq:   (cpu, { rs1, rs2, imm }) => { if (cpu.x[rs1] === cpu.x[rs2]) cpu.jump(cpu.pc + imm); },
  bne:   (cpu, { rs1, rs2, imm }) => { if (cpu.x[rs1] !== cpu.x[rs2]) cpu.jump(cpu.pc + imm); },
  blt:   (cpu, { rs1, rs2, imm }) => { if (cpu.x[rs1] < cpu.x[rs2]) cpu.jump(cpu.pc + imm); },
  bge:   (cpu, { rs1, rs2, imm }) => { if (cpu.x[rs1] >= cpu.x[rs2]) cpu.jump(cpu.pc + imm); },
  bltu:  (cpu, { rs1, rs2, imm }) => { if (cpu.x[rs1] >>> 0 < cpu.x[rs2] >>> 0) cpu.jump(cpu.pc + imm); },
  bgeu:  (cpu, { rs1, rs2, imm }) => { if (cpu.x[rs1] >>> 0 >= cpu.x[rs2] >>> 0) cpu.jump(cpu.pc + imm); },

  lb:    (cpu, { rd, rs1, imm }) => { cpu.x[rd] = (cpu.load(cpu.x[rs1] + imm, 1) << 24) >> 24; },
  lh:    (cpu, { rd, rs1, imm }) => { cpu.x[rd] = (cpu.load(cpu.x[rs1] + imm, 2) << 16) >> 16; },
  lw:    (cpu, { rd, rs1, imm }) => { cpu.x[rd] = cpu.load(cpu.x[rs1] + imm, 4); },
  lbu:   (cpu, { rd, rs1, imm }) => { cpu.x[rd] = cpu.load(cpu.x[rs1] + imm, 1); },
  lhu:   (cpu, { rd, rs1, imm }) => { cpu.x[rd] = cpu.load(cpu.x[rs1] + imm, 2); },
  sb:    (cpu, { rs1, rs2, imm }) => cpu.store(cpu.x[rs1] + imm, 1, cpu.x[rs2]),
  sh:    (cpu, { rs1, rs2, imm }) => cpu.store(cpu.x[rs1] + imm, 2, cpu.x[rs2]),
  sw:    (cpu, { rs1, rs2, imm }) => cpu.store(cpu.x[rs1] + imm, 4, cpu.x[rs2]),

  addi:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] + imm; },
  slti:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] < imm ? 1 : 0; },
  sltiu: ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] >>> 0 < imm >>> 0 ? 1 : 0; },
  xori:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] ^ imm; },
  ori:   ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] | imm; },
  andi:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] & imm; },
  slli:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] << imm; },
  srli:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] >>> imm; },
  srai:  ({ x }, { rd, rs1, imm }) => { x[rd] = x[rs1] >> imm; },

  add:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] + x[rs2]; },
  sub:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] - x[rs2]; },
  sll:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] << x[rs2]; },
  slt:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] < x[rs2] ? 1 : 0; },
  sltu:  ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] >>> 0 < x[rs2] >>> 0 ? 1 : 0; },
  xor:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] ^ x[rs2]; },
  srl:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] >>> x[rs2]; },
  sra:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] >> x[rs2]; },
  or:    ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] | x[rs2]; },
  and:   ({ x }, { rd, rs1, rs2 }) => { x[rd] = x[rs1] & x[rs2]; },

  fence: () => {},
  ecall: (cpu) => cpu.trap(cpu.inUserMode ? Cause.USER_ECALL : Cause.KERNEL_ECALL, 0),
  ebreak: (cpu) => cpu.trap(Cause.BREAKPOINT, cpu.pc),
};

/** The jump comes first: if it faults, rd must be unchanged. */
function jumpAndLink(cpu: Cpu, rd: number, target: number): void {
  cpu.jump(target);
  cpu.x[rd] = cpu.pc + 4;
}
