import type { SourceEdit } from '../../../src/source/text/edits.js';
import { quote } from '../../../src/world/text/splices.js';
import { anchorAt, propsSetting } from './assignments.js';
import type { Rewrite } from './render.js';
import { nodeAt, type SyntaxNode, type Tree } from './tree.js';
import { unitOf } from './units.js';

/** An edit of the page's, with the rewrite that it stands for. */
export interface Resolved<Edit extends SourceEdit = SourceEdit> {
  readonly edit: Edit;
  readonly rewrite: Rewrite;
}

/** Finds the node of each edit in the version that it was made on. Throws if a token is not where the page says. */
export function resolveEdits<Edit extends SourceEdit>(tree: Tree, edits: readonly Edit[]): Resolved<Edit>[] {
  return edits.map((edit) => {
    const { op, start, end, token, value, axis, id, copy } = edit;
    const node = tree.text.slice(start, end) === token ? nodeAt(tree, edit) : undefined;
    if (!node) throw new Error(`${quote(token)} is not a piece of code at ${start} to ${end}`);
    if (op === 'set') {
      // A span that leaves out the minus stands for the digits alone.
      const isNegated = start > node.start && typeof value === 'number';
      return { edit, rewrite: { op, node, copy, value: isNegated ? 0 - value : value! } };
    }
    if (op === 'offset')
      return { edit, rewrite: { op, node, copy, value: (start > node.start ? -1 : 1) * Number(value) } };
    if (op === 'assign') {
      const anchor = anchorAt(node);
      if (!anchor) throw new Error(`${quote(token)} neither names an object nor is the element of one`);
      if (anchor.type === 'JSXElement' && propsSetting(anchor, [axis!]).length > 0)
        throw new Error(`${quote(token)} has a prop for ${axis} already`);
      return { edit, rewrite: { op, node: anchor, axis: axis!, value: Number(value) } };
    }
    const unit = unitOf(node);
    if (typeof unit === 'string') throw new Error(`${quote(token)} cannot be copied or removed: ${unit}`);
    return { edit, rewrite: op === 'copy' ? { op, node: unit, copy, id: id! } : { op, node: unit, copy } };
  });
}

/** The rewrites of some edits. */
export function rewritesOf(resolved: readonly Resolved[]): Rewrite[] {
  return resolved.map(({ rewrite }) => rewrite);
}

/** The edit that the page would send for a rewrite, unless only the server can make it. */
export function editOf({ text }: Tree, rewrite: Rewrite): SourceEdit | undefined {
  if (rewrite.op === 'insert' || (rewrite.op === 'remove' && rewrite.wasAdded)) return undefined;
  const { op, node, copy } = rewrite;
  const [value, id] = ['value' in rewrite ? rewrite.value : undefined, 'id' in rewrite ? rewrite.id : undefined];
  const axis = op === 'assign' && { axis: rewrite.axis };
  return { op, start: node.start, end: node.end, token: text.slice(node.start, node.end), value, id, copy, ...axis };
}

/** The outermost node that lies in a span. For a JSX attribute, that is its value. */
export function nodeIn({ root }: Tree, { start, end }: { start: number; end: number }): SyntaxNode | undefined {
  let node: SyntaxNode | undefined = root;
  const isInside = (at: SyntaxNode): boolean =>
    at.start >= start && at.end <= end && at.type !== 'Program' && at !== root;
  while (node && !isInside(node)) {
    node = node.children.findLast((child) => child.start < end && child.end > start && child.type !== 'Key');
  }
  const isHolder = node?.type === 'JSXAttribute' || node?.type === 'ObjectProperty';
  return isHolder ? node!.children.find(({ field }) => field === 'value') : node;
}
