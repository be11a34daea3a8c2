import { factOf, isTyped, KEY_PART, NAME, stepOf } from './facts.js';
import { instancesOf } from './instances.js';
import { BUILT, INSTANCE, type GameNode } from './nodes.js';

/** Nodes by what is said of them. */
export type Index = Map<string, GameNode[]>;

/** Only the first children and instances of a parent give marks, which bounds the cost in a large scene. */
const MAX_MARKED = 999;

/** The children and the first instances that the game gave a parent. `extra` are looked through for more. */
export function childrenOf(parent: GameNode, extra: readonly GameNode[], instances = 0): GameNode[] {
  return parent.children
    .concat(extra, instancesOf(parent, instances))
    .filter((node) => !node[BUILT]?.[2] && (node[BUILT]?.[1] ?? parent) === parent);
}

/** A parent's children, or its instances, by their steps in a path that is like `pattern`. */
export function indexSteps(parent: GameNode, extra: readonly GameNode[], pattern: readonly string[]): Index {
  const index: Index = new Map();
  for (const node of childrenOf(parent, extra, pattern[0] === INSTANCE ? Infinity : 0))
    addTo(index, stepOf(node, pattern), node);
  return index;
}

/**
 * The objects at the end of a path. It starts with a key, whose objects `locate` gives. Each further step is facts
 * that children must have, `..` for the parent, `2/3` for the second of exactly three, or `1` for any one.
 */
export function followPath(
  path: string,
  locate: (key: string) => GameNode[],
  indexes: Record<string, Index>,
  extra: readonly GameNode[],
): GameNode[] {
  const [key, ...steps] = path.split(' > ');
  return steps.reduce((nodes, step) => {
    const pattern = step.split(', ');
    const [nth, count = nodes.length] = step.split('/').map(Number);
    if (nth) return nodes.length === count ? nodes.sort((a, b) => a.id - b.id).slice(nth - 1, nth) : [];
    const shape = pattern.map((part) => part === '*' || part === INSTANCE).join();
    return nodes.flatMap((node) =>
      step === '..' ? node.parent! : ((indexes[node.id + shape] ??= indexSteps(node, extra, pattern)).get(step) ?? []),
    );
  }, locate(key!));
}

/** All objects by their keys of version 1: the names of their named ancestors, then their own name or place. */
export function indexKeys(parent: GameNode, extra: readonly GameNode[], index: Index = new Map(), prefix = ''): Index {
  for (const node of childrenOf(parent, extra)) {
    const key = prefix + factOf(node, KEY_PART);
    addTo(index, key, node);
    indexKeys(node, extra, index, factOf(node, NAME) ? `${key}/` : prefix);
  }
  return index;
}

/** All that stands in a typed place, by a short hash of what and where it is. A level is known by a sample of these. */
export function indexMarks(parent: GameNode, extra: readonly GameNode[], index: Index = new Map(), above = 0): Index {
  for (const node of childrenOf(parent, extra, MAX_MARKED).slice(0, MAX_MARKED)) {
    if (![1, 2, 3].every((axis) => isTyped(factOf(node, axis)))) continue;
    let hash = above;
    for (const letter of stepOf(node, [0, 1, 2, 3])) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x9e3779b1);
    addTo(index, (hash >>> 12).toString(36), node);
    indexMarks(node, extra, index, hash);
  }
  return index;
}

/**
 * Compares a level, which is its number of marks and then a sample of them, with the marks of a scene. Gives 1 if it
 * is that level, -1 if it is another, and 0 if too little of it is there to say.
 */
export function fitOf(level: string, marks: Index): number {
  const [total, ...sample] = level.split(' ');
  const present = sample.filter((mark) => marks.has(mark)).length;
  // What is only missing or only new is loaded late or spawned. In another level, things are replaced.
  const replaced = sample.length - present - Math.max(0, +total! - marks.size);
  return replaced * 4 > present ? -1 : +(present * 2 > sample.length);
}

function addTo(index: Index, key: string, node: GameNode): void {
  if (!index.get(key)?.push(node)) index.set(key, [node]);
}
