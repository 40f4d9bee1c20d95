/** Seeded random instruction sequences leave the same registers and memory here as under qemu-riscv32. */
import { expect, it } from 'vitest';
import { FORMATS } from '../../cpu/isa/formats';
import { INSTRUCTIONS } from '../../cpu/isa/instructions';
import { SeededRandom } from '../../cpu/random';
import { runUnderQemu } from '../guest/qemu';
import { assembleOrThrow, runElf } from '../support/machine';

const PORTABLE = INSTRUCTIONS.filter(
  ({ extension, format }) => ['I', 'M', 'A', 'Zifencei'].includes(extension) && format !== 'bare',
);
const EDGES = [0, 1, -1, 31, 32, 0x7fffffff, -0x80000000, 0xffff, 0x8000, 0x80];
const MEMORY_WORDS = 64;

/** x31 points at the memory, x30 is for addresses, and x29 gathers every result on the way. */
function randomProgram(seed: number): string {
  const random = new SeededRandom(seed);
  const below = (limit: number) => random.next() % limit;
  const value = () => (below(2) ? EDGES[below(EDGES.length)] : random.next() | 0);
  const lines = Array.from({ length: 29 }, (_, index) => `li x${index + 1}, ${value()}`);
  for (let count = 0; count < 1500; count++) {
    const { mnemonic, format } = PORTABLE[below(PORTABLE.length)];
    const [rd, rs1, rs2] = [below(29), below(29), below(29)].map((number) => `x${number}`);
    const operands = {
      rd,
      rs1,
      rs2,
      imm: below(4096) - 2048,
      shamt: below(32),
      upper: below(1 << 20),
      'offset(rs1)': mnemonic === 'jalr' ? `${below(2)}(x30)` : `${below(4 * MEMORY_WORDS - 3)}(x31)`,
      '(rs1)': '(x30)',
      label: '1f',
      pred: 'rw',
      succ: 'rw',
      csr: '',
      uimm: '',
    };
    lines.push(mnemonic === 'jalr' ? 'la x30, 1f' : `addi x30, x31, ${4 * below(MEMORY_WORDS)}`);
    // qemu's reservations are looser than the hardware's, so each sc follows an lr of its own.
    if (mnemonic === 'sc.w') lines.push('lr.w zero, (x30)');
    lines.push(`${mnemonic} ${FORMATS[format].operands.map((kind) => operands[kind]).join(', ')}`);
    lines.push(
      `li x${1 + below(28)}, ${value()}`,
      `1: slli x30, x29, 5`,
      'add x29, x29, x30',
      `add x29, x29, ${rd}`,
    );
  }
  return `_start: la x31, memory
${lines.join('\n')}
${Array.from({ length: 29 }, (_, index) => `sw x${index + 1}, ${4 * (MEMORY_WORDS + index)}(x31)`).join('\n')}
        la sp, stack
        mv s0, x31
        addi s1, s0, ${4 * (MEMORY_WORDS + 29)}
2:      lw a0, (s0)
        call print_hex
        call print_newline
        addi s0, s0, 4
        bne s0, s1, 2b
        li a0, 0
        call exit
        .data
memory: .word ${Array.from({ length: MEMORY_WORDS }, value).join(', ')}
        .zero 2048
stack:`;
}

it.each(Array.from({ length: 30 }, (_, seed) => seed))('seed %d', async (seed) => {
  const elf = assembleOrThrow(randomProgram(seed));
  const expected = await runUnderQemu(elf);
  expect(expected.stdout.split('\n')).toHaveLength(MEMORY_WORDS + 29 + 1);
  expect(runElf(elf)).toMatchObject(expected);
});
