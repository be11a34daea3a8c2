import type { Vec3 } from './types.js';
import { eachAxis } from './values.js';

/** The three columns of a 3×3 matrix. */
export type Basis = readonly [Vec3, Vec3, Vec3];

/** The order in which Euler angles apply, as three.js names it. */
export type EulerOrder = 'XYZ' | 'XZY' | 'YXZ' | 'YZX' | 'ZXY' | 'ZYX';

const TURN = 2 * Math.PI;

/** Builds a matrix from its columns. */
export function eachColumn(column: (axis: 0 | 1 | 2) => Vec3): Basis {
  return [column(0), column(1), column(2)];
}

/** The product `a · b`. */
export function multiply(a: Basis, b: Basis): Basis {
  return eachColumn((to) => eachAxis((row) => a[0][row] * b[to][0] + a[1][row] * b[to][1] + a[2][row] * b[to][2]));
}

/** The rotation of three angles in radians. */
export function basisOfEuler(angles: Vec3, order: EulerOrder = 'XYZ'): Basis {
  const [first, second, third] = axesOf(order).map((about) => {
    const [cos, sin] = [Math.cos(angles[about]), Math.sin(angles[about])];
    return eachColumn((column) =>
      eachAxis((row) => {
        if (row === about || column === about) return row === column ? 1 : 0;
        return row === column ? cos : row === (column + 1) % 3 ? sin : -sin;
      }),
    );
  });
  return multiply(multiply(first!, second!), third!);
}

/** The angles of a rotation. Of the many that give it, these are the closest to `near`. */
export function eulerOfBasis(basis: Basis, order: EulerOrder = 'XYZ', near: Vec3 = [0, 0, 0]): Vec3 {
  const [i, j, k] = axesOf(order);
  const sign = j === (i + 1) % 3 ? 1 : -1;
  const cosine = Math.hypot(basis[i][i], basis[j][i]);
  const middle = Math.atan2(sign * basis[k][i], cosine);
  const isLocked = cosine < 1e-6;
  const first = isLocked ? Math.atan2(sign * basis[j][k], basis[j][j]) : Math.atan2(-sign * basis[k][j], basis[k][k]);
  const last = isLocked ? 0 : Math.atan2(-sign * basis[j][i], basis[i][i]);
  const arrange = (a: number, b: number, c: number): Vec3 =>
    eachAxis((axis) => nearestTurn(axis === i ? a : axis === j ? b : c, near[axis]));
  const distance = (angles: Vec3): number =>
    angles.reduce((sum, angle, axis) => sum + Math.abs(angle - near[axis]!), 0);
  const plain = arrange(first, middle, last);
  const flipped = arrange(first + Math.PI, Math.PI - middle, last + Math.PI);
  return distance(flipped) < distance(plain) - 1e-9 ? flipped : plain;
}

/** The rotation of a quaternion `[x, y, z, w]` of any length. */
export function basisOfQuaternion([x = 0, y = 0, z = 0, w = 1]: readonly number[]): Basis {
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  return [
    [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
  ];
}

/** The unit quaternion of XYZ angles, on the same side as `near`. */
export function quaternionOfEuler(angles: Vec3, near: readonly number[] = [0, 0, 0, 1]): number[] {
  const [cx, cy, cz] = eachAxis((axis) => Math.cos(angles[axis] / 2));
  const [sx, sy, sz] = eachAxis((axis) => Math.sin(angles[axis] / 2));
  const parts = [
    sx * cy * cz + cx * sy * sz,
    cx * sy * cz - sx * cy * sz,
    cx * cy * sz + sx * sy * cz,
    cx * cy * cz - sx * sy * sz,
  ];
  const side = parts.reduce((sum, part, index) => sum + part * (near[index] ?? 0), 0);
  return side < 0 ? parts.map((part) => -part) : parts;
}

/** The turn about Y that XYZ angles make, closest to `near`. */
export function yawOf(angles: Vec3, near: number): number {
  if (angles[0] === 0 && angles[2] === 0) return angles[1];
  const [x, , z] = basisOfEuler(angles);
  return nearestTurn(Math.atan2(z[0] - x[2], x[0] + z[2]), near);
}

function nearestTurn(angle: number, near: number): number {
  return angle + Math.round((near - angle) / TURN) * TURN + 0;
}

function axesOf(order: EulerOrder): [0 | 1 | 2, 0 | 1 | 2, 0 | 1 | 2] {
  const axis = (index: number): 0 | 1 | 2 => (order[index] === 'X' ? 0 : order[index] === 'Y' ? 1 : 2);
  return [axis(0), axis(1), axis(2)];
}
