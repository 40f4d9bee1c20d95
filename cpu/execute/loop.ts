/**
 * Fetch, decode, execute. The base instructions are nearly all that a program runs, so they are a
 * switch in the loop itself, commonest first: a call for each would cost more than the work. The
 * extensions have tables of their own.
 */
import type { Cpu } from '../cpu';
import { Access } from '../mmu';
import { Cause } from '../trap';
import { prepare } from './index';
import type { Instruction } from './semantics';

/** By physical address. An entry counts only if its word is still the one in memory, so all machines can share it. */
const decoded: Instruction[] = new Array(2 ** 14).fill(prepare(0));

/** Executes one instruction, then up to `most` until the run ends. Throws a Fault. */
export function execute(cpu: Cpu, most = 2 ** 30): void {
  let left = most;
  const { x, bus } = cpu;
  const cache = decoded;
  let page = -1;
  let frame = 0;
  let pc = cpu.pc | 0;
  do {
    if (pc >>> 12 !== page) {
      page = pc >>> 12;
      frame = cpu.mmu.translate(pc, Access.FETCH, cpu.inUserMode) & ~0xfff;
    }
    const physical = frame | (pc & 0xfff);
    const word = bus.fetch(physical);
    const slot = (physical >>> 2) & 0x3fff;
    let instruction = cache[slot];
    if (instruction.word !== word) instruction = cache[slot] = prepare(word);
    const { mnemonic, run, rd, imm } = instruction;
    const a = x[instruction.rs1];
    const b = x[instruction.rs2];
    cpu.nextPc = (pc + 4) | 0;

    // JavaScript's shifts use the low five bits of the count, as RISC-V's do. A jump comes before
    // its link, so that one which faults leaves rd unchanged.
    // biome-ignore format: one instruction a line
    if (run !== undefined) run(cpu, instruction);
    else switch (mnemonic) {
      case 'addi':   x[rd] = a + imm; break;
      case 'add':    x[rd] = a + b; break;
      case 'lw':     x[rd] = cpu.load(a + imm, 4); break;
      case 'sw':     cpu.store(a + imm, 4, b); break;

      case 'bne':    if (a !== b) cpu.jump(pc + imm); break;
      case 'beq':    if (a === b) cpu.jump(pc + imm); break;
      case 'blt':    if (a < b) cpu.jump(pc + imm); break;
      case 'bge':    if (a >= b) cpu.jump(pc + imm); break;
      case 'bltu':   if (a >>> 0 < b >>> 0) cpu.jump(pc + imm); break;
      case 'bgeu':   if (a >>> 0 >= b >>> 0) cpu.jump(pc + imm); break;
      case 'jal':    cpu.jump(pc + imm); x[rd] = pc + 4; if (rd !== 0) cpu.afterJump?.(rd, 0); break;
      case 'jalr':   cpu.jumpThroughRegister((a + imm) & ~1); x[rd] = pc + 4; cpu.afterJump?.(rd, instruction.rs1); break;

      case 'lbu':    x[rd] = cpu.load(a + imm, 1); break;
      case 'sb':     cpu.store(a + imm, 1, b); break;
      case 'lui':    x[rd] = imm << 12; break;
      case 'auipc':  x[rd] = pc + (imm << 12); break;
      case 'ecall':  cpu.trap(cpu.inUserMode ? Cause.USER_ECALL : Cause.KERNEL_ECALL, 0); break;

      case 'slli':   x[rd] = a << imm; break;
      case 'srli':   x[rd] = a >>> imm; break;
      case 'srai':   x[rd] = a >> imm; break;
      case 'andi':   x[rd] = a & imm; break;
      case 'ori':    x[rd] = a | imm; break;
      case 'xori':   x[rd] = a ^ imm; break;
      case 'slti':   x[rd] = a < imm ? 1 : 0; break;
      case 'sltiu':  x[rd] = a >>> 0 < imm >>> 0 ? 1 : 0; break;

      case 'sub':    x[rd] = a - b; break;
      case 'and':    x[rd] = a & b; break;
      case 'or':     x[rd] = a | b; break;
      case 'xor':    x[rd] = a ^ b; break;
      case 'sll':    x[rd] = a << b; break;
      case 'srl':    x[rd] = a >>> b; break;
      case 'sra':    x[rd] = a >> b; break;
      case 'slt':    x[rd] = a < b ? 1 : 0; break;
      case 'sltu':   x[rd] = a >>> 0 < b >>> 0 ? 1 : 0; break;

      case 'lb':     x[rd] = (cpu.load(a + imm, 1) << 24) >> 24; break;
      case 'lh':     x[rd] = (cpu.load(a + imm, 2) << 16) >> 16; break;
      case 'lhu':    x[rd] = cpu.load(a + imm, 2); break;
      case 'sh':     cpu.store(a + imm, 2, b); break;

      case 'fence':  break;
      case 'ebreak': cpu.trap(Cause.BREAKPOINT, pc); break;
    }

    x[0] = 0;
    pc = cpu.nextPc;
    cpu.pc = pc >>> 0;
    cpu.instret++;
    cpu.cycle++;
  } while (--left > 0 && cpu.cycle < cpu.runsUntil);
}
