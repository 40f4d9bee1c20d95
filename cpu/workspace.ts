/**
 * The part of a CPU that both engines use: the general registers and the TLB. It lies just past the end of
 * guest memory, in the same buffer, because that buffer is all that translated code can reach.
 */

/** Enough to map all of the default memory: a miss costs no simulated time, but much of the host's. */
export const TLB_ENTRIES = 16384;

/** The words of a TLB entry. */
export const Entry = {
  /** The virtual page number, or -1 if the entry is empty. */
  PAGE: 0,
  FRAME: 1,
  FLAGS: 2,
  // The rest follows from those three. A tag is the page's address if translated code may make that kind of
  // access unaided, and otherwise -1.
  LOAD_TAG: 3,
  STORE_TAG: 4,
  FETCH_TAG: 5,
  /** From a virtual address to the physical one. */
  DISTANCE: 6,
  /** The number of the frame's translation. */
  TRANSLATION: 7,
} as const;
export const ENTRY_WORDS = 8;

/** In words from the start of the workspace. */
export const Workspace = {
  REGISTERS: 0,
  /** How many more instructions translated code was allowed when it stopped. */
  FUEL: 32,
  /** Not 0 while an onlooker wants to hear of calls and returns. */
  FOLLOWS_CALLS: 33,
  /** The address of the last jump through a register, and its target. */
  JUMPED_FROM: 34,
  JUMPED_TO: 35,
  TLB: 64,
} as const;
export const WORKSPACE_WORDS = Workspace.TLB + TLB_ENTRIES * ENTRY_WORDS;
