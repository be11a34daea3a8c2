// Finds what a loader made of a file by looking at the scene. A doubt means no match, since edits would go to that file.
import type { Object3D } from 'three';
import type { LoadedGltf } from './types.js';

interface GltfNode {
  readonly name?: string;
  readonly translation?: readonly number[];
  readonly matrix?: readonly number[];
  readonly children?: readonly number[];
}

/** What is read of a glTF file, or of three.js JSON. */
export interface ModelJson {
  readonly scene?: number;
  readonly scenes?: readonly { readonly nodes?: readonly number[] }[];
  readonly nodes?: readonly GltfNode[];
  readonly object?: { readonly uuid?: string };
}

/** A file's objects in the scene, and what `bindAll` takes for them. */
export interface Recognised {
  readonly root: Object3D;
  readonly loaded: Object3D | LoadedGltf;
}

/** The one place in a scene where a file's objects are, if there is just one. */
export function recognise(
  { scene: shown = 0, scenes, nodes, object }: ModelJson,
  scene: Object3D,
): Recognised | undefined {
  const tops =
    Array.isArray(scenes) && Array.isArray(nodes) ? (scenes as ModelJson['scenes'])![shown]?.nodes : undefined;
  const found: Recognised[] = [];
  // A copy whose parts the game has moved is still a copy, which an edit of the file would change too.
  let copies = 0;
  if (!tops?.length && !object?.uuid) return undefined;
  scene.traverse((root) => {
    const objects = new Map<number, Object3D>();
    if (tops ? !pairChildren(nodes!, tops, root, objects) : root.uuid !== object!.uuid) return;
    copies++;
    if (!tops) return void found.push({ root, loaded: root });
    const isAsStored =
      objects.size === nodes!.length && [...objects].every(([index, made]) => isAt(nodes![index]!, made));
    const parser = { getDependency: (_: string, index: number) => Promise.resolve(objects.get(index)) };
    if (isAsStored) found.push({ root, loaded: { parser } });
  });
  return copies === 1 ? found[0] : undefined;
}

/** GLTFLoader keeps a node's own name in `userData`, and gives none to the parts of a mesh. */
function pairChildren(
  nodes: readonly GltfNode[],
  indexes: readonly number[],
  parent: Object3D,
  objects: Map<number, Object3D>,
): boolean {
  const named = parent.children.filter(({ userData }) => userData.name !== undefined);
  if (named.length !== indexes.length) return false;
  return indexes.every((index) => {
    const [child, twin] = named.filter(({ userData }) => userData.name === nodes[index]?.name);
    if (!child || twin || objects.has(index)) return false;
    objects.set(index, child);
    return pairChildren(nodes, nodes[index]!.children ?? [], child, objects);
  });
}

function isAt({ translation, matrix }: GltfNode, { position }: Object3D): boolean {
  const stored = matrix?.slice(12, 15) ?? translation ?? [0, 0, 0];
  return position.toArray().every((part, axis) => Math.abs(part - stored[axis]!) < 1e-6);
}
