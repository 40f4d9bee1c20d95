/** Bounds on what one run takes on, so that a runaway source is refused quickly. */

export const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  /** Bytes in one source file. */
  sourceSize: 16 * MEBIBYTE,
  /** Macros and repetitions inside one another. */
  macroDepth: 100,
  includeDepth: 32,
  /** Rounds of one `.rept`, and statements that macros, repetitions and includes produce in all. */
  expandedStatements: 1_000_000,
  /** Tokens in those statements. */
  expandedTokens: 8_000_000,
  /** Characters in those statements. */
  expandedText: 32 * MEBIBYTE,
  operandTokens: 1000,
  /** Operators and definitions that one value may pass through. */
  expressionDepth: 1500,
  /** Bytes of code and initialised data, in a section and in the program. */
  sectionSize: 64 * MEBIBYTE,
  /** Bytes of `.bss`, which take no room in the file. */
  zeroedSize: 1024 * MEBIBYTE,
  sections: 10_000,
  alignment: 65_536,
  layoutPasses: 100,
  errors: 200,
} as const;
