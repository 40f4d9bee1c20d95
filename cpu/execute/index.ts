/** From a word to something that can be run. */
import { decode, type Mnemonic } from '../isa/instructions';
import { Cause, Fault } from '../trap';
import { ATOMIC } from './atomic';
import { CONTROL_REGISTERS, isPrivilegedCsr } from './csr';
import { CUSTOM } from './custom';
import { MULTIPLY } from './multiply';
import { PRIVILEGED } from './privileged';
import type { Instruction, Run } from './semantics';

const EXTENSIONS: Readonly<Partial<Record<Mnemonic, Run>>> = {
  ...MULTIPLY,
  ...ATOMIC,
  ...CONTROL_REGISTERS,
  ...PRIVILEGED,
  ...CUSTOM,
  'fence.i': () => {},
};

const illegal: Run = (_, { word }) => {
  throw new Fault(Cause.ILLEGAL_INSTRUCTION, word);
};

/** By a hash of the word. */
const known: Instruction[] = new Array(2 ** 14).fill(makeInstruction(0));

export function prepare(word: number): Instruction {
  const slot = Math.imul(word, 0x9e3779b1) >>> 18;
  if (known[slot].word !== word) known[slot] = makeInstruction(word);
  return known[slot];
}

function makeInstruction(word: number): Instruction {
  const { spec, rd = 0, rs1 = 0, rs2 = 0, imm = 0 } = decode(word) ?? {};
  return {
    word,
    mnemonic: spec?.mnemonic,
    run: spec ? EXTENSIONS[spec.mnemonic] : illegal,
    rd,
    rs1,
    rs2,
    imm,
  };
}

/** Whether a word that trapped as illegal is a real instruction that user mode may not use. */
export function needsKernelMode(word: number): boolean {
  const decoded = decode(word);
  if (decoded?.spec.extension === 'Zicsr') return isPrivilegedCsr(decoded.imm);
  return decoded?.spec.extension === 'privileged';
}
