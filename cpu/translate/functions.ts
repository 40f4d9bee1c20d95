/**
 * The two kinds of WebAssembly function. Each takes a CPU, a pc and fuel, leaves the remaining fuel in the
 * workspace, and returns the pc that it reached.
 */
import { Entry, Workspace } from '../workspace';
import { BlockWriter, Exit } from './block';
import type { CodePage } from './blocks';
import { INTERPRET, Local, loadWord, PAGE_BITS, storeWord, tlbEntryFor, tlbWord } from './context';
import { block, br, brIf, brTable, type Code, callIndirect, get, i32, loop, set } from './wasm';

const pc = get(Local.PC);
const pageOfPc = i32.and(pc, i32.const(PAGE_BITS));

/**
 * One page, at whichever virtual address it is mapped. WebAssembly has no goto, so each block follows the end of
 * a scope that holds all the earlier ones: a jump forwards leaves that scope, and a jump backwards starts again
 * at a table of all the blocks.
 */
export function pageFunction({ blocks, isEntry }: CodePage): Code {
  const labels = Array.from(isEntry, (starts, at) => (starts ? at : Exit.INTERPRETER));
  const table = brTable(i32.shrU(i32.sub(pc, get(Local.PAGE)), i32.const(2)), [...labels, 'other page']);
  const body = blocks.reduce(
    (earlier, each) => [block(each.start, earlier), new BlockWriter(each, isEntry).write()],
    table,
  );
  return [
    set(Local.PAGE, pageOfPc),
    block(
      'other page',
      block(Exit.INTERPRETER, loop(Exit.ANYWHERE, body)),
      set(Local.PC, i32.or(pc, i32.const(INTERPRET))),
    ),
    storeWord(Workspace.FUEL, get(Local.FUEL)),
    pc,
  ];
}

/** Goes from page to page for as long as the TLB knows of a translation. */
export function dispatcher(): Code {
  return [
    storeWord(Workspace.FUEL, get(Local.FUEL)),
    block(
      'done',
      loop(
        'next',
        set(Local.ENTRY, tlbEntryFor(pc)),
        brIf(i32.ne(tlbWord(Entry.FETCH_TAG), i32.and(pc, i32.const(PAGE_BITS | INTERPRET))), 'done'),
        set(Local.PC, callIndirect(tlbWord(Entry.TRANSLATION), get(Local.CPU), pc, loadWord(Workspace.FUEL))),
        br('next'),
      ),
    ),
    i32.and(pc, i32.const(~INTERPRET)),
  ];
}
