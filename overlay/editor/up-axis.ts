import type { Vector3 } from 'three';

/** The name of an axis, as a vector's property. */
export type Axis = 'x' | 'y' | 'z';

/** The axes in order. */
export const AXIS_NAMES = ['x', 'y', 'z'] as const;

const LEVEL_AXES = { x: ['y', 'z'], y: ['x', 'z'], z: ['x', 'y'] } as const;

/** The axis that the world's up vector lies along, in either direction. */
export function upAxisOf(up: Readonly<Vector3>): Axis {
  return up.x ? 'x' : up.z ? 'z' : 'y';
}

/** The two axes that lie level. */
export function levelAxesOf(up: Readonly<Vector3>): readonly [Axis, Axis] {
  return LEVEL_AXES[upAxisOf(up)];
}

/** Moves a point straight up or down to a height, and gives it back. */
export function setHeight(point: Vector3, height: number, up: Readonly<Vector3>): Vector3 {
  const axis = upAxisOf(up);
  point[axis] = height * up[axis];
  return point;
}
