// The runtime works on nodes, which are three's objects and stand-ins for instances. These join them to the editor.
import type { Object3D } from 'three';
import { factOf, NAME } from '../../../src/world/overrides/facts.js';
import { newInstance } from '../../../src/world/overrides/instances.js';
import { BUILT, INSTANCE, KEPT, keptOn, type GameNode } from '../../../src/world/overrides/nodes.js';
import { readInstance } from '../../scene/targets/instances.js';

/** Where x, y and z stand among a node's facts. */
export const AXES = [1, 2, 3] as const;

/** A set of axes is bits: 1 for x, 2 for y and 4 for z. */
export const ALL_AXES = 7;

/** An object as a node. */
export function asNode(object: Object3D): GameNode {
  return object as unknown as GameNode;
}

/** A node as the object that it is. An instance has only the `matrix` and `visible` of one. */
export function asObject(node: GameNode): Object3D {
  return node as unknown as Object3D;
}

export function isInstance(node: GameNode): boolean {
  return node.type === INSTANCE;
}

/** The node of an object, or of one of its instances. */
export function nodeAt(object: Object3D, instance: number | undefined): GameNode {
  const mesh = asNode(object);
  if (instance === undefined) return mesh;
  const node = (keptOn(mesh)[instance] ??= newInstance(mesh, instance));
  if (node.visible) readInstance(object, instance, asObject(node).matrix);
  return node;
}

/** The nodes of a mesh's instances that have been edited or overridden. */
export function editedInstancesOf(mesh: GameNode): GameNode[] {
  return Object.entries(mesh[KEPT] ?? {}).flatMap(([key, node]) => (node?.[BUILT] && key === `${node.id}` ? node : []));
}

/** The parent that the game gave a node. It is not to be asked of one that the overrides made. */
export function builtParentOf(node: GameNode): GameNode | undefined {
  return (node[BUILT]?.[1] || node.parent) ?? undefined;
}

/** Where the game put a node. */
export function builtPlaceOf(node: GameNode): number[] {
  return AXES.map((axis) => factOf(node, axis) as number);
}

/** The name that the game gave a node. */
export function builtNameOf(node: GameNode): string {
  return (factOf(node, NAME) as string | undefined) ?? '';
}

/** Where a node is now. */
export function placeOf(node: GameNode): number[] {
  if (!node.matrixAutoUpdate) return node.matrix.elements.slice(12, 15);
  return [node.position.x, node.position.y, node.position.z];
}
