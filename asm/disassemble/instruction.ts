/** One instruction word as assembly. */
import { type Fields, FORMATS, type OperandKind } from '../../cpu/isa/formats';
import { type Decoded, decode, encode } from '../../cpu/isa/instructions';
import { REGISTER_NAMES } from '../../cpu/isa/registers';
import { hex } from '../elf/bytes';
import type { DebugInfo } from '../elf/debug-info';
import { FENCE_LETTERS, ORDERING_SHIFT, ORDERINGS, PREFERRED_ALIASES } from '../instructions/aliases';
import { CSR_NAMES } from '../instructions/csr-names';

/** The fields that an operand spells out. */
const FIELDS: Readonly<Partial<Record<OperandKind, readonly (keyof Fields)[]>>> = {
  rd: ['rd'],
  rs1: ['rs1'],
  rs2: ['rs2'],
  uimm: ['rs1'],
};
const ALL_FIELDS = ['rd', 'rs1', 'rs2', 'imm'] as const;

export interface Spelling {
  readonly name: string;
  readonly operands: readonly string[];
}

/** For a debugger: a target reads `0x10094 <loop>`, and what is no instruction reads `.word`. */
export function disassembleWord(word: number, address: number, debugInfo?: DebugInfo): string {
  const spelling = spellWord(word >>> 0, (distance) => spellAddress((address + distance) >>> 0, debugInfo));
  return spelling
    ? `${spelling.name} ${spelling.operands.join(', ')}`.trimEnd()
    : `.word ${hex(word >>> 0, 8)}`;
}

/** As in `0x10098 <loop+4>`. A name comes from a file, so its control characters are not passed on. */
export function spellAddress(address: number, debugInfo?: DebugInfo): string {
  const symbol = debugInfo?.symbolAt(address);
  if (!symbol) return hex(address);
  return `${hex(address)} <${symbol.name.replace(/\p{Cc}/gu, '?')}${symbol.offset ? `+${symbol.offset}` : ''}>`;
}

/** Undefined unless there is a spelling that assembles to exactly this word. */
export function spellWord(word: number, nameTarget: (distance: number) => string): Spelling | undefined {
  const decoded = decode(word);
  if (!decoded) return undefined;
  const { spec } = decoded;
  const ordering = spec.extension === 'A' ? (word >>> ORDERING_SHIFT) & 3 : 0;
  if ((encode(spec, decoded) | (ordering << ORDERING_SHIFT)) >>> 0 !== word) return undefined;
  const alias = PREFERRED_ALIASES.find(
    ([, kinds, real, fixed]) => real === spec.mnemonic && leavesNothingOut(decoded, kinds, fixed),
  );
  const [name, kinds] = alias ?? [spec.mnemonic + ORDERINGS[ordering], FORMATS[spec.format].operands];
  const operands = kinds.map((kind) => spellOperand(kind, decoded, nameTarget));
  // A fence with an empty set has no spelling.
  return operands.includes('') ? undefined : { name, operands };
}

function leavesNothingOut(
  decoded: Decoded,
  kinds: readonly OperandKind[],
  fixed: Partial<Fields> = {},
): boolean {
  const spelt = kinds.flatMap((kind) => FIELDS[kind] ?? 'imm');
  return ALL_FIELDS.every((field) => spelt.includes(field) || decoded[field] === (fixed[field] ?? 0));
}

function spellOperand(kind: OperandKind, fields: Fields, nameTarget: (distance: number) => string): string {
  const { rs1, imm } = fields;
  switch (kind) {
    case 'rd':
    case 'rs1':
    case 'rs2':
      return REGISTER_NAMES[fields[kind]];
    case 'imm':
    case 'shamt':
      return String(imm);
    case 'uimm':
      return String(rs1);
    case 'upper':
      return hex(imm);
    case 'offset(rs1)':
      return `${imm}(${REGISTER_NAMES[rs1]})`;
    case '(rs1)':
      return `(${REGISTER_NAMES[rs1]})`;
    case 'label':
      return nameTarget(imm);
    case 'csr':
      return CSR_NAMES.get(imm) ?? hex(imm);
    case 'pred':
    case 'succ':
      return [...FENCE_LETTERS]
        .filter((_, index) => imm & ((kind === 'pred' ? 0x80 : 0x08) >> index))
        .join('');
  }
}
