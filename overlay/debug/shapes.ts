import { Vector3, type Quaternion } from 'three';
import { fade, type Rgba } from '../../src/paint/color.js';
import type { Painter } from '../../src/paint/painter.js';
import type { Projector } from './projector.js';

const ARROW_HEAD_PX = 11;
const CIRCLE_SEGMENTS = 40;
const LABEL_HEIGHT_PX = 18;
const LABEL_BACKGROUND: Rgba = 0x10131ac8;
const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)] as const;

/** The colour and line width of a shape. */
export interface Pen {
  readonly color: Rgba;
  readonly width: number;
}

/** Something in the world that can paint itself from any point of view. */
export type DebugShape = (painter: Painter, projector: Projector) => void;

/** A straight line. */
export function line(from: Vector3, to: Vector3, pen: Pen): DebugShape {
  return (painter, projector) => {
    const piece = projector.segment(from, to);
    if (piece) painter.line(...piece, pen.color, pen.width);
  };
}

/** An arrow. Its head has a size in pixels, so that it can be seen at any distance. */
export function arrow(from: Vector3, to: Vector3, { color, width }: Pen): DebugShape {
  return (painter, projector) => {
    const piece = projector.segment(from, to);
    if (!piece) return;
    painter.line(...piece, color, width);
    const [x0, y0, x, y] = piece;
    const length = Math.hypot(x - x0, y - y0);
    if (length < 1 || !projector.point(to)) return;
    const scale = Math.min(ARROW_HEAD_PX / length, 0.5);
    const [backX, backY] = [(x0 - x) * scale, (y0 - y) * scale];
    const head = [
      x,
      y,
      x + backX - backY * 0.4,
      y + backY + backX * 0.4,
      x + backX + backY * 0.4,
      y + backY - backX * 0.4,
    ];
    painter.polygon(head, color);
    painter.polyline(head, color, 1, true);
  };
}

/** The twelve edges of a box. */
export function box(center: Vector3, size: Vector3, turn: Quaternion, pen: Pen): DebugShape {
  // Each bit of a corner's index is its side along one axis, so an edge joins indices that differ by one bit.
  const corners = Array.from({ length: 8 }, (_, i) =>
    new Vector3(i & 1, (i >> 1) & 1, i >> 2).subScalar(0.5).multiply(size).applyQuaternion(turn).add(center),
  );
  const edges = corners.flatMap((corner, i) =>
    [1, 2, 4].filter((bit) => !(i & bit)).map((bit) => line(corner, corners[i | bit]!, pen)),
  );
  return (painter, projector) => edges.forEach((edge) => edge(painter, projector));
}

/** A sphere's outline, and three fainter great circles. */
export function sphere(center: Vector3, radius: number, { color, width }: Pen): DebugShape {
  return (painter, projector) => {
    const ring = (middle: Vector3, normal: Vector3, size: number, ink: Rgba): void => {
      for (const run of projector.path(circle(middle, normal, size))) painter.polyline(run, ink, width);
    };
    for (const axis of AXES) ring(center, axis, radius, fade(color, 0.45));

    const { camera } = projector;
    if ('isOrthographicCamera' in camera) {
      return ring(center, new Vector3().setFromMatrixColumn(camera.matrixWorld, 2).normalize(), radius, color);
    }
    // Under perspective the outline is where the lines of sight touch, which is nearer and smaller than the middle.
    const toEye = new Vector3().setFromMatrixPosition(camera.matrixWorld).sub(center);
    const share = (radius * radius) / toEye.lengthSq();
    if (share >= 1) return;
    ring(center.clone().addScaledVector(toEye, share), toEye.normalize(), radius * Math.sqrt(1 - share), color);
  };
}

/** Centred text on a dark background. */
export function label(position: Vector3, text: string, { color }: Pen): DebugShape {
  return (painter, projector) => {
    const at = projector.point(position);
    if (!at) return;
    text.split('\n').forEach((row, i) => {
      const [x, y] = [Math.round(at.x), Math.round(at.y) + i * LABEL_HEIGHT_PX];
      const width = painter.measure(row) + 10;
      const background = fade(LABEL_BACKGROUND, (color & 0xff) / 255);
      painter.rect(x - width / 2, y - LABEL_HEIGHT_PX / 2, width, LABEL_HEIGHT_PX, background, 4);
      painter.text(row, x, y, color, 'center');
    });
  };
}

/** A ribbon through some points. */
export function trail(points: readonly Vector3[], { color, width }: Pen): DebugShape {
  return (painter, projector) => {
    for (const run of projector.path(points)) painter.ribbon(run, color, width);
  };
}

function circle(center: Vector3, normal: Vector3, radius: number): Vector3[] {
  const across = new Vector3().crossVectors(normal, AXES[Math.abs(normal.x) < 0.9 ? 0 : 1]).setLength(radius);
  const along = new Vector3().crossVectors(normal, across);
  return Array.from({ length: CIRCLE_SEGMENTS + 1 }, (_, i) => {
    const angleRad = (2 * Math.PI * i) / CIRCLE_SEGMENTS;
    return center.clone().addScaledVector(across, Math.cos(angleRad)).addScaledVector(along, Math.sin(angleRad));
  });
}
