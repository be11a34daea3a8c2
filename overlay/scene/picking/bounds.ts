import { BackSide, Box3, type Material, Matrix4, type Object3D, Vector3 } from 'three';
import { has, is } from '../flags.js';
import { geometryOf, posedVertex } from '../old-three.js';
import { geometryBox } from '../geometry-box.js';
import { hasInstance, instanceBox, instanceLimit, readInstance } from '../targets/instances.js';

type Filter = (object: Object3D) => boolean;

/** A posed mesh is measured at about this many of its vertices. */
const SKIN_SAMPLES = 1500;

const part = new Box3();
const point = new Vector3();
const instanceMatrix = new Matrix4();

/** The bounds of all that an object draws, with those of its visible children that count, in its own space. */
export function localBox(object: Object3D, counts: Filter, out: Box3): Box3 {
  addObject(object, counts, [new Matrix4()], 0, out.makeEmpty());
  return out;
}

/** Whether there is a visible mesh or sprite in an object, so that it can be seen and clicked without a marker. */
export function hasSurface(object: Object3D): boolean {
  if (!object.visible) return false;
  if ((has(object, 'isMesh') || has(object, 'isSprite')) && isPainted(object)) return true;
  for (let index = 0; index < object.children.length; index++) if (hasSurface(object.children[index]!)) return true;
  return false;
}

/** Whether an object's material puts anything on screen. */
export function isPainted(object: Object3D): boolean {
  const { material } = object as { material?: Material | Material[] };
  if (Array.isArray(material)) return true;
  return material !== undefined && material.visible && !(material.transparent && material.opacity === 0);
}

/** Whether an object is a backdrop such as a sky dome, which nothing stands on. */
export function isSeenFromInside(object: Object3D): boolean {
  return (object as { material?: Partial<Material> }).material?.side === BackSide;
}

function addObject(object: Object3D, counts: Filter, matrices: Matrix4[], depth: number, out: Box3): void {
  const matrix = matrices[depth]!;
  const geometry = geometryOf(object);
  const instances = instanceLimit(object);
  for (let instance = 0; instance < instances; instance++) {
    if (!hasInstance(object, instance)) continue;
    readInstance(object, instance, instanceMatrix).premultiply(matrix);
    out.union(instanceBox(object, instance, part).applyMatrix4(instanceMatrix));
  }
  if (is(object, 'isSkinnedMesh') && object.skeleton) {
    const count = geometryOf(object).attributes.position?.count ?? 0;
    for (let index = 0; index < count; index += Math.ceil(count / SKIN_SAMPLES)) {
      out.expandByPoint(posedVertex(object, index, point).applyMatrix4(matrix));
    }
  } else if (geometry && instances === 0) out.union(part.copy(geometryBox(geometry)).applyMatrix4(matrix));

  for (const child of object.children) {
    if (!child.visible || !counts(child)) continue;
    if (child.matrixAutoUpdate) child.updateMatrix();
    (matrices[depth + 1] ??= new Matrix4()).multiplyMatrices(matrix, child.matrix);
    addObject(child, counts, matrices, depth + 1, out);
  }
}
