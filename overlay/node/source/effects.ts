// Whether one run more or less of some code could change anything but what it makes.
import { CallGraph, isRunHere } from './call-graph.js';
import { headOf } from './identity.js';
import { lastName, Names } from './names.js';
import { isBuilt, namesIn, receiverOfEach, Run, targetOf } from './run.js';
import { childOf, descendants, isWithin, type SyntaxNode, type Tree } from './tree.js';

const SEEDED = 'it draws random numbers that may be seeded, so what is made after it would change';

/**
 * Why one run more or less of a function or a loop could change other things, if so. `othersWith` gives the trees of the
 * game's other files that hold a word.
 */
export function whyRunMatters(
  tree: Tree,
  scope: SyntaxNode,
  othersWith: (word: string) => readonly Tree[],
): string | undefined {
  const names = new Names(tree, othersWith);
  const run = new Run(scope, scope.label.includes('constructor') ? ['this'] : []);
  return whyItSets(names, run, false) ?? whyItsCallsMatter(names, run);
}

/** The same for the calls in a statement, a table row or a JSX element. */
export function whyCallsMatter(names: Names, unit: SyntaxNode): string | undefined {
  const run = new Run(unit, []);
  // A library may run any callback at once.
  const callees = descendants(unit).filter(({ field }) => field === 'callee');
  return callees.map((callee) => whyCallMatters(names, run, callee)).find(Boolean) ?? whyItsCallsMatter(names, run);
}

function whyItSets(names: Names, run: Run, isHelper: boolean): string | undefined {
  const assignment = run.nodes.find((node) => run.setsOthers(node) && !(isHelper && run.isCaching(node)));
  if (assignment) return `the code that makes it also sets ${names.textOf(targetOf(assignment))}`;
  const name = run.nodes.find(
    ({ type, label, field, parent }) =>
      type === 'String' &&
      field === 'right' &&
      lastName(childOf(parent, 'left'))?.label === 'name' &&
      names.isLookedUp(label),
  );
  if (name) return `other code names "${name.label}"`;
  const entry = run.nodes.find(
    (node) =>
      node.field === 'callee' &&
      childOf(node, 'property')?.label === 'set' &&
      childOf(node.parent, 'arguments')?.type === 'String' &&
      !run.owns(node) &&
      node.parent!.children.length > 2,
  );
  return entry && `the code that makes it also puts it in ${headOf(childOf(entry, 'object'))}`;
}

function whyItsCallsMatter(names: Names, first: Run): string | undefined {
  const graph = new CallGraph(names);
  const runs = [first];
  /** Each function that has been looked into, with the sets of parameters that were the caller's own. */
  const seen = new Map<SyntaxNode, Set<string>>();
  const whyFollowingMatters = (run: Run, callee: SyntaxNode): string | undefined => {
    for (const helper of graph.follow(callee)) {
      const given = givenTo(helper, callee, run);
      const known = seen.get(helper) ?? new Set();
      if (known.has(given.join())) continue;
      seen.set(helper, known.add(given.join()));
      runs.push(new Run(helper, given));
      const why = whyItSets(names, runs.at(-1)!, true);
      if (why) return why;
    }
    return undefined;
  };
  // A later call may pass another function to a helper that has been looked into already.
  for (let size = -1; size !== graph.size;) {
    size = graph.size;
    for (const run of runs)
      for (const callee of run.nodes.filter(isRunHere)) {
        const why = whyCallMatters(names, run, callee) ?? whyFollowingMatters(run, callee);
        if (why) return why;
      }
  }
  return undefined;
}

function whyCallMatters(names: Names, run: Run, callee: SyntaxNode): string | undefined {
  return isSeededChance(names, callee) ? SEEDED : whyListMatters(names, run, callee);
}

/** The names by which a function knows what its caller has made. */
function givenTo(helper: SyntaxNode, callee: SyntaxNode, caller: Run): string[] {
  const params = helper.children.filter(({ field }) => field === 'params');
  const items = receiverOfEach(callee);
  if (items) return caller.isMade(items) ? params.flatMap(namesIn) : [];
  const call = callee.parent!;
  const args = call.children.filter(({ field }) => field === 'arguments');
  const isSpread = args.some(({ type }) => type === 'SpreadElement');
  const own = params.filter((param, index) => {
    const [name, fallback] = [childOf(param, 'left') ?? param, childOf(param, 'right')];
    if (isSpread || name.type !== 'Identifier') return false;
    return args[index] ? caller.isMade(args[index]) : !fallback || isBuilt(fallback);
  });
  const receiver = childOf(callee, 'object');
  const isThisMade = call.type === 'NewExpression' || callee.type === 'Super' || (receiver && caller.isMade(receiver));
  return [...own.flatMap(namesIn), ...(isThisMade ? ['this'] : [])];
}

/** A function that is named for chance counts as seeded, unless it is seen to use `Math.random`. */
function isSeededChance(names: Names, callee: SyntaxNode): boolean {
  const name = headOf(callee);
  const isUnseeded = (definition: SyntaxNode): boolean =>
    descendants(definition).some((node) => node.field === 'callee' && headOf(node) === 'Math.random');
  if (!/(^|\.)(p?rng|rnd|rand(om)?|seeded\w*)(\.\w+)?$/i.test(name) || name.includes('Math')) return false;
  const definitions = names.functionsOf(callee);
  return definitions.length === 0 || !definitions.every(isUnseeded);
}

/** Why it matters to other code that a call puts something into a list or a group, or takes from one. */
function whyListMatters(names: Names, run: Run, callee: SyntaxNode): string | undefined {
  const list = childOf(callee, 'object');
  if (!list) return undefined;
  const name = lastName(list)!.label;
  switch (childOf(callee, 'property')?.label) {
    case 'push':
      return isOrderUsed(names, run, list) ? `it goes into ${name}, whose items are used by their index` : undefined;
    case 'add':
      return !run.owns(callee) && names.isIndexed('children', name)
        ? `it goes into ${name}, whose children are used by their index`
        : undefined;
    case 'pop':
    case 'shift':
      return run.owns(callee) ? undefined : `the code that makes it also takes from ${name}`;
    default:
      return undefined;
  }
}

// After `platforms.push(mesh)`, `platforms[3]` may be any object that is made later.
function isOrderUsed(names: Names, run: Run, list: SyntaxNode): boolean {
  const name = lastName(list)!.label;
  const isFresh = (value: SyntaxNode): boolean =>
    value.type === 'ArrayExpression' && value.field === 'init' && isWithin(value, run.scope);
  const isCounted = run.nodes.some(
    (node) => node.label === 'length' && lastName(childOf(node.parent, 'object'))?.label === name,
  );
  return (isCounted || names.isIndexed(name)) && !(list.type === 'Identifier' && names.valuesOf(name).some(isFresh));
}
