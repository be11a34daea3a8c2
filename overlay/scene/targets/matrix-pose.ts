import { Euler, Matrix4, type Object3D, Quaternion, Vector3 } from 'three';
import { nearestEuler, withoutNoise } from '../../../src/handles/motion.js';
import type { Fields, Pose } from '../../../src/world/types.js';
import { same } from '../../../src/world/values.js';

const REST: Pose = { position: [0, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] };

const matrix = new Matrix4();
const position = new Vector3();
const quaternion = new Quaternion();
const scale = new Vector3();
const euler = new Euler();

/** The matrix of a pose. */
export function composePose(pose: Pose, out: Matrix4): Matrix4 {
  quaternion.setFromEuler(euler.set(pose.rotation[0], pose.rotation[1], pose.rotation[2], 'XYZ'));
  return out.compose(position.fromArray(pose.position), quaternion, scale.fromArray(pose.scale));
}

/** The pose of a matrix, in the signs and angles nearest to `near`: a mirror in Y stays in Y. Shear is dropped. */
export function decomposePose(source: Matrix4, near: Pose = REST): Pose {
  const signs = near.scale.map((part) => (part < 0 ? -1 : 1));
  if (signs[0]! * signs[1]! * signs[2]! < 0 !== source.determinant() < 0) signs[Math.max(0, signs.indexOf(-1))]! *= -1;
  scale.setFromMatrixScale(source).multiply(position.fromArray(signs));
  const { x, y, z } = scale;
  const isFlat = x * y * z === 0;
  quaternion.setFromRotationMatrix(matrix.copy(source).scale(position.set(1 / x, 1 / y, 1 / z))).normalize();
  return {
    position: position.setFromMatrixPosition(source).toArray(),
    rotation: isFlat ? near.rotation : nearestEuler(quaternion, near.rotation),
    scale: [withoutNoise(x, near.scale[0]), withoutNoise(y, near.scale[1]), withoutNoise(z, near.scale[2])],
  };
}

/** The point in an object's own space that it turns and scales about, if that is not its origin. */
export function pivotOf(object: Object3D): Vector3 | undefined {
  // Games kept things of their own under this name before three had it.
  return object.pivot?.isVector3 && Object.hasOwn(object, 'static') ? object.pivot : undefined;
}

/** Whether the game fills in an object's matrix by hand, so that its position, rotation and scale count for nothing. */
export function isPlacedByMatrix(object: Object3D): boolean {
  if (object.matrixAutoUpdate) return false;
  const { elements } = matrix.compose(object.position, object.quaternion, object.scale);
  const pivot = pivotOf(object);
  if (pivot) matrix.setPosition(position.copy(pivot).negate().applyMatrix4(matrix).add(pivot));
  for (let at = 0; at < 16; at++) if (!(Math.abs(elements[at]! - object.matrix.elements[at]!) < 1e-9)) return true;
  return false;
}

/** Whether a matrix holds more than a position, a rotation and a scale can. */
export function isSheared(source: Matrix4): boolean {
  const axes = [0, 1, 2].map((index) => new Vector3().setFromMatrixColumn(source, index).normalize());
  return axes.some((axis, index) => Math.abs(axis.dot(axes[(index + 1) % 3]!)) > 1e-5);
}

/** Places a thing whose transform is a bare matrix. Its one field is `matrix`, so that undo restores every digit. */
export class MatrixPlacement {
  readonly turns = true;
  readonly scales = true;
  private elements: readonly number[] = [];
  private last = REST;

  constructor(private readonly read: () => Matrix4) {}

  /** The same array for as long as the matrix stays the same. */
  get value(): readonly number[] {
    this.catchUp();
    return this.elements;
  }

  pose(): Pose {
    this.catchUp();
    return this.last;
  }

  start(): Fields {
    return { matrix: this.value };
  }

  place(pose: Partial<Pose>, from?: Fields): Fields {
    const start = new Matrix4().fromArray((from?.matrix as number[] | undefined) ?? this.value);
    if (pose.rotation ?? pose.scale) {
      const before = decomposePose(start, this.last);
      const after = { ...before, ...pose };
      if (!same(after.rotation, before.rotation) || !same(after.scale, before.scale)) {
        composePose((this.last = after), start);
      }
    }
    if (pose.position) start.setPosition(...pose.position);
    return { matrix: [...start.elements] };
  }

  shape(): undefined {
    return undefined;
  }

  private catchUp(): void {
    const source = this.read();
    if (same(source.elements, this.elements)) return;
    this.elements = source.toArray();
    this.last = decomposePose(source, this.last);
  }
}
