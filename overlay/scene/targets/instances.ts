import { type BatchedMesh, Box3, type InstancedMesh, type Matrix4, type Object3D, Sphere } from 'three';
import { geometryBox } from '../geometry-box.js';
import { is } from '../flags.js';
import { geometryOf } from '../old-three.js';

const box = new Box3();
const sphere = new Sphere();

/** Whether an `InstancedMesh` or a `BatchedMesh` has this instance now. */
export function hasInstance(object: Object3D, instance: number): boolean {
  if (is(object, 'isInstancedMesh')) return instance >= 0 && instance < object.count;
  if (!is(object, 'isBatchedMesh')) return false;
  try {
    // Older versions of three answer null or false for a deleted instance, and newer ones throw.
    return typeof object.getVisibleAt(instance) === 'boolean';
  } catch {
    return false;
  }
}

/** One more than the highest number that an instance of this object can have; 0 for other objects. */
export function instanceLimit(object: Object3D): number {
  if (is(object, 'isInstancedMesh')) return object.count;
  if (!is(object, 'isBatchedMesh')) return 0;
  return object.maxInstanceCount ?? (object as { maxGeometryCount?: number }).maxGeometryCount ?? 0;
}

/** An instance's matrix, relative to its mesh. `out` is left alone if the instance is gone. */
export function readInstance(object: Object3D, instance: number, out: Matrix4): Matrix4 {
  if (hasInstance(object, instance)) (object as InstancedMesh).getMatrixAt(instance, out);
  return out;
}

/** Moves an instance, and grows its mesh's bounds so that it is neither culled nor missed by rays. */
export function writeInstance(object: Object3D, instance: number, matrix: Matrix4): void {
  if (!hasInstance(object, instance)) return;
  const mesh = object as InstancedMesh | BatchedMesh;
  mesh.setMatrixAt(instance, matrix);
  if (is(mesh, 'isInstancedMesh')) {
    const { instanceMatrix } = mesh;
    if (instanceMatrix.updateRanges?.length > 0) instanceMatrix.addUpdateRange(instance * 16, 16);
    instanceMatrix.needsUpdate = true;
  }
  instanceBox(mesh, instance, box).applyMatrix4(matrix);
  mesh.boundingBox?.union(box);
  mesh.boundingSphere?.union(box.getBoundingSphere(sphere));
}

/** The bounds of an instance's geometry, before its matrix. */
export function instanceBox(object: Object3D, instance: number, out: Box3): Box3 {
  out.makeEmpty();
  if (is(object, 'isInstancedMesh')) return out.copy(geometryBox(geometryOf(object)));
  if (is(object, 'isBatchedMesh') && hasInstance(object, instance)) {
    // Before instances had a geometry id of their own, the two were the same number.
    object.getBoundingBoxAt(object.getGeometryIdAt?.(instance) ?? instance, out);
  }
  return out;
}
