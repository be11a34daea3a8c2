import {
  type BatchedMesh,
  Box3,
  type InstancedMesh,
  type BufferAttribute,
  Matrix4,
  type Object3D,
  Sphere,
  Vector3,
} from 'three';
import { geometryBox } from '../geometry-box.js';
import { is } from '../flags.js';
import { geometryOf } from '../old-three.js';

const ZERO = new Vector3();

const scratch = new Matrix4();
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

/** Whether an instance is drawn: it is there, and neither switched off nor shrunk to nothing. */
export function isInstanceShown(object: Object3D, instance: number): boolean {
  if (!hasInstance(object, instance)) return false;
  if (is(object, 'isBatchedMesh')) return object.getVisibleAt(instance);
  const { array } = (object as InstancedMesh).instanceMatrix;
  for (let at = instance * 16; at < instance * 16 + 11; at++) if (array[at] !== 0) return true;
  return false;
}

/** Draws an instance at `matrix`, or stops drawing it. An `InstancedMesh` can only shrink one to nothing. */
export function showInstance(object: Object3D, instance: number, isShown: boolean, matrix: Matrix4): void {
  const isBatch = is(object, 'isBatchedMesh');
  if (isBatch && hasInstance(object, instance)) object.setVisibleAt(instance, isShown);
  scratch.copy(matrix);
  if (!isShown && !isBatch) scratch.scale(ZERO);
  // If the game shrank it, its rotation and scale are not known.
  else if (isShown && matrix.getMaxScaleOnAxis() === 0) scratch.identity().copyPosition(matrix);
  writeInstance(object, instance, scratch);
}

/** Why a mesh cannot take one more instance, if it cannot. */
export function whyNoRoom(object: Object3D): string | undefined {
  let [used, room] = [0, 0];
  if (is(object, 'isInstancedMesh')) {
    used = object.count;
    room = Math.min(...perInstance(object).map(({ count }) => count), object.morphTexture ? 0 : Infinity);
  } else if ('addInstance' in object) {
    room = instanceLimit(object);
    for (let index = 0; index < room; index++) if (hasInstance(object, index)) used++;
  }
  return used < room ? undefined : 'Its mesh has no room for another instance. Give it a larger count in code';
}

/** Adds an instance that looks like `source` and is not drawn yet, and gives its index. */
export function addInstance(object: Object3D, source: number): number {
  if (is(object, 'isBatchedMesh')) {
    const added = object.addInstance(object.getGeometryIdAt(source));
    const colors = (object as { _colorsTexture?: { image: { data: Float32Array }; needsUpdate: boolean } })
      ._colorsTexture;
    colors?.image.data.copyWithin(added * 4, source * 4, source * 4 + 4);
    if (colors) colors.needsUpdate = true;
    object.setVisibleAt(added, false);
    return added;
  }
  const mesh = object as InstancedMesh;
  const added = mesh.count++;
  for (const attribute of perInstance(mesh)) {
    attribute.copyAt(added, attribute, source).needsUpdate = true;
    if (attribute.updateRanges?.length > 0) attribute.addUpdateRange(added * attribute.itemSize, attribute.itemSize);
  }
  showInstance(mesh, added, false, readInstance(mesh, added, new Matrix4()));
  return added;
}

/** Frees the slot of an instance that `addInstance` made, unless that would shift another. */
export function takeBackInstance(object: Object3D, instance: number): void {
  if (is(object, 'isInstancedMesh') && instance === object.count - 1) object.count--;
  else if (is(object, 'isBatchedMesh') && hasInstance(object, instance)) object.deleteInstance?.(instance);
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

/** The buffers that hold something for each instance. */
function perInstance(mesh: InstancedMesh): BufferAttribute[] {
  const own = Object.values(geometryOf(mesh).attributes).filter(
    (attribute) => 'meshPerAttribute' in attribute && attribute.meshPerAttribute === 1,
  );
  return [mesh.instanceMatrix, ...(mesh.instanceColor ? [mesh.instanceColor] : []), ...(own as BufferAttribute[])];
}
