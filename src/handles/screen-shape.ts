import { fade, type Rgba } from '../paint/color.js';
import type { Painter } from '../paint/painter.js';
import { clamp, type Point, type Rect } from '../paint/rect.js';

const SHADOW: Rgba = 0x00000055;

/** A run of screen points. Its array is overwritten in place, so a steady frame allocates nothing. */
class Path {
  readonly points: number[] = [];
  count = 0;
  widthPx = 0;
  /** The opacity of its inside; an open path has none. */
  fill: number | undefined;
}

/** A handle's shape in pixels. Painting and picking both read it, so what is seen is what is hit. */
export class ScreenShape {
  /** Where a press is sure to land on the shape. */
  readonly grip: Point = { x: 0, y: 0 };
  opacity = 1;
  private readonly paths: Path[] = [];
  private used = 0;

  get isEmpty(): boolean {
    return this.used === 0 || !(this.opacity > 0);
  }

  clear(): void {
    this.used = 0;
    this.opacity = 1;
  }

  /** Starts a line, or with `fill` a closed convex shape. */
  start(widthPx: number, fill?: number): void {
    const path = (this.paths[this.used++] ??= new Path());
    path.count = 0;
    path.widthPx = widthPx;
    path.fill = fill;
  }

  add(x: number, y: number): void {
    const path = this.paths[this.used - 1]!;
    path.points[path.count++] = x;
    path.points[path.count++] = y;
  }

  addCircle(x: number, y: number, radiusPx: number): void {
    const steps = radiusPx > 20 ? 64 : 20;
    for (let step = 0; step < steps; step++) {
      const angle = (step / steps) * 2 * Math.PI;
      this.add(x + Math.cos(angle) * radiusPx, y + Math.sin(angle) * radiusPx);
    }
  }

  addSquare(x: number, y: number, halfPx: number): void {
    this.add(x - halfPx, y - halfPx);
    this.add(x + halfPx, y - halfPx);
    this.add(x + halfPx, y + halfPx);
    this.add(x - halfPx, y + halfPx);
  }

  /** Pixels from a point to the nearest line; 0 inside a closed shape. */
  distanceTo(x: number, y: number): number {
    let nearest = Infinity;
    for (let index = 0; index < this.used; index++) {
      const { points, count, fill } = this.paths[index]!;
      let inside = false;
      for (let to = fill === undefined ? 2 : 0; to < count; to += 2) {
        const from = (to || count) - 2;
        const ax = points[from]! - x;
        const ay = points[from + 1]! - y;
        const dx = points[to]! - x - ax;
        const dy = points[to + 1]! - y - ay;
        const along = clamp(-(ax * dx + ay * dy) / (dx * dx + dy * dy || 1), 0, 1);
        nearest = Math.min(nearest, (ax + dx * along) ** 2 + (ay + dy * along) ** 2);
        if (ay > 0 !== ay + dy > 0 && ax - (ay * dx) / dy > 0) inside = !inside;
      }
      if (inside && fill !== undefined) return 0;
    }
    return Math.sqrt(nearest);
  }

  bounds(): Rect {
    const points = this.paths.slice(0, this.used).flatMap((path) => path.points.slice(0, path.count));
    const xs = points.filter((_, index) => index % 2 === 0);
    const ys = points.filter((_, index) => index % 2 === 1);
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
  }

  /** Points on the shape to try a press at, where another handle covers the grip. */
  vertices(): Point[] {
    const found: Point[] = [];
    for (const { points, count } of this.paths.slice(0, this.used)) {
      for (let at = 0; at < count; at += 2) found.push({ x: points[at]!, y: points[at + 1]! });
    }
    return found;
  }

  /** Paints the shape over a dark rim, which keeps it readable against any game. */
  paint(painter: Painter, color: Rgba, extraWidthPx: number): void {
    const ink = fade(color, this.opacity);
    const shadow = fade(SHADOW, (this.opacity * (color & 0xff)) / 255);
    for (let index = 0; index < this.used; index++) {
      const { points, count, widthPx, fill } = this.paths[index]!;
      if (points.length !== count) points.length = count;
      if (widthPx > 0) painter.polyline(points, shadow, widthPx + extraWidthPx + 2, fill !== undefined);
    }
    for (let index = 0; index < this.used; index++) {
      const { points, widthPx, fill } = this.paths[index]!;
      if (fill) painter.polygon(points, fade(ink, fill));
      if (widthPx > 0) painter.polyline(points, ink, widthPx + extraWidthPx, fill !== undefined);
    }
  }
}
