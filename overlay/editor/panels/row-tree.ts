/** A node's children. An array will do, and a long list can make its items as they are asked for. */
export interface Rows<Node> {
  readonly length: number;
  at(index: number): Node | undefined;
  indexOf(node: Node): number;
}

/** A node whose children are showing. */
interface Branch<Node> {
  readonly node: Node;
  /** Its place among its parent's children. */
  index: number;
  /** Its open children, in order. */
  readonly open: Branch<Node>[];
  /** How many rows show under it. */
  size: number;
}

/**
 * A tree as numbered rows, which is never flattened. It keeps only the open nodes and reads their children live,
 * so it follows adds and removes at once, and a node with 100,000 children costs as little as one with ten.
 */
export class RowTree<Node> {
  /** The depth of the row that `at` gave last, and whether it is open. */
  depth = 0;
  isOpen = false;
  private readonly root: Branch<Node>;

  constructor(
    root: Node,
    private readonly childrenOf: (node: Node) => Rows<Node>,
  ) {
    this.root = { node: root, index: 0, open: [], size: 0 };
  }

  /** Catches up with the tree, and gives the number of rows. Call it before `at`. */
  measure(): number {
    return this.measureBranch(this.root);
  }

  at(row: number): Node | undefined {
    let branch = this.root;
    descend: for (this.depth = 0; ; this.depth++) {
      this.isOpen = false;
      for (let at = 0; at < branch.open.length; at++) {
        const child = branch.open[at]!;
        this.isOpen = row === child.index;
        if (row <= child.index) break;
        if (row <= child.index + child.size) {
          row -= child.index + 1;
          branch = child;
          continue descend;
        }
        row -= child.size;
      }
      return row < 0 ? undefined : this.childrenOf(branch.node).at(row);
    }
  }

  /** Opens or shuts the node of a row. */
  toggle(row: number): void {
    const node = this.at(row);
    const { isOpen } = this;
    const path = [node];
    for (let { depth } = this; depth > 0; depth--) {
      row = this.parentRow(row);
      path.unshift(this.at(row));
    }
    if (node === undefined) return;
    const parent = this.openPath(path.slice(0, -1) as Node[]);
    if (isOpen)
      parent.open.splice(
        parent.open.findIndex((branch) => branch.node === node),
        1,
      );
    else this.openPath(path as Node[]);
    this.measure();
  }

  /** Opens all above the last node of a path from the top, and gives its row, or -1 if it is not there. */
  reveal(path: readonly Node[]): number {
    this.openPath(path.slice(0, -1));
    this.measure();
    let row = -1;
    let branch: Branch<Node> | undefined = this.root;
    for (const node of path) {
      const index = branch ? this.childrenOf(branch.node).indexOf(node) : -1;
      if (!branch || index < 0) return -1;
      row += 1 + index + branch.open.reduce((sum, child) => sum + (child.index < index ? child.size : 0), 0);
      branch = branch.open.find((child) => child.node === node);
    }
    return row;
  }

  /** Opens each node of a path from the top. */
  openPath(path: readonly Node[]): Branch<Node> {
    let branch = this.root;
    for (const node of path) {
      let child = branch.open.find((each) => each.node === node);
      if (!child) branch.open.push((child = { node, index: -1, open: [], size: 0 }));
      branch = child;
    }
    return branch;
  }

  /** The row of the node above a row's, or -1 at the top. */
  parentRow(row: number): number {
    let parent = -1;
    let branch: Branch<Node> | undefined = this.root;
    while (branch) {
      let start = parent + 1;
      const open: readonly Branch<Node>[] = branch.open;
      branch = undefined;
      for (const child of open) {
        const own = start + child.index;
        if (row > own && row <= own + child.size) [parent, branch] = [own, child];
        start += child.size;
      }
    }
    return parent;
  }

  private measureBranch(branch: Branch<Node>): number {
    const children = this.childrenOf(branch.node);
    const { open } = branch;
    let isShuffled = false;
    branch.size = children.length;
    for (let at = open.length - 1; at >= 0; at--) {
      const child = open[at]!;
      if (child.index < 0 || children.at(child.index) !== child.node) {
        child.index = children.indexOf(child.node);
        isShuffled = true;
      }
      if (child.index < 0) open.splice(at, 1);
      else branch.size += this.measureBranch(child);
    }
    if (isShuffled) open.sort((a, b) => a.index - b.index);
    return branch.size;
  }
}
