/** Bounds on what one run takes on, so that a runaway source is refused quickly. */

export const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  /** Bytes in one source file. */
  sourceSize: 16 * MEBIBYTE,
  /** Macros and repetitions inside one another. */
  macroDepth: 100,
  includeDepth: 32,
  /** In one file; and again in all that macros, repetitions and includes produce. */
  statements: 1_000_000,
  tokens: 8_000_000,
  expandedText: 16 * MEBIBYTE,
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
  disassemblyLines: 1_000_000,
  errors: 200,
  repeatedErrors: 2000,
} as const;
