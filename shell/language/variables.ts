/** Shell variables. A function call, or `NAME=value command`, adds a scope that hides the outer ones. */

import { Failure } from '../libc/errors';
import { compareText } from '../libc/patterns';
import { checkLength } from './limits';

export interface Variable {
  /** Undefined after `export NAME` or `local NAME` alone. */
  readonly value?: string;
  readonly exported?: boolean;
  readonly readonly?: boolean;
}

/** What `NAME=value command` sets for that one command. */
export type Prefix = ReadonlyMap<string, Variable>;

interface Scope {
  readonly kind: 'global' | 'function' | 'prefix';
  readonly names: Map<string, Variable>;
}

function byName(variables: Iterable<[string, Variable]>): [string, Variable][] {
  return [...variables].sort(([left], [right]) => compareText(left, right));
}

export class Variables {
  /** The global scope comes first. */
  private constructor(private readonly scopes: Scope[]) {}

  static fromEnvironment(env: readonly string[]): Variables {
    const entries = env.map((entry): [string, Variable] => {
      const [name, value] = entry.split(/=(.*)/s);
      return [name, { value, exported: true }];
    });
    return new Variables([{ kind: 'global', names: new Map(entries) }]);
  }

  copy(): Variables {
    return new Variables(this.scopes.map(({ kind, names }) => ({ kind, names: new Map(names) })));
  }

  get(name: string): string | undefined {
    return this.find(name)?.value;
  }

  set(name: string, value: string): void {
    this.update(name, { value });
  }

  update(name: string, change: Variable): void {
    if (change.value !== undefined) this.requireWritable(name);
    checkLength(change.value?.length ?? 0);
    const { names } = this.scopeOf(name);
    names.set(name, { ...names.get(name), ...change });
  }

  unset(name: string): void {
    this.requireWritable(name);
    const { kind, names } = this.scopeOf(name);
    if (kind === 'global') names.delete(name);
    else names.set(name, {});
  }

  /** Makes the name belong to the running function. It may hide a caller's read-only local, but not a global. */
  declareLocal(name: string): void {
    if (this.scopeOf(name).kind === 'global') this.requireWritable(name);
    const index = this.functionIndex;
    const { names } = this.scopes[index];
    if (this.scopes.indexOf(this.scopeOf(name)) > index)
      names.set(name, { ...this.find(name), ...names.get(name) });
    else if (!names.has(name)) names.set(name, { exported: this.find(name)?.exported });
    // The prefix of `local` itself would otherwise take the value, and be gone with it.
    for (const prefix of this.scopes.slice(index + 1)) prefix.names.delete(name);
  }

  /** Makes the name belong to the prefix that has just been entered, and so to the command's environment. */
  declareTemporary(name: string): void {
    this.requireWritable(name);
    this.scopes[this.scopes.length - 1].names.set(name, { exported: true });
  }

  enterFunction(): void {
    this.scopes.push({ kind: 'function', names: new Map() });
  }

  enterPrefix(prefix: Prefix): void {
    this.scopes.push({ kind: 'prefix', names: new Map(prefix) });
  }

  leaveScope(): void {
    this.scopes.pop();
  }

  /** What the innermost scope holds. */
  innermost(): Prefix {
    return this.scopes[this.scopes.length - 1].names;
  }

  /** The running function's own variables, by name. */
  locals(): [string, Variable][] {
    return byName(this.scopes[this.functionIndex].names);
  }

  /** Every visible variable, by name. */
  entries(): [string, Variable][] {
    return byName(new Map(this.scopes.flatMap(({ names }) => [...names])));
  }

  environment(): string[] {
    return this.entries()
      .filter(([, { exported, value }]) => exported && value !== undefined)
      .map(([name, { value }]) => `${name}=${value}`);
  }

  /** Where the running function's scope is. Only prefixes come after it. */
  private get functionIndex(): number {
    return this.scopes.findLastIndex(({ kind }) => kind !== 'prefix');
  }

  private scopeOf(name: string): Scope {
    return this.scopes.findLast(({ names }) => names.has(name)) ?? this.scopes[0];
  }

  private find(name: string): Variable | undefined {
    return this.scopeOf(name).names.get(name);
  }

  private requireWritable(name: string): void {
    if (this.find(name)?.readonly) throw new Failure(`${name}: readonly variable`);
  }
}
