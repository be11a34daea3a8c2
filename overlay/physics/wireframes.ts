// The wireframes of shapes, as x, y and z of both ends of each line.
import { Vector3 } from 'three';
import { planeAxes } from '../../src/handles/slider.js';
import type { Xyz } from './worlds.js';

const RING_STEPS = 16;
/** An endless plane is drawn as a grid that reaches this far, in steps of a fifth of that. */
const PLANE_REACH = 20;

/** A box, from its half extents. */
export function boxLines({ x, y, z }: Xyz): number[] {
  const lines: number[] = [];
  for (const a of [-1, 1])
    for (const b of [-1, 1])
      lines.push(
        -x,
        a * y,
        b * z,
        x,
        a * y,
        b * z,
        a * x,
        -y,
        b * z,
        a * x,
        y,
        b * z,
        a * x,
        b * y,
        -z,
        a * x,
        b * y,
        z,
      );
  return lines;
}

/** A capsule along Y. With no height it is a ball. */
export function capsuleLines(radius: number, halfHeight: number): number[] {
  const cap = [0, 1, 2, 3, 4].map((step): [number, number] => {
    const angle = (step * Math.PI) / 8;
    return [radius * Math.cos(angle), halfHeight + radius * Math.sin(angle)];
  });
  return latheLines([...cap.toReversed(), ...cap.map(([r, y]): [number, number] => [r, -y])], radius);
}

/** A cylinder or a cone along Y. */
export function cylinderLines(radius: number, topRadius: number, halfHeight: number): number[] {
  const profile: [number, number][] = [
    [topRadius, halfHeight],
    [radius, -halfHeight],
  ];
  return latheLines(profile, radius);
}

/** The edges of triangles. */
export function triangleLines(vertices: ArrayLike<number>, indices: ArrayLike<number>): number[] {
  const lines: number[] = [];
  for (let corner = 0; corner < indices.length; corner++) {
    for (const index of [indices[corner]!, indices[corner % 3 === 2 ? corner - 2 : corner + 1]!])
      lines.push(vertices[index * 3]!, vertices[index * 3 + 1]!, vertices[index * 3 + 2]!);
  }
  return lines;
}

/** A grid of so many cells along each side. */
export function gridLines(columns: number, rows: number, pointAt: (column: number, row: number) => number[]): number[] {
  const lines: number[] = [];
  for (let column = 0; column <= columns; column++) {
    for (let row = 0; row <= rows; row++) {
      if (column > 0) lines.push(...pointAt(column - 1, row), ...pointAt(column, row));
      if (row > 0) lines.push(...pointAt(column, row - 1), ...pointAt(column, row));
    }
  }
  return lines;
}

/** The middle of an endless plane. */
export function planeLines(normal: Xyz): number[] {
  const [u, v] = [new Vector3(), new Vector3()];
  planeAxes(new Vector3().copy(normal), u, v);
  const along = (step: number): number => (step / 5 - 1) * PLANE_REACH;
  return gridLines(10, 10, (a, b) => u.clone().multiplyScalar(along(a)).addScaledVector(v, along(b)).toArray());
}

/** Four copies of a profile of radii and heights, with a ring wherever it has its full radius. */
function latheLines(profile: readonly [number, number][], radius: number): number[] {
  const at = ([r, y]: [number, number], step: number): number[] => {
    const angle = (step / RING_STEPS) * 2 * Math.PI;
    return [r * Math.cos(angle), y, r * Math.sin(angle)];
  };
  const lines: number[] = [];
  for (const [index, point] of profile.entries()) {
    for (let step = 0; step < RING_STEPS; step++) {
      if (point[0] === radius) lines.push(...at(point, step), ...at(point, step + 1));
      if (index > 0 && step % (RING_STEPS / 4) === 0) lines.push(...at(profile[index - 1]!, step), ...at(point, step));
    }
  }
  return lines;
}
