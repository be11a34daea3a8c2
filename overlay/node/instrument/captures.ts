import type * as t from '@babel/types';
import type { Facts, Scopes, Variable } from './scopes.js';

/**
 * Marks the variables that may be read after their own function has ended or paused. A local helper that is only ever
 * called ends with that function, so what it alone captures need not be kept for a live change.
 */
export function markOutliving({ top, variables, facts, definitions, uses }: Scopes): void {
  const helpers = new Map<t.Node, Variable>();
  for (const [id, node] of definitions) {
    const variable = variables.get(id)!;
    // A name with a capital may be a tag in JSX, which is not among the uses.
    if (variable.scope.facts !== top.facts && !variable.isReassigned && /^[a-z]/.test(id.name) && !isResumable(node))
      helpers.set(node, variable);
  }
  const candidates = new Set(helpers.values());
  const callees = new Set([...facts.values()].flatMap((own) => own.callees));
  const handedOn = new Set<Variable>();
  const captures: [Variable, from: Facts][] = [];
  for (const [id, { facts: from, owner }] of uses) {
    const variable = variables.get(id)!;
    if (candidates.has(variable) && !callees.has(id)) handedOn.add(variable);
    const own = variable.scope.facts;
    // A loop that yields or awaits may be the game's own, and goes on reading what was set before it.
    if (own === from && (owner === variable.scope.owner || !isResumable(own.node))) continue;
    if (own === top.facts || own.usesEval || isResumable(own.node)) variable.isOutliving = true;
    else captures.push([variable, from]);
  }
  const staysLocal = ({ node, outer }: Facts): boolean => {
    const helper = helpers.get(node);
    return helper !== undefined && !handedOn.has(helper) && !helper.isOutliving && !outer!.usesEval;
  };
  // A helper that an outliving closure calls outlives too, so this goes on until nothing more is marked.
  for (let isMarking = true; isMarking;) {
    isMarking = false;
    for (const [variable, from] of captures)
      for (let at = from; !variable.isOutliving && at !== variable.scope.facts; at = at.outer!)
        if (!staysLocal(at)) isMarking = variable.isOutliving = true;
  }
}

const isResumable = (node: t.Node): boolean =>
  ('async' in node && node.async === true) || ('generator' in node && node.generator === true);
