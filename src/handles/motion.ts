import { Euler, type EulerOrder, Matrix3, Matrix4, Quaternion, Vector3 } from 'three';

type Triple = readonly [number, number, number];

/** A place relative to a parent. Rotation is XYZ Euler in radians. */
export interface LocalPose {
  readonly position: Triple;
  readonly rotation: Triple;
  readonly scale: Triple;
}

const TURN = 2 * Math.PI;

const point = new Vector3();
const shift = new Vector3();
const turn = new Quaternion();
const start = new Quaternion();
const inverseFrame = new Quaternion();
const euler = new Euler();
const matrix = new Matrix4();
const linear = new Matrix3();

/** A parent's world matrix, with what is needed to take world motions into it. */
export class ParentSpace {
  readonly toWorld = new Matrix4();
  /** Takes a world direction into the parent. All zero if the parent is flat. */
  readonly fromWorld = new Matrix3();
  readonly handedness: number;

  constructor(matrixWorld?: Matrix4) {
    if (matrixWorld) this.toWorld.copy(matrixWorld);
    this.handedness = Math.sign(this.fromWorld.setFromMatrix4(this.toWorld).determinant());
    this.fromWorld.invert();
  }

  /** A shift in the world as one in the parent. A rotation that was stored in 32 bits leaks into no other axis. */
  shiftInside(worldShift: Vector3, out: Vector3): Vector3 {
    const noise = out.copy(worldShift).applyMatrix3(this.fromWorld).length() * 1e-6;
    for (let axis = 0; axis < 3; axis++) if (Math.abs(out.getComponent(axis)) < noise) out.setComponent(axis, 0);
    return out;
  }

  /** The power of ten that divides the parent's unit into steps no longer than `precision` in the world; 0 for 0. */
  stepsPerUnit(precision: number): number {
    return precision > 0 ? 10 ** Math.ceil(Math.log10(this.toWorld.getMaxScaleOnAxis() / precision) - 1e-6) : 0;
  }
}

/** One move, turn or scaling in world space: the total of a gesture. */
export class Motion {
  type: 'move' | 'rotate' | 'scale' = 'move';
  readonly translation = new Vector3();
  readonly pivot = new Vector3();
  readonly axis = new Vector3(0, 1, 0);
  angle = 0;
  /** Scale factors along the axes of `frame`. */
  readonly factors = new Vector3(1, 1, 1);
  readonly frame = new Quaternion();
  /** Each thing turns or scales about its own origin, and not about `pivot`. */
  inPlace = false;

  get isIdentity(): boolean {
    const { x, y, z } = this.factors;
    return this.angle === 0 && this.translation.lengthSq() === 0 && x === 1 && y === 1 && z === 1;
  }

  reset(type: Motion['type']): this {
    this.type = type;
    this.translation.set(0, 0, 0);
    this.factors.set(1, 1, 1);
    this.angle = 0;
    return this;
  }

  /** How far the motion carries a world point. */
  shiftOf(world: Vector3, out: Vector3): Vector3 {
    if (this.type === 'move') return out.copy(this.translation);
    if (this.inPlace) return out.set(0, 0, 0);
    out.subVectors(world, this.pivot);
    if (this.type === 'rotate') out.applyQuaternion(turn.setFromAxisAngle(this.axis, this.angle));
    else this.stretch(out);
    return out.add(this.pivot).sub(world);
  }

  /** The rotation after this motion, in the numbers nearest to the old ones. */
  rotationOf({ rotation }: LocalPose, parent: ParentSpace): Triple {
    // The axis goes into the parent as a plane's normal, so points keep to their world planes even under shear.
    point.copy(this.axis).applyMatrix3(linear.setFromMatrix4(parent.toWorld).transpose()).normalize();
    turn.setFromAxisAngle(point, this.angle * parent.handedness);
    return nearestEuler(turn.multiply(start.setFromEuler(euler.set(...rotation, 'XYZ'))), rotation);
  }

  /** The scale after this motion: each own axis grows as much as the motion stretches its world direction. */
  scaleOf({ rotation, scale }: LocalPose, parent: ParentSpace): Triple {
    matrix.makeRotationFromEuler(euler.set(...rotation, 'XYZ')).premultiply(parent.toWorld);
    const along = (index: 0 | 1 | 2): number => {
      const factor = this.stretch(shift.setFromMatrixColumn(matrix, index).normalize()).length() || 1;
      return withoutNoise(scale[index] * factor, scale[index]);
    };
    return [along(0), along(1), along(2)];
  }

  private stretch(vector: Vector3): Vector3 {
    return vector
      .applyQuaternion(inverseFrame.copy(this.frame).invert())
      .multiply(this.factors)
      .applyQuaternion(this.frame);
  }
}

/**
 * A local position after a shift in the world. Parts that the shift leaves alone keep every digit. With a `precision`
 * in world units, the others lose the digits that are finer than that.
 */
export function shifted(position: Triple, worldShift: Vector3, parent: ParentSpace, precision = 0): Triple {
  const { x, y, z } = parent.shiftInside(worldShift, point);
  const steps = parent.stepsPerUnit(precision);
  return [moved(position[0], x, steps), moved(position[1], y, steps), moved(position[2], z, steps)];
}

/**
 * A coordinate after a shift. A short shift of a long number is rounded to `steps` to the unit, unless that is 0.
 * A long shift is one along a slanted axis, and keeps its digits so that the thing stays on that axis.
 */
export function moved(start: number, by: number, steps: number): number {
  const value = withoutNoise(start + by, start);
  if (value === start || isWhole(value * steps * 100, 1e-4) || !isWhole(by * steps * 2, 1e-3)) return value;
  return Math.round(value * steps) / steps + 0;
}

function isWhole(value: number, tolerance: number): boolean {
  return Math.abs(value - Math.round(value)) < tolerance;
}

/** Clears rounding noise from a computed number: it is `before` if it differs by no more than that. */
export function withoutNoise(value: number, before: number): number {
  if (!(Math.abs(value - before) > 1e-9)) return before;
  return Math.abs(value) < 1e6 ? Math.round(value * 1e9) / 1e9 + 0 : value;
}

/** Of all the XYZ angles for a rotation, those nearest to `near`: a yaw of 120° stays (0, 120°, 0). */
export function nearestEuler(rotation: Quaternion, near: Triple): Triple {
  const e = matrix.makeRotationFromQuaternion(rotation).elements;
  const cosY = Math.hypot(e[0], e[4]);
  const y = Math.atan2(e[8], cosY);
  // At a yaw of ±90° only the sum or difference of X and Z counts, so Z stays as it was.
  const isLocked = cosY < 1e-7;
  const z = isLocked ? near[2] : Math.atan2(-e[4], e[0]);
  const x = isLocked ? Math.atan2(e[6], e[5]) - Math.sign(y) * z : Math.atan2(-e[9], e[10]);
  const wrap = (angle: number, to: number): number => {
    const wrapped = angle + Math.round((to - angle) / TURN) * TURN;
    return Math.abs(wrapped - to) < 1e-9 ? to : Math.abs(wrapped) < 1e-9 ? 0 : wrapped;
  };
  const first: Triple = [wrap(x, near[0]), wrap(y, near[1]), wrap(z, near[2])];
  const second: Triple = [wrap(x + Math.PI, near[0]), wrap(Math.PI - y, near[1]), wrap(z + Math.PI, near[2])];
  const gap = (angles: Triple): number => angles.reduce((sum, angle, index) => sum + Math.abs(angle - near[index]!), 0);
  return gap(second) < gap(first) ? second : first;
}

/** The same rotation in another Euler order, in the angles nearest to `near`. */
export function reorder(angles: Triple, from: EulerOrder, to: EulerOrder, near = angles): Triple {
  if (from === to) return angles;
  // With its axes renamed, any order is XYZ. A renaming that mirrors the axes also reverses the angles.
  const axes = [0, 1, 2].map((place) => 'XYZ'.indexOf(to[place]!));
  const sign = 'XYZXY'.includes(to) ? 1 : -1;
  const rename = (parts: readonly number[]): Triple => [
    sign * parts[axes[0]!]!,
    sign * parts[axes[1]!]!,
    sign * parts[axes[2]!]!,
  ];
  const { x, y, z, w } = start.setFromEuler(euler.set(...angles, from));
  const found = nearestEuler(turn.set(...rename([x, y, z]), w), rename(near));
  const angleAbout = (axis: number): number => sign * found[axes.indexOf(axis)]! + 0;
  return [angleAbout(0), angleAbout(1), angleAbout(2)];
}
