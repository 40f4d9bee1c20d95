/**
 * A red-black tree. No red node has a red child, and every path down meets the same number of black nodes, so the
 * tree's height is at most twice the least possible. As in Linux, an item carries its own links, and the leftmost
 * is remembered: a change allocates nothing, and on average mends only a node or two.
 */

export class TreeNode<Item extends TreeNode<Item>> {
  red = false;
  parent: Item | undefined = undefined;
  left: Item | undefined = undefined;
  right: Item | undefined = undefined;
}

/** Each repair has a mirror image, so it is written once, for either side. */
type Side = 'left' | 'right';

/** No two items may compare equal, and an item's key must not change while it is in the tree. */
export class RedBlackTree<Item extends TreeNode<Item>> implements Iterable<Item> {
  root: Item | undefined = undefined;
  leftmost: Item | undefined = undefined;
  private rightmost: Item | undefined = undefined;

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  /** Least first. */
  *[Symbol.iterator](): Iterator<Item> {
    for (let item = this.leftmost; item; item = neighbour(item, 'right')) yield item;
  }

  insert(item: Item): void {
    let parent = this.rightmost;
    let side: Side = 'right';
    // A task that has just run most often goes last, and then there is no need to search.
    if (parent && this.compare(item, parent) < 0) {
      for (let node = this.root; node; node = child(node, side)) {
        parent = node;
        side = this.compare(item, node) < 0 ? 'left' : 'right';
      }
    }
    if (!parent || (parent === this.leftmost && side === 'left')) this.leftmost = item;
    if (parent === this.rightmost && side === 'right') this.rightmost = item;
    item.red = true;
    this.link(parent, side, item);
    this.separateReds(item);
  }

  /** The item must be in the tree. */
  remove(item: Item): void {
    if (item === this.leftmost) this.leftmost = neighbour(item, 'right');
    if (item === this.rightmost) this.rightmost = neighbour(item, 'left');
    if (item.left && item.right) {
      // The next item has no left child, so it can be taken out simply, and then stand in for this one.
      const heir = furthest(item.right, 'left');
      this.cutOut(heir);
      heir.red = item.red;
      this.link(item.parent, sideOf(item), heir);
      this.link(heir, 'left', item.left);
      this.link(heir, 'right', item.right);
    } else {
      this.cutOut(item);
    }
    item.parent = item.left = item.right = undefined;
  }

  /** For a node with one child at most. That child can only be a red leaf. */
  private cutOut(node: Item): void {
    const only = node.left ?? node.right;
    if (only) only.red = false;
    else if (!node.red) this.addBlackAbove(node);
    this.link(node.parent, sideOf(node), only);
  }

  /** A red node may have a red parent. */
  private separateReds(start: Item): void {
    let node = start;
    while (node.parent?.red && node.parent.parent) {
      const parent: Item = node.parent;
      const grandparent: Item = node.parent.parent;
      const uncle = child(grandparent, opposite(sideOf(parent)));
      grandparent.red = true;
      if (uncle?.red) {
        parent.red = uncle.red = false;
        node = grandparent;
      } else {
        const middle = sideOf(node) === sideOf(parent) ? parent : this.lift(node);
        this.lift(middle).red = false;
        return;
      }
    }
    if (this.root) this.root.red = false;
  }

  /** A black leaf is about to go. Its path gains a black node, or else every other path loses one. */
  private addBlackAbove(leaf: Item): void {
    let node = leaf;
    while (!node.red && node.parent) {
      const parent: Item = node.parent;
      const side = sideOf(node);
      const sibling = child(parent, opposite(side));
      if (!sibling) break;
      const near = child(sibling, side);
      const far = child(sibling, opposite(side));
      if (sibling.red) {
        this.lift(sibling).red = false;
        parent.red = true;
      } else if (far?.red) {
        this.lift(sibling).red = parent.red;
        parent.red = far.red = false;
        return;
      } else if (near?.red) {
        this.lift(near).red = false;
        sibling.red = true;
      } else {
        sibling.red = true;
        node = parent;
      }
    }
    node.red = false;
  }

  /** A rotation: the node takes its parent's place, and the order stays the same. */
  private lift(node: Item): Item {
    const { parent } = node;
    if (!parent) return node;
    const side = sideOf(node);
    this.link(parent.parent, sideOf(parent), node);
    this.link(parent, side, child(node, opposite(side)));
    this.link(node, opposite(side), parent);
    return node;
  }

  private link(parent: Item | undefined, side: Side, node: Item | undefined): void {
    if (node) node.parent = parent;
    if (!parent) this.root = node;
    else if (side === 'left') parent.left = node;
    else parent.right = node;
  }
}

/** The next item in order, to one side. */
export function neighbour<Item extends TreeNode<Item>>(item: Item, side: Side): Item | undefined {
  const below = child(item, side);
  if (below) return furthest(below, opposite(side));
  let node = item;
  while (node.parent && sideOf(node) === side) node = node.parent;
  return node.parent;
}

function furthest<Item extends TreeNode<Item>>(top: Item, side: Side): Item {
  let node = top;
  for (let next = child(node, side); next; next = child(node, side)) node = next;
  return node;
}

/** `node[side]` is several times slower. */
function child<Item extends TreeNode<Item>>(node: Item, side: Side): Item | undefined {
  return side === 'left' ? node.left : node.right;
}

function sideOf<Item extends TreeNode<Item>>(node: Item): Side {
  return node.parent?.left === node ? 'left' : 'right';
}

function opposite(side: Side): Side {
  return side === 'left' ? 'right' : 'left';
}
