/**
 * The syntax tree that grammar.ne builds. A node names tokens by their position in the statement,
 * so one tree serves every statement with the same kinds of token.
 */

export interface Extent {
  readonly first: number;
  readonly last: number;
}

export type Node = Extent &
  (
    | { readonly kind: 'atom' | 'omitted' }
    | { readonly kind: 'group' | 'unary' | 'relocation'; readonly inner: Node }
    | { readonly kind: 'binary'; readonly left: Node; readonly right: Node }
    | { readonly kind: 'memory'; readonly offset: Node; readonly base: Node }
    | { readonly kind: 'repeated'; readonly value: Node; readonly count: Node }
  );

export interface Tree {
  readonly kind: 'label' | 'assignment' | 'operation';
  readonly operands: readonly Node[];
}

export function atom([{ first, last }]: Extent[]): Node {
  return { kind: 'atom', first, last };
}

export function omitted(): Node[] {
  return [{ kind: 'omitted', first: 0, last: 0 }];
}

export function group([open, inner, close]: Node[]): Node {
  return { kind: 'group', inner, first: open.first, last: close.last };
}

export function unary([operator, inner]: Node[]): Node {
  return { kind: 'unary', inner, first: operator.first, last: inner.last };
}

export function relocated([operator, inner]: Node[]): Node {
  return { kind: 'relocation', inner, first: operator.first, last: inner.last };
}

/** The operator is the token after the left side. */
export function binary([left, , right]: Node[]): Node {
  return { kind: 'binary', left, right, first: left.first, last: right.last };
}

export function memory([offset, , base, close]: Node[]): Node {
  return { kind: 'memory', offset, base: atom([base]), first: offset.first, last: close.last };
}

export function repeated([value, , count]: Node[]): Node {
  return { kind: 'repeated', value, count, first: value.first, last: count.last };
}
