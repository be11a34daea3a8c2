import type { Object3D } from 'three';
import type { Fields } from '../../../src/world/types.js';
import { isPlainObject } from '../../../src/world/values.js';
import { pivotOf } from '../../scene/targets/matrix-pose.js';
import { GltfNames } from './gltf-names.js';
import { showChanges } from './live-values.js';
import type { Loaded, Loader } from './loader.js';
import type { LoadedGltf } from './types.js';

/** The parts of GLTFLoader's result that are read where they exist. */
interface WholeGltf extends LoadedGltf {
  readonly scene?: Object3D;
  readonly scenes?: readonly Object3D[];
  readonly parser: LoadedGltf['parser'] & {
    readonly json?: { readonly scenes?: readonly { readonly name?: string; readonly nodes?: readonly number[] }[] };
  };
}

const namesOfNode = new WeakMap<object, GltfNames>();

/** glTF, as GLTFLoader reads it. */
export const GLTF_LOADER: Loader = {
  async pair(loaded, entities, label) {
    if (!('parser' in loaded)) throw new TypeError(`${label}: bindAll takes GLTFLoader's whole result`);
    const gltf = loaded as WholeGltf;
    const nodeAt = async (index: number): Promise<Object3D> =>
      (await gltf.parser.getDependency('node', index)) as Object3D;
    const nodes = await Promise.all(entities.map(({ id }) => nodeAt(Number(id.split('/')[2]))));
    const clones = await clonesOf(gltf, nodeAt);
    const everyObject = nodes.flatMap((node) => [node, ...(clones.get(node) ?? [])]);
    const names = new GltfNames(gltf.scenes ?? [], nodes, clones);
    for (const object of everyObject) namesOfNode.set(object, names);
    return nodes.map((node, index): Loaded => {
      const objects = [node, ...(clones.get(node) ?? [])];
      const isInDefaultScene = (object: Object3D): number => Number(gltf.scene?.getObjectById(object.id) !== undefined);
      return [entities[index]!.id, objects.sort((a, b) => isInDefaultScene(b) - isInDefaultScene(a))];
    });
  },

  show(live, before, after) {
    const extrasOf = ({ extras }: Fields): Fields => (isPlainObject(extras) ? extras : {});
    if (before.name !== after.name) {
      const names = namesOfNode.get(live) ?? new GltfNames([], [live as Object3D], new Map());
      names.rename(live as Object3D, typeof after.name === 'string' ? after.name : '');
    }
    showChanges(live.userData, extrasOf(before), extrasOf(after), true);
  },

  // A node with `extras.pivot` stores the position of its pivot.
  offsetOf: (object) => pivotOf(object)?.clone().negate().toArray(),

  fieldOf: (path) =>
    path === 'name' ? path : path.startsWith('userData.') ? path.replace('userData', 'extras') : undefined,
};

// An object has one parent, so the loader gives each further scene that lists a node a clone of it, with its children.
async function clonesOf(
  { scenes = [], parser }: WholeGltf,
  nodeAt: (index: number) => Promise<Object3D>,
): Promise<Map<Object3D, Object3D[]>> {
  const clones = new Map<Object3D, Object3D[]>();
  function pair(original: Object3D, clone: Object3D | undefined): void {
    if (clone?.name !== original.name || clone.type !== original.type) return;
    clones.set(original, [...(clones.get(original) ?? []), clone]);
    original.children.forEach((child, index) => pair(child, clone.children[index]));
  }
  for (const [index, scene] of scenes.length > 1 ? scenes.entries() : []) {
    const originals = await Promise.all((parser.json?.scenes?.[index]?.nodes ?? []).map(nodeAt));
    const isOriginal = new Set(originals);
    originals.forEach((original, at) => {
      if (original.parent === scene) return;
      // The game may have taken children out of the scene already, which leaves only their names to go by.
      const namesakes = scene.children.filter((child) => child.name === original.name && !isOriginal.has(child));
      const isInOrder = scene.children.length === originals.length && namesakes.includes(scene.children[at]!);
      pair(
        original,
        isInOrder ? scene.children[at] : namesakes.length === 1 && original.name ? namesakes[0] : undefined,
      );
    });
  }
  return clones;
}
