import type { SourceEdit } from '../../../src/source/text/edits.js';
import { isHtml } from './html-scripts.js';
import { leafKey } from './identity.js';
import { Matcher } from './match.js';
import type { Planning } from './plan.js';
import { render } from './render.js';
import { editOf, nodeIn, resolveEdits, rewritesOf } from './resolve.js';
import { nodeAt, type SyntaxNode, type Tree } from './tree.js';
import { signed, tokenOf } from './values.js';

/** A literal in two versions of a file. */
export type LiteralChange = readonly [before: SyntaxNode, after: SyntaxNode];

/** The literals that have another value, if nothing else differs but comments and formatting. */
export function changedLiterals(before: Tree, after: Tree, path: string): LiteralChange[] | undefined {
  if (isHtml(path) && markupOf(before) !== markupOf(after)) return undefined;
  const changes: LiteralChange[] = [];
  const pairs: LiteralChange[] = [[before.root, after.root]];
  for (const [old, next] of pairs) {
    if (old.type !== next.type || old.field !== next.field || old.children.length !== next.children.length)
      return undefined;
    const isText = old.type === 'Text' || old.type === 'Template';
    if (isText ? old.label !== next.label : leafKey(old) !== leafKey(next)) {
      const isToken = old.children.length === 0 && tokenOf(before.text, old) && tokenOf(after.text, next);
      if (!isToken) return undefined;
      changes.push([old, next]);
    }
    old.children.forEach((child, index) => pairs.push([child, next.children[index]!]));
  }
  // Rows that have changed places are not rows with other numbers.
  const matcher = new Matcher(before, after);
  const hasMoved = ([old, next]: LiteralChange): boolean => {
    const match = matcher.find(old);
    return match !== undefined && match.isSure && match.node !== next;
  };
  return changes.some(hasMoved) ? undefined : changes;
}

/** The values on disk of a version's literals, if the file differs from what the page expects in those alone. */
export function literalsOnDisk(
  planning: Planning,
  saved: readonly SourceEdit[],
  diskText: string,
): SourceEdit[] | undefined {
  const { path, treeOf } = planning;
  const base = treeOf(planning.base);
  const expected = render(base, rewritesOf(resolveEdits(base, saved)));
  if (expected.text === diskText) return [];
  const expectedTree = treeOf(expected.text);

  // A literal that an export has added, in a copy or as an offset, is not one of the running game's.
  const siteOf = (literal: SyntaxNode): SyntaxNode | undefined => {
    const origin = expected.originOf(literal.end - 1);
    const node =
      typeof origin === 'number'
        ? nodeAt(base, { start: origin + 1 - (literal.end - literal.start), end: origin + 1 })
        : origin;
    if (!node || node.children.length > 0 || !tokenOf(base.text, node)) return undefined;
    const span = expected.spanOf(node);
    const hasOffset = saved.some(({ op, end }) => op === 'offset' && end === node.end);
    return span && !hasOffset && nodeIn(expectedTree, span) === literal ? node : undefined;
  };
  const edits = changedLiterals(expectedTree, treeOf(diskText), path)?.map(([old, next]) => {
    const node = siteOf(old);
    return node && editOf(base, { op: 'set', node, value: signed(node, signed(next, tokenOf(diskText, next)!.value)) });
  });
  return edits?.every((edit) => edit !== undefined) ? edits : undefined;
}

function markupOf({ text, root }: Tree): string {
  const ends = [0, ...root.children.map(({ end }) => end)];
  return ends.map((end, index) => text.slice(end, root.children[index]?.start)).join('');
}
