import { Matrix4, Vector4, type Camera, type Vector3 } from 'three';
import type { Point, Rect } from '../../src/paint/rect.js';

/** Takes world space to the overlay's pixels, leaving out what is beside the picture or behind the camera. */
export class Projector {
  private readonly toClip = new Matrix4();
  private readonly from = new Vector4();
  private readonly to = new Vector4();
  /** The near plane as a clip-space `w`, which unlike `z` is the same with a reversed depth buffer. */
  private readonly minW: number;

  constructor(
    readonly camera: Camera,
    private readonly viewport: Rect,
  ) {
    this.toClip.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    this.minW = 'isPerspectiveCamera' in camera && 'near' in camera ? Number(camera.near) : 1e-6;
  }

  point(position: Vector3): Point | undefined {
    const [x, y] = this.segment(position, position) ?? [];
    return x === undefined || y === undefined ? undefined : { x, y };
  }

  /** The part of a line that is in view, as `[x0, y0, x1, y1]`. */
  segment(start: Vector3, end: Vector3): [number, number, number, number] | undefined {
    const a = this.from.set(start.x, start.y, start.z, 1).applyMatrix4(this.toClip);
    const b = this.to.set(end.x, end.y, end.z, 1).applyMatrix4(this.toClip);
    if (!Number.isFinite(a.x + a.y + a.w + b.x + b.y + b.w)) return undefined;
    const isInView =
      this.clip(a.w - this.minW, b.w - this.minW) &&
      this.clip(a.w + a.x, b.w + b.x) &&
      this.clip(a.w - a.x, b.w - b.x) &&
      this.clip(a.w + a.y, b.w + b.y) &&
      this.clip(a.w - a.y, b.w - b.y);
    return isInView ? [this.pixelX(a), this.pixelY(a), this.pixelX(b), this.pixelY(b)] : undefined;
  }

  /** The unbroken stretches of a path that are in view, each as `[x0, y0, x1, …]`. */
  path(points: readonly Vector3[]): number[][] {
    const runs: number[][] = [];
    let run: number[] = [];
    for (let i = 1; i < points.length; i++) {
      const piece = this.segment(points[i - 1]!, points[i]!);
      if (!piece) continue;
      if (run.at(-2) === piece[0] && run.at(-1) === piece[1]) run.push(piece[2], piece[3]);
      else runs.push((run = piece));
    }
    return runs;
  }

  /** Cuts the line at a plane, given how far inside it each end is. False if nothing is left. */
  private clip(fromInside: number, toInside: number): boolean {
    if (fromInside < 0 && toInside < 0) return false;
    if (fromInside < 0) this.from.lerp(this.to, fromInside / (fromInside - toInside));
    else if (toInside < 0) this.to.lerp(this.from, toInside / (toInside - fromInside));
    return true;
  }

  private pixelX({ x, w }: Vector4): number {
    return this.viewport.x + ((x / w + 1) / 2) * this.viewport.width;
  }

  private pixelY({ y, w }: Vector4): number {
    return this.viewport.y + ((1 - y / w) / 2) * this.viewport.height;
  }
}
