import { Euler, Matrix4, Quaternion, Vector3, type Object3D } from 'three';
import { basisOfEuler, eulerOfBasis, type EulerOrder } from '../../../src/world/rotation.js';
import type { Pose, Vec3 } from '../../../src/world/types.js';
import { updateMatrices } from '../../../src/world/update-matrices.js';
import { eachAxis, same } from '../../../src/world/values.js';
import { isSameCoordinate } from '../../../src/world/view/infer-position.js';
import { readInstance, writeInstance } from '../../scene/targets/instances.js';
import { decomposePose, isSheared, pivotOf } from '../../scene/targets/matrix-pose.js';
import type { BindOptions } from './types.js';

const NOTHING = new Matrix4().makeScale(0, 0, 0);
const [matrix, turning] = [new Matrix4(), new Matrix4()];
const euler = new Euler();
const vector = new Vector3();
const [from, to] = [new Quaternion(), new Quaternion()];
const parts = { position: new Vector3(), quaternion: new Quaternion(), scale: new Vector3() };

/** The game's object, or one instance of it, that stands for an entity. */
export class Binding {
  /** The pose that the game gave it, which stands for whatever its entity leaves out. */
  readonly initialPose: Pose;
  /** The parent that it was taken from when its entity was deleted. */
  formerParent: Object3D | undefined;
  /** True if it is in the scene only because Scrim put it back. */
  isPutBack = false;
  /** The matrix of an instance that is deleted, and therefore shrunk to nothing. */
  #hiddenMatrix: Matrix4 | undefined;

  constructor(
    readonly object: Object3D,
    readonly options: BindOptions,
    /** True if Scrim had it made, for an entity that the game did not build. */
    readonly isSpawned = false,
  ) {
    this.initialPose = this.pose();
  }

  /** The order of its Euler angles. An instance has none. */
  get order(): EulerOrder | undefined {
    return this.options.instance === undefined ? this.object.rotation.order : undefined;
  }

  /** Where it is now. */
  pose(): Pose {
    const { position, quaternion, scale } = this.#read();
    const { x, y, z } =
      this.order === 'XYZ' && !this.#matrix() ? this.object.rotation : euler.setFromQuaternion(quaternion, 'XYZ');
    return { position: position.toArray(), rotation: [x, y, z], scale: scale.toArray() };
  }

  /** Its rotation as the game set it, where that can still be told. */
  angles(): { live: Vec3; liveOrder: EulerOrder } {
    const liveOrder = this.order ?? 'XYZ';
    const { x, y, z } = this.#matrix()
      ? euler.setFromQuaternion(this.#read().quaternion, liveOrder)
      : this.object.rotation;
    return { live: [x, y, z], liveOrder };
  }

  /** How many world units one unit of its position is, along the axis that is stretched most. */
  parentScale(): number {
    const parent = this.options.instance === undefined ? this.object.parent : this.object;
    return parent ? parent.matrixWorld.getMaxScaleOnAxis() : 1;
  }

  /** How far the game has put it from a position: by physics, an animation, or the height of the ground. */
  driftFrom(position: Vec3): Vec3 {
    const live = this.#read().position;
    return eachAxis((axis) =>
      isSameCoordinate(live.getComponent(axis), position[axis]) ? 0 : live.getComponent(axis) - position[axis],
    );
  }

  /** Moves it as its entity moved. Whatever the game has added to its pose stays added. */
  follow(before: Pose, after: Pose): void {
    const [isTurned, isScaled] = [!same(before.rotation, after.rotation), !same(before.scale, after.scale)];
    if (!isTurned && !isScaled && same(before.position, after.position)) return;
    const drift = this.driftFrom(before.position);
    const { position, quaternion, scale } = this.#read(before);
    const stored = this.#matrix();
    // A mirrored object may have its mirror on another axis than its entity, and then has other angles too.
    const hasSameMirror = before.scale.every((part, axis) => part < 0 === scale.getComponent(axis) < 0);
    const growth = eachAxis((axis) => after.scale[axis] / before.scale[axis]);
    position.fromArray(eachAxis((axis) => after.position[axis] + drift[axis]));
    if (isScaled) {
      scale.fromArray(
        eachAxis(
          (axis) => after.scale[axis] * (before.scale[axis] ? scale.getComponent(axis) / before.scale[axis] : 1),
        ),
      );
    }
    from.setFromEuler(euler.set(...before.rotation, 'XYZ'));
    to.setFromEuler(euler.set(...after.rotation, 'XYZ'));
    const isAsStored = quaternion.angleTo(from) < 1e-5;
    const turn = to.multiply(from.invert());
    const isSetAsAngles =
      isTurned && !stored && hasSameMirror && this.#setAngles(before.rotation, after.rotation, isAsStored);
    if (isTurned && !isSetAsAngles) quaternion.premultiply(turn).normalize();
    if (!stored) return updateMatrices(this.object);

    if ((isTurned || isScaled) && isSheared(stored) && growth.every(Number.isFinite)) {
      stored.premultiply(turning.makeRotationFromQuaternion(turn)).scale(vector.fromArray(growth));
    } else if (isTurned || isScaled) stored.compose(position, quaternion, scale);
    stored.setPosition(this.#pivotShift(stored).add(position));
    if (this.options.instance === undefined) {
      this.object.position.copy(position);
      this.object.quaternion.copy(quaternion);
      this.object.scale.copy(scale);
      updateMatrices(this.object);
    } else if (!this.#hiddenMatrix) writeInstance(this.object, this.options.instance, stored);
  }

  /** Takes it out of the game, or puts it back. An instance is shrunk to nothing. */
  setPresent(isPresent: boolean): void {
    const { object, options } = this;
    if (options.instance !== undefined) {
      if (isPresent === !this.#hiddenMatrix) return;
      const shown = this.#hiddenMatrix ?? NOTHING;
      this.#hiddenMatrix = isPresent ? undefined : readInstance(object, options.instance, new Matrix4());
      writeInstance(object, options.instance, shown);
    } else if (!isPresent) {
      this.formerParent = object.parent ?? this.formerParent;
      object.parent?.remove(object);
    } else if (!object.parent && this.formerParent) {
      this.formerParent.add(object);
      this.isPutBack = true;
      updateMatrices(object);
    }
  }

  // Angles are set as angles where they can be, since a yaw of 2 comes back from a quaternion as three other angles.
  #setAngles(before: Vec3, after: Vec3, isAsStored: boolean): boolean {
    const { rotation } = this.object;
    const live: Vec3 = [rotation.x, rotation.y, rotation.z];
    const used = ([0, 1, 2] as const).filter((axis) => before[axis] !== 0 || after[axis] !== 0);
    // An entity with one angle leaves the other two to the game.
    if (used.length === 1 && Math.abs(live[used[0]!] - before[used[0]!]) < 1e-5) {
      rotation.set(...eachAxis((axis) => (axis === used[0] ? after : live)[axis]));
      return true;
    }
    if (!isAsStored) return false;
    rotation.set(...(rotation.order === 'XYZ' ? after : eulerOfBasis(basisOfEuler(after), rotation.order, live)));
    return true;
  }

  // How far turning and scaling about the object's pivot moves its origin.
  #pivotShift(stored: Matrix4): Vector3 {
    const pivot = pivotOf(this.object);
    if (!pivot || this.options.instance !== undefined) return vector.set(0, 0, 0);
    return vector
      .copy(pivot)
      .applyMatrix4(turning.copy(stored).setPosition(0, 0, 0))
      .negate()
      .add(pivot);
  }

  // The matrix that places it, unless its position, rotation and scale do.
  #matrix(): Matrix4 | undefined {
    const { object, options } = this;
    if (options.instance !== undefined) return this.#hiddenMatrix ?? readInstance(object, options.instance, matrix);
    return object.matrixAutoUpdate ? undefined : object.matrix;
  }

  #read(near?: Pose): typeof parts {
    const stored = this.#matrix();
    if (!stored) return this.object;
    const { position, rotation, scale } = decomposePose(stored, near);
    parts.position.fromArray(position).sub(this.#pivotShift(stored));
    parts.quaternion.setFromEuler(euler.set(...rotation, 'XYZ'));
    parts.scale.fromArray(scale);
    return parts;
  }
}
