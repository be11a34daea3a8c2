// What an adapter makes of an engine. All poses are in the world.
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Xyz, Xyzw } from './worlds.js';

/** Who moves a body: the engine, the game, or nobody. */
export type BodyType = 'dynamic' | 'kinematic' | 'fixed';

/** What a body and a collider have in common. No other member may be used once `isValid` is false. */
export interface Solid {
  /** The engine's own object. */
  readonly handle: object;
  /** As the game gave it, even while the body is held. */
  readonly type: BodyType;
  readonly mass: number;
  readonly colliders: readonly Collider[];
  /** False once the game has removed it, or freed its world. */
  readonly isValid: boolean;
  pose(): Matrix4;
  /** Puts it somewhere, at rest. */
  moveTo(position: Vector3, quaternion: Quaternion): void;
  setEnabled(isEnabled: boolean): void;
}

/** A rigid body. */
export interface Body extends Solid {
  readonly speed: number;
  readonly isAsleep: boolean;
  wake(): void;
  /** Makes a dynamic body hang, or fall again. */
  hold(isHeld: boolean): void;
}

/** One shape, of a body or on its own. */
export interface Collider extends Solid {
  readonly body: Body | undefined;
  readonly friction: number;
  readonly restitution: number;
  readonly isSensor: boolean;
  /** False if it or its body is switched off. */
  readonly isEnabled: boolean;
  /** Set for an endless plane, in the collider's own space. */
  readonly normal: Xyz | undefined;
  /** For a mesh, its corners and their indices. They are far fewer than the ends of its lines. */
  readonly mesh: { readonly vertices: ArrayLike<number>; readonly indices: ArrayLike<number> } | undefined;
  /** Its wireframe in its own space, as x, y and z of both ends of each line. */
  lines(): number[];
  /** Scales the shape that the game gave it. False if that shape cannot be scaled. */
  setScale(scale: Vector3): boolean;
}

/** One world. */
export interface Engine {
  /** False once the game has freed it. */
  readonly isValid: boolean;
  /** Its bodies, and the colliders that have none. Each is the same object in every call. */
  solids(): Solid[];
}

const ONE = new Vector3(1, 1, 1);
const [position, quaternion] = [new Vector3(), new Quaternion()];

/** The matrix of a place and a rotation. */
export function poseOf(at: Xyz, { x, y, z, w }: Xyzw): Matrix4 {
  return new Matrix4().compose(position.copy(at), quaternion.set(x, y, z, w).normalize(), ONE);
}

/** A matrix as its position, rotation and scale. */
export function partsOf(matrix: Matrix4): [Vector3, Quaternion, Vector3] {
  const parts: [Vector3, Quaternion, Vector3] = [new Vector3(), new Quaternion(), new Vector3()];
  matrix.decompose(...parts);
  parts[1].normalize();
  return parts;
}

/** A pose in the world as the position and rotation that it has relative to a body. */
export function relativeTo(body: Solid, at: Xyz, rotation: Xyzw): [Vector3, Quaternion, Vector3] {
  return partsOf(body.pose().invert().multiply(poseOf(at, rotation)));
}

/** Whether a solid is a body, as against a collider. */
export function isBody(solid: Solid): solid is Body {
  return 'hold' in solid;
}

/** A copy of a shape with some properties changed. Games share one shape between bodies, so none is changed in place. */
export function changedCopy<Shape extends object>(shape: Shape, changes: Partial<Shape>): Shape {
  return Object.assign(Object.create(Object.getPrototypeOf(shape) as object) as Shape, shape, changes);
}

/** Gives a function that makes one value for each key, and then repeats it. */
export function memoized<Key extends object, Value, Rest extends unknown[]>(
  make: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const values = new WeakMap<Key, Value>();
  return (key, ...rest) => values.get(key) ?? values.set(key, make(key, ...rest)).get(key)!;
}
