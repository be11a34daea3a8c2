import { Matrix4, Vector3 } from 'three';
import type { Rgba } from '../paint/color.js';
import type { Painter } from '../paint/painter.js';
import type { Projection } from './projection.js';
import { planeAxes } from './slider.js';
import type { Vector3Like } from './vector-like.js';

const X = new Vector3(1, 0, 0);
const Y = new Vector3(0, 1, 0);
const Z = new Vector3(0, 0, 1);
const CIRCLE_STEPS = 40;

const from = new Vector3();
const to = new Vector3();
const u = new Vector3();
const v = new Vector3();
const middle = new Vector3();
const facing = new Vector3();
const inverse = new Matrix4();
const corners = Array.from({ length: 8 }, () => new Vector3());
const ends = [0.5, 0.5, 0.5, 0.5];
const fromPx = { x: 0, y: 0 };
const toPx = { x: 0, y: 0 };

/** Draws wire shapes in the world, cut to the viewport. Coordinates go through `matrix` first. */
export class Wire {
  readonly matrix = new Matrix4();
  private painter: Painter | undefined;
  private color: Rgba = 0;
  private widthPx = 1;
  /** Segments that join up are painted as one line, so that translucent ones show no beads. */
  private readonly run: number[] = [];
  private runLength = 0;

  constructor(readonly view: Projection) {}

  /** Sets how the next shapes look, and resets `matrix`. */
  pen(painter: Painter, color: Rgba, widthPx: number): this {
    this.painter = painter;
    this.color = color;
    this.widthPx = widthPx;
    this.matrix.identity();
    return this;
  }

  line(start: Vector3Like, end: Vector3Like): void {
    from.copy(start).applyMatrix4(this.matrix);
    to.copy(end).applyMatrix4(this.matrix);
    this.stroke(from, to);
  }

  /** A box from its centre and half extents. With `share` under 0.5, only that much of each edge shows at each end. */
  box(center: Vector3Like, half: Vector3Like, share = 0.5): void {
    for (let index = 0; index < 8; index++) {
      const corner = corners[index]!;
      corner.x = center.x + (index & 1 ? half.x : -half.x);
      corner.y = center.y + (index & 2 ? half.y : -half.y);
      corner.z = center.z + (index & 4 ? half.z : -half.z);
      corner.applyMatrix4(this.matrix);
    }
    // Along an axis with no extent, two corners are one.
    const flat = (half.x === 0 ? 1 : 0) | (half.y === 0 ? 2 : 0) | (half.z === 0 ? 4 : 0);
    for (let index = 0; index < 8; index++) {
      for (let axis = 1; axis < 8 && (index & flat) === 0; axis *= 2) {
        const corner = corners[index]!;
        const other = corners[index ^ axis]!;
        if (axis & flat) continue;
        if (share < 0.5) this.stroke(corner, to.lerpVectors(corner, other, share));
        else if ((index & axis) === 0) this.stroke(corner, other);
      }
    }
  }

  circle(center: Vector3Like, normal: Vector3, radius: number): void {
    planeAxes(normal, u, v);
    const { run } = this;
    for (let step = 0; step <= CIRCLE_STEPS; step++) {
      const angle = (step / CIRCLE_STEPS) * 2 * Math.PI;
      from.copy(to);
      to.copy(center).addScaledVector(u, Math.cos(angle) * radius);
      to.addScaledVector(v, Math.sin(angle) * radius).applyMatrix4(this.matrix);
      if (step === 0 || !this.view.segment(from, to, fromPx, toPx)) continue;
      const at = this.runLength;
      if (at === 0 || Math.abs(run[at - 2]! - fromPx.x) + Math.abs(run[at - 1]! - fromPx.y) > 0.01) {
        this.flush();
        run[this.runLength++] = fromPx.x;
        run[this.runLength++] = fromPx.y;
      }
      run[this.runLength++] = toPx.x;
      run[this.runLength++] = toPx.y;
    }
    this.flush();
  }

  /** A sphere as its rim and its equator, and with `isFull` two meridians too. */
  sphere(center: Vector3Like, radius: number, isFull: boolean): void {
    this.circle(center, Y, radius);
    inverse.copy(this.matrix).invert();
    if (this.view.isPerspective) facing.copy(this.view.eye).applyMatrix4(inverse).sub(center);
    else facing.copy(this.view.forward).transformDirection(inverse);
    const lean = this.view.isPerspective ? radius / facing.length() : 0;
    middle.copy(center).addScaledVector(facing.normalize(), radius * lean);
    if (lean < 1) this.circle(middle, facing, radius * Math.sqrt(1 - lean * lean));
    if (!isFull) return;
    this.circle(center, X, radius);
    this.circle(center, Z, radius);
  }

  /** The ends go to the painter in an array, since fractions that are passed as arguments are allocated. */
  private stroke(start: Vector3, end: Vector3): void {
    if (!this.view.segment(start, end, fromPx, toPx)) return;
    ends[0] = fromPx.x;
    ends[1] = fromPx.y;
    ends[2] = toPx.x;
    ends[3] = toPx.y;
    this.painter?.polyline(ends, this.color, this.widthPx);
  }

  private flush(): void {
    if (this.runLength === 0) return;
    if (this.run.length !== this.runLength) this.run.length = this.runLength;
    this.painter?.polyline(this.run, this.color, this.widthPx);
    this.runLength = 0;
  }
}
