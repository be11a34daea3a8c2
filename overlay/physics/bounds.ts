import { Box3, Matrix4, type Object3D, Vector3 } from 'three';
import { has } from '../scene/flags.js';
import { geometryBox } from '../scene/geometry-box.js';
import { geometryOf } from '../scene/old-three.js';
import { readInstance } from '../scene/targets/instances.js';
import { memoized, type Collider, type Solid } from './engine.js';

/** How much a collider has been scaled from the shape that the game gave it. */
export const scaleOf = memoized<Collider, Vector3, []>(() => new Vector3(1, 1, 1));

const ownBox = memoized((collider: Collider) => new Box3().setFromArray(collider.mesh?.vertices ?? collider.lines()));

/** The bounds of a solid's colliders in the world. */
export function boundsOf({ colliders }: Solid): Box3 {
  const bounds = new Box3();
  for (const collider of colliders)
    bounds.union(
      ownBox(collider)
        .clone()
        .applyMatrix4(collider.pose().scale(scaleOf(collider))),
    );
  return bounds;
}

/** Scales a collider by some more. False if its shape cannot be scaled. */
export function stretch(collider: Collider, by: Vector3): boolean {
  ownBox(collider);
  const scale = scaleOf(collider).clone().multiply(by);
  const isDone = collider.setScale(scale);
  if (isDone) scaleOf(collider).copy(scale);
  return isDone;
}

/** The matrix in the world of an object or an instance, as of the last update of the scene. */
export function worldMatrixOf(object: Object3D, instance?: number): Matrix4 {
  const matrix = new Matrix4().copy(object.matrixWorld);
  return instance === undefined ? matrix : matrix.multiply(readInstance(object, instance, new Matrix4()));
}

/** The extents of a mesh's geometry. They are 1 along an axis where it has none, and for any other object. */
export function extentsOf(object: Object3D): Vector3 {
  const size = new Vector3();
  if (has(object, 'isMesh')) geometryBox(geometryOf(object as never)).getSize(size);
  return size.fromArray(size.toArray().map((extent) => (extent > 1e-6 ? extent : 1)));
}

/** Whether two matrices show the same. */
export function isSameMatrix({ elements: a }: Matrix4, { elements: b }: Matrix4): boolean {
  return a.every((value, index) => Math.abs(value - b[index]!) < 1e-7 * (1 + Math.abs(value)));
}
