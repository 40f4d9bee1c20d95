/**
 * A left-leaning red-black tree. No red node has a red child, and every path down meets the same
 * number of black nodes, so the tree's height is at most twice the least possible.
 */

export interface TreeNode<Item> {
  item: Item;
  red: boolean;
  left: TreeNode<Item> | undefined;
  right: TreeNode<Item> | undefined;
}

/** No two items may compare equal, and an item's key must not change while it is in the tree. */
export class RedBlackTree<Item> implements Iterable<Item> {
  root: TreeNode<Item> | undefined;

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  get leftmost(): Item | undefined {
    return this.root && leftmostNode(this.root).item;
  }

  /** The tree leans left, so the leftmost node is a leaf, and its parent comes next. */
  get secondLeftmost(): Item | undefined {
    let parent: TreeNode<Item> | undefined;
    for (let node = this.root; node?.left; node = node.left) parent = node;
    return parent?.item;
  }

  /** Least first. */
  *[Symbol.iterator](): Iterator<Item> {
    const ancestors: TreeNode<Item>[] = [];
    let node = this.root;
    for (;;) {
      for (; node; node = node.left) ancestors.push(node);
      const next = ancestors.pop();
      if (!next) return;
      yield next.item;
      node = next.right;
    }
  }

  insert(item: Item): void {
    this.root = this.insertBelow(this.root, item);
    this.root.red = false;
  }

  /** The item must be in the tree. */
  remove(item: Item): void {
    if (!this.root) return;
    this.root.red = !this.root.left?.red;
    this.root = item === this.leftmost ? removeLeftmost(this.root) : this.removeBelow(this.root, item);
    if (this.root) this.root.red = false;
  }

  private insertBelow(node: TreeNode<Item> | undefined, item: Item): TreeNode<Item> {
    if (!node) return { item, red: true, left: undefined, right: undefined };
    if (this.compare(item, node.item) < 0) node.left = this.insertBelow(node.left, item);
    else node.right = this.insertBelow(node.right, item);
    return rebalance(node);
  }

  /** Carries a red link down with it, so that the leaf that finally goes is red and changes no count. */
  private removeBelow(top: TreeNode<Item> | undefined, item: Item): TreeNode<Item> | undefined {
    if (!top) return undefined;
    let node = top;
    if (this.compare(item, node.item) < 0) {
      if (!node.left?.red && !node.left?.left?.red) node = lendRedToLeft(node);
      node.left = this.removeBelow(node.left, item);
      return rebalance(node);
    }
    if (node.left?.red) node = rotateRight(node);
    if (!node.right) return node.item === item ? undefined : node;
    if (!node.right.red && !node.right.left?.red) node = lendRedToRight(node);
    if (node.item === item && node.right) {
      node.item = leftmostNode(node.right).item;
      node.right = removeLeftmost(node.right);
    } else {
      node.right = this.removeBelow(node.right, item);
    }
    return rebalance(node);
  }
}

/** What `removeBelow` comes to for the least item, which is found without a comparison. */
function removeLeftmost<Item>(top: TreeNode<Item>): TreeNode<Item> | undefined {
  if (!top.left) return undefined;
  const node = top.left.red || top.left.left?.red ? top : lendRedToLeft(top);
  node.left = node.left && removeLeftmost(node.left);
  return rebalance(node);
}

function leftmostNode<Item>(top: TreeNode<Item>): TreeNode<Item> {
  let node = top;
  while (node.left) node = node.left;
  return node;
}

function rotateLeft<Item>(node: TreeNode<Item>): TreeNode<Item> {
  const risen = node.right;
  if (!risen) return node;
  node.right = risen.left;
  risen.left = node;
  risen.red = node.red;
  node.red = true;
  return risen;
}

function rotateRight<Item>(node: TreeNode<Item>): TreeNode<Item> {
  const risen = node.left;
  if (!risen) return node;
  node.left = risen.right;
  risen.right = node;
  risen.red = node.red;
  node.red = true;
  return risen;
}

function flipColours<Item>(node: TreeNode<Item>): TreeNode<Item> {
  node.red = !node.red;
  if (node.left) node.left.red = !node.left.red;
  if (node.right) node.right.red = !node.right.red;
  return node;
}

function lendRedToLeft<Item>(node: TreeNode<Item>): TreeNode<Item> {
  flipColours(node);
  if (!node.right?.left?.red) return node;
  node.right = rotateRight(node.right);
  return flipColours(rotateLeft(node));
}

function lendRedToRight<Item>(node: TreeNode<Item>): TreeNode<Item> {
  flipColours(node);
  return node.left?.left?.red ? flipColours(rotateRight(node)) : node;
}

function rebalance<Item>(top: TreeNode<Item>): TreeNode<Item> {
  let node = top;
  if (node.right?.red && !node.left?.red) node = rotateLeft(node);
  if (node.left?.red && node.left.left?.red) node = rotateRight(node);
  return node.left?.red && node.right?.red ? flipColours(node) : node;
}
