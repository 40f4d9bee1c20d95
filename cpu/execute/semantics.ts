/** The shape of the tables that say what each instruction does. */
import type { Cpu } from '../cpu';
import type { Fields } from '../isa/formats';
import type { Extension, Mnemonic, MnemonicOf } from '../isa/instructions';

export interface Instruction extends Fields {
  readonly word: number;
  /** Undefined if the word is illegal. */
  readonly mnemonic: Mnemonic | undefined;
  /** Undefined for a base instruction. */
  readonly run: Run | undefined;
}

/** Registers are an Int32Array, so whatever is stored in one wraps to 32 bits. */
export type Run = (cpu: Cpu, instruction: Instruction) => void;

/** One entry for each row of the instruction table: a missing or stray one does not compile. */
export type Semantics<E extends Extension> = Readonly<Record<MnemonicOf<E>, Run>>;
