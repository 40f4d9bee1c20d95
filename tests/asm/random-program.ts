/** Seeded random programs in the syntax that both this assembler and GNU as accept. */
import { FORMATS } from '../../cpu/isa/formats';
import { INSTRUCTIONS } from '../../cpu/isa/instructions';
import { Csr, REGISTER_NAMES } from '../../cpu/isa/registers';

const STANDARD_INSTRUCTIONS = INSTRUCTIONS.filter(
  ({ extension, mnemonic }) => extension !== 'custom' && mnemonic !== 'kcall',
);

/** Written out from the RISC-V assembly manual rather than taken from our own tables. */
export const PSEUDO_INSTRUCTIONS = `
  nop | ret | unimp | fence | fence.tso | sfence.vma | sfence.vma rs1 | scall | sbreak
  li rd,value | la rd,symbol | lla rd,symbol | la rd,value
  mv rd,rs1 | move rd,rs1 | not rd,rs1 | neg rd,rs1 | seqz rd,rs1 | snez rd,rs1 | sltz rd,rs1 | sgtz rd,rs1
  sext.b rd,rs1 | sext.h rd,rs1 | zext.b rd,rs1 | zext.h rd,rs1 | sgt rd,rs1,rs2 | sgtu rd,rs1,rs2
  beqz rs1,label | bnez rs1,label | blez rs1,label | bgez rs1,label | bltz rs1,label | bgtz rs1,label
  bgt rs1,rs2,label | ble rs1,rs2,label | bgtu rs1,rs2,label | bleu rs1,rs2,label
  j label | jal label | call label | call rd,label | tail label | jump label,rs1
  jr rs1 | jr offset(rs1) | jr rs1,imm | jalr rs1 | jalr offset(rs1) | jalr rs1,imm | jalr rd,rs1
  jalr rd,rs1,imm | jalr rd,(rs1) | lw rd,(rs1) | sb rs2,(rs1)
  lb rd,symbol | lh rd,symbol | lw rd,symbol | lbu rd,symbol | lhu rd,symbol
  sb rs2,symbol,rs1 | sh rs2,symbol,rs1 | sw rs2,symbol,rs1
  add rd,rs1,imm | and rd,rs1,imm | or rd,rs1,imm | xor rd,rs1,imm | slt rd,rs1,imm | sltu rd,rs1,imm
  sll rd,rs1,shamt | srl rd,rs1,shamt | sra rd,rs1,shamt
  csrr rd,csr | csrw csr,rs1 | csrs csr,rs1 | csrc csr,rs1 | csrwi csr,uimm | csrsi csr,uimm | csrci csr,uimm
  csrw csr,uimm | csrs csr,uimm | csrc csr,uimm | csrrw rd,csr,uimm | csrrs rd,csr,uimm | csrrc rd,csr,uimm
  rdcycle rd | rdtime rd | rdinstret rd | rdcycleh rd | rdtimeh rd | rdinstreth rd
  lr.w.aq rd,(rs1) | sc.w.rl rd,rs2,(rs1) | amoadd.w.aqrl rd,rs2,(rs1)`
  .trim()
  .split(/\s*[|\n]\s*/)
  .map((form) => form.split(/[ ,]/));

export const MACHINE_FORMS = STANDARD_INSTRUCTIONS.map(({ mnemonic, format }) => [
  mnemonic,
  ...FORMATS[format].operands,
]);

const LABELS = 12;
const CSR_NAMES = Object.keys(Csr).filter((name) => name !== 'psw');
const OPERATORS = ['+', '-', '*', '&', '|', '^', '!', '==', '!=', '<', '>', '<=', '>=', '&&', '||'];

export class RandomSource {
  constructor(private state: number) {}

  /** A linear congruential generator, whose high bits are the good ones. */
  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  /** Often at an end of the range, where mistakes are. */
  between(least: number, most: number) {
    return this.below(4) === 0 ? this.pick([least, most, 0]) : least + this.below(most - least + 1);
  }

  expression(depth = 3): string {
    if (depth === 0) {
      const value = this.below(300);
      return this.pick([
        `${value}`,
        `0x${value.toString(16)}`,
        `0${value.toString(8)}`,
        `0b${value.toString(2)}`,
        "'k'",
      ]);
    }
    const inner = () => this.expression(this.below(depth));
    return this.pick([
      () => `${inner()} ${this.pick(OPERATORS)} ${inner()}`,
      () => `${inner()} ${this.pick(OPERATORS)} ${inner()} ${this.pick(OPERATORS)} ${inner()}`,
      () => `${inner()} ${this.pick(['<<', '>>', '/', '%'])} ${1 + this.below(20)}`,
      () => `${this.pick(['-', '~', '(!', ''])}(${inner()})`.replace(/^\(!.*/, '$&)'),
    ])();
  }

  operand(kind: string): string {
    const register = () => (this.below(4) === 0 ? `x${this.below(32)}` : this.pick(REGISTER_NAMES));
    const label = () => `code${this.below(LABELS)}`;
    const symbol = () => `data${this.below(LABELS)}${this.pick(['', `+${this.below(5000)}`, '-4'])}`;
    const immediate = () =>
      this.pick([`${this.between(-2048, 2047)}`, `${this.between(-2048, 2047)}`, `%lo(${symbol()})`]);
    const fenceSet = () => this.pick(['r', 'w', 'rw', 'io', 'iorw', 'ow', 'ir']);
    const spellings: Record<string, () => string | number> = {
      imm: () => this.between(-2048, 2047),
      shamt: () => this.between(0, 31),
      uimm: () => this.between(0, 31),
      upper: () => (this.below(3) ? this.between(0, 0xfffff) : `%hi(${symbol()})`),
      value: () =>
        this.pick([this.between(-(2 ** 31), 2 ** 32 - 1), this.between(-3, 3) * 2048 + this.between(-1, 1)]),
      csr: () => (this.below(2) ? this.pick(CSR_NAMES) : this.between(0, 0xfff)),
      'offset(rs1)': () => `${immediate()}(${register()})`,
      '(rs1)': () => `(${register()})`,
      pred: fenceSet,
      succ: fenceSet,
      label,
      symbol,
    };
    return String((spellings[kind] ?? register)());
  }

  instruction([name, ...kinds]: string[]) {
    return `${name} ${kinds.map((kind) => this.operand(kind)).join(', ')}`;
  }

  private codeLine() {
    const instruction = () => this.instruction(this.pick(this.pick([MACHINE_FORMS, PSEUDO_INSTRUCTIONS])));
    if (this.below(8) > 0) return instruction();
    return this.pick([
      () => `li t0, (${this.expression()}) & 0xffffffff`,
      () => `1: auipc a0, %pcrel_hi(${this.operand('symbol')})\n${instruction()}\nlw a1, %pcrel_lo(1b)(a0)`,
      () => `2: bne a0, a1, 2f; ${instruction()} /* comment */; j 2b; 2:`,
      () => `.rept ${this.below(200)}\n${instruction().replace(/^b.*/, 'nop')}\n.endr`,
      () => `.if ${this.expression()}\n${instruction()}\n.else\n${instruction()}\n.endif`,
      () => `twice ${this.operand('rd')}${this.pick(['', ', 7', ' step=-3'])}`,
      () => `.p2align ${3 + this.below(3)}`,
    ])();
  }

  private dataLine() {
    return this.pick([
      () => `.byte (${this.expression()}) & 255, ${this.between(-128, 255)}`,
      () => `.half ${this.between(-32768, 65535)}`,
      () =>
        `.word ${this.operand('label')}, ${this.operand('symbol')}, . - data0, ${this.operand('label')} - code0`,
      () => `.dword ${this.expression()}`,
      () => `.${this.pick(['ascii', 'string', 'asciz'])} "a#b;\\n\\t\\"\\\\\\101\\x7f", "é${this.below(99)}"`,
      () =>
        `.${this.pick(['uleb128', 'sleb128'])} ${this.between(-70000, 70000) * this.below(2) + 70000 * this.below(2)}`.replace(
          /uleb128 -/,
          'uleb128 ',
        ),
      () =>
        `.${this.pick(['float', 'double'])} ${this.between(-999, 999)}.${this.below(1000)}e${this.between(-9, 1)}`,
      () => `.space ${1 + this.below(3000)}${this.pick(['', ', 0x5a'])}`,
      () => `.fill ${this.below(5)}, ${1 + this.below(8)}, ${this.below(2 ** 31)}`,
      () => `.balign ${2 ** this.below(6)}${this.pick(['', ', 0xee', ',, 3'])}`,
      () => `.set count, count + ${this.below(9)}; .word count`,
    ])();
  }

  private labelled(prefix: string, perLabel: number, line: () => string) {
    return Array.from({ length: LABELS }, (_, index) =>
      [`${prefix}${index}:`, ...Array.from({ length: 1 + this.below(perLabel) }, line)].join('\n'),
    ).join('\n');
  }

  /** Gives `line` every label and macro that operands may name. */
  program(line = () => this.codeLine(), linesPerLabel = 60) {
    return [
      '.macro twice register, step=1\naddi \\register, \\register, \\step\nL\\@: bnez \\register, L\\@\n.endm',
      'count = 0',
      '.globl _start\n_start:',
      this.labelled('code', linesPerLabel, line),
      '.data',
      this.labelled('data', 8, () => this.dataLine()),
      '',
    ].join('\n');
  }
}
