/** Cutting a page of code into blocks: runs of instructions that are entered at the top and left anywhere. */
import { type Decoded, decode } from '../isa/instructions';
import { hasTarget, isTranslated } from './operations';

/** A block runs whole or not at all, so up to this many instructions before an interrupt are interpreted. */
const LONGEST_BLOCK = 32;

export interface Block {
  /** In words from the start of the page, like every place here. */
  readonly start: number;
  readonly instructions: readonly Decoded[];
}

export interface CodePage {
  readonly blocks: readonly Block[];
  /** For each word: whether a block starts there. */
  readonly isEntry: Uint8Array;
  /** For each word: how many instructions to interpret from there before a block may have been reached. */
  readonly stretches: Uint8Array;
}

export function targetOf({ imm }: Decoded, at: number): number {
  return at + imm / 4;
}

export function findBlocks(words: Int32Array): CodePage {
  const code = Array.from(words, (word) => {
    const instruction = word === 0 ? undefined : decode(word);
    return instruction && isTranslated(instruction) ? instruction : undefined;
  });
  const targets = new Set(code.flatMap((each, at) => (each && hasTarget(each) ? targetOf(each, at) : [])));

  const blocks: Block[] = [];
  const isEntry = new Uint8Array(code.length);
  let open: Decoded[] | undefined;
  for (const [at, instruction] of code.entries()) {
    if (instruction && (!open || targets.has(at) || open.length === LONGEST_BLOCK)) {
      open = [];
      blocks.push({ start: at, instructions: open });
      isEntry[at] = 1;
    }
    if (instruction) open?.push(instruction);
    if (!instruction || endsBlock(instruction)) open = undefined;
  }

  const stretches = new Uint8Array(code.length);
  for (let at = code.length - 1; at >= 0; at--) {
    const instruction = code[at];
    const goesOn = instruction && !endsStretch(instruction) && isEntry[at + 1] === 0;
    stretches[at] = goesOn ? stretches[at + 1] + 1 : 1;
  }
  return { blocks, isEntry, stretches };
}

function endsStretch(instruction: Decoded): boolean {
  return hasTarget(instruction) || instruction.spec.mnemonic === 'jalr';
}

/** A branch forwards is only a side exit. One backwards is most often the bottom of a loop. */
function endsBlock(instruction: Decoded): boolean {
  const { mnemonic } = instruction.spec;
  return mnemonic === 'jal' || mnemonic === 'jalr' || (hasTarget(instruction) && instruction.imm <= 0);
}
