/**
 * One block, in WebAssembly. Translated code never traps: when an instruction might, or misses the TLB, it stops
 * just before and lets the interpreter do that one. Each result goes straight to the real register as well as to
 * its copy, so the CPU is exact wherever it stops.
 */
import type { Decoded } from '../isa/instructions';
import { Entry, Workspace } from '../workspace';
import { type Block, targetOf } from './blocks';
import { Local, loadWord, PAGE_BITS, storeWord, tlbEntryFor, tlbWord } from './context';
import { BRANCHES, DIVISIONS, hasTarget, LOADS, ON_IMMEDIATE, ON_REGISTERS, STORES } from './operations';
import { br, type Code, get, i32, loop, set, when } from './wasm';

/** Where a block can go, besides a later block, whose label is its start. Local.PC must be set first. */
export const Exit = { ANYWHERE: 'anywhere', INTERPRETER: 'interpreter' } as const;
const AGAIN = 'again';

export class BlockWriter {
  private readonly code: Code[] = [];
  /** The registers whose copies are up to date. */
  private readonly copied = new Set<number>();
  /** How many of the block's instructions come before the one being written. */
  private done = 0;

  constructor(
    private readonly block: Block,
    private readonly isEntry: Uint8Array,
  ) {}

  write(): Code {
    const { start, instructions } = this.block;
    const last = instructions[instructions.length - 1];
    const isLoop = hasTarget(last) && targetOf(last, start + instructions.length - 1) === start;
    // A loop keeps its copies from one round to the next.
    if (isLoop) for (const { rs1, rs2 } of instructions) this.code.push(this.copy(rs1), this.copy(rs2));
    const preamble = this.code.splice(0);

    this.stopIf(i32.ltS(get(Local.FUEL), i32.const(instructions.length)));
    for (const instruction of instructions) {
      this.writeInstruction(instruction);
      this.done++;
    }
    this.code.push(this.goTo(start + this.done, this.done));
    return isLoop ? [preamble, loop(AGAIN, this.code)] : this.code;
  }

  private writeInstruction(instruction: Decoded): void {
    const { spec, rd, rs1, rs2, imm } = instruction;
    const { mnemonic } = spec;
    const at = this.block.start + this.done;
    const [a, b] = [this.read(rs1), this.read(rs2)];
    const arithmetic = ON_REGISTERS[mnemonic]?.(a, b) ?? ON_IMMEDIATE[mnemonic]?.(a, i32.const(imm));
    const [divide, branch, load, store] = [
      DIVISIONS[mnemonic],
      BRANCHES[mnemonic],
      LOADS[mnemonic],
      STORES[mnemonic],
    ];

    if (arithmetic) this.assign(rd, arithmetic);
    else if (load) this.assign(rd, load[0](this.physical(a, imm, load[1], Entry.LOAD_TAG)));
    else if (store) this.code.push(store[0](this.physical(a, imm, store[1], Entry.STORE_TAG), b));
    else if (branch) this.code.push(when(branch(a, b), this.goTo(targetOf(instruction, at), this.done + 1)));
    else if (divide) {
      this.stopIf(i32.ltU(i32.add(b, i32.const(1)), i32.const(2)));
      this.assign(rd, divide(a, b));
    } else if (mnemonic === 'lui') this.assign(rd, i32.const(imm << 12));
    else if (mnemonic === 'auipc') this.assign(rd, i32.add(addressOf(at), i32.const(imm << 12)));
    else if (mnemonic === 'jal') {
      if (rd !== 0) this.stopIf(loadWord(Workspace.FOLLOWS_CALLS));
      this.assign(rd, addressOf(at + 1));
      this.code.push(this.goTo(targetOf(instruction, at), this.done + 1));
    } else if (mnemonic === 'jalr') {
      this.code.push(set(Local.PC, i32.and(i32.add(a, i32.const(imm)), i32.const(~1))));
      this.stopIf(i32.or(loadWord(Workspace.FOLLOWS_CALLS), i32.and(get(Local.PC), i32.const(2))));
      this.assign(rd, addressOf(at + 1));
      this.code.push(
        storeWord(Workspace.JUMPED_FROM, addressOf(at)),
        storeWord(Workspace.JUMPED_TO, get(Local.PC)),
      );
      this.code.push(charge(this.done + 1), br(Exit.ANYWHERE));
    }
  }

  private copy(register: number): Code {
    if (register === 0 || this.copied.has(register)) return [];
    this.copied.add(register);
    return set(Local.X0 + register, loadWord(Workspace.REGISTERS + register));
  }

  private read(register: number): Code {
    this.code.push(this.copy(register));
    return register === 0 ? i32.const(0) : get(Local.X0 + register);
  }

  private assign(register: number, value: Code): void {
    if (register === 0) return;
    this.copied.add(register);
    const copy = Local.X0 + register;
    this.code.push(set(copy, value), storeWord(Workspace.REGISTERS + register, get(copy)));
  }

  /** The low bits of a misaligned address stay in the comparison, so that it matches no tag. */
  private physical(base: Code, offset: number, width: number, tag: number): Code {
    const address = get(Local.ADDRESS);
    this.code.push(
      set(Local.ADDRESS, i32.add(base, i32.const(offset))),
      set(Local.ENTRY, tlbEntryFor(address)),
    );
    this.stopIf(i32.ne(tlbWord(tag), i32.and(address, i32.const(PAGE_BITS | (width - 1)))));
    return i32.add(address, tlbWord(Entry.DISTANCE));
  }

  private stopIf(condition: Code): void {
    const here = addressOf(this.block.start + this.done);
    this.code.push(when(condition, charge(this.done), set(Local.PC, here), br(Exit.INTERPRETER)));
  }

  private goTo(target: number, instructionsRun: number): Code {
    const { start } = this.block;
    const charged = charge(instructionsRun);
    if (!this.isEntry[target] || target < start)
      return [charged, set(Local.PC, addressOf(target)), br(Exit.ANYWHERE)];
    return [charged, br(target === start ? AGAIN : target)];
  }
}

function addressOf(at: number): Code {
  return i32.add(get(Local.PAGE), i32.const(at * 4));
}

function charge(instructions: number): Code {
  return instructions === 0 ? [] : set(Local.FUEL, i32.sub(get(Local.FUEL), i32.const(instructions)));
}
