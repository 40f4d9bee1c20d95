/** Other spellings of single instructions. The assembler accepts all; the disassembler prefers the first kind. */
import type { Fields, OperandKind } from '../../cpu/isa/formats';
import type { Mnemonic } from '../../cpu/isa/instructions';
import { Csr, Reg } from '../../cpu/isa/registers';

/** A name, its operands, the instruction that it stands for, and that one's other fields where not 0. */
export type Alias = readonly [
  name: string,
  operands: readonly OperandKind[],
  real: Mnemonic,
  fixed?: Partial<Fields>,
];

const COUNTERS = ['cycle', 'time', 'instret', 'cycleh', 'timeh', 'instreth'] as const;

/** The more particular come first. */
export const PREFERRED_ALIASES: readonly Alias[] = [
  ['nop', [], 'addi'],
  ['li', ['rd', 'imm'], 'addi'],
  ['mv', ['rd', 'rs1'], 'addi'],
  ['not', ['rd', 'rs1'], 'xori', { imm: -1 }],
  ['neg', ['rd', 'rs2'], 'sub'],
  ['seqz', ['rd', 'rs1'], 'sltiu', { imm: 1 }],
  ['snez', ['rd', 'rs2'], 'sltu'],
  ['sltz', ['rd', 'rs1'], 'slt'],
  ['sgtz', ['rd', 'rs2'], 'slt'],
  ['beqz', ['rs1', 'label'], 'beq'],
  ['bnez', ['rs1', 'label'], 'bne'],
  ['bgez', ['rs1', 'label'], 'bge'],
  ['blez', ['rs2', 'label'], 'bge'],
  ['bltz', ['rs1', 'label'], 'blt'],
  ['bgtz', ['rs2', 'label'], 'blt'],
  ['j', ['label'], 'jal'],
  ['jal', ['label'], 'jal', { rd: Reg.ra }],
  ['ret', [], 'jalr', { rs1: Reg.ra }],
  ['jr', ['rs1'], 'jalr'],
  ['jalr', ['rs1'], 'jalr', { rd: Reg.ra }],
  ['unimp', [], 'csrrw', { imm: Csr.cycle }],
  ...COUNTERS.map((name): Alias => [`rd${name}`, ['rd'], 'csrrs', { imm: Csr[name] }]),
  ['csrr', ['rd', 'csr'], 'csrrs'],
  ['csrw', ['csr', 'rs1'], 'csrrw'],
  ['csrs', ['csr', 'rs1'], 'csrrs'],
  ['csrc', ['csr', 'rs1'], 'csrrc'],
  ['csrwi', ['csr', 'uimm'], 'csrrwi'],
  ['csrsi', ['csr', 'uimm'], 'csrrsi'],
  ['csrci', ['csr', 'uimm'], 'csrrci'],
  ['fence', [], 'fence', { imm: 0xff }],
  ['sfence.vma', [], 'sfence.vma'],
  ['sfence.vma', ['rs1'], 'sfence.vma'],
  ['cmp', ['rs1', 'imm'], 'cmpi'],
];

export const OTHER_ALIASES: readonly Alias[] = [
  ['move', ['rd', 'rs1'], 'addi'],
  ['zext.b', ['rd', 'rs1'], 'andi', { imm: 0xff }],
  ['sgt', ['rd', 'rs2', 'rs1'], 'slt'],
  ['sgtu', ['rd', 'rs2', 'rs1'], 'sltu'],
  ['bgt', ['rs2', 'rs1', 'label'], 'blt'],
  ['ble', ['rs2', 'rs1', 'label'], 'bge'],
  ['bgtu', ['rs2', 'rs1', 'label'], 'bltu'],
  ['bleu', ['rs2', 'rs1', 'label'], 'bgeu'],
  ['b', ['label'], 'jal'],
  ['b.cs', ['label'], 'b.hs'],
  ['b.cc', ['label'], 'b.lo'],
  ['jr', ['offset(rs1)'], 'jalr'],
  ['jr', ['rs1', 'imm'], 'jalr'],
  ['jalr', ['offset(rs1)'], 'jalr', { rd: Reg.ra }],
  ['jalr', ['rd', 'rs1'], 'jalr'],
  ['jalr', ['rs1', 'imm'], 'jalr', { rd: Reg.ra }],
  ['jalr', ['rd', 'rs1', 'imm'], 'jalr'],
  ['add', ['rd', 'rs1', 'imm'], 'addi'],
  ['and', ['rd', 'rs1', 'imm'], 'andi'],
  ['or', ['rd', 'rs1', 'imm'], 'ori'],
  ['xor', ['rd', 'rs1', 'imm'], 'xori'],
  ['slt', ['rd', 'rs1', 'imm'], 'slti'],
  ['sltu', ['rd', 'rs1', 'imm'], 'sltiu'],
  ['sll', ['rd', 'rs1', 'shamt'], 'slli'],
  ['srl', ['rd', 'rs1', 'shamt'], 'srli'],
  ['sra', ['rd', 'rs1', 'shamt'], 'srai'],
  ['csrw', ['csr', 'uimm'], 'csrrwi'],
  ['csrs', ['csr', 'uimm'], 'csrrsi'],
  ['csrc', ['csr', 'uimm'], 'csrrci'],
  ['csrrw', ['rd', 'csr', 'uimm'], 'csrrwi'],
  ['csrrs', ['rd', 'csr', 'uimm'], 'csrrsi'],
  ['csrrc', ['rd', 'csr', 'uimm'], 'csrrci'],
  ['pause', [], 'fence', { imm: 0x10 }],
  ['scall', [], 'ecall'],
  ['sbreak', [], 'ebreak'],
];

/** The endings of an atomic instruction's name, indexed by bits 26:25 of its word. */
export const ORDERINGS = ['', '.rl', '.aq', '.aqrl'] as const;
export const ORDERING_SHIFT = 25;

/** The members of a fence's set, from its highest bit down. */
export const FENCE_LETTERS = 'iorw';
