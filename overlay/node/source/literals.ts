import { leafKey } from './identity.js';
import { Matcher } from './match.js';
import type { SyntaxNode, Tree } from './tree.js';
import { tokenOf } from './values.js';

/** A literal in two versions of a file. */
export type LiteralChange = readonly [before: SyntaxNode, after: SyntaxNode];

/** The literals that have another value, if nothing else differs but comments and formatting. */
export function changedLiterals(before: Tree, after: Tree, isHtml: boolean): LiteralChange[] | undefined {
  if (isHtml && markupOf(before) !== markupOf(after)) return undefined;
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

function markupOf({ text, root }: Tree): string {
  const ends = [0, ...root.children.map(({ end }) => end)];
  return ends.map((end, index) => text.slice(end, root.children[index]?.start)).join('');
}
