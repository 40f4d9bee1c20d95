/** The assembler from end to end: read each file, link them, and write the ELF. */
import { type Diagnostic, FatalError } from './diagnostics';
import { writeElf } from './elf/writer';
import { assembleFile } from './expand/reader';
import { link } from './link/link';
import { writeListing } from './listing';
import { type AssembleOptions, Run } from './run';
import type { SourceFile } from './syntax/decode';

export type AssembleResult =
  | {
      readonly ok: true;
      readonly elf: Uint8Array;
      /** Warnings only. */
      readonly diagnostics: readonly Diagnostic[];
      /** The text of every file that went in, by the path that the line table uses. */
      readonly sources: ReadonlyMap<string, string>;
      /** Present if the options asked for it. */
      readonly listing?: string;
    }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

/** Whatever the files hold, the result is a program or diagnostics. */
export function assemble(files: readonly SourceFile[], options: AssembleOptions = {}): AssembleResult {
  if (files.length === 0) throw new RangeError('assemble needs at least one source file');
  const run = new Run(options);
  const { diagnostics, sources, listed } = run;
  try {
    const units = files.map((file) => assembleFile(run, file));
    const ownSources = new Map(sources);
    const image = link(run, units);
    if (image) {
      const listing = listed && writeListing(listed, ownSources, image);
      return {
        ok: true,
        elf: writeElf(
          image,
          options.note?.((name) => units.some(({ symbols }) => symbols.byName.has(name))),
        ),
        diagnostics: diagnostics.sorted([...sources.keys()]),
        sources,
        listing,
      };
    }
  } catch (error) {
    if (!(error instanceof FatalError)) throw error;
    diagnostics.fatal(error);
  }
  return { ok: false, diagnostics: diagnostics.sorted([...sources.keys()]) };
}
