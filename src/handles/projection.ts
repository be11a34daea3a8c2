import { Matrix4, type Ray, Vector3 } from 'three';
import type { Point, Rect } from '../paint/rect.js';
import type { Vector3Like } from './vector-like.js';

/** What handles need of a camera. Any three.js camera whose matrices are up to date will do. */
export interface HandleCamera {
  readonly matrixWorldInverse: Matrix4;
  readonly projectionMatrix: Matrix4;
  readonly layers: { readonly mask: number };
  readonly near?: number;
}

/** A 4×4 matrix's elements, typed so that reading one needs no check. */
export type Elements = Matrix4['elements'];

const NEAREST_DEPTH = 1e-6;

/**
 * Maps between the world and the pixels of one viewport.
 * Depth values are never used, so far planes, reversed depth and WebGPU's clip range cost no precision.
 */
export class Projection {
  readonly viewport: Rect = { x: 0, y: 0, width: 1, height: 1 };
  /** The camera's place and axes in the world. */
  readonly eye = new Vector3();
  readonly right = new Vector3(1, 0, 0);
  readonly up = new Vector3(0, 1, 0);
  readonly forward = new Vector3(0, 0, -1);
  /** The camera's layer mask. */
  layers = 1;
  isPerspective = true;
  private near = 0;
  private readonly toWorld = new Matrix4();
  private readonly toView = new Matrix4();
  private readonly projection = new Matrix4();
  private readonly a = new Vector3();
  private readonly b = new Vector3();

  /** Takes the camera as it is now. */
  set(camera: HandleCamera, { x, y, width, height }: Rect): this {
    const { viewport } = this;
    viewport.x = x;
    viewport.y = y;
    viewport.width = Math.max(width, 1);
    viewport.height = Math.max(height, 1);
    this.layers = camera.layers.mask;
    this.near = camera.near ?? 0;
    this.projection.copy(camera.projectionMatrix);
    this.isPerspective = this.projection.elements[11] !== 0;
    if (this.toView.equals(camera.matrixWorldInverse)) return this;
    this.toView.copy(camera.matrixWorldInverse);
    this.toWorld.copy(this.toView).invert();
    this.eye.setFromMatrixPosition(this.toWorld);
    this.right.setFromMatrixColumn(this.toWorld, 0).normalize();
    this.up.setFromMatrixColumn(this.toWorld, 1).normalize();
    this.forward.setFromMatrixColumn(this.toWorld, 2).normalize().negate();
    return this;
  }

  /** Homogeneous pixels from the viewport's centre: divide x and y by z. `w` is 1 for a point, 0 for a direction. */
  homogeneous(point: Vector3Like, w: number, out: Vector3): Vector3 {
    const v = this.toView.elements;
    const p = this.projection.elements;
    const x = v[0] * point.x + v[4] * point.y + v[8] * point.z + v[12] * w;
    const y = v[1] * point.x + v[5] * point.y + v[9] * point.z + v[13] * w;
    const z = v[2] * point.x + v[6] * point.y + v[10] * point.z + v[14] * w;
    out.x = ((p[0] * x + p[8] * z + p[12] * w) * this.viewport.width) / 2;
    out.y = ((p[5] * y + p[9] * z + p[13] * w) * this.viewport.height) / -2;
    out.z = p[11] * z + p[15] * w;
    return out;
  }

  /** Puts a world point's pixel in `out`. False if the point is behind the camera. */
  project(point: Vector3Like, out: Point): boolean {
    const { x, y, z } = this.homogeneous(point, 1, this.a);
    out.x = this.viewport.x + this.viewport.width / 2 + x / z;
    out.y = this.viewport.y + this.viewport.height / 2 + y / z;
    return z > NEAREST_DEPTH;
  }

  /** Projects the part of a world segment that lies in the viewport. False if none does. */
  segment(from: Vector3Like, to: Vector3Like, outFrom: Point, outTo: Point): boolean {
    const a = this.homogeneous(from, 1, this.a);
    const b = this.homogeneous(to, 1, this.b);
    const halfWidth = this.viewport.width / 2;
    const halfHeight = this.viewport.height / 2;
    let enter = 0;
    let leave = 1;
    for (let side = 0; side < 5; side++) {
      const sign = side & 1 ? 1 : -1;
      const atA = side < 2 ? a.z * halfWidth + sign * a.x : side < 4 ? a.z * halfHeight + sign * a.y : a.z - 1e-4;
      const atB = side < 2 ? b.z * halfWidth + sign * b.x : side < 4 ? b.z * halfHeight + sign * b.y : b.z - 1e-4;
      if (atA < 0 && atB < 0) return false;
      if (atA < 0) enter = Math.max(enter, atA / (atA - atB));
      else if (atB < 0) leave = Math.min(leave, atA / (atA - atB));
    }
    if (!(enter <= leave)) return false;
    const centerX = this.viewport.x + halfWidth;
    const centerY = this.viewport.y + halfHeight;
    outFrom.x = centerX + (a.x + (b.x - a.x) * enter) / (a.z + (b.z - a.z) * enter);
    outFrom.y = centerY + (a.y + (b.y - a.y) * enter) / (a.z + (b.z - a.z) * enter);
    outTo.x = centerX + (a.x + (b.x - a.x) * leave) / (a.z + (b.z - a.z) * leave);
    outTo.y = centerY + (a.y + (b.y - a.y) * leave) / (a.z + (b.z - a.z) * leave);
    return true;
  }

  /** The world ray through a pixel. */
  ray(x: number, y: number, out: Ray): Ray {
    const p = this.projection.elements;
    const clipX = ((x - this.viewport.x) / this.viewport.width) * 2 - 1;
    const clipY = 1 - ((y - this.viewport.y) / this.viewport.height) * 2;
    if (this.isPerspective) {
      out.origin.copy(this.eye);
      out.direction.set((clipX + p[8]) / p[0], (clipY + p[9]) / p[5], -1).transformDirection(this.toWorld);
    } else {
      out.origin.set((clipX - p[12]) / p[0], (clipY - p[13]) / p[5], -this.near).applyMatrix4(this.toWorld);
      out.direction.copy(this.forward);
    }
    return out;
  }

  /** The world length that one pixel covers at a point. It is 0 or less behind the camera. */
  unitsPerPixel(at: Vector3Like): number {
    return (2 * this.homogeneous(at, 1, this.a).z) / Math.abs(this.projection.elements[5] * this.viewport.height);
  }

  /** The unit direction from a point to the viewer. */
  toViewer(from: Vector3Like, out: Vector3): Vector3 {
    if (!this.isPerspective) return out.copy(this.forward).negate();
    // three's `normalize` passes fractions between methods, which allocates for each handle in each frame.
    const { x, y, z } = out.copy(this.eye).sub(from);
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    out.x = x / length;
    out.y = y / length;
    out.z = z / length;
    return out;
  }
}
