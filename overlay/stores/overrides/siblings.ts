import { factOf, KIND, NAME, rounded } from '../../../src/world/overrides/facts.js';
import { BUILT, type GameNode } from '../../../src/world/overrides/nodes.js';
import { childrenOf } from '../../../src/world/overrides/survey.js';
import { isStableName } from './names.js';
import { ALL_AXES, builtNameOf, builtParentOf, builtPlaceOf, isInstance } from './nodes.js';

/** After this many searches among the children of one parent, an index of them is cheaper. */
const FEW_SEARCHES = 4;
/** So many children are tried before all are listed, since one of a node's kind is among them as a rule. */
const FEW_CHILDREN = 16;

/**
 * Finds the nodes that one step of a path would take for one another, as the runtime does, but without spelling each
 * out. It keeps its answers, so it is for one moment only.
 */
export class Siblings {
  readonly #children = new Map<GameNode, GameNode[]>();
  /** By parent and by the axes that are left open: the children by a hash of their places, or a count of searches. */
  readonly #indexes = new Map<GameNode, (Map<number, GameNode[]> | number | undefined)[]>();
  readonly #names = new Map<GameNode, Map<string, number>>();

  /** `displaced` are the game's objects that have been deleted or given another parent. */
  constructor(private readonly displaced: readonly GameNode[]) {}

  /** The children that the game gave a parent, wherever they are now. */
  childrenOf(parent: GameNode): GameNode[] {
    if (!this.#children.has(parent)) this.#children.set(parent, childrenOf(parent, this.displaced));
    return this.#children.get(parent)!;
  }

  /** The children of a parent that have a node's kind, its name if that is stable, and its place but for some axes. */
  alike(parent: GameNode, node: GameNode, openAxes: number): GameNode[] {
    const place = builtPlaceOf(node).map(rounded);
    const isAlike = (other: GameNode): boolean =>
      other === node || (isAt(other, place, openAxes) && isKin(node, other));
    if (!this.#indexes.has(parent)) this.#indexes.set(parent, []);
    const indexes = this.#indexes.get(parent)!;
    const slot = isInstance(node) ? openAxes + ALL_AXES + 1 : openAxes;
    let index = indexes[slot] ?? 0;
    if (typeof index === 'number') {
      const nodes = isInstance(node) ? childrenOf(parent, [], Infinity) : this.childrenOf(parent);
      indexes[slot] = index + 1;
      if (index < FEW_SEARCHES) return nodes.filter(isAlike);
      index = indexes[slot] = indexByPlace(nodes, openAxes);
    }
    return index.get(hashOfPlace(node, openAxes))?.filter(isAlike) ?? [];
  }

  /** Whether a node has a sibling of its kind and name. */
  hasKin(node: GameNode): boolean {
    const parent = builtParentOf(node)!;
    if (isInstance(node)) return ((parent.instanceCount ?? parent.count) as number) > 1;
    for (const other of parent.children.slice(0, FEW_CHILDREN)) {
      if (other !== node && !other[BUILT]?.[2] && builtParentOf(other) === parent && isKin(node, other)) return true;
    }
    return this.alike(parent, node, ALL_AXES).length > 1;
  }

  /** Whether another object has the same key of version 1 as the last of a line of nodes. */
  hasNamesake(line: readonly GameNode[]): boolean {
    const named = line.filter(builtNameOf);
    return named.some((node, index) => {
      const above = named[index - 1] ?? builtParentOf(line[0]!)!;
      return this.#namesUnder(above).get(builtNameOf(node)) !== 1;
    });
  }

  /** How often each name is found under a node, looking through objects that have none. */
  #namesUnder(root: GameNode): Map<string, number> {
    if (this.#names.has(root)) return this.#names.get(root)!;
    const counts = new Map<string, number>();
    const visit = (parent: GameNode): void => {
      for (const node of childrenOf(parent, this.displaced)) {
        const name = builtNameOf(node);
        if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
        else visit(node);
      }
    };
    visit(root);
    this.#names.set(root, counts);
    return counts;
  }
}

function isKin(node: GameNode, other: GameNode): boolean {
  const name = builtNameOf(node);
  if (name !== factOf(other, NAME) && isStableName(name)) return false;
  const isSameShape = node.geometry === other.geometry && node.type === other.type && !node[BUILT] && !other[BUILT];
  return isSameShape || factOf(node, KIND) === factOf(other, KIND);
}

// These two are plain loops, since they run for each of 100,000 siblings.
function isAt(node: GameNode, place: readonly number[], openAxes: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (!(openAxes & (1 << axis)) && Math.round(+factOf(node, axis + 1) * 1000) / 1000 !== place[axis]) return false;
  }
  return true;
}

function hashOfPlace(node: GameNode, openAxes: number): number {
  let hash = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (!(openAxes & (1 << axis))) hash = (Math.imul(hash, 92_821) + Math.round(+factOf(node, axis + 1) * 1000)) | 0;
  }
  return hash;
}

function indexByPlace(nodes: readonly GameNode[], openAxes: number): Map<number, GameNode[]> {
  const index = new Map<number, GameNode[]>();
  for (const node of nodes) {
    const hash = hashOfPlace(node, openAxes);
    if (!index.get(hash)?.push(node)) index.set(hash, [node]);
  }
  return index;
}
