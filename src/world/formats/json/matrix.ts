import { basisOfEuler, eachColumn, eulerOfBasis, multiply, type Basis } from '../../rotation.js';
import type { Pose, Vec3 } from '../../types.js';
import { eachAxis, round, same } from '../../values.js';

/** True for 16 numbers that are a column-major transform with no perspective. */
export function isTransform(numbers: readonly number[] | undefined): numbers is readonly number[] {
  return numbers?.length === 16 && numbers[3] === 0 && numbers[7] === 0 && numbers[11] === 0 && numbers[15] === 1;
}

/** The pose of a matrix, without the noise in its last digits. It turns and scales about `pivot`, as in three.js. */
export function poseOfMatrix(matrix: readonly number[], pivot?: Vec3): Pose {
  const columns = columnsOf(matrix);
  const scale = scaleOf(columns);
  const unit = eachColumn((column) =>
    eachAxis((row) => (scale[column] ? columns[column][row] / scale[column] : Number(row === column))),
  );
  const angles = eulerOfBasis(unit);
  return {
    position: eachAxis((axis) =>
      pivot ? round(matrix[12 + axis]! - pivotShift(columns, pivot, axis), 9) : matrix[12 + axis]!,
    ),
    rotation: eachAxis((axis) => round(angles[axis], 6)),
    scale: eachAxis((axis) => Number(scale[axis].toPrecision(7)) + 0),
  };
}

/** The matrix with another pose. A move changes only its own numbers, and shear survives a turn. */
export function matrixWithPose(matrix: readonly number[], pose: Pose, pivot?: Vec3): number[] {
  const old = poseOfMatrix(matrix, pivot);
  const next = [...matrix];
  let columns = columnsOf(matrix);
  const [from, to] = [basisOfEuler(old.rotation), basisOfEuler(pose.rotation)];
  if (!same(old.rotation, pose.rotation)) {
    const inverse = eachColumn((column) => eachAxis((row) => from[row][column]));
    columns = multiply(multiply(to, inverse), columns);
  }
  for (const column of [0, 1, 2] as const) {
    const [was, is] = [old.scale[column], pose.scale[column]];
    for (const row of [0, 1, 2] as const) {
      const value = was === is ? columns[column][row] : was ? (columns[column][row] * is) / was : to[column][row] * is;
      if (value !== matrix[4 * column + row]) next[4 * column + row] = round(value, 9);
    }
  }
  for (const axis of [0, 1, 2] as const) {
    const offset = pivot && round(pose.position[axis] + pivotShift(columnsOf(next), pivot, axis), 9);
    if (offset === undefined) next[12 + axis] = pose.position[axis];
    else if (Math.abs(offset - matrix[12 + axis]!) > 1e-8) next[12 + axis] = offset;
  }
  return next;
}

// How far turning and scaling about a pivot moves the origin.
function pivotShift([x, y, z]: Basis, pivot: Vec3, axis: 0 | 1 | 2): number {
  return pivot[axis] - x[axis] * pivot[0] - y[axis] * pivot[1] - z[axis] * pivot[2];
}

function columnsOf(matrix: readonly number[]): Basis {
  return eachColumn((column) => eachAxis((row) => matrix[4 * column + row]!));
}

// A mirrored matrix gets a negative X scale, as in three.js, unless its diagonal shows that another axis was flipped.
function scaleOf(columns: Basis): readonly [number, number, number] {
  const [a, b, c] = columns;
  const volume =
    a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  const mirrored = volume >= 0 ? -1 : a[0] > 0 && b[1] < 0 ? 1 : a[0] > 0 && c[2] < 0 ? 2 : 0;
  return eachAxis((axis) => Math.hypot(...columns[axis]) * (axis === mirrored ? -1 : 1));
}
