// The words in which a path describes an object. Stored paths hold them, so they must never change.
import { BUILT, type GameNode } from './nodes.js';

interface Drawn extends GameNode {
  readonly geometry?: { type: string; parameters?: object; attributes?: { position?: { count: number } } };
  readonly material?: { color?: { getHexString?(): string } };
}

/** A step of a path lists facts in this order: kind, x, y, z, name, colour and number of children. */
export const KIND = 0;
export const NAME = 4;
export const COLOR = 5;
export const PARTS = 6;
/** One more fact, which no step lists: an object's own part of a key of version 1. */
export const KEY_PART = 7;

const FACTS: readonly ((node: Drawn) => string | number)[] = [
  kindOf,
  ...(['x', 'y', 'z'] as const).map(
    (axis, index) => (node: Drawn) =>
      (node.matrixAutoUpdate ? node.position[axis] : node.matrix?.elements[12 + index]) as number,
  ),
  (node) => node.name,
  (node) => node.material?.color?.getHexString?.() as string,
  (node) => node.children.length,
  ({ name, type, position: at }) =>
    name || `${type}@${at && [at.x, at.y, at.z].map((part) => +part.toFixed(3)).join()}`,
];

/** One fact about a node as the game built it. */
export function factOf(node: GameNode, index: number): string | number {
  return node[BUILT]?.[0][index] ?? FACTS[index]!(node);
}

/** Keeps a node's facts and parent as they are, whatever overrides follow. */
export function pin(
  node: GameNode,
  parent: GameNode | false | null | undefined = node.parent,
  isMade?: boolean,
): GameNode {
  node[BUILT] ??= [FACTS.map((fact) => fact(node)), parent, isMade];
  return node;
}

/** A node as a step of a path that is like `pattern`: as many facts, and `*` in the same places. */
export function stepOf(node: GameNode, pattern: readonly unknown[]): string {
  return pattern.map((part, index) => (part === '*' ? part : rounded(factOf(node, index)))).join(', ');
}

/** A number to the three decimals that a path holds. Text stays as it is. */
export function rounded<Fact>(fact: Fact): Fact {
  return typeof fact === 'number' ? ((Math.round(fact * 1000) / 1000) as Fact) : fact;
}

/** Whether a number looks as if someone typed it. One that was computed may come from chance or from the clock. */
export function isTyped(value: unknown): boolean {
  return value === rounded(value) || value === Math.fround(rounded(value as number));
}

/** What sort of thing a node is: `Group`, `Box 2x1x2`, or for a model's mesh its number of vertices, `Mesh 512`. */
function kindOf({ type, geometry }: Drawn): string {
  const sizes = Object.values<unknown>({ ...geometry?.parameters })
    .filter(Number.isFinite)
    .slice(0, 3);
  const spelled = sizes.map((size) => (isTyped(size) ? size : '?')).join('x');
  if (!geometry) return type;
  return spelled
    ? geometry.type.replace(/(Buffer)?Geometry/, ' ') + spelled
    : `${type} ${geometry.attributes?.position?.count}`;
}
