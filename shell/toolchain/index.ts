/** The assembler as users meet it: with the system's constants, the runtime library and the start-up code. */
import { type AssembleOptions, type AssembleResult, assemble, type SourceFile } from '../../asm';
import { ABI_CONSTANTS } from '../../kernel/abi/constants';
import { CONTESTED_NAMES, Dialect } from '../../kernel/abi/syscalls';
import { listBundled, readBundled } from './bundled';
import { includeReader } from './includes';

export { listBundled, readBundled };

export interface ProgramOptions extends AssembleOptions {
  /** Where includes may come from, besides the folders of the sources. */
  readonly includeFolders?: readonly string[];
}

/** `constants` adds to the system's; any other option replaces the default. */
export function assembleProgram(files: readonly SourceFile[], options: ProgramOptions = {}): AssembleResult {
  return assemble(files, {
    library: listBundled('programs/lib').map(readBundled),
    startup: {
      withMain: readBundled('programs/startup/main.s'),
      withoutMain: readBundled('programs/startup/no-main.s'),
    },
    readInclude: includeReader(files, options.includeFolders ?? []),
    note: (uses) => (CONTESTED_NAMES.some(uses) ? Dialect.LINUX_FIRST : Dialect.CLASSROOM),
    ...options,
    constants: new Map([...ABI_CONSTANTS, ...(options.constants ?? [])]),
  });
}
