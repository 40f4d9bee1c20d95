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

type Scope = Map<string, Variable>;

export class Variables {
  /** The global scope comes first. */
  private constructor(private readonly scopes: Scope[]) {}

  static fromEnvironment(env: readonly string[]): Variables {
    const entries = env.map((entry): [string, Variable] => {
      const [name, value] = entry.split(/=(.*)/s);
      return [name, { value, exported: true }];
    });
    return new Variables([new Map(entries)]);
  }

  copy(): Variables {
    return new Variables(this.scopes.map((scope) => new Map(scope)));
  }

  get(name: string): string | undefined {
    return this.scopeOf(name).get(name)?.value;
  }

  set(name: string, value: string): void {
    this.update(name, { value });
  }

  update(name: string, change: Variable): void {
    if (change.value !== undefined) this.requireWritable(name);
    checkLength(change.value?.length ?? 0);
    const scope = this.scopeOf(name);
    scope.set(name, { ...scope.get(name), ...change });
  }

  unset(name: string): void {
    this.requireWritable(name);
    const scope = this.scopeOf(name);
    if (scope === this.scopes[0]) scope.delete(name);
    else scope.set(name, {});
  }

  /** Makes the name belong to the innermost scope. */
  declareLocal(name: string): void {
    this.requireWritable(name);
    const innermost = this.scopes[this.scopes.length - 1];
    if (!innermost.has(name)) innermost.set(name, { exported: this.scopeOf(name).get(name)?.exported });
  }

  enterScope(): void {
    this.scopes.push(new Map());
  }

  leaveScope(): void {
    this.scopes.pop();
  }

  /** Every visible variable, by name. */
  entries(): [string, Variable][] {
    const visible = new Map(this.scopes.flatMap((scope) => [...scope]));
    return [...visible].sort(([left], [right]) => compareText(left, right));
  }

  environment(): string[] {
    return this.entries()
      .filter(([, { exported, value }]) => exported && value !== undefined)
      .map(([name, { value }]) => `${name}=${value}`);
  }

  private scopeOf(name: string): Scope {
    return this.scopes.findLast((scope) => scope.has(name)) ?? this.scopes[0];
  }

  private requireWritable(name: string): void {
    if (this.scopeOf(name).get(name)?.readonly) throw new Failure(`${name}: readonly variable`);
  }
}
