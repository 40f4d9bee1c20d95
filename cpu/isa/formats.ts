/** Instruction formats: which operands an instruction takes, and where their bits sit in the word. */

/** The variable parts of an instruction word. A format uses only some of them. */
export interface Fields {
  readonly rd: number;
  /** Also the 5-bit constant of `csrrwi` and its kin. */
  readonly rs1: number;
  readonly rs2: number;
  /** Signed, except shift amounts, upper immediates (20 bits, unshifted), CSR numbers and fence sets. */
  readonly imm: number;
}

/** An operand as it is written in assembly. */
export type OperandKind =
  | 'rd'
  | 'rs1'
  | 'rs2'
  | 'imm'
  | 'shamt'
  | 'upper'
  | 'offset(rs1)'
  | '(rs1)'
  | 'label'
  | 'csr'
  | 'uimm'
  | 'pred'
  | 'succ';

/** A run of immediate bits: its lowest bit in the value, its lowest bit in the word, and its width. */
type Slice = readonly [valueBit: number, wordBit: number, width: number];

export interface Immediate {
  readonly slices: readonly Slice[];
  readonly bits: number;
  readonly signed: boolean;
}

export interface Format {
  readonly operands: readonly OperandKind[];
  /** The bits that identify the instruction; the rest hold operands or are ignored. */
  readonly mask: number;
  readonly immediate?: Immediate;
}

function immediate(signed: boolean, ...slices: Slice[]): Immediate {
  return { slices, signed, bits: Math.max(...slices.map(([valueBit, , width]) => valueBit + width)) };
}

const I_TYPE = immediate(true, [0, 20, 12]);
const S_TYPE = immediate(true, [0, 7, 5], [5, 25, 7]);
const B_TYPE = immediate(true, [1, 8, 4], [5, 25, 6], [11, 7, 1], [12, 31, 1]);
const J_TYPE = immediate(true, [1, 21, 10], [11, 20, 1], [12, 12, 8], [20, 31, 1]);
const U_TYPE = immediate(false, [0, 12, 20]);
const SHIFT = immediate(false, [0, 20, 5]);
const CSR_NUMBER = immediate(false, [0, 20, 12]);
const FENCE_SETS = immediate(false, [0, 20, 8]);

const formats = {
  register: { operands: ['rd', 'rs1', 'rs2'], mask: 0xfe00707f },
  immediate: { operands: ['rd', 'rs1', 'imm'], mask: 0x707f, immediate: I_TYPE },
  shift: { operands: ['rd', 'rs1', 'shamt'], mask: 0xfe00707f, immediate: SHIFT },
  load: { operands: ['rd', 'offset(rs1)'], mask: 0x707f, immediate: I_TYPE },
  store: { operands: ['rs2', 'offset(rs1)'], mask: 0x707f, immediate: S_TYPE },
  branch: { operands: ['rs1', 'rs2', 'label'], mask: 0x707f, immediate: B_TYPE },
  upper: { operands: ['rd', 'upper'], mask: 0x7f, immediate: U_TYPE },
  jump: { operands: ['rd', 'label'], mask: 0x7f, immediate: J_TYPE },
  csr: { operands: ['rd', 'csr', 'rs1'], mask: 0x707f, immediate: CSR_NUMBER },
  csrImmediate: { operands: ['rd', 'csr', 'uimm'], mask: 0x707f, immediate: CSR_NUMBER },
  // The two atomic formats leave the ordering bits, aq (26) and rl (25), outside the mask.
  atomic: { operands: ['rd', 'rs2', '(rs1)'], mask: 0xf800707f },
  reserve: { operands: ['rd', '(rs1)'], mask: 0xf9f0707f },
  fence: { operands: ['pred', 'succ'], mask: 0x707f, immediate: FENCE_SETS },
  instructionFence: { operands: [], mask: 0x707f },
  twoSources: { operands: ['rs1', 'rs2'], mask: 0xfe007fff },
  sourceAndImmediate: { operands: ['rs1', 'imm'], mask: 0x7fff, immediate: I_TYPE },
  conditionBranch: { operands: ['label'], mask: 0x01fff07f, immediate: B_TYPE },
  bare: { operands: [], mask: 0xffffffff },
} as const satisfies Record<string, Format>;

export type FormatName = keyof typeof formats;
export const FORMATS: Readonly<Record<FormatName, Format>> = formats;

/** The operand bits of a word. The caller has checked that each value fits. */
export function packFields(format: Format, { rd = 0, rs1 = 0, rs2 = 0, imm = 0 }: Partial<Fields>): number {
  let word = (rd << 7) | (rs1 << 15) | (rs2 << 20);
  for (const [valueBit, wordBit, width] of format.immediate?.slices ?? []) {
    word |= ((imm >>> valueBit) & ((1 << width) - 1)) << wordBit;
  }
  return word >>> 0;
}

/** The operands of a word. A register that the format lacks reads as 0. */
export function unpackFields(format: Format, word: number): Fields {
  const register = (bit: number, ...kinds: OperandKind[]): number =>
    kinds.some((kind) => format.operands.includes(kind)) ? (word >>> bit) & 31 : 0;
  return {
    rd: register(7, 'rd'),
    rs1: register(15, 'rs1', 'offset(rs1)', '(rs1)', 'uimm'),
    rs2: register(20, 'rs2'),
    imm: format.immediate ? unpackImmediate(format.immediate, word) : 0,
  };
}

function unpackImmediate({ slices, bits, signed }: Immediate, word: number): number {
  let value = 0;
  for (const [valueBit, wordBit, width] of slices) {
    value |= ((word >>> wordBit) & ((1 << width) - 1)) << valueBit;
  }
  return signed ? (value << (32 - bits)) >> (32 - bits) : value;
}
