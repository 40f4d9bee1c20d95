/** The tree stays ordered and balanced through any sequence of insertions and removals. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { neighbour, RedBlackTree, TreeNode } from '../../kernel/sched/red-black-tree';

class Keyed extends TreeNode<Keyed> {
  constructor(readonly key: number) {
    super();
  }
}

const byKey = (a: Keyed, b: Keyed) => a.key - b.key;
const itemsUpTo = (length: number) => Array.from({ length }, (_, key) => new Keyed(key));

/** Throws unless the subtree keeps the colour rules, and its links agree. */
function blackHeight(node: Keyed | undefined, parent?: Keyed): number {
  if (!node) return 0;
  if (node.parent !== parent) throw new Error('a node has the wrong parent');
  if (node.red && (!parent || parent.red)) throw new Error('a red node has no black parent');
  const [left, right] = [blackHeight(node.left, node), blackHeight(node.right, node)];
  if (left !== right) throw new Error('two paths meet different numbers of black nodes');
  return left + (node.red ? 0 : 1);
}

test('it agrees with a sorted list, and keeps the colour rules', () => {
  const property = fc.property(fc.array(fc.nat(60), { maxLength: 300, size: 'max' }), (keys) => {
    const tree = new RedBlackTree(byKey);
    const items = itemsUpTo(61);
    const model = new Set<Keyed>();
    for (const key of keys) {
      if (model.delete(items[key])) tree.remove(items[key]);
      else {
        model.add(items[key]);
        tree.insert(items[key]);
      }
      const sorted = [...model].sort(byKey);
      const inOrder = [...tree];
      blackHeight(tree.root);
      const agrees = (item: Keyed, index: number) =>
        item === inOrder[index] && neighbour(item, 'left') === sorted[index - 1];
      if (inOrder.length !== sorted.length || !sorted.every(agrees)) return false;
    }
    return true;
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('ascending keys, as vruntimes are, leave it shallow, and need no search', () => {
  let comparisons = 0;
  const tree = new RedBlackTree<Keyed>((a, b) => {
    comparisons++;
    return byKey(a, b);
  });
  const items = itemsUpTo(5000);
  for (const item of items) {
    tree.insert(item);
    if (item.key >= 1023) tree.remove(items[item.key - 1023]);
  }
  const height = (node?: Keyed): number => (node ? 1 + Math.max(height(node.left), height(node.right)) : 0);
  expect(height(tree.root)).toBeLessThanOrEqual(2 * Math.log2(1024));
  expect(comparisons).toBeLessThanOrEqual(items.length);
});
