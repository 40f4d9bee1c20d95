/** The tree stays ordered and balanced through any sequence of insertions and removals. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RedBlackTree, type TreeNode } from '../../kernel/sched/red-black-tree';

/** Throws unless the subtree keeps the colour rules. */
function blackHeight(node: TreeNode<number> | undefined): number {
  if (!node) return 0;
  if (node.red && (node.left?.red || node.right?.red)) throw new Error('a red node has a red child');
  const [left, right] = [blackHeight(node.left), blackHeight(node.right)];
  if (left !== right) throw new Error('two paths meet different numbers of black nodes');
  return left + (node.red ? 0 : 1);
}

test('it agrees with a sorted list, and keeps the colour rules', () => {
  const property = fc.property(fc.array(fc.nat(60), { maxLength: 300, size: 'max' }), (keys) => {
    const tree = new RedBlackTree<number>((a, b) => a - b);
    const model = new Set<number>();
    for (const key of keys) {
      if (model.delete(key)) tree.remove(key);
      else {
        model.add(key);
        tree.insert(key);
      }
      const sorted = [...model].sort((a, b) => a - b);
      blackHeight(tree.root);
      if (tree.secondLeftmost !== sorted[1]) return false;
      if (tree.root?.red || tree.leftmost !== sorted[0] || String([...tree]) !== String(sorted)) return false;
    }
    return true;
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('ascending keys, as vruntimes are, leave it shallow', () => {
  const tree = new RedBlackTree<number>((a, b) => a - b);
  for (let key = 0; key < 5000; key++) {
    tree.insert(key);
    if (key >= 1023) tree.remove(key - 1023);
  }
  const height = (node?: TreeNode<number>): number =>
    node ? 1 + Math.max(height(node.left), height(node.right)) : 0;
  expect(height(tree.root)).toBeLessThanOrEqual(2 * Math.log2(1024));
});
