/**
 * The instruction table. The decoder, the assembler, the disassembler and the reference page
 * all read it; cpu/execute/ gives each row its meaning.
 */
import { type Fields, FORMATS, type FormatName, packFields, unpackFields } from './formats';

/** A row: the format, the word with every operand zero, and what the instruction does. */
type Row = readonly [format: FormatName, match: number, summary: string];

const TABLE = {
  I: {
    lui: ['upper', 0x00000037, 'rd = upper << 12'],
    auipc: ['upper', 0x00000017, 'rd = pc + (upper << 12)'],
    jal: ['jump', 0x0000006f, 'rd = pc + 4; jump to label'],
    jalr: ['load', 0x00000067, 'rd = pc + 4; jump to rs1 + offset'],
    beq: ['branch', 0x00000063, 'branch if rs1 = rs2'],
    bne: ['branch', 0x00001063, 'branch if rs1 ≠ rs2'],
    blt: ['branch', 0x00004063, 'branch if rs1 < rs2'],
    bge: ['branch', 0x00005063, 'branch if rs1 ≥ rs2'],
    bltu: ['branch', 0x00006063, 'branch if rs1 < rs2, unsigned'],
    bgeu: ['branch', 0x00007063, 'branch if rs1 ≥ rs2, unsigned'],
    lb: ['load', 0x00000003, 'load a byte, sign-extended'],
    lh: ['load', 0x00001003, 'load 2 bytes, sign-extended'],
    lw: ['load', 0x00002003, 'load 4 bytes'],
    lbu: ['load', 0x00004003, 'load a byte, zero-extended'],
    lhu: ['load', 0x00005003, 'load 2 bytes, zero-extended'],
    sb: ['store', 0x00000023, 'store a byte'],
    sh: ['store', 0x00001023, 'store 2 bytes'],
    sw: ['store', 0x00002023, 'store 4 bytes'],
    addi: ['immediate', 0x00000013, 'rd = rs1 + imm'],
    slti: ['immediate', 0x00002013, 'rd = 1 if rs1 < imm, else 0'],
    sltiu: ['immediate', 0x00003013, 'rd = 1 if rs1 < imm, unsigned, else 0'],
    xori: ['immediate', 0x00004013, 'rd = rs1 xor imm'],
    ori: ['immediate', 0x00006013, 'rd = rs1 or imm'],
    andi: ['immediate', 0x00007013, 'rd = rs1 and imm'],
    slli: ['shift', 0x00001013, 'rd = rs1 << shamt'],
    srli: ['shift', 0x00005013, 'rd = rs1 >> shamt, filling with zeros'],
    srai: ['shift', 0x40005013, 'rd = rs1 >> shamt, keeping the sign'],
    add: ['register', 0x00000033, 'rd = rs1 + rs2'],
    sub: ['register', 0x40000033, 'rd = rs1 - rs2'],
    sll: ['register', 0x00001033, 'rd = rs1 << rs2'],
    slt: ['register', 0x00002033, 'rd = 1 if rs1 < rs2, else 0'],
    sltu: ['register', 0x00003033, 'rd = 1 if rs1 < rs2, unsigned, else 0'],
    xor: ['register', 0x00004033, 'rd = rs1 xor rs2'],
    srl: ['register', 0x00005033, 'rd = rs1 >> rs2, filling with zeros'],
    sra: ['register', 0x40005033, 'rd = rs1 >> rs2, keeping the sign'],
    or: ['register', 0x00006033, 'rd = rs1 or rs2'],
    and: ['register', 0x00007033, 'rd = rs1 and rs2'],
    fence: ['fence', 0x0000000f, 'order memory accesses (they always are here)'],
    ecall: ['bare', 0x00000073, 'trap to the kernel: a system call'],
    ebreak: ['bare', 0x00100073, 'trap to the kernel: a breakpoint'],
  },
  M: {
    mul: ['register', 0x02000033, 'rd = low half of rs1 × rs2'],
    mulh: ['register', 0x02001033, 'rd = high half of rs1 × rs2'],
    mulhsu: ['register', 0x02002033, 'rd = high half of rs1 × unsigned rs2'],
    mulhu: ['register', 0x02003033, 'rd = high half of rs1 × rs2, unsigned'],
    div: ['register', 0x02004033, 'rd = rs1 / rs2, rounded toward zero'],
    divu: ['register', 0x02005033, 'rd = rs1 / rs2, unsigned'],
    rem: ['register', 0x02006033, 'rd = remainder of rs1 / rs2'],
    remu: ['register', 0x02007033, 'rd = remainder of rs1 / rs2, unsigned'],
  },
  A: {
    'lr.w': ['reserve', 0x1000202f, 'load a word and reserve it'],
    'sc.w': ['atomic', 0x1800202f, 'store if still reserved; rd = 0 on success'],
    'amoswap.w': ['atomic', 0x0800202f, 'atomically: rd = word; word = rs2'],
    'amoadd.w': ['atomic', 0x0000202f, 'atomically: rd = word; word = word + rs2'],
    'amoxor.w': ['atomic', 0x2000202f, 'atomically: rd = word; word = word xor rs2'],
    'amoand.w': ['atomic', 0x6000202f, 'atomically: rd = word; word = word and rs2'],
    'amoor.w': ['atomic', 0x4000202f, 'atomically: rd = word; word = word or rs2'],
    'amomin.w': ['atomic', 0x8000202f, 'atomically: rd = word; word = the lesser'],
    'amomax.w': ['atomic', 0xa000202f, 'atomically: rd = word; word = the greater'],
    'amominu.w': ['atomic', 0xc000202f, 'atomically: rd = word; word = the lesser, unsigned'],
    'amomaxu.w': ['atomic', 0xe000202f, 'atomically: rd = word; word = the greater, unsigned'],
  },
  Zicsr: {
    csrrw: ['csr', 0x00001073, 'rd = csr; csr = rs1'],
    csrrwi: ['csrImmediate', 0x00005073, 'rd = csr; csr = uimm'],
    csrrs: ['csr', 0x00002073, 'rd = csr; set the bits of rs1'],
    csrrsi: ['csrImmediate', 0x00006073, 'rd = csr; set the bits of uimm'],
    csrrc: ['csr', 0x00003073, 'rd = csr; clear the bits of rs1'],
    csrrci: ['csrImmediate', 0x00007073, 'rd = csr; clear the bits of uimm'],
  },
  Zifencei: {
    'fence.i': ['instructionFence', 0x0000100f, 'make stores visible to fetch (they always are here)'],
  },
  privileged: {
    sret: ['bare', 0x10200073, 'return from a trap: restore pc, mode and interrupt state'],
    wfi: ['bare', 0x10500073, 'halt until an interrupt is pending'],
    'sfence.vma': ['twoSources', 0x12000073, 'drop the TLB entry for rs1, or all if rs1 is zero'],
    kcall: ['bare', 0x0000700b, 'run the TypeScript kernel, a step at a time'],
  },
  // Bits 18:15 of a `b.` word hold its condition, and flipping bit 15 gives the opposite one.
  custom: {
    hcall: ['bare', 0x0010700b, 'run a TypeScript program up to its next system call'],
    burn: ['bare', 0x0020700b, 'count a1:a0 down to zero, one a cycle'],
    cmp: ['twoSources', 0x0000000b, 'set N Z C V from rs1 - rs2'],
    cmpi: ['sourceAndImmediate', 0x0000100b, 'set N Z C V from rs1 - imm'],
    'b.eq': ['conditionBranch', 0x0000002b, 'branch if equal (Z)'],
    'b.ne': ['conditionBranch', 0x0000802b, 'branch if not equal'],
    'b.hs': ['conditionBranch', 0x0001002b, 'branch if unsigned ≥ (C)'],
    'b.lo': ['conditionBranch', 0x0001802b, 'branch if unsigned <'],
    'b.mi': ['conditionBranch', 0x0002002b, 'branch if negative (N)'],
    'b.pl': ['conditionBranch', 0x0002802b, 'branch if not negative'],
    'b.vs': ['conditionBranch', 0x0003002b, 'branch if overflow (V)'],
    'b.vc': ['conditionBranch', 0x0003802b, 'branch if no overflow'],
    'b.hi': ['conditionBranch', 0x0004002b, 'branch if unsigned >'],
    'b.ls': ['conditionBranch', 0x0004802b, 'branch if unsigned ≤'],
    'b.ge': ['conditionBranch', 0x0005002b, 'branch if signed ≥'],
    'b.lt': ['conditionBranch', 0x0005802b, 'branch if signed <'],
    'b.gt': ['conditionBranch', 0x0006002b, 'branch if signed >'],
    'b.le': ['conditionBranch', 0x0006802b, 'branch if signed ≤'],
  },
} as const satisfies Record<string, Record<string, Row>>;

export type Extension = keyof typeof TABLE;
export type MnemonicOf<E extends Extension> = E extends Extension ? keyof (typeof TABLE)[E] : never;
export type Mnemonic = MnemonicOf<Extension>;

export interface InstructionSpec {
  readonly mnemonic: Mnemonic;
  readonly extension: Extension;
  readonly format: FormatName;
  readonly match: number;
  readonly summary: string;
}

export const INSTRUCTIONS: readonly InstructionSpec[] = Object.entries(TABLE).flatMap(([extension, rows]) =>
  Object.entries<Row>(rows).map(([mnemonic, [format, match, summary]]) => ({
    mnemonic: mnemonic as Mnemonic,
    extension: extension as Extension,
    format,
    match,
    summary,
  })),
);

const BY_MNEMONIC = new Map<string, InstructionSpec>(INSTRUCTIONS.map((spec) => [spec.mnemonic, spec]));

export function findInstruction(mnemonic: string): InstructionSpec | undefined {
  return BY_MNEMONIC.get(mnemonic);
}

export interface Decoded extends Fields {
  readonly spec: InstructionSpec;
}

export function encode(spec: InstructionSpec, fields: Partial<Fields> = {}): number {
  return (spec.match | packFields(FORMATS[spec.format], fields)) >>> 0;
}

/** The instruction in a word, or undefined if the word is illegal. */
export function decode(word: number): Decoded | undefined {
  const spec = INSTRUCTIONS.find(({ format, match }) => (word & FORMATS[format].mask) >>> 0 === match);
  return spec && { spec, ...unpackFields(FORMATS[spec.format], word) };
}
