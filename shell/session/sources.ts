/** Assembling a source file that a program of the machine has passed to execve. */
import { join, relative } from 'node:path';
import { HOME } from '../../kernel/files/root';
import type { ProgramOptions } from '../toolchain';
import { assembleSource } from './programs';

/** Nothing else runs while the assembler does, so a file that a program wrote has lower limits than the user's own. */
const LARGEST_WRITTEN = 512 * 1024;
const WRITTEN: ProgramOptions = {
  mostExpanded: 100_000,
  // The host's files beside its path are none of its business.
  readInclude: () => ({ problem: `only a file under ${HOME} can include others` }),
};

export interface Assembled {
  /** Undefined if there were errors. */
  readonly elf?: Uint8Array;
  readonly messages: readonly string[];
  /** How many statements its macros, repetitions and includes produced. */
  readonly expanded: number;
}

/** `folder` is the host's folder that is shown as HOME. */
export function assembleInMachine(path: string, content: Uint8Array, folder: string | undefined): Assembled {
  const isShared = folder !== undefined && path.startsWith(`${HOME}/`);
  if (!isShared && content.length > LARGEST_WRITTEN)
    return { messages: [`${path}: a source outside ${HOME} may have at most 512 KiB`], expanded: 0 };
  const file = { path: isShared ? relative('.', join(folder, path.slice(HOME.length))) : path, content };
  const messages: string[] = [];
  let expanded = 0;
  const onExpansion = (statements: number): void => {
    expanded = statements;
  };
  const elf = assembleSource(file, (text) => messages.push(text), { onExpansion, ...(!isShared && WRITTEN) });
  return { elf, messages, expanded };
}
