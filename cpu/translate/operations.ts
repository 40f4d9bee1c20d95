/** What each instruction is in WebAssembly. Whatever is not here is left to the interpreter. */
import type { Decoded, Mnemonic } from '../isa/instructions';
import { type Binary, i32, i64, type Load, type Store } from './wasm';

type ByMnemonic<Value> = Readonly<Partial<Record<Mnemonic, Value>>>;

/** rd = rs1 op rs2. WebAssembly's shifts use the low five bits of the count, as RISC-V's do. */
// biome-ignore format: by kind
export const ON_REGISTERS: ByMnemonic<Binary> = {
  add: i32.add, sub: i32.sub, and: i32.and, or: i32.or, xor: i32.xor,
  sll: i32.shl, srl: i32.shrU, sra: i32.shrS, slt: i32.ltS, sltu: i32.ltU,
  mul: i32.mul,
  mulh: (a, b) => i64.highHalf(i64.mul(i64.fromSigned(a), i64.fromSigned(b))),
  mulhsu: (a, b) => i64.highHalf(i64.mul(i64.fromSigned(a), i64.fromUnsigned(b))),
  mulhu: (a, b) => i64.highHalf(i64.mul(i64.fromUnsigned(a), i64.fromUnsigned(b))),
};

/** rd = rs1 op imm. */
// biome-ignore format: by kind
export const ON_IMMEDIATE: ByMnemonic<Binary> = {
  addi: i32.add, andi: i32.and, ori: i32.or, xori: i32.xor,
  slli: i32.shl, srli: i32.shrU, srai: i32.shrS, slti: i32.ltS, sltiu: i32.ltU,
};

/** These agree with RISC-V's unless the divisor is 0 or -1. */
export const DIVISIONS: ByMnemonic<Binary> = { div: i32.divS, divu: i32.divU, rem: i32.remS, remu: i32.remU };

// biome-ignore format: by kind
export const BRANCHES: ByMnemonic<Binary> = {
  beq: i32.eq, bne: i32.ne, blt: i32.ltS, bge: i32.geS, bltu: i32.ltU, bgeu: i32.geU,
};

// biome-ignore format: by kind
export const LOADS: ByMnemonic<readonly [Load, width: number]> = {
  lb: [i32.load8s, 1], lbu: [i32.load8u, 1], lh: [i32.load16s, 2], lhu: [i32.load16u, 2], lw: [i32.load, 4],
};

export const STORES: ByMnemonic<readonly [Store, width: number]> = {
  sb: [i32.store8, 1],
  sh: [i32.store16, 2],
  sw: [i32.store, 4],
};

const TABLES = [ON_REGISTERS, ON_IMMEDIATE, DIVISIONS, BRANCHES, LOADS, STORES];
const TRANSLATED = new Set([...TABLES.flatMap(Object.keys), 'lui', 'auipc', 'jal', 'jalr', 'fence']);

/** Whether it may go to the instruction that is `imm` bytes away. */
export function hasTarget({ spec }: Decoded): boolean {
  return spec.mnemonic === 'jal' || spec.mnemonic in BRANCHES;
}

/** A jump to a misaligned target traps, which is the interpreter's business. */
export function isTranslated(instruction: Decoded): boolean {
  return TRANSLATED.has(instruction.spec.mnemonic) && !(hasTarget(instruction) && instruction.imm % 4 !== 0);
}
