/** The runtime library as an archive: a member is assembled only when one of its names is asked for. */
import { assembleFile } from '../expand/reader';
import type { AsmSymbol } from '../object/symbols';
import type { Unit } from '../object/unit';
import type { Run } from '../run';
import { decodeSource, type SourceFile } from '../syntax/decode';

const EXPORT = /(?:^|[;:])[ \t]*\.globa?l[ \t]+([\w.$, \t]+)/gm;

const exportsByFile = new WeakMap<SourceFile, readonly string[]>();

/** Found by a scan for `.globl`, which costs far less than parsing a member that nobody needs. */
function exportsOf(member: SourceFile): readonly string[] {
  let names = exportsByFile.get(member);
  if (!names) {
    names = [...decodeSource(member).matchAll(EXPORT)].flatMap(([, list]) => list.match(/[\w.$]+/g) ?? []);
    exportsByFile.set(member, names);
  }
  return names;
}

export class Library {
  private readonly linked = new Map<SourceFile, Unit>();

  constructor(private readonly run: Run) {}

  get units(): Unit[] {
    return [...this.linked.values()];
  }

  get names(): string[] {
    return (this.run.options.library ?? []).flatMap(exportsOf);
  }

  find(name: string): AsmSymbol | undefined {
    for (const member of this.run.options.library ?? []) {
      if (!exportsOf(member).includes(name)) continue;
      const unit = this.linked.get(member) ?? assembleFile(this.run, member);
      this.linked.set(member, unit);
      if (unit.symbols.isDefined(name)) return unit.symbols.get(name);
    }
    return undefined;
  }
}
