import type { Object3D } from 'three';
import { is, isWithin } from '../flags.js';

/**
 * The lowest object that holds all the bones of a skinned mesh whose own transform has no effect. That is so in glTF,
 * where the bones lie beside the mesh and alone say where it is drawn.
 */
export function skeletonRootOf(object: Object3D): Object3D | undefined {
  if (!is(object, 'isSkinnedMesh') || object.bindMode === 'detached') return undefined;
  const bones = object.skeleton?.bones ?? [];
  let root: Object3D | null | undefined = bones[0];
  for (let index = 1; index < bones.length; index++) while (root && !isWithin(bones[index], root)) root = root.parent;
  return root && !isWithin(root, object) ? root : undefined;
}
