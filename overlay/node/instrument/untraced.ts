import type { Context } from './context.js';
import type { Facts } from './scopes.js';

/** Whether code lies in a static block, a namespace, an enum or a function with `eval`, which all stay as they are. */
function isUntraced({ node, outer, usesEval }: Facts): boolean {
  if (!outer) return false;
  return usesEval || node.type === 'StaticBlock' || node.type.startsWith('TS') || isUntraced(outer);
}

/** The hook that names the top-level variables which untraced code reads, if there are any. */
export function noteUntracedReads(cx: Context): string[] {
  const untraced = new Set([...cx.scopes.facts.values()].filter(isUntraced));
  const refs = new Set<number>();
  for (const [id, { facts }] of untraced.size > 0 ? cx.scopes.uses : []) {
    const variable = cx.variableOf(id)!;
    const isData = variable.kind !== 'definition' && variable.kind !== 'enum';
    if (untraced.has(facts) && isData && variable.scope.owner === cx.scopes.top.owner) refs.add(cx.ref(variable));
  }
  return refs.size > 0 ? [cx.hook('expose', ...refs)] : [];
}
