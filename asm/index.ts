/** The assembler, the disassembler and the reader of debugging information. */
export { type AssembleResult, assemble } from './assemble';
export type { Diagnostic } from './diagnostics';
export { disassembleWord } from './disassemble/instruction';
export { disassemble } from './disassemble/program';
export { type DebugInfo, readDebugInfo } from './elf/debug-info';
export { ElfError, readElf } from './elf/reader';
export { formatDiagnostic } from './format-diagnostic';
export type { AssembleOptions, IncludeReader, StartupCode } from './run';
export type { SourceFile } from './syntax/decode';
