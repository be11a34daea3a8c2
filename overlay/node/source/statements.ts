import { settersOf } from './assignments.js';
import type { Rewrite } from './render.js';
import { descendants, type SyntaxNode, type Tree } from './tree.js';

/**
 * Throws unless a text has all the statements that its rewrites should leave. Where semicolons are left out, a copy or
 * a removal could join two, and the text would still parse.
 */
export function checkStatements(before: Tree, rewrites: readonly Rewrite[], after: Tree): void {
  const isStatement = ({ field, isListed }: SyntaxNode): boolean => field === 'body' && isListed;
  const countIn = (node: SyntaxNode, scope: string | undefined): number => {
    const own = rewrites.filter(({ copy }) => copy === scope);
    const removed = new Set(own.filter(({ op }) => op === 'remove').map((rewrite) => rewrite.node));
    const copies = own.flatMap((rewrite) => (rewrite.op === 'copy' ? rewrite : []));
    const count = (at: SyntaxNode): number =>
      copies.reduce((sum, copy) => sum + (copy.node === at ? countIn(at, copy.id) : 0), 0) +
      (removed.has(at) ? 0 : at.children.reduce((sum, child) => sum + count(child), Number(isStatement(at))));
    return count(node);
  };
  const [least, found] = [countIn(before.root, undefined), descendants(after.root).filter(isStatement).length];
  const inserted = rewrites.filter(({ op, node }) => op === 'insert' && isStatement(node)).length;
  const assigned = settersOf(rewrites.filter((it) => it.op === 'assign')).filter(({ node }) =>
    isStatement(node),
  ).length;
  if (found < least + inserted + assigned)
    throw new Error('the edit would join two statements; end them with semicolons');
}
