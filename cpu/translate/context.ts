/** What all translated code agrees on: its locals, and how it finds things in the CPU's workspace. */
import { ENTRY_WORDS, TLB_ENTRIES, Workspace } from '../workspace';
import { type Code, get, i32 } from './wasm';

export const Local = {
  /** The address of the CPU's workspace. */
  CPU: 0,
  PC: 1,
  /** How many more instructions may run. */
  FUEL: 2,
  /** The virtual address of the page that is running. */
  PAGE: 3,
  ADDRESS: 4,
  /** From `tlbEntryFor`. */
  ENTRY: 5,
  /** A copy of x0, followed by copies of the other registers. */
  X0: 6,
} as const;
export const EXTRA_LOCALS = Local.X0 + 32 - Local.PAGE;

/** Set in the pc that translated code returns, when the instruction there needs the interpreter. */
export const INTERPRET = 1;
export const PAGE_BITS = ~0xfff;

const ENTRY_BYTES = ENTRY_WORDS * 4;

export function loadWord(index: number): Code {
  return i32.load(get(Local.CPU), index * 4);
}

export function storeWord(index: number, value: Code): Code {
  return i32.store(get(Local.CPU), value, index * 4);
}

export function tlbEntryFor(address: Code): Code {
  const shifted = i32.shrU(address, i32.const(12 - Math.log2(ENTRY_BYTES)));
  return i32.add(get(Local.CPU), i32.and(shifted, i32.const((TLB_ENTRIES - 1) * ENTRY_BYTES)));
}

/** A word of the entry in Local.ENTRY. */
export function tlbWord(index: number): Code {
  return i32.load(get(Local.ENTRY), (Workspace.TLB + index) * 4);
}
